"""Corpus formats, word lists, and the catalogue of standard corpora."""
