"""A timetable as people read it: a table, a web page, a workbook and calendars."""
