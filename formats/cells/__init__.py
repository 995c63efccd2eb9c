"""Rows of cells, and what the headers above them mean."""
