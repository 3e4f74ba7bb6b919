"""A problem from tables, or a curriculum file, as the general model."""
