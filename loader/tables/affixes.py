"""The columns that say what each word adds to its base."""

import pyarrow as pa

from derigraph.enrich.affixes.analysis import AffixAnalysis
from derigraph.model.arrow.categorical import Categorical


def affix_columns(analyses: Categorical[AffixAnalysis | None]) -> dict[str, pa.Array]:
    """A text column for each field of ``AffixAnalysis``. A root has nulls."""
    distinct, places = analyses.values, analyses.codes
    return {
        name: pa.array([each and each[at] for each in distinct], pa.string()).take(places)
        for at, name in enumerate(AffixAnalysis._fields)
    }
