"""Candidate graph → scores → maximum spanning forest → ten columns."""

from derigraph.formats.annotations import read_annotations
from derigraph.harmonise.explanation import BaseChoice, CandidateBase, explain
from derigraph.harmonise.graph.selection import EdgeSelection, Origin
from derigraph.harmonise.output.rebuilding import as_network, rebuild
from derigraph.harmonise.output.statistics import Statistics, statistics
from derigraph.harmonise.pipeline import Harmonisation, chooses_again, harmonise
from derigraph.harmonise.training.agreement import PatternCount, TagPairRecall
from derigraph.harmonise.training.evaluation import Evaluation, MethodScore, evaluate
from derigraph.harmonise.training.fitting import METHODS, Model
from derigraph.harmonise.training.model_file import load_model, save_model
from derigraph.model.annotations import Annotations, WordReference
from derigraph.model.forest import Forest
from derigraph.model.network import Network

__all__ = [
    "METHODS",
    "Annotations",
    "BaseChoice",
    "CandidateBase",
    "EdgeSelection",
    "Evaluation",
    "Forest",
    "Harmonisation",
    "MethodScore",
    "Model",
    "Network",
    "Origin",
    "PatternCount",
    "Statistics",
    "TagPairRecall",
    "WordReference",
    "as_network",
    "chooses_again",
    "evaluate",
    "explain",
    "harmonise",
    "load_model",
    "read_annotations",
    "rebuild",
    "save_model",
    "statistics",
]
