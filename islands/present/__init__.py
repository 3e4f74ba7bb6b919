"""Timetables for people: the web page, the workbook and calendars."""
