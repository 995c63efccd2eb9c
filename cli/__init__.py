"""The command line: a thin shell over the library."""

from derigraph.cli.app import main

__all__ = ["main"]
