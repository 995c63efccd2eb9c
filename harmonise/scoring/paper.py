"""The scorer of Kyjánek et al. (2020), section 3.3: a classifier of single edges."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Final

import numpy as np
from rapidfuzz.distance import JaroWinkler, Levenshtein
from threadpoolctl import threadpool_limits

from derigraph.harmonise.graph.arrays import Floats, Ints
from derigraph.harmonise.graph.candidates import Candidates
from derigraph.harmonise.graph.labels import Labels
from derigraph.harmonise.scoring.scorer import EdgeFeatures
from derigraph.model.network import RULE, SEMANTIC_LABEL
from derigraph.model.spelling import longest_common_substring

GRID: Final[Mapping[str, tuple[float, ...]]] = {
    "naive-bayes": (0.1, 1),
    "logistic-regression": (0.1, 1, 10),
    "decision-tree": (1, 5, 20),
    "random-forest": (1, 3),
    "perceptron": (0, 1e-5),
    "nearest-neighbours": (5, 15),
}
"""The six classifiers, and the values to try for the main setting of each."""

_LONGEST_NGRAM: Final = 4
_BATCH: Final = 5000


@dataclass(frozen=True)
class Classifier:
    """Holds its examples and fits on first use, so that it can be saved as plain data."""

    name: str
    setting: float
    examples: Sequence[Mapping[str, float]]
    kept: Sequence[bool]

    @classmethod
    def learn(
        cls, name: str, setting: float, features: EdgeFeatures, labels: Labels
    ) -> "Classifier":
        """Take the labelled edges as examples."""
        edges = np.flatnonzero(labels.known)
        examples = [paper_features(features.candidates, edge) for edge in edges.tolist()]
        return cls(name, setting, examples, labels.kept[edges].tolist())

    def scores(self, features: EdgeFeatures, edges: Ints) -> Floats:
        """The classifier's confidence that each edge is kept."""
        scores = np.zeros(len(edges))
        with threadpool_limits(1):
            for start in range(0, len(edges), _BATCH):
                batch = [
                    paper_features(features.candidates, edge)
                    for edge in edges[start : start + _BATCH]
                ]
                if hasattr(self._pipeline, "predict_proba"):
                    confidence = self._pipeline.predict_proba(batch)[:, 1]
                else:
                    confidence = (1 + np.tanh(self._pipeline.decision_function(batch) / 2)) / 2
                scores[start : start + _BATCH] = confidence
        return scores.round(6)

    @cached_property
    def _pipeline(self) -> Any:
        from sklearn import ensemble, linear_model, naive_bayes, neighbors, tree
        from sklearn.feature_extraction import DictVectorizer
        from sklearn.pipeline import make_pipeline
        from sklearn.preprocessing import MaxAbsScaler

        value, count = self.setting, max(1, min(int(self.setting), len(self.kept)))
        classifier = {
            "naive-bayes": naive_bayes.BernoulliNB(alpha=value),
            "logistic-regression": linear_model.LogisticRegression(C=value, max_iter=2000),
            "decision-tree": tree.DecisionTreeClassifier(min_samples_leaf=count, random_state=0),
            "random-forest": ensemble.RandomForestClassifier(
                min_samples_leaf=count, random_state=0
            ),
            "perceptron": linear_model.Perceptron(penalty="l2", alpha=value, random_state=0),
            "nearest-neighbours": neighbors.KNeighborsClassifier(count),
        }[self.name]
        pipeline = make_pipeline(DictVectorizer(), MaxAbsScaler(), classifier)
        return pipeline.fit(self.examples, self.kept)


def paper_features(candidates: Candidates, edge: int) -> dict[str, float]:
    """The paper's features (a) to (h). Jaccard compares the sets of character bigrams."""
    lexemes = candidates.network.lexemes
    words = {"base": lexemes[candidates.base[edge]], "derived": lexemes[candidates.derived[edge]]}
    present = []
    for side, word in words.items():
        present += [
            f"{side} {key}={value}" for key, value in {"pos": word.pos, **word.feats}.items()
        ]
        for size in range(1, _LONGEST_NGRAM + 1):
            form = word.lemma.lower()
            present += [f"{side} starts {form[:size]}", f"{side} ends {form[-size:]}"]
    stated = candidates.attributes(edge)
    present += [f"{key}={value}" for key in (RULE, SEMANTIC_LABEL) for value in stated.get(key, ())]
    base, derived = (word.lemma.lower() for word in words.values())
    first, second = ({form[at : at + 2] for at in range(len(form) - 1)} for form in (base, derived))
    return dict.fromkeys(present, 1.0) | {
        "levenshtein": Levenshtein.distance(base, derived),
        "jaro-winkler": JaroWinkler.distance(base, derived),
        "jaccard": 1 - len(first & second) / max(len(first | second), 1),
        "longest common substring": longest_common_substring(base, derived)[2],
    }
