"""A timetable and its sections as tables, read and written."""
