"""Candidate graph → scores → maximum spanning forest → ten columns."""

from derigraph.harmonise.output.rebuilding import rebuild
from derigraph.harmonise.pipeline import Harmonisation, harmonise
from derigraph.harmonise.training.evaluation import evaluate
from derigraph.harmonise.training.model_file import load_model, save_model

__all__ = ["Harmonisation", "evaluate", "harmonise", "load_model", "rebuild", "save_model"]
