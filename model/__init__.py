"""The domain: lexemes, networks, forests, the rule of identity, the graph schema and errors."""
