"""Statistics over stored runs, and the forms in which they are shown."""
