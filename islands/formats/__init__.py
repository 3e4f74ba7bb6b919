"""Reading and writing problems and timetables, a format a module or folder."""
