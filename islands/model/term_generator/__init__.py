"""Random ITC-2019 problems, each built around a feasible timetable."""
