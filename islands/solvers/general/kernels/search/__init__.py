"""The tasks that Python asks for, each over a whole timetable."""
