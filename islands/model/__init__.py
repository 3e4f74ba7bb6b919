"""What a problem and a timetable are."""
