"""`segmenter review`: its screen, its keys and its loop."""
