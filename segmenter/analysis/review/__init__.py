"""Asking a reader about the strings whose answers would mend the most text."""
