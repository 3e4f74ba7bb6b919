"""The curriculum-based formats of the International Timetabling Competition 2007, track 3."""
