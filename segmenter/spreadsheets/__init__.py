"""Tables whose rows are documents: CSV, TSV, xlsx and JSONL."""
