"""A reader for each kind of workbook. They are slow to import, so are loaded on demand."""
