"""Judging problems and timetables, with no code shared with the search."""
