"""From the records that JSON Lines, Parquet and GraphML exports hold, back to ten columns."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, Final

from derigraph.formats.checks import Check
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.conformance import TYPES_WITH_SOURCES
from derigraph.model import columns
from derigraph.model.forest import Forest, NotAForestError, Row
from derigraph.model.links import FAMILY_WITH, OTHER_PARENTS
from derigraph.model.network import SOURCES, TYPE, Morph

ExportedRecord = Mapping[str, Any]

_BREAKS_A_ROW: Final = re.compile("[\t\r\n\0\ud800-\udfff]")


def forest_of_records(source: Source, records: Iterable[ExportedRecord]) -> Forest:
    """The forest that was exported, or an error at the record that prevents it."""
    rows, lines = [], []
    for record in records:
        try:
            row = _row(record)
            if not (row.id and row.lemma) or _BREAKS_A_ROW.search("".join(row)):
                raise ValueError("an empty id or lemma, or a tab or line break in a value")
        except (AttributeError, KeyError, OverflowError, TypeError, ValueError) as error:
            source.note(Check.MALFORMED, f"this is no lexeme as Derigraph exports it: {error}")
            continue
        rows.append(row)
        lines.append(source.line)
    try:
        return Forest.from_rows(rows)
    except NotAForestError as error:
        source.line = lines[error.row]
        raise source.error(error.cause, "Export the resource again.") from None


def _row(record: ExportedRecord) -> Row:
    parent, relation = record.get("parent") or "", _attributes(record.get("relation"))
    others = [_entry(each["base"], each["relation"]) for each in record.get("secondary") or ()]
    for compound in record.get("compounds") or ():
        sources, known = {SOURCES: (",".join(compound["sources"]),)}, compound["relation"]
        if parent in compound["sources"] and _attributes(known) == relation:
            relation |= sources
        else:
            others.append(_entry("", {**known, **sources}))
    if parent and ";".join(relation.get(TYPE, ())) in TYPES_WITH_SOURCES:
        relation.setdefault(SOURCES, (parent,))
    links = {OTHER_PARENTS: "|".join(others), FAMILY_WITH: record.get("split_from")}
    misc = {**(record.get("misc") or {}), **{key: text for key, text in links.items() if text}}
    return Row(
        record["id"],
        record.get("lemid") or "",
        record["lemma"],
        record.get("pos") or "",
        columns.format_feats(record.get("feats") or {}),
        columns.format_morphs(map(_morph, record.get("morphs") or ())),
        parent,
        columns.format_attributes(relation),
        "",
        columns.format_misc(misc),
    )


def _morph(morph: Mapping[str, Any]) -> Morph:
    start, end = (None if (at := morph.get(key)) is None else int(at) for key in ("start", "end"))
    return Morph(morph.get("text") or "", morph.get("type") or "", start, end)


def _attributes(relation: Mapping[str, Iterable[str]] | None) -> dict[str, tuple[str, ...]]:
    return {
        key: (values,) if isinstance(values, str) else tuple(values)
        for key, values in (relation or {}).items()
    }


def _entry(base: str, relation: Mapping[str, Iterable[str]]) -> str:
    """One entry of ``other_parents``."""
    return f"{base}&{columns.format_attributes(_attributes(relation))}" if relation else base
