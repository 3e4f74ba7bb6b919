"""A problem from its tables, a module a table, and back."""
