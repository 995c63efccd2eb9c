"""Derigraph's own exports as JSON Lines, Parquet and GraphML: the same trees, and their credit."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Final
from xml.etree.ElementTree import Element

from derigraph.formats.checks import Check, Report, excerpt
from derigraph.formats.files import limits
from derigraph.formats.files.json_lines import json_objects
from derigraph.formats.files.sidecar import parse_metadata
from derigraph.formats.files.source import Source
from derigraph.formats.merging import add_forest
from derigraph.formats.parsing import markup
from derigraph.formats.parsing.conformance import TYPES_WITH_SOURCES
from derigraph.formats.parsing.format import Format
from derigraph.formats.writers.parquet import METADATA_KEY, VERSION_KEY
from derigraph.formats.writers.records import METADATA, VERSION
from derigraph.model import columns
from derigraph.model.forest import Forest, NotAForestError, Row
from derigraph.model.links import FAMILY_WITH, OTHER_PARENTS
from derigraph.model.metadata import Metadata
from derigraph.model.network import SOURCES, TYPE, Morph

if TYPE_CHECKING:
    import pyarrow.parquet as pq

ExportedRecord = Mapping[str, Any]

_BREAKS_A_ROW: Final = re.compile("[\t\r\n\0\ud800-\udfff]")


def forest_of_records(source: Source, records: Iterable[ExportedRecord]) -> Forest:
    """The forest that was exported, or an error at the record that prevents it."""
    rows, lines = [], []
    later_roots: dict[str, list[str]] = {}
    for record in records:
        try:
            row = _row(record)
            if not (row.id and row.lemma) or _BREAKS_A_ROW.search("".join(row)):
                raise ValueError("an empty id or lemma, or a tab or line break in a value")
            if first := record.get("split_from"):
                later_roots.setdefault(first, []).append(row.id)
        except (AttributeError, KeyError, OverflowError, TypeError, ValueError) as error:
            source.note(Check.MALFORMED, f"this is no lexeme as Derigraph exports it: {error}")
            continue
        rows.append(row)
        lines.append(source.line)
    try:
        return Forest.from_rows(_with_families(rows, later_roots))
    except NotAForestError as error:
        source.line = lines[error.row]
        raise source.error(error.cause, "Mend this, or export the resource again.") from None


def _with_families(rows: list[Row], later_roots: Mapping[str, list[str]]) -> list[Row]:
    """The rows, with the roots of each split family naming each other as after harmonisation."""
    named: dict[str, str] = {}
    for first, later in later_roots.items():
        named |= columns.format_family([str(first), *later])

    def linked(row: Row) -> Row:
        misc = {**columns.parse_misc(row.misc), FAMILY_WITH: named[row.id]}
        return row._replace(misc=columns.format_misc(misc))

    return [linked(row) if row.id in named else row for row in rows]


def _row(record: ExportedRecord) -> Row:
    parent, relation = record.get("parent") or "", _attributes(record.get("relation"))
    others = [_entry(each["base"], each["relation"]) for each in record.get("secondary") or ()]
    for compound in record.get("compounds") or ():
        sources, known = {SOURCES: (",".join(compound["sources"]),)}, compound["relation"]
        if parent in compound["sources"] and _attributes(known) == relation:
            relation |= sources
        else:
            others.append(_entry("", dict(known) | sources))
    if parent and ";".join(relation.get(TYPE, ())) in TYPES_WITH_SOURCES:
        relation.setdefault(SOURCES, (parent,))
    misc = dict(record.get("misc") or {})
    if others:
        misc[OTHER_PARENTS] = "|".join(others)
    return Row(
        record["id"],
        record.get("lemid") or "",
        record["lemma"],
        record.get("pos") or "",
        columns.format_feats(dict(record.get("feats") or {})),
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
        for key, values in dict(relation or {}).items()
    }


def _entry(base: str, relation: Mapping[str, Iterable[str]]) -> str:
    """One entry of ``other_parents``."""
    return f"{base}&{columns.format_attributes(_attributes(relation))}" if relation else base


def _check_version(source: Source, version: object) -> None:
    if version not in (None, VERSION, str(VERSION)):
        raise source.error(f"this export's version is not {VERSION}", "Upgrade Derigraph.")


def _is_json_lines(source: Source) -> bool:
    first = next((line for line in source.sample[:3] if line.startswith("{")), "")
    keys = ("lemid", "lemma", "split_from")
    return all(re.search(rf'"{key}"\s*:', first) for key in keys)


def _json_records(source: Source) -> Iterator[ExportedRecord]:
    for record in json_objects(source):
        _check_version(source, record.get("version"))
        yield record


def _json_credit(source: Source) -> object:
    # A damaged line is left for the reading of the records to report.
    quiet = Source(source.file, source.options, Report(exhaustive=True))
    return next(json_objects(quiet), {}).get(METADATA, {})


@contextmanager
def _parquet_file(source: Source) -> Iterator["pq.ParquetFile"]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        # Parquet is read from its end, which a gzipped file does not allow.
        yield pq.ParquetFile(pa.BufferReader(b"".join(source.file.blocks())))
    except (pa.ArrowException, OSError, KeyError, ValueError, RecursionError) as error:
        cause = f"cannot read this Parquet file: {error}"
        raise source.error(cause, "It may be damaged. Export the resource again.") from None


def _parquet_records(source: Source) -> Iterator[ExportedRecord]:
    with _parquet_file(source) as file:
        if not {"id", "lemma", "parent", "misc"} <= set(file.schema_arrow.names):
            raise source.error("this Parquet file is no export of Derigraph", "Save it as CSV.")
        about = file.schema_arrow.metadata or {}
        _check_version(source, about.get(VERSION_KEY.encode(), b"%d" % VERSION).decode())
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        limits.check_unpacked(sum(g.total_byte_size for g in groups), source.file.size, source.path)
        for batch in file.iter_batches(10_000):
            # A map comes as a list of pairs.
            for record in batch.to_pylist():
                yield record | {"misc": columns.parse_misc(str(record["misc"] or ""))}


def _parquet_credit(source: Source) -> object:
    with _parquet_file(source) as file:
        return json.loads((file.schema_arrow.metadata or {}).get(METADATA_KEY.encode(), "{}"))


def _is_graphml(source: Source) -> bool:
    return markup.has_element(source, "graphml") and 'id="lemid"' in source.opening


def _graphml_records(source: Source) -> Iterator[ExportedRecord]:
    records: dict[str, dict[str, Any]] = {}
    for element in markup.records(source, {"data", "node", "edge"}):
        if element.tag == "data" and element.get("key") == "version":
            _check_version(source, element.text)
        elif element.tag == "node":
            if (name := element.get("id", "")) in records:
                source.note(Check.REPEATED_ID, f"the id {excerpt(name)} is used twice")
            records[name] = _node_record(name, _data(element))
        elif element.tag == "edge" and element.get("target") in records:
            _add_edge(records[element.attrib["target"]], element.get("source", ""), _data(element))
        elif element.tag == "edge":
            source.note(Check.DANGLING, f"the node {excerpt(element.get('target', ''))}")
    return (record | {"compounds": record["compounds"].values()} for record in records.values())


def _data(element: Element) -> dict[str, str]:
    return {each.get("key", ""): each.text or "" for each in element.iterfind("data")}


def _node_record(name: str, data: dict[str, str]) -> dict[str, Any]:
    unlabelled = (Morph(text) for text in data.get("morphs", "").split("+") if text)
    morphs = columns.parse_morphs(data.get("segmentation", "")) or unlabelled
    return {
        **{key: data.get(key, "") for key in ("lemid", "lemma", "pos")},
        "id": name,
        "feats": columns.parse_feats(data.get("feats", "")),
        "morphs": [morph._asdict() for morph in morphs],
        "misc": columns.parse_misc(data.get("misc", "")),
        "secondary": [],
        "compounds": {},
    }


def _add_edge(record: dict[str, Any], base: str, data: dict[str, str]) -> None:
    relation = columns.parse_attributes(data.get("relation", ""))
    match data.get("edge"):
        case "tree":
            record.update(parent=base, relation=relation)
        case "family":
            record["split_from"] = base
        case "compound":
            compound = data.get("compound"), data.get("relation")
            empty = {"sources": [], "relation": relation}
            record["compounds"].setdefault(compound, empty)["sources"].append(base)
        case _:
            record["secondary"].append({"base": base, "relation": relation})


def _graphml_credit(source: Source) -> object:
    credit = {}
    for element in markup.records(source, {"data", "node"}):
        if element.tag == "node":
            break
        credit[element.get("key")] = element.text
    return credit


def _format(
    name: str,
    recognise: Callable[[Source], bool],
    records: Callable[[Source], Iterator[ExportedRecord]],
) -> Format:
    def read_trees(source: Source) -> Forest:
        return forest_of_records(source, records(source))

    return Format(
        name,
        recognise,
        lambda source, builder: add_forest(builder, read_trees(source)),
        read_trees=read_trees,
    )


JSON_LINES: Final = _format("jsonl", _is_json_lines, _json_records)
PARQUET: Final = _format("parquet", lambda source: source.head[:5] == b"PAR1\x15", _parquet_records)
GRAPHML: Final = _format("graphml", _is_graphml, _graphml_records)
_CREDITS: Final = {JSON_LINES: _json_credit, PARQUET: _parquet_credit, GRAPHML: _graphml_credit}


def credit_inside(source: Source, format: Format) -> Metadata | None:
    """The credit that an export holds; None if its format has no room for one."""
    if format not in _CREDITS:
        return None
    record, source.line = _CREDITS[format](source), None
    return parse_metadata(record, source.path)
