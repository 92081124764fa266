"""Users' words: the files that hold them, and finding them in a text."""
