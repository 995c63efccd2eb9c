"""The two studies that change a stored resource. Each happens whole or not at all."""

import unicodedata
from collections.abc import Callable
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from derigraph.loader import Store
from derigraph.model.arrow.bulk import bulk_allocation
from derigraph.model.errors import DerigraphError, InputError, examples
from derigraph.model.forest import Forest
from derigraph.model.metadata import Metadata
from derigraph.output.files import name_and_checksum
from derigraph.output.table import StudyTable
from derigraph.studies.attach import Attachment, Homonyms, attach_values
from derigraph.studies.inputs import corrections_in, read_corrections, read_values
from derigraph.studies.patch import Patch, apply_corrections

if TYPE_CHECKING:
    from derigraph.formats import ReadOptions

T = TypeVar("T")


def attach(
    store: Store, resource: str, path: Path, homonyms: str, options: "ReadOptions | None"
) -> Attachment:
    """Give a resource's words the values of a table. One that fits no word changes nothing."""
    if homonyms not in list(Homonyms):
        raise DerigraphError(f"homonyms can be {' or '.join(Homonyms)}, but not {homonyms!r}")
    attributes, rows = read_values(path, options)

    def change(forest: Forest) -> tuple[Forest, Attachment]:
        changed, report = attach_values(forest, attributes, rows, Homonyms(homonyms))
        if report.records()[0]["missed"] == len(rows):
            raise InputError(
                f"{resource} has none of these words: {examples([r.word.lemma for r in rows])}",
                path=path,
                hint="Check the language, the tags, and any --columns. Nothing was changed.",
            )
        return changed, report

    details = f"{', '.join(attributes)} from {name_and_checksum(path)}"
    return _update(store, resource, change, "attach", details)


def patch(
    store: Store,
    resource: str,
    edges: str | PathLike[str] | StudyTable,
    options: "ReadOptions | None",
) -> Patch:
    """Move the words that an edge table names to the bases that it gives them."""
    if isinstance(edges, StudyTable):
        path, corrections = None, list(corrections_in(edges))
    else:
        path = Path(edges)
        corrections = read_corrections(path, options)
    details = name_and_checksum(path) if path else f"{len(corrections):,} rows of a diff"
    change = partial(apply_corrections, corrections=corrections, path=path)
    return _update(store, resource, change, "patch", details)


def _update(
    store: Store,
    resource: str,
    change: Callable[[Forest], tuple[Forest, T]],
    command: str,
    details: str,
) -> T:
    reports = []

    def changed(forest: Forest, metadata: Metadata) -> tuple[Forest, Metadata]:
        with bulk_allocation():
            forest, report = change(forest)
        reports.append(report)
        return forest, metadata.with_step(command, details)

    store.update(unicodedata.normalize("NFC", resource), changed)
    return reports[-1]
