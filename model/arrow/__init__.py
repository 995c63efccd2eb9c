"""Forests as Arrow columns, so that large ones are loaded without Python for each word."""
