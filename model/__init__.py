"""What every other package shares: lexemes, relations, forests, the graph schema and errors."""
