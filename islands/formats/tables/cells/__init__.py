"""What a table and its cells can hold: columns, names, numbers, days and periods."""
