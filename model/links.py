"""A forest's edges outside its trees: secondary edges, compounds and split families."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Final

from derigraph.model.columns import is_blank, parse_attributes, parse_misc
from derigraph.model.forest import Forest, Row
from derigraph.model.groups import merge_groups
from derigraph.model.network import SOURCES, Attributes, Compound, Relation

OTHER_PARENTS: Final = "other_parents"
"""The key in column 10 for the bases that were not chosen: ``12.3&Rule=a;b|12.1&Rule=c``."""
FAMILY_WITH: Final = "was_in_family_with"
"""The key in column 10 for the other roots of one original family: ``13.0,14.0``."""
MAIN_SOURCE: Final = "MainSource"
"""The key in column 9 that names the base of a relation."""


@dataclass
class Links:
    """Edges between the rows of a forest, by position."""

    secondary: list[Relation] = field(default_factory=list)
    """One for each pair, however often the file names it."""
    compounds: list[Compound] = field(default_factory=list)
    families: list[tuple[int, ...]] = field(default_factory=list)
    """The roots of each original family that was split into several trees."""
    dangling: list[tuple[int, str]] = field(default_factory=list)
    """Each row that names a lexeme which is missing or ambiguous, with that name."""


def find_links(forest: Forest) -> Links:
    """Read the links out of columns 8, 9 and 10."""
    return _LinkReader(forest).read()


def other_relations(row: Row) -> Iterator[tuple[str, Attributes]]:
    """The entries of column 9: the name of each base (empty if it has none) and its attributes."""
    if is_blank(row.other_relations):
        return
    for entry in filter(None, row.other_relations.split("|")):
        if "=" not in entry.partition("&")[0]:
            yield _named_entry(entry)
            continue
        attributes = dict(parse_attributes(entry))
        yield attributes.pop(MAIN_SOURCE, ("",))[0], attributes


def other_parents(misc: Mapping[str, Any]) -> Iterator[tuple[str, Attributes]]:
    """The entries of ``other_parents``: the name of each base and its attributes."""
    return (_named_entry(entry) for entry in _entries(misc.get(OTHER_PARENTS), r"\|"))


def _named_entry(entry: str) -> tuple[str, Attributes]:
    name, _, attributes = entry.partition("&")
    return name, parse_attributes(attributes)


def _entries(value: object, separator: str) -> list[str]:
    texts = value if isinstance(value, list) else [] if value is None else [value]
    return [entry for text in texts for entry in re.split(separator, str(text)) if entry]


class _LinkReader:
    def __init__(self, forest: Forest) -> None:
        from derigraph.model.arrow.packed import pack

        self._forest, self._rows = forest, pack(forest.rows)
        self._links = Links()
        self._related_roots: list[list[int]] = []

    def read(self) -> Links:
        for at, row in self._rows.containing(
            relation=[SOURCES], other_relations=[""], misc=[OTHER_PARENTS, FAMILY_WITH]
        ):
            self._read_row(at, row)
        self._links.families = [
            roots for roots in merge_groups(self._related_roots) if len(roots) > 1
        ]
        return self._links

    def _read_row(self, at: int, row: Row) -> None:
        misc = parse_misc(row.misc)
        self._read_compound(at, parse_attributes(row.relation))
        bases: dict[int, Attributes] = {}
        for name, attributes in [*other_relations(row), *other_parents(misc)]:
            sources = self._read_compound(at, attributes)
            if not name and len(sources) == 1:
                found = sources
            else:
                found = self._resolve(at, [name] if name else [])
            for base in found:
                bases[base] = _merged(bases[base], attributes) if base in bases else attributes
        self._links.secondary += [Relation(base, at, found) for base, found in bases.items()]
        if relatives := self._resolve(at, _entries(misc.get(FAMILY_WITH), "[,&]")):
            self._related_roots.append(list(map(self._forest.root, (at, *relatives))))

    def _read_compound(self, at: int, attributes: Attributes) -> list[int]:
        names = _entries(list(attributes.get(SOURCES, ())), ",")
        sources = self._resolve(at, names)
        if sources and len(names) > 1:
            rest = {key: values for key, values in attributes.items() if key != SOURCES}
            self._links.compounds.append(Compound(tuple(sources), at, rest))
        return sources

    def _resolve(self, at: int, names: list[str]) -> list[int]:
        found = [(name, self._position(name.strip())) for name in names]
        self._links.dangling += [(at, name) for name, position in found if position is None]
        return [position for _, position in found if position is not None]

    def _position(self, name: str) -> int | None:
        return self._by_id[name] if name in self._by_id else self._by_lemid.get(name)

    @cached_property
    def _by_id(self) -> dict[str, int]:
        return {name: at for at, name in enumerate(self._rows.column("id").to_numpy())}

    @cached_property
    def _by_lemid(self) -> dict[str, int | None]:
        # Version 0.5 of Universal Derivations names lexemes by lemid, which may be ambiguous.
        positions: dict[str, int | None] = {}
        for at, name in enumerate(self._rows.column("lemid").to_numpy()):
            positions[name] = None if name in positions else at
        return positions


def _merged(first: Attributes, second: Attributes) -> Attributes:
    return {
        key: tuple(dict.fromkeys(first.get(key, ()) + second.get(key, ())))
        for key in {**first, **second}
    }
