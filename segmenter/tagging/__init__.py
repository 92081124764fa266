"""Parts of speech and names: a linear chain over words rather than characters."""
