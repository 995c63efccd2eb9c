"""Candidate graph → scores → maximum spanning forest → ten columns."""

from derigraph.harmonise.pipeline import harmonise
from derigraph.harmonise.rebuilding import rebuild

__all__ = ["harmonise", "rebuild"]
