"""Counting arguments that show a problem to have no feasible timetable."""
