"""Sweeps of many runs, their statistics and reports."""
