"""Making an enriched copy of a resource: the steps of enrich/, run in turn on a stored forest."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Final, NamedTuple

from derigraph.enrich.frequency import add_frequencies
from derigraph.enrich.links import add_links
from derigraph.enrich.step import CannotAddError, Context, Step
from derigraph.enrich.tags import add_tags
from derigraph.execution.selection import Names, select
from derigraph.formats.files.languages import language_code
from derigraph.loader.budget import Budget
from derigraph.loader.store import Store, refuse_taken_name
from derigraph.model.arrow.bulk import bulk_allocation
from derigraph.model.errors import DerigraphError
from derigraph.model.forest import Forest
from derigraph.model.identity import UNTAGGED
from derigraph.model.metadata import Metadata
from derigraph.model.schema import ResourceInfo
from derigraph.output.progress import progress
from derigraph.output.table import Table
from derigraph.transfer.exporting import stored_content
from derigraph.transfer.loading import put

STEPS: Final[Mapping[str, Step]] = {
    "tags": add_tags,
    "links": add_links,
    "frequency": add_frequencies,
}
"""By the names that ``--add`` takes, in the order in which they run."""


class EnrichmentRow(NamedTuple):
    """What one step did to one resource, or why it did nothing."""

    source: str
    resource: str | None
    """The name of the copy; None if the source was passed over."""
    step: str
    done: bool
    report: str


@dataclass(frozen=True)
class Enrichment(Table[Sequence[EnrichmentRow]]):
    """A row for each step on each resource: what it added, and how far to trust that."""

    def lines(self) -> Iterator[str]:
        """The same in sentences, under a line for each resource."""
        for source, copy in dict.fromkeys(row[:2] for row in self.rows):
            yield f"Made {copy} from {source}." if copy else f"Passed over {source}."
            for row in (row for row in self.rows if row.source == source):
                yield f"  {row.step}: " + (row.report if row.done else f"not added: {row.report}.")


def enrich(
    store: Store,
    resources: Names,
    add: Sequence[str],
    name: str | None,
    lang: str | None,
    may_replace: bool,
    discard_unmatched: bool,
) -> Enrichment:
    """Store a copy of each source. One that lacks what ``add`` asks for is passed over."""
    if unknown := [step for step in add if step not in STEPS]:
        raise DerigraphError(f"cannot add {unknown[0]!r}\n--add takes {', '.join(STEPS)}.")
    sources = select(store, resources, Budget.unlimited(), lambda chosen: chosen.resources)
    if resources is None:
        sources = [each for each in sources if not each.enriched_from] or sources
    copies = [_copy_of(source, name or f"{source.name}-enriched", lang) for source in sources]
    _check_names(store, sources, copies, may_replace)
    rows: list[EnrichmentRow] = []
    for source, copy in zip(sources, copies, strict=True):
        with progress(f"Enriching {source.name}"), bulk_allocation():
            rows += _enrich_one(store, source.name, copy, add, may_replace, discard_unmatched)
    report = Enrichment(EnrichmentRow._fields, rows, name="enrichment")
    if not any(row.resource for row in rows):
        raise DerigraphError("\n".join(["nothing could be enriched", *report.lines()]))
    return report


def _enrich_one(
    store: Store,
    source: str,
    copy: Metadata,
    add: Sequence[str],
    may_replace: bool,
    discard_unmatched: bool,
) -> list[EnrichmentRow]:
    forest, _ = stored_content(store, source)
    context = Context(copy, partial(_same_language, store, source, copy.lang))
    rows, done = [], []
    for step in (step for step in STEPS if step in add or not add):
        try:
            forest, report, credit = STEPS[step](forest, context)
        except CannotAddError as error:
            rows.append(EnrichmentRow(source, copy.name, step, False, str(error)))
        else:
            rows.append(EnrichmentRow(source, copy.name, step, True, report))
            done.append(f"{step} ({credit})" if credit else step)
    if not done or (add and len(done) < len(rows)):
        return [row._replace(resource=None) for row in rows if not row.done]
    put(store, [(forest, copy.enriched(source, done))], may_replace, discard_unmatched)
    return rows


def _copy_of(source: ResourceInfo, name: str, lang: str | None) -> Metadata:
    """The metadata of the copy, before any step. ``lang`` serves where the label names none."""
    if lang and not language_code(lang):
        raise DerigraphError(f"{lang!r} is no language\nGive --lang a code or name: cs, Czech.")
    own = language_code(source.lang)
    if lang and own not in ("", language_code(lang)):
        raise DerigraphError(
            f"the language of {source.name} is {source.lang}, not {lang}\n"
            "--lang is for resources that have none: name only those."
        )
    metadata = Metadata(*(getattr(source, field.name) for field in fields(Metadata)))
    label = lang if lang and not own else source.lang
    return replace(metadata, name=unicodedata.normalize("NFC", name), lang=label)


def _check_names(
    store: Store, sources: Sequence[Metadata], copies: Sequence[Metadata], may_replace: bool
) -> None:
    if len({copy.name for copy in copies}) < len(copies):
        raise DerigraphError("--name is for the copy of one resource\nName only that one.")
    taken = store.graphs()
    for copy in copies:
        if any(copy.name == source.name for source in sources):
            raise DerigraphError(f"a copy would replace {copy.name} itself\nGive another --name.")
        refuse_taken_name(copy.name, taken, (), may_replace)


def _same_language(store: Store, source: str, lang: str) -> Iterator[tuple[Forest, Metadata]]:
    def tagged(info: ResourceInfo) -> int:
        return sum(words for tag, words in info.tags.items() if tag not in UNTAGGED)

    code = language_code(lang)
    others = (graph.info for name, graph in store.graphs().items() if name != source)
    for info in sorted(others, key=tagged, reverse=True):
        if code and language_code(info.lang) == code and not info.enriched_from:
            yield stored_content(store, info.name)
