"""For each shape of rule: how it is counted, put into words, and tried at every time and room."""
