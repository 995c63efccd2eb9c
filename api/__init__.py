"""Derigraph: harmonise word-formation resources and query them across languages."""
