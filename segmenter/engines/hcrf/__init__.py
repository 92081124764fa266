"""The hidden-state CRF, a classifier of texts."""
