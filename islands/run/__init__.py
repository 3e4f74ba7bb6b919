"""One run: the coordinator, the local engine and saving."""
