"""`--granularity long`: joining runs of whole short words that are names, terms or a dictionary's words."""
