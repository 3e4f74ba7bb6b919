"""Whole runs: the coordinator, the local engine and sweeps."""
