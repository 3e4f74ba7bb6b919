"""Reports and exports for people to read."""
