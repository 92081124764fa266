"""Text, tables, corpora and dictionaries as files: reading them, and where output goes."""
