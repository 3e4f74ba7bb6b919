"""Each chart is described once, as data. The page and Matplotlib only put its marks in place."""
