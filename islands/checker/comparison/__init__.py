"""The parts of the comparison of two timetables, which `checker.changes` puts together."""
