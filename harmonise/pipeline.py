"""The steps of harmonisation, in order."""

import numpy as np
from rapidfuzz.distance import Indel

from derigraph.harmonise.labels import label_candidates
from derigraph.harmonise.rows import build_forest
from derigraph.harmonise.selection import Selection
from derigraph.harmonise.spelling import fold
from derigraph.model.annotations import Annotations
from derigraph.model.bulk import bulk_allocation
from derigraph.model.errors import DerigraphError
from derigraph.model.forest import Forest
from derigraph.model.network import Network


def harmonise(
    network: Network,
    annotations: Annotations | None = None,
    *,
    epsilon: float | None = None,
    scores: bool = True,
) -> Forest:
    """Turn a resource into rooted trees, losing none of its lexemes or relations."""
    if epsilon is not None and not 0 <= epsilon <= 1:
        raise DerigraphError(f"epsilon must be from 0 to 1, not {epsilon}")
    with bulk_allocation():
        candidates, labels = label_candidates(network, annotations)
        forms = [fold(lexeme.lemma) for lexeme in network.lexemes]
        values = np.array(
            [
                Indel.normalized_similarity(forms[base], forms[derived])
                * (1 if len(forms[base]) < len(forms[derived]) else 0.5)
                for base, derived in zip(candidates.base, candidates.derived, strict=True)
            ]
        )
        selection = Selection(candidates, labels, values, 0.3 if epsilon is None else epsilon)
        return build_forest(selection, scores=scores)
