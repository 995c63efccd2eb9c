"""Downloading open resources."""
