"""One module for each command. It parses, calls a public function, and shows the result."""
