"""Reading a probabilistic grammar off a treebank."""
