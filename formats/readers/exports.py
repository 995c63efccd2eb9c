"""Derigraph's own exports as JSON Lines, Parquet and GraphML: the same trees, and their credit."""

import json
import re
from collections.abc import Callable, Iterator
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
from derigraph.formats.parsing.exported_rows import ExportedRecord, forest_of_records
from derigraph.formats.parsing.format import Format
from derigraph.formats.writers.parquet import METADATA_KEY, VERSION_KEY
from derigraph.formats.writers.records import METADATA, VERSION
from derigraph.model import columns
from derigraph.model.forest import Forest
from derigraph.model.metadata import Metadata
from derigraph.model.network import Morph

if TYPE_CHECKING:
    import pyarrow.parquet as pq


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
        with source.file.open() as stream:
            yield pq.ParquetFile(stream)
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
            for record in batch.to_pylist(maps_as_pydicts="strict"):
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
