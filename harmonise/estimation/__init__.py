"""Correcting a count on guessed trees by a random sample of labelled families."""
