"""Files in, a `Problem` or a `Timetable` out."""
