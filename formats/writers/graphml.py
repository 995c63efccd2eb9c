"""GraphML, for Gephi, Cytoscape, igraph and networkx."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import fields
from html import escape
from pathlib import Path
from typing import Any, Final

from derigraph.formats.files.output import text_output
from derigraph.formats.files.sidecar import metadata_record
from derigraph.formats.writers.records import VERSION, records
from derigraph.model.columns import format_attributes, format_feats, format_morphs
from derigraph.model.forest import Forest
from derigraph.model.metadata import Metadata
from derigraph.model.network import RULE, TYPE, Morph

_KEYS: Final = {
    "graph": ("version", *(field.name for field in fields(Metadata))),
    "node": ("label", "lemma", "lemid", "pos", "feats", "morphs", "segmentation", "misc"),
    "edge": ("edge", "type", "rule", "relation", "compound"),
}
_NOT_IN_XML: Final = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write(forest: Forest, path: Path, metadata: Metadata | None) -> None:
    """Write a forest as one directed graph. ``edge`` tells tree edges from the others."""
    credit = metadata_record(metadata) if metadata else {}
    with text_output(path) as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
        file.write('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
        for owner, keys in _KEYS.items():
            file.writelines(
                f'<key id="{key}" for="{owner}" attr.name="{key}" attr.type="string"/>\n'
                for key in keys
            )
        file.write(f'<graph edgedefault="directed">{_data(version=str(VERSION), **credit)}\n')
        # Some readers need a node before any edge that names it.
        edges: list[str] = []
        for record in records(forest):
            file.write(_node(record))
            edges += _edges(record)
        file.writelines(edges)
        file.write("</graph>\n</graphml>\n")


def _node(record: dict[str, Any]) -> str:
    data = _data(
        label=record["lemma"],
        **{key: record[key] for key in ("lemma", "lemid", "pos")},
        feats=format_feats(record["feats"]),
        morphs="+".join(morph["text"] for morph in record["morphs"]),
        segmentation=format_morphs(Morph(**morph) for morph in record["morphs"]),
        misc=json.dumps(record["misc"], ensure_ascii=False) if record["misc"] else "",
    )
    return f'<node id="{_text(record["id"])}">{data}</node>\n'


def _edges(record: dict[str, Any]) -> Iterator[str]:
    def edge(base: str, kind: str, relation: Mapping[str, list[str]], compound: str = "") -> str:
        data = _data(
            compound=compound,
            edge=kind,
            type=";".join(relation.get(TYPE, ())),
            rule=";".join(relation.get(RULE, ())),
            relation=format_attributes({key: tuple(values) for key, values in relation.items()}),
        )
        return f'<edge source="{_text(base)}" target="{_text(record["id"])}">{data}</edge>\n'

    if record["parent"] is not None:
        yield edge(record["parent"], "tree", record["relation"])
    for other in record["secondary"]:
        yield edge(other["base"], "secondary", other["relation"])
    for number, compound in enumerate(record["compounds"], 1):
        for source in compound["sources"]:
            yield edge(source, "compound", compound["relation"], str(number))
    if record["split_from"] is not None:
        yield edge(record["split_from"], "family", {})


def _data(**values: str) -> str:
    return "".join(f'<data key="{k}">{_text(value)}</data>' for k, value in values.items() if value)


def _text(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", text)).replace("\r", "&#13;")
