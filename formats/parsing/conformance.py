"""The rules of the official DeriNet reader: which rows break them, and how those are mended.

Mending loses nothing: what a column may not hold moves to the JSON column, or to a key that
starts with ``Original``.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any, Final

from derigraph.formats.checks import Check, excerpt
from derigraph.model import columns
from derigraph.model.forest import NO_PARENT, ROOT_MARKS, Forest, Row
from derigraph.model.links import FAMILY_WITH, OTHER_PARENTS, other_parents, other_relations
from derigraph.model.network import SOURCES, TYPE, Attributes, Morph

ALL_MORPHS: Final = "all_morphs"
"""The key in column 10 for a segmentation with morphs that are no substrings of the lemma."""

TYPES: Final = ("Derivation", "Compounding", "Conversion", "Variant", "Univerbisation")
TYPES_WITH_SOURCES: Final = ("Compounding", "Univerbisation")

_ORIGINAL: Final = "Original"
_ID: Final = re.compile(r"(?:0|[1-9][0-9]*)\.(?:0|[1-9][0-9]*)")
_IDS: Final = re.compile(r"(?:missing-)?\d+\.\d+(?:[,;] ?(?:missing-)?\d+\.\d+)*")
_PAIRS: Final = re.compile(r"[^&|=]+=[^&|]*(?:&[^&|=]+=[^&|]*)*")
_ODD_OFFSET: Final = re.compile(r"(?:^|[&|])(?:Start|End)=(?![0-9]{1,9}(?:[&|]|$))")
_TEXT: Final = re.compile(r"\bMorph=([^&|]*)")
_ODD_KEY: Final = re.compile(r"(?:^|[&|])(?!Start=|End=|Morph=)(?i:start|end|morph)=")


def usual_spacing(at: int, row: Row) -> str:
    """The default text above a row: a blank line before each tree but the first."""
    return "\n" if at and row.parent in ROOT_MARKS else ""


@lru_cache(maxsize=1 << 12)
def relation_fault(relation: str) -> Check | None:
    """What is wrong with column 8 of a row that has a parent."""
    known = columns.parse_attributes(relation)
    kind = ";".join(known.get(TYPE, ()))
    if SOURCES not in known and _official_type(kind) in TYPES_WITH_SOURCES:
        return Check.NO_SOURCES
    return None if kind in TYPES and _is_official_pairs(relation) else Check.RELATION_TYPE


def is_free_text(misc: str) -> bool:
    """Whether column 10 holds something other than a JSON object."""
    return misc != "{}" and columns.parse_misc(misc).get(columns.FREE_TEXT) == misc


def value_faults(forest: Forest) -> Iterator[tuple[int, Check, str]]:
    """The rows whose columns, or the blank lines above them, the official reader would refuse."""
    yield from _column_faults(forest)
    yield from ((at, Check.BAD_SOURCES, cause) for at, cause in _source_faults(forest))
    for at in _extra_blank_lines(forest):
        place = "above this line" if at < len(forest) else "at the end of the file"
        yield min(at, len(forest) - 1), Check.BLANK_LINES, place


def _column_faults(forest: Forest) -> Iterator[tuple[int, Check, str]]:
    for at, (row, parent) in enumerate(zip(forest.rows, forest.parents, strict=True)):
        if parent != NO_PARENT and (fault := relation_fault(row.relation)):
            yield at, fault, excerpt(row.relation)
        if is_free_text(row.misc):
            yield at, Check.FREE_TEXT, excerpt(row.misc)
        if not columns.is_blank(row.other_relations):
            yield at, Check.COLUMN_NINE, excerpt(row.other_relations)
        if "_" in row[4:] or row.parent == "-1" or not row.misc:
            yield at, Check.UNOFFICIAL_VALUE, "an empty column is written otherwise"
        elif parent == NO_PARENT and row.relation and not _is_official_pairs(row.relation):
            yield at, Check.UNOFFICIAL_VALUE, f"the relation {excerpt(row.relation)}"
        elif row.feats and not _is_official_pairs(row.feats):
            yield at, Check.UNOFFICIAL_VALUE, f"the features {excerpt(row.feats)}"
        elif row.morphs and not _are_official_morphs(row.morphs, row.lemma):
            yield at, Check.UNOFFICIAL_VALUE, f"the morphs {excerpt(row.morphs)}"


def layout_faults(forest: Forest) -> Iterator[tuple[int, Check, str]]:
    """The rows that are not in a block of their own tree, after their parent, with a proper id."""
    trees: set[str] = set()
    tree, first = None, 0
    for at, (row, parent) in enumerate(zip(forest.rows, forest.parents, strict=True)):
        number = row.id.partition(".")[0]
        gap = forest.spacing.get(at, usual_spacing(at, row))
        starts_block = not at or gap.startswith("\n") or "\n\n" in gap
        if not _ID.fullmatch(row.id):
            yield at, Check.LAYOUT, f"the id {excerpt(row.id)} is not tree.number"
        elif number in trees if starts_block else number != tree:
            yield at, Check.LAYOUT, f"{row.id} is not in one block with the rest of tree {number}"
        elif parent != NO_PARENT and (starts_block or not first <= parent < at):
            yield at, Check.LAYOUT, f"the parent {row.parent} is not above it in its block"
        if starts_block:
            tree, first = number, at
            trees.add(number)


def conforming(forest: Forest) -> Forest:
    """The same resource in a form that the official reader accepts; itself, if it is in one."""
    if faulty := {at for at, _, _ in _column_faults(forest)}:
        rows = [_mended(row) if at in faulty else row for at, row in enumerate(forest.rows)]
        forest = Forest(rows, forest.parents, forest.spacing)
    if spacing := _extra_blank_lines(forest):
        forest = Forest(forest.rows, forest.parents, {**forest.spacing, **spacing})
    if next(layout_faults(forest), None):
        forest = renumbered(forest)
    return _with_official_sources(forest)


def renumbered(forest: Forest, first_tree: int = 0) -> Forest:
    """Each tree in a block, parents first, with new ids wherever the old ones were named."""
    children: dict[int, list[int]] = {}
    for at in reversed(range(len(forest))):
        children.setdefault(forest.parents[at], []).append(at)
    ids: dict[int, str] = {}
    for tree, root in enumerate(reversed(children.get(NO_PARENT, [])), first_tree):
        before, waiting = len(ids), [root]
        while waiting:
            at = waiting.pop()
            ids[at] = f"{tree}.{len(ids) - before}"
            waiting += children.get(at, ())
    new = {forest.rows[at].id: name for at, name in ids.items()}

    def rename(name: str) -> str:
        # A dangling id must not come to mean some other lexeme.
        return new.get(name.strip(), f"missing-{name}" if _ID.fullmatch(name) else name)

    rows = [_renamed(forest.rows[at], rename) for at in ids]
    comments = "".join(re.findall(r"#.*\n", "".join(forest.spacing.values())))
    return Forest.from_rows(rows, {0: comments} if comments else {})


def restore_morphs(row: Row) -> Row:
    """Undo the move of a segmentation to column 10, if writing would make the same move again."""
    misc = dict(columns.parse_misc(row.misc))
    morphs = misc.pop(ALL_MORPHS, None)
    if not isinstance(morphs, str) or re.search(r"[\t\r\n]", morphs):
        return row
    restored = row._replace(morphs=morphs, misc=columns.format_misc(misc))
    return restored if _mended(restored) == row else row


def _extra_blank_lines(forest: Forest) -> dict[int, str]:
    """The spacing that has a blank line at the start or after another, as it should be."""
    mended = {}
    for at, spacing in forest.spacing.items():
        lines = spacing.split("\n")[:-1]
        kept = lines.index("") if at and "" in lines else None
        official = "".join(f"{line}\n" for n, line in enumerate(lines) if line or n == kept)
        if official != spacing:
            mended[at] = official
    return mended


def _official_type(kind: str) -> str:
    return next((t for t in TYPES if len(kind) > 2 and t.lower().startswith(kind.lower()[:4])), "")


def _mended(row: Row) -> Row:
    row = Row(*row[:4], *("" if cell == "_" else cell for cell in row[4:]))
    misc = dict(columns.parse_misc(row.misc))
    original_misc = None if is_free_text(row.misc) or not row.misc else dict(misc)
    if row.parent in ROOT_MARKS:
        row = row._replace(parent="")
        if row.relation and not _is_official_pairs(row.relation):
            row = row._replace(relation=_official_pairs(columns.parse_attributes(row.relation)))
    elif relation_fault(row.relation):
        row = row._replace(relation=_mended_relation(row))
    if others := list(other_relations(row)):
        misc[OTHER_PARENTS] = _format_entries([*other_parents(misc), *others])
    if row.feats and not _is_official_pairs(row.feats):
        feats = columns.parse_attributes(row.feats.replace("|", "&"))
        row = row._replace(feats=_official_pairs(feats))
    if row.morphs and not _are_official_morphs(row.morphs, row.lemma):
        misc[ALL_MORPHS] = row.morphs
        row = row._replace(morphs=_official_morphs(row.morphs, row.lemma))
    text = row.misc if misc == original_misc else columns.format_misc(misc)
    return row._replace(other_relations="", misc=text)


def _mended_relation(row: Row) -> str:
    known = dict(columns.parse_attributes(row.relation))
    kind = ";".join(known.get(TYPE, ()))
    official = _official_type(kind) or ("Compounding" if SOURCES in known else "Derivation")
    if official in TYPES_WITH_SOURCES and SOURCES not in known:
        official = "Derivation"
    if kind and kind != official:
        _set_aside(known, TYPE)
    return _official_pairs(known | {TYPE: (official,)})


def _set_aside(known: dict[str, tuple[str, ...]], key: str) -> None:
    """Rename ``Type`` to ``OriginalType``, and an earlier one to ``OriginalOriginalType``."""
    if key in known:
        _set_aside(known, _ORIGINAL + key)
        known[_ORIGINAL + key] = known.pop(key)


def _take_back(known: dict[str, tuple[str, ...]], key: str) -> None:
    """The inverse of ``_set_aside``."""
    if _ORIGINAL + key in known:
        known[key] = known.pop(_ORIGINAL + key)
        _take_back(known, _ORIGINAL + key)


def _official_pairs(known: Attributes) -> str:
    """Each key once. A value that has no key gets the key of free text."""
    return columns.format_attributes({key or columns.FREE_TEXT: known[key] for key in known})


def _format_entries(entries: list[tuple[str, Attributes]]) -> str:
    return "|".join(
        f"{name}&{columns.format_attributes(known)}" if known else name for name, known in entries
    )


def _renamed(row: Row, rename: Callable[[str], str]) -> Row:
    def in_list(names: str) -> str:
        return re.sub(r"[^,;&]+", lambda found: rename(found[0]), names)

    def in_entries(text: str) -> str:
        # An entry starts with its base; or names it, or its sources, under a key.
        text = re.sub(r"(?<![^|])[^|&=]+(?![^|&])", lambda found: rename(found[0]), text)
        return in_relation(text)

    def in_relation(text: str) -> str:
        return re.sub(r"\b(Sources=|MainSource=)([^&|]*)", lambda m: m[1] + in_list(m[2]), text)

    misc = row.misc
    if OTHER_PARENTS in misc or FAMILY_WITH in misc:
        values = columns.parse_misc(misc)
        changed = _with_ids_changed(values, OTHER_PARENTS, in_entries)
        changed |= _with_ids_changed(values, FAMILY_WITH, in_list)
        misc = columns.format_misc({**values, **changed}) if changed else misc
    return row._replace(
        id=rename(row.id),
        parent="" if row.parent in ROOT_MARKS else rename(row.parent),
        relation=in_relation(row.relation) if SOURCES in row.relation else row.relation,
        other_relations=in_entries(row.other_relations) if row.other_relations else "",
        misc=misc,
    )


def _with_ids_changed(
    misc: Mapping[str, Any], key: str, change: Callable[[str], str]
) -> dict[str, Any]:
    value = misc.get(key)
    if isinstance(value, list):
        return {key: [change(str(each)) for each in value]}
    return {} if value is None else {key: change(str(value))}


def restore_compounds(forest: Forest) -> Forest:
    """Give compounds the type and sources that mending took, if it would take them again."""
    from derigraph.model.arrow.packed import pack

    signs = [_ORIGINAL + SOURCES, *(f"{_ORIGINAL}{TYPE}={kind}" for kind in TYPES_WITH_SOURCES)]
    if not (mended := list(pack(forest.rows).containing(relation=signs))):
        return forest
    rows = list(forest.rows)
    for at, row in mended:
        known = dict(columns.parse_attributes(row.relation))
        was_compound = ";".join(known.get(_ORIGINAL + TYPE, ())) in TYPES_WITH_SOURCES
        if was_compound and known.get(TYPE) == ("Derivation",):
            _take_back(known, TYPE)
            known.setdefault(SOURCES, (row.parent,))
        if _IDS.fullmatch(";".join(known.get(_ORIGINAL + SOURCES, ()))):
            _take_back(known, SOURCES)
        rows[at] = row._replace(relation=columns.format_attributes(known))
    restored = Forest(rows, forest.parents, forest.spacing)
    is_undone = _with_official_sources(restored).rows == _with_official_sources(forest).rows
    return restored if is_undone else forest


def _source_faults(forest: Forest) -> Iterator[tuple[int, str]]:
    """The compounds whose sources are refused, each with the cause. A missing one is dangling."""
    for at, (names, cyclic) in _official_sources(forest).items():
        row = forest.rows[at]
        known = columns.parse_attributes(row.relation)
        if row.parent not in (stated := _stated_sources(row)):
            yield at, f"the parent {row.parent} is not among the Sources"
        elif cyclic:
            yield at, f"the source {cyclic[0]} comes from this word itself"
        elif len(stated) == 1 and _needs_sources(known):
            yield at, "a compound needs two Sources"
        elif stated == names and known[SOURCES] != (",".join(names),):
            yield at, "the Sources are not separated by commas alone"


def _with_official_sources(forest: Forest) -> Forest:
    """The forest with each compound's sources mended. One that has only one is a derivation."""
    rows = list(forest.rows)
    for at, (names, _) in _official_sources(forest).items():
        known = dict(stated := columns.parse_attributes(rows[at].relation))
        if (mended := (",".join(names),)) != known[SOURCES]:
            _set_aside(known, SOURCES)
            known[SOURCES] = mended
        if len(names) == 1 and _needs_sources(known):
            del known[SOURCES]
            _set_aside(known, TYPE)
            known[TYPE] = ("Derivation",)
        if known != stated:
            rows[at] = rows[at]._replace(relation=columns.format_attributes(known))
    return Forest(rows, forest.parents, forest.spacing)


def _needs_sources(known: Attributes) -> bool:
    return ";".join(known.get(TYPE, ())) in TYPES_WITH_SOURCES


def _official_sources(forest: Forest) -> dict[int, tuple[list[str], list[str]]]:
    """For each row with a parent and Sources: those that may be written, and those on a cycle."""
    rows = forest.rows
    stated = {
        at: names
        for at, row in enumerate(rows)
        if SOURCES in row.relation
        and forest.parents[at] != NO_PARENT
        and (names := _stated_sources(row))
    }
    positions = {row.id: at for at, row in enumerate(rows)} if stated else {}
    sources = {at: [positions[n] for n in names if n in positions] for at, names in stated.items()}
    cyclic = _cyclic_sources(forest, sources)
    found = {}
    for at, stated_sources in sources.items():
        kept = [rows[source].id for source in stated_sources if (source, at) not in cyclic]
        found[at] = (
            kept if rows[at].parent in kept else [*kept, rows[at].parent],
            [rows[source].id for source in stated_sources if (source, at) in cyclic],
        )
    return found


def _stated_sources(row: Row) -> list[str]:
    values = columns.parse_attributes(row.relation).get(SOURCES)
    return [name.strip() for name in ",".join(values).split(",")] if values else []


def _cyclic_sources(forest: Forest, sources: dict[int, list[int]]) -> set[tuple[int, int]]:
    """Each source and compound that lie on one cycle of parents and sources, bar tree edges."""
    parents = forest.parents
    others = {(one, at) for at, stated in sources.items() for one in stated if one != parents[at]}
    if not others:
        return set()
    import networkx as nx

    graph = nx.DiGraph(others)
    climbed: set[int] = set()
    for at in list(graph):
        while at not in climbed and parents[at] != NO_PARENT:
            climbed.add(at)
            graph.add_edge(parents[at], at)
            at = parents[at]
    components = enumerate(nx.strongly_connected_components(graph))
    component = {at: number for number, members in components for at in members}
    return {(source, at) for source, at in others if component[source] == component[at]}


@lru_cache(maxsize=1 << 14)
def _is_official_pairs(text: str) -> bool:
    """Whether this is ``Key=Value&Key=Value``, with no key repeated."""
    if not _PAIRS.fullmatch(text):
        return False
    keys = [pair.partition("=")[0] for pair in text.split("&")]
    return len(set(keys)) == len(keys)


def _are_official_morphs(text: str, lemma: str) -> bool:
    """Whether each morph is exactly its piece of the lemma, and none overlaps another."""
    if text.startswith("["):
        return bool(columns.parse_morphs(text, lemma)) or text == "[]"
    if not all(map(_is_official_pairs, text.split("|"))):
        return False
    if _ODD_OFFSET.search(text) or _ODD_KEY.search(text):
        return False
    # The official reader knows no percent-encoding, so it would look for another text.
    if "%" in text and any(columns.unescape(each) != each for each in _TEXT.findall(text)):
        return False
    morphs = _in_turn(columns.morph_entries(text), lemma)
    return len(_fitting(morphs, lemma)) == len(morphs)


def _official_morphs(text: str, lemma: str) -> str:
    """Column 6 with the morphs that the official reader accepts, each with its offsets."""
    entries = columns.morph_entries(text)
    morphs = _in_turn(entries, lemma)
    pieces = [morph._replace(text=lemma[morph.start : morph.end]) for morph in morphs]
    if [m.text.lower() for m in morphs] == [piece.text.lower() for piece in pieces]:
        kept = _fitting(pieces, lemma)
    else:
        # After a morph that is not in the lemma, the place of an unplaced one is unknown.
        placed = (m for m, entry in zip(morphs, entries, strict=True) if entry.start is not None)
        kept = _fitting(placed, lemma)
    return columns.format_morphs(m for m in kept if columns.escape(m.text) == m.text)


def _in_turn(entries: Iterable[Morph], lemma: str) -> list[Morph]:
    """The entries with text and offsets. An unplaced morph starts where the last one ended."""
    morphs, reached = [], 0
    for text, kind, start, end in entries:
        start = reached if start is None else start
        reached = start + len(text) if end is None else end
        morphs.append(Morph(text or lemma[start:reached], kind, start, reached))
    return morphs


def _fitting(morphs: Iterable[Morph], lemma: str) -> list[Morph]:
    """Those that are their piece of the lemma, and overlap no earlier one."""
    kept: list[Morph] = []
    covered: set[int] = set()
    for morph in morphs:
        places = range(morph.start or 0, morph.end or 0)
        is_piece = len(morph.text) == len(places) and lemma.startswith(morph.text, morph.start)
        if places and is_piece and covered.isdisjoint(places):
            kept.append(morph)
            covered.update(places)
    return kept
