"""The compiled path. Its steps work on raw memory, so they cannot be interpreted."""
