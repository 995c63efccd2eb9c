"""The earlier home of these two names."""

from derigraph.formats.tables.guessing import COLUMNS_HINT, doubt

__all__ = ["COLUMNS_HINT", "doubt"]
