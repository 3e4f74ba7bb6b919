"""The XML formats of the International Timetabling Competition 2019."""
