"""Fitting scorers to labels, measuring them, and saving them."""
