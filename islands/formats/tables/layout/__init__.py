"""Finding the tables in a folder or workbook, and their headers and columns."""
