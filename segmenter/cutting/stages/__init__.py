"""A Segmentation in, a Segmentation out. Each stage adds a column or changes the rows."""
