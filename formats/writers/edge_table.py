"""The edge table: a row for each relation, each source of a compound and each lone word."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path

from derigraph.formats.cells import headers
from derigraph.formats.files.output import text_output
from derigraph.formats.files.sidecar import write_sidecar
from derigraph.formats.tables.export_ids import export_ids
from derigraph.model.columns import (
    escape,
    format_attributes,
    format_feats,
    format_misc,
    parse_attributes,
)
from derigraph.model.forest import NO_PARENT, Forest
from derigraph.model.links import find_links
from derigraph.model.metadata import Metadata
from derigraph.model.network import (
    NOTHING,
    RULE,
    SOURCES,
    TYPE,
    Attributes,
    Network,
    Relation,
    SourceLexeme,
)
from derigraph.output.spreadsheet import defuse


def write_edges(
    network: Network, path: str | PathLike[str], *, metadata: Metadata | None = None
) -> None:
    """Write a network as TSV, or as CSV if the name ends so. Unused columns are left out.

    ``write_edges(resource.content, "edges.csv", metadata=resource.metadata)`` also writes the
    credit, to ``edges.csv.credit.json``.
    """
    table, path = _EdgeTable(network), Path(path)
    delimiter = "," if ".csv" in map(str.lower, path.suffixes[-2:]) else "\t"
    with text_output(path) as file:
        writer = csv.writer(file, delimiter=delimiter, lineterminator="\n")
        writer.writerow(table.header())
        writer.writerows(table.rows())
    write_sidecar(path, metadata)


def write(forest: Forest, path: Path, metadata: Metadata | None) -> None:
    """Write a forest's edges. The column ``edge`` tells tree edges from the others."""

    def marked(known: Attributes, edge: str) -> Attributes:
        return {key: values for key, values in known.items() if key != SOURCES} | {"Edge": (edge,)}

    links = find_links(forest)
    relations = [
        Relation(parent, at, marked(parse_attributes(row.relation), "tree"))
        for at, (row, parent) in enumerate(zip(forest.rows, forest.parents, strict=True))
        if parent != NO_PARENT
    ]
    relations += [r._replace(attributes=marked(r.attributes, "secondary")) for r in links.secondary]
    compounds = [c._replace(attributes=marked(c.attributes, "compound")) for c in links.compounds]
    network = Network([row.lexeme() for row in forest.rows], relations, compounds)
    write_edges(network, path, metadata=metadata)


class _EdgeTable:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._words = [(defuse(word.lemma), defuse(word.pos)) for word in network.lexemes]
        details = {
            "feats": [defuse(format_feats(w.feats)) if w.feats else "" for w in network.lexemes],
            "id": export_ids(network.lexemes),
            "frequency": _frequencies(network.lexemes),
            "attached": [
                format_misc(_attached(w)) if _attached(w) else "" for w in network.lexemes
            ],
        }
        self._details = {name: cells for name, cells in details.items() if any(cells)}
        known = (link[2] for link in (*network.relations, *network.compounds))
        keys = {RULE}.union(*known)
        self._keys = sorted(
            filter(_has_column, keys), key=lambda key: (key != RULE, key != TYPE, key)
        )
        self._keys_without_column = keys.difference(self._keys)

    def header(self) -> list[str]:
        names = ["base", "base_pos", "derived", "derived_pos", *map(_column_name, self._keys)]
        names += ["attributes"] * bool(self._keys_without_column)
        names += [f"{side}_{name}" for name in self._details for side in ("base", "derived")]
        names += ["compound_id"] * bool(self._network.compounds)
        return names + ["family_id"] * bool(self._network.families)

    def rows(self) -> Iterator[list[str]]:
        network = self._network
        written: set[int] = set()
        for base, derived, known in network.relations:
            written.update((base, derived))
            yield self._row(base, derived, known)
        for number, (sources, derived, known) in enumerate(network.compounds, 1):
            written.update((*sources, derived))
            yield from (self._row(base, derived, known, compound=str(number)) for base in sources)
        for number, family in enumerate(network.families, 1):
            written.update(family)
            yield from (self._row(None, word, family=str(number)) for word in family)
        yield from (
            self._row(None, word) for word in range(len(self._words)) if word not in written
        )

    def _row(
        self,
        base: int | None,
        derived: int,
        known: Attributes = NOTHING,
        compound: str = "",
        family: str = "",
    ) -> list[str]:
        row = [*(("", "") if base is None else self._words[base]), *self._words[derived]]
        row += [_cell(known[key]) if key in known else "" for key in self._keys]
        if self._keys_without_column:
            row.append(
                defuse(
                    format_attributes({k: known[k] for k in self._keys_without_column & {*known}})
                )
            )
        for cells in self._details.values():
            row += ["" if base is None else cells[base], cells[derived]]
        row += [compound] * bool(self._network.compounds)
        return row + [family] * bool(self._network.families)


def _attached(word: SourceLexeme) -> Mapping[str, object]:
    """The values that ``attach`` gave a word."""
    values = word.misc.get("attached")
    return values if isinstance(values, dict) else NOTHING


def _frequencies(lexemes: Sequence[SourceLexeme]) -> list[str]:
    """The attached frequencies if there are any, and else the source's own."""
    attached = [_number_cell(_attached(word).get("frequency")) for word in lexemes]
    return attached if any(attached) else [_number_cell(w.misc.get("frequency")) for w in lexemes]


def _number_cell(number: object) -> str:
    if not isinstance(number, int | float) or isinstance(number, bool) or number < 0:
        return ""
    # Three decimals would be read back as thousands.
    return re.sub(r"\.\d{3}$", r"\g<0>0", str(number))


def _column_name(key: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", key).lower()


def _has_column(key: str) -> bool:
    """Whether a column named after this key would be read back as this key."""
    return (
        bool(key)
        and headers.attribute_key(_column_name(key)) == key
        and not headers.names_a_column(key)
        and key not in (headers.ATTRIBUTES, headers.COMPOUND_ID, headers.FAMILY_ID)
    )


def _cell(values: tuple[str, ...]) -> str:
    # Only ";" separates here, so the ten columns' other separators stay readable.
    escaped = (re.sub(r"[^|&=]+", lambda part: escape(part[0]), value) for value in values)
    return defuse(";".join(escaped))
