"""The rules of problems whose week is made of periods: tables, `.tim` and `.ctt`."""
