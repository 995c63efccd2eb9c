"""Candidate graph → scores → maximum spanning forest → ten columns."""

from derigraph.harmonise.evaluation import evaluate
from derigraph.harmonise.model_file import load_model, save_model
from derigraph.harmonise.pipeline import Harmonisation, harmonise
from derigraph.harmonise.rebuilding import rebuild

__all__ = ["Harmonisation", "evaluate", "harmonise", "load_model", "rebuild", "save_model"]
