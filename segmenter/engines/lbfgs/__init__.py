"""Batch L-BFGS, which can take the place of SGD."""
