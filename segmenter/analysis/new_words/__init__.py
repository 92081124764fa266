"""Finding the words of a raw text that a model does not know."""
