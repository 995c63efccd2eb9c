"""Cells that hold no word: placeholders such as ``NA``, and bases that are written only once.

The rows are changed in place, so that the rest of the reader sees either a word or an empty cell.
"""

import re
import shlex
from collections import Counter
from typing import Final

from derigraph.formats.cells.grid import QUOTED_NA, Cells, cell_at
from derigraph.formats.cells.values import (
    BLANKS,
    is_ditto,
    is_placeholder,
    is_sign,
    may_mean_no_base,
)
from derigraph.formats.checks import excerpt
from derigraph.formats.tables import evidence
from derigraph.formats.tables.layout import LinkKind, Question, Table, WordColumn
from derigraph.formats.tables.tags import without_tag
from derigraph.model.identity import UNTAGGED

_WRITTEN_BY_PROGRAMS: Final = ("NA", "NaN", "0")


def settle_missing(table: Table) -> list[str]:
    """Fill the cells that repeat a word, and empty those that stand for none. Returns remarks."""
    links = [
        (link.bases[0], link.derived)
        for link in table.layout.links
        if link.kind in (LinkKind.DERIVATION, LinkKind.UNDIRECTED) and len(link.bases) == 1
    ]
    # From the right, so that in a chain a base that was filled in gets its own base too.
    filled = [_fill_down(table, base, derived) for base, derived in reversed(links)]
    remarks = ["an empty base repeats the one above"] if any(filled) else []
    if markers := [each for each in _clear_placeholders(table) if each not in BLANKS]:
        remarks.append(f"{', '.join(map(excerpt, markers[:5]))} = no word")
    if len(links) == 1 and _clear_own_bases(table, links[0][0], links[0][1][0]):
        remarks.append("a word that is its own base is a root")
    return remarks


def listed_markers(table: Table) -> set[str]:
    """What ``--na`` says to be no word and no value."""
    given = table.source.options.na or "empty"
    markers = set() if given == "empty" else {given, *map(str.strip, given.split(","))} - {""}
    return markers | {QUOTED_NA} if "NA" in markers else markers


def _clear_placeholders(table: Table) -> list[str]:
    """Empty the cells that stand for no word, and return what stood in them."""
    given, listed = table.source.options.na, listed_markers(table)
    cleared: dict[str, None] = {}
    unclear: dict[str, tuple[WordColumn, int]] = {}
    for column in table.layout.words:
        for marker, places in _suspects(table, column, listed).items():
            is_missing: bool | None = is_sign(marker) or marker in listed
            if marker in _WRITTEN_BY_PROGRAMS and given not in (None, "empty"):
                is_missing = True
            if not is_missing and given is None:
                is_missing = _is_missing(table, column, marker, places)
            if is_missing is None:
                unclear.setdefault(marker, (column, places[0]))
            elif is_missing:
                cleared[marker] = None
                for at in places:
                    table.rows[at][column.at] = ""
    for column, at in unclear.values():
        certain = [marker for marker in cleared if not is_sign(marker)]
        answers = {
            f"--na {shlex.quote(','.join([*unclear, *certain]))}": "if that means there is none",
            f"--na {','.join(certain) or 'empty'}": "if it is a word",
        }
        markers = " or ".join(map(excerpt, unclear))
        cause = f"cannot tell whether {markers} in {table.layout.label(column.at)} is a word"
        raise Question(cause, answers).error(table.source, table.lines[at])
    return list(cleared)


def _suspects(table: Table, column: WordColumn, listed: set[str]) -> dict[str, list[int]]:
    """The rows of each cell that may be no word. One with a tag or an id is a word."""
    rows, counts = table.rows, Counter(row[column.at] for row in table.rows)
    if not column.is_headword:
        looks_missing = may_mean_no_base if column.role == "base" else is_placeholder
        markers = {cell for cell in counts if cell in listed or looks_missing(cell)}
        markers |= _hubs(table, column, counts) if column.role == "base" else set()
    elif table.layout.links:
        markers = set(filter(is_sign, counts))
    else:  # A frequency list counts punctuation too, but a spreadsheet's error is no token.
        markers = {cell for cell in counts if cell[:1] == "#" and is_sign(cell)}
        markers |= {row[column.at] for row in rows if listed and sum(map(bool, row)) == 1} & listed
    markers -= {""}
    places: dict[str, list[int]] = {}
    for at, row in enumerate(rows if markers else ()):
        if row[column.at] in markers:
            places.setdefault(row[column.at], []).append(at)
    bare = {m: [at for at in places[m] if not _is_described(rows[at], column)] for m in places}
    return {m: bare[m] or places[m] for m in places if bare[m] or m in listed}


def _hubs(table: Table, column: WordColumn, counts: Counter[str]) -> set[str]:
    """Bases of many words that are not spelt like them, as a placeholder in any language is."""
    hubs = set()
    for base, count in counts.most_common(0 if column.holds_ids else 4):
        if len(base) > 2 and count >= max(3 if base.isalpha() else 2, len(table.rows) // 20):
            rows = [row for row in table.rows if row[column.at] == base]
            words = [word for row in rows for word in _other_words(table, row, column)]
            unlike = (w.isalpha() and not evidence.are_alike(base, w) for w in words)
            if without_tag(base) == base and evidence.share(unlike, bool) > 0.75:
                hubs.add(base)
    others = [each.at for each in table.layout.words if each is not column]
    return hubs - {row[at] for row in (table.rows if hubs else ()) for at in others}


def _is_missing(table: Table, column: WordColumn, marker: str, places: list[int]) -> bool | None:
    """None where it may be either. As the base of *nullify* and *annul* alone, *null* is a word."""
    if column.holds_ids and marker == "0":
        return True
    rows = [_other_words(table, table.rows[at], column) for at in places]
    if marker in _WRITTEN_BY_PROGRAMS:
        headword = table.layout.headword
        is_listed = headword and any(row[headword.at] == marker for row in table.rows)
        return None if is_listed or all(marker in "".join(words) for words in rows) else True
    # A letter or two is found in many words, so those must start with it.
    stem = re.escape(marker[: max(4, len(marker) - 1)])
    spelt = re.compile(stem if len(marker) > 2 else f"^{stem}", re.IGNORECASE).search
    is_word = all(any(spelt(w) and w != marker for w in words) for words in rows if words)
    return False if is_word else None


def _other_words(table: Table, row: Cells, column: WordColumn) -> list[str]:
    cells = (row[each.at] for each in table.layout.words if each is not column)
    return [without_tag(cell) for cell in cells if cell]


def _is_described(row: Cells, column: WordColumn) -> bool:
    """Whether a cell has a tag or an id of its own, as a missing value would not."""
    cells = (cell_at(row, at) for at in (column.details.get("pos"), column.key))
    return any(cell and not is_placeholder(cell) for cell in cells)


def _fill_down(table: Table, base: WordColumn, derived: tuple[WordColumn, ...]) -> bool:
    """Copy a base over the ditto marks below it and, if the user says so, into the empty cells."""
    rows, above = table.rows, None
    gaps: list[tuple[int, int]] = []  # Each row with no base, and the nearest above that has one.
    for at, row in enumerate(rows):
        cell = row[base.at]
        if above is not None and is_ditto(cell) and _repeats(table, rows[above], row, base):
            _copy(rows[above], row, base)
        elif cell:
            above = None if is_sign(cell) or cell == "NA" else at
        elif above is not None and any(row[each.at] for each in derived):
            gaps.append((at, above))
    choice = table.source.options.empty_base
    if gaps and choice is None and _may_be_written_once(table, base, derived[0], gaps):
        answers = {
            "--empty-base above": "if it repeats the one above",
            "--empty-base root": "if the word has no base",
        }
        cause = f"cannot tell what the empty cell in {table.layout.label(base.at)} means"
        raise Question(cause, answers).error(table.source, table.lines[gaps[0][0]])
    for at, above in gaps if choice == "above" else ():
        _copy(rows[above], rows[at], base)
    return bool(gaps) and choice == "above"


def _repeats(table: Table, above: Cells, row: Cells, base: WordColumn) -> bool:
    """A ditto with an id is a word. So is *idem*, unless its row is spelt like the base above."""
    if (key := cell_at(row, base.key)) and not is_ditto(key):
        return False
    cell, words = row[base.at], _other_words(table, row, base)
    return not cell.isalpha() or all(
        evidence.are_alike(above[base.at], word) and not evidence.is_built_on(cell, word)
        for word in words
    )


def _copy(above: Cells, row: Cells, base: WordColumn) -> None:
    row[base.at] = above[base.at]
    for at in base.details.values():
        if not row[at] or is_ditto(row[at]):
            row[at] = above[at]


def _may_be_written_once(
    table: Table, base: WordColumn, derived: WordColumn, gaps: list[tuple[int, int]]
) -> bool:
    """Whether the words with no base look as if they came from the base above them."""
    rows, layout = table.rows, table.layout
    # Derigraph's own tables: an export ends with its lone words, and a diff names each root.
    are_last = gaps[0][1] == gaps[-1][1] and gaps[-1][0] == len(rows) - 1
    are_lone = layout.has_export_header and are_last and not any(rows[at][4] for at, _ in gaps)
    has_roots = not rows[0][base.at] and base.role != "step"
    if are_lone or has_roots or base.holds_ids or "OldBase" in layout.others:
        return False
    cells = ((rows[above][base.at], rows[at][derived.at]) for at, above in gaps)
    pairs = [(without_tag(above), without_tag(word)) for above, word in cells if word]
    if evidence.share(pairs, lambda pair: evidence.is_built_on(*pair)) >= 0.5:
        return True
    # Where roots have rows of their own, the words with no base are the bases of other rows.
    bases = set(map(without_tag, {row[base.at] for row in rows}))
    are_roots = evidence.share(pairs, lambda pair: pair[1] in bases) >= 0.5
    are_alike = evidence.share(pairs, lambda pair: evidence.are_alike(*pair)) >= 0.3
    is_sparse = not are_last and len(bases) - 1 == len(rows) - len(gaps) <= len(gaps)
    return base.at < derived.at and not are_roots and (are_alike or is_sparse)


def _clear_own_bases(table: Table, base: WordColumn, word: WordColumn) -> bool:
    """An untagged base with its word's own lemma marks a root, or else a conversion."""
    rows, choice, pos = table.rows, table.source.options.own_base, word.details.get("pos")
    if "pos" in base.details or base.tag or base.holds_ids or choice == "conversion":
        return False
    own = [at for at, row in enumerate(rows) if row[base.at] == row[word.at] != ""]
    # Beside walk VERB, the base "walk" of walk NOUN is that verb.
    tags = {(row[word.at], cell_at(row, pos)) for row in (rows if own else ())}
    times = Counter(lemma for lemma, _ in tags)
    own = [at for at in own if times[rows[at][word.at]] == 1]
    if choice is None and not (word.is_headword and all(row[base.at] for row in rows)):
        for at in own:
            if (word.tag or cell_at(rows[at], pos)) not in UNTAGGED:
                answers = {
                    "--own-base root": "if that marks a root",
                    "--own-base conversion": "if the base is another word with this lemma",
                }
                cause = f"{excerpt(rows[at][word.at])} is its own base"
                raise Question(cause, answers).error(table.source, table.lines[at])
        return False
    for at in own:
        rows[at][base.at] = ""
    return bool(own)
