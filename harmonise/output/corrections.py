"""A person's corrections of trees: some words get other bases, and every relation stays."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Final

from derigraph.harmonise.output import marks
from derigraph.model.arrow.packed import pack
from derigraph.model.columns import format_attributes, format_misc, parse_attributes, parse_misc
from derigraph.model.forest import NO_PARENT, Forest, Row
from derigraph.model.links import (
    FAMILY_WITH,
    OTHER_PARENTS,
    find_links,
    other_parents,
    other_relations,
)
from derigraph.model.metadata import Metadata
from derigraph.model.network import ORIGIN, SOURCES, TYPE, Attributes

_PATCHED: Final = "patched"
"""The key in column 10 that marks a corrected word. A root has no edge that could say so."""

_Entry = tuple[str, Attributes]
"""An entry of ``other_parents``: the name of a base, and the attributes of its edge."""


def move_words(forest: Forest, bases: Mapping[int, int]) -> Forest:
    """The forest with these rows under these bases, which must form no cycle. Ids do not change.

    The new edge is marked as manual, and the old one becomes secondary. A word takes its
    descendants along into the family of its new base; one that becomes a root keeps its family.
    """
    if not bases:
        return forest
    rows = list(forest.rows)
    for word, base in bases.items():
        old = forest.parents[word]
        ends = (None if at == NO_PARENT else forest.rows[at] for at in (old, base))
        rows[word] = _with_misc(_moved(rows[word], *ends), _PATCHED, True)
    parents = [bases.get(word, parent) for word, parent in enumerate(forest.parents)]
    for word, roots in _family_links(forest, parents, bases).items():
        names = ",".join(rows[root].id for root in roots)
        rows[word] = _with_misc(rows[word], FAMILY_WITH, names)
    return Forest.from_rows(rows, forest.spacing)


def corrected_words(forest: Forest, metadata: Metadata) -> list[int]:
    """The words whose base, or lack of one, a patch has set.

    Stores of format 1 did not mark them. There, a manual edge counts unless annotations explain
    it, and so does a root whose id is still of the tree that it was cut from.
    """
    is_annotated = any(step.startswith("annotations:") for step in metadata.history.splitlines())

    def is_corrected(word: int, row: Row) -> bool:
        misc = parse_misc(row.misc)
        if misc.get(_PATCHED) is True:
            return True
        if forest.parents[word] != NO_PARENT:
            return not is_annotated and parse_attributes(row.relation).get(ORIGIN) == ("manual",)
        tree, _, number = row.id.partition(".")
        return number != "0" and any(id.startswith(f"{tree}.") for id, _ in other_parents(misc))

    rows = pack(forest.rows).containing(relation=["manual"], misc=[_PATCHED, OTHER_PARENTS])
    return [word for word, row in rows if is_corrected(word, row)]


def _moved(row: Row, old: Row | None, new: Row | None) -> Row:
    entries = [*other_parents(parse_misc(row.misc)), *other_relations(row)]
    edge = dict(parse_attributes(row.relation)) if old else {}
    if old != new:
        stays_compound = new is not None and new.id in _sources(edge)
        if old:
            entries.append((old.id, _as_secondary(edge, keep_sources=not stays_compound)))
        edge = {key: edge[key] for key in (TYPE, SOURCES)} if stays_compound else {}
        if new:
            offered = [entry for entry in entries if _offers(entry, new)]
            entries = [entry for entry in entries if entry not in offered]
            edge |= {key: values for _, given in offered for key, values in given.items()}
    row = row._replace(parent="", relation="", other_relations="")
    if new:
        row = row._replace(parent=new.id, relation=format_attributes(_as_manual(edge, new)))
    return _with_misc(row, OTHER_PARENTS, "|".join(map(_entry_text, entries)))


def _sources(attributes: Attributes) -> list[str]:
    return ",".join(attributes.get(SOURCES, ())).split(",")


def _offers(entry: _Entry, base: Row) -> bool:
    name, attributes = entry
    return name.strip() in (base.id, base.lemid) if name else base.id in _sources(attributes)


def _as_secondary(edge: Attributes, *, keep_sources: bool) -> Attributes:
    given = marks.set_aside(marks.restore(edge))
    return given | ({SOURCES: edge[SOURCES]} if keep_sources and SOURCES in edge else {})


def _as_manual(edge: Attributes, base: Row) -> Attributes:
    kept = {key: edge[key] for key in (SOURCES, marks.EVIDENCE) if key in edge}
    attributes = {TYPE: marks.DERIVATION} | marks.set_aside(marks.restore(_without(edge, kept)))
    if attributes[TYPE] in marks.TYPES_WITH_SOURCES:
        kept.setdefault(SOURCES, (base.id,))
    return marks.with_origin(attributes | kept, "manual")


def _without(attributes: Attributes, keys: Iterable[str]) -> Attributes:
    return {key: attributes[key] for key in attributes.keys() - set(keys)}


def _entry_text(entry: _Entry) -> str:
    name, attributes = entry
    return f"{name}&{format_attributes(attributes)}" if attributes else name


def _with_misc(row: Row, key: str, value: str | bool) -> Row:
    misc = parse_misc(row.misc)
    if misc.get(key, "") == value:
        return row
    others = {name: each for name, each in misc.items() if name != key}
    return row._replace(misc=format_misc(others | ({key: value} if value else {})))


def _family_links(
    forest: Forest, parents: Sequence[int], bases: Mapping[int, int]
) -> dict[int, list[int]]:
    """For each word of the families that a move touches, the roots that it must now name."""
    families = find_links(forest).families
    first_roots = {root: roots[0] for roots in families for root in roots}

    def family_of(word: int) -> int:
        root = forest.root(word)
        return first_roots.get(root, root)

    touched = {family_of(word) for word in chain(bases, bases.values()) if word != NO_PARENT}
    linked = (word for word, row in enumerate(forest.rows) if FAMILY_WITH in row.misc)
    links: dict[int, list[int]] = {}
    roots: dict[int, list[int]] = {}
    for word in sorted({*touched, *bases, *first_roots, *linked}):
        if (family := family_of(word)) in touched:
            links[word] = []
            if parents[word] == NO_PARENT:
                roots.setdefault(family, []).append(word)
    for first, *others in roots.values():
        links |= {first: others} | {other: [first] for other in others}
    return links
