"""From a tagged corpus to a tagger or a chunker."""
