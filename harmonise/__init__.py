"""Candidate graph → scores → maximum spanning forest → ten columns."""

from derigraph.harmonise.pipeline import Harmonisation, harmonise

__all__ = ["Harmonisation", "harmonise"]
