"""What makes the shipped tables, from open data. Run a module to write its table."""
