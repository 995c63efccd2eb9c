"""The columns that say what each word adds to its base."""

import pyarrow as pa

from derigraph.induce.affixes.analysis import AffixAnalysis
from derigraph.induce.affixes.resource import analyse_affixes
from derigraph.model.forest import Forest
from derigraph.model.metadata import Metadata


def affix_columns(forest: Forest, metadata: Metadata) -> dict[str, pa.Array]:
    """A text column for each field of ``AffixAnalysis``, in the order of the forest's rows.

    A root has nulls.
    """
    analyses = analyse_affixes(forest, metadata.affixes)
    distinct = {each: at for at, each in enumerate(filter(None, dict.fromkeys(analyses)))}
    places = pa.array([each and distinct[each] for each in analyses], pa.int32())
    return {
        name: pa.array([each[at] for each in distinct], pa.string()).take(places)
        for at, name in enumerate(AffixAnalysis._fields)
    }
