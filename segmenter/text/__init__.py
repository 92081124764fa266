"""Characters: their properties and folding, runs that stay whole, and reading files in any encoding."""
