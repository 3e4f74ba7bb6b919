"""Changing a timetable by hand. It only asks the checker, and knows no kind of problem."""
