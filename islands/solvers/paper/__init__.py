"""Kernels for Jat and Yang's memetic algorithm, whose timetables may break hard rules."""
