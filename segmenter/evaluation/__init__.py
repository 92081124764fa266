"""Scoring lists of words against gold ones. Knows no model."""
