"""One writer for each format. A writer reads a Segmentation, and knows no model."""
