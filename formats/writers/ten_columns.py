"""Ten columns that the official DeriNet reader accepts."""

from pathlib import Path

from derigraph.formats.files.output import text_output
from derigraph.formats.files.sidecar import write_sidecar
from derigraph.formats.parsing.conformance import conforming, usual_spacing
from derigraph.model.forest import Forest
from derigraph.model.metadata import Metadata


def write(forest: Forest, path: Path, metadata: Metadata | None) -> None:
    """Write a forest. One that was read from a conforming file comes back byte for byte.

    That leaves no room for a comment, so the credit goes beside the file.
    """
    forest = conforming(forest)
    with text_output(path) as file:
        file.writelines(
            forest.spacing.get(at, usual_spacing(at, row)) + "\t".join(row) + "\n"
            for at, row in enumerate(forest.rows)
        )
        file.write(forest.spacing.get(len(forest), ""))
    write_sidecar(path, metadata)
