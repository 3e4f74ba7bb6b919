"""The settings and the budget of a run. Nothing here imports the search."""
