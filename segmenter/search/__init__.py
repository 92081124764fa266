"""Terms for search indexes: more than the best cut, so that any likely query finds the text."""
