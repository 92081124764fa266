"""What stands between words on their way out of a kernel."""

FIELD_SEPARATOR = "\x1f"  # whitespace that no dictionary entry may hold, so it is never part of a word
