"""`islands cluster`: `manage` runs in the user's process, and the rest in the child with Ray."""
