"""Learning from another model's labels of raw text."""
