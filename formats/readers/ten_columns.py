"""The ten columns of DeriNet 2 and Universal Derivations, kept as the text that they are."""

import re
from typing import Final

from derigraph.formats.files.source import Source
from derigraph.formats.merging import add_forest
from derigraph.formats.parsing.format import Format, mostly
from derigraph.model.forest import Forest

_ID: Final = re.compile(r"\d+\.\d+\t")


def _recognise(source: Source) -> bool:
    """Whether the lines start with ids such as ``12.3``, or have ten columns ending in JSON."""
    lines = [line for line in source.sample if not line.startswith("#")]
    return mostly(
        lines,
        lambda line: (
            (_ID.match(line) and line.count("\t") >= 3)
            or (line.count("\t") == 9 and line.endswith("}"))
        ),
    )


def _read(source: Source) -> Forest:
    # No other format needs Arrow.
    from derigraph.formats.parsing.ten_column_files import read_forest

    return read_forest(source)


FORMAT: Final = Format(
    "uder",
    _recognise,
    lambda source, builder: add_forest(builder, _read(source)),
    read_trees=_read,
)
