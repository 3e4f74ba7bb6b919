"""Changing the timetable: the steps of a move, and the moves made of them."""
