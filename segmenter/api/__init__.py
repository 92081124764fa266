"""What the commands do, as functions and classes. The public names are those of `segmenter` itself."""
