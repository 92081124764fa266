"""Makes models/long-words.table."""
