"""Defaults that the command's help shows. This module imports nothing, so that help is quick."""

DEFAULT_EPOCHS = 12
DEFAULT_L1 = 0.02
DEFAULT_L2 = 0.3
DEFAULT_ENTROPY = 0.5
DEFAULT_MIN_COUNT = 2  # of a new word in raw text
