"""Views and the REPL. Nothing else draws."""
