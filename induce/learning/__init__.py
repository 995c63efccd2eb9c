"""Learning rules from example pairs."""
