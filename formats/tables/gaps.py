"""Cells that hold no word: placeholders such as ``NA``, and bases that are written only once.

Both are settled for a whole column at a time, and the rows are changed in place, so that the rest
of the reader sees either a word or an empty cell.
"""

import shlex
from collections import Counter
from collections.abc import Iterator, Sequence, Set
from itertools import chain
from typing import NamedTuple

from derigraph.formats.cells.grid import QUOTED_NA, Cells
from derigraph.formats.cells.values import BLANKS, is_ditto, is_placeholder, may_mean_no_base
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.tables import evidence
from derigraph.formats.tables.body import TableBody
from derigraph.formats.tables.layout import Bond, TableLayout, WordColumn


class SettledGaps(NamedTuple):
    """What was done to a table's cells."""

    markers: list[str]
    """What stood for no word, beyond a dash."""
    remarks: list[str]


def settle_gaps(source: Source, layout: TableLayout, body: TableBody) -> SettledGaps:
    """Empty the cells that stand for no word, and fill those that repeat one."""
    remarks = []
    for base, derived in _simple_links(layout):
        if _fill_down(source, layout, body, base, derived):
            remarks.append("an empty base repeats the one above")
    if markers := [each for each in clear_placeholders(source, layout, body) if each not in BLANKS]:
        remarks.append(f"{', '.join(map(excerpt, markers[:5]))} = no word")
    for base, derived in _simple_links(layout):
        if derived is layout.headword and _clear_own_bases(body.rows, base, derived):
            remarks.append("a word that is its own base is a root")
    return SettledGaps(markers, remarks)


def clear_placeholders(source: Source, layout: TableLayout, body: TableBody) -> list[str]:
    """Empty the cells that stand for no word, and return what stood in them."""
    found = (_clear_column(source, layout, body, column) for column in layout.words)
    return list(dict.fromkeys(marker for markers in found for marker in markers))


def _simple_links(layout: TableLayout) -> Iterator[tuple[WordColumn, WordColumn]]:
    for link in layout.links:
        if link.bond in (Bond.DERIVATION, Bond.UNDIRECTED) and len(link.bases) == 1:
            yield link.bases[0], link.derived[0]


def _clear_column(
    source: Source, layout: TableLayout, body: TableBody, column: WordColumn
) -> list[str]:
    distinct = {row[column.at] for row in body.rows}
    if (given := source.options.na) is None:
        suspects = set(
            filter(may_mean_no_base if column.role == "base" else is_placeholder, distinct)
        )
        suspects -= {"0"} if column.holds_ids else set()
        certain = set()
    else:
        certain = {cell.strip() for cell in given.split(",") if given != "empty"} - {""}
        certain |= {QUOTED_NA} if "NA" in certain else set()
        suspects = distinct & (certain | BLANKS) - {""}
    places: dict[str, list[int]] = {}
    for at, row in enumerate(body.rows if suspects else ()):
        cell = row[column.at]
        if cell in suspects and (cell in certain or not _is_described(row, layout, column)):
            places.setdefault(cell, []).append(at)
    if given is None:
        places = {
            cell: _missing(source, layout, body, column, each) for cell, each in places.items()
        }
    for at in chain.from_iterable(places.values()):
        body.rows[at][column.at] = ""
    return [marker for marker, found in places.items() if found]


def _is_described(row: Cells, layout: TableLayout, column: WordColumn) -> bool:
    """Whether a cell has a tag or an id of its own, as a missing value would not."""
    places = column.details.get("pos"), layout.key_of(column)
    return any((cell := evidence.cell_at(row, at)) and not is_placeholder(cell) for at in places)


def _missing(
    source: Source, layout: TableLayout, body: TableBody, column: WordColumn, places: list[int]
) -> list[int]:
    """The rows in which a placeholder is one. As the base of *nullify*, *null* is a word."""
    marker = body.rows[places[0]][column.at]
    if not marker.replace(" ", "").isalpha():
        return places
    if column is layout.headword or not layout.links:
        return []
    others = [each for each in layout.words if each.role != column.role]
    unrelated = [at for at in places if not _is_word(body.rows[at], layout, column)]
    # A few unlucky words among many roots, such as NATO after NA, are no cause for doubt.
    is_listed = any(row[each.at] == marker for row in body.rows for each in others)
    if len(unrelated) >= 0.9 * len(places) and not is_listed:
        return places
    if 0 < len(unrelated) < len(places):
        detail = (
            f"{excerpt(marker)} is taken for a word where its row has one spelt like it, and else "
            f"for no word; --na {shlex.quote(marker)} makes it no word, and --na empty a word"
        )
        source.note(Check.ASSUMED, detail, body.lines[unrelated[0]])
    return unrelated


def _is_word(row: Cells, layout: TableLayout, column: WordColumn) -> bool:
    """Whether a placeholder is its row's only word, or another of the row is spelt with it."""
    marker = row[column.at]
    others = [row[each.at] for each in layout.words if each is not column and row[each.at]]
    if not others:
        return column.role == "derived"
    if len(marker) < 4 or marker.isupper():
        return any(marker in word != marker for word in others)
    start = marker[: max(4, len(marker) - 2)].lower()
    return any(start in word.lower() for word in others)


def _fill_down(
    source: Source, layout: TableLayout, body: TableBody, base: WordColumn, derived: WordColumn
) -> bool:
    """Copy a base into the empty cells below it, if that is what they mean."""
    gaps: list[tuple[int, int]] = []  # Each row with no base, and the nearest above that has one.
    above = None
    for at, row in enumerate(body.rows):
        cell = row[base.at]
        if above is not None and is_ditto(cell) and not _is_ditto_word(row, layout, base, derived):
            _copy(body.rows[above], row, base)
        elif cell:
            above = None if is_placeholder(cell) and not _is_described(row, layout, base) else at
        elif above is not None and row[derived.at]:
            gaps.append((at, above))
    choice = source.options.empty_base
    if not gaps or choice == "root":
        return False
    if choice is None and not _repeats_above(source, layout, body, (base, derived), gaps):
        return False
    for at, above in gaps:
        _copy(body.rows[above], body.rows[at], base)
    return True


def _is_ditto_word(row: Cells, layout: TableLayout, base: WordColumn, derived: WordColumn) -> bool:
    """Whether a ditto mark is a word: it has an id, or is the *dito* of Portuguese *ditado*."""
    cell, id = row[base.at].lower(), evidence.cell_at(row, layout.key_of(base))
    return bool(id and not is_ditto(id)) or (cell.isalpha() and cell[:3] in row[derived.at].lower())


def _copy(above: Cells, row: Cells, base: WordColumn) -> None:
    row[base.at] = above[base.at]
    for at in base.details.values():
        if not row[at] or is_ditto(row[at]):
            row[at] = above[at]


def _repeats_above(
    source: Source,
    layout: TableLayout,
    body: TableBody,
    columns: tuple[WordColumn, WordColumn],
    gaps: Sequence[tuple[int, int]],
) -> bool:
    """Whether the words with no base are built on the base above them. A doubt is reported."""
    rows, (base, derived) = body.rows, (column.at for column in columns)
    is_at_end = gaps[0][1] == gaps[-1][1] and gaps[-1][0] == len(rows) - 1
    # An exported table ends with its lone words, which have no rule.
    are_lone = layout.has_export_header and is_at_end and not any(rows[at][4] for at, _ in gaps)
    if are_lone or columns[0].holds_ids or not rows[0][base]:
        return False
    bases = {evidence.without_tag(cell) for cell in {row[base] for row in rows}}
    built_on = evidence.share(
        evidence.spread(gaps),
        lambda gap: _is_built_on(rows[gap[1]][base], rows[gap[0]][derived], bases),
    )
    # Where roots have rows of their own, the words with no base are the bases of other rows.
    are_roots = evidence.share(gaps, lambda gap: rows[gap[0]][derived] in bases) >= 0.5
    is_sparse = not is_at_end and len(bases) - 1 == len(rows) - len(gaps) <= len(gaps)
    fills = built_on >= 0.75
    if fills or (base < derived and not are_roots and (built_on >= 0.3 or is_sparse)):
        taken = "to repeat the one above" if fills else "to mark a root"
        first, other = ("above", "root") if fills else ("root", "above")
        detail = (
            f"an empty base is taken {taken} (rows with none: {len(gaps):,}); "
            f"--empty-base {first} confirms that, and --empty-base {other} says otherwise"
        )
        source.note(Check.ASSUMED, detail, body.lines[gaps[0][0]])
    return fills


def _is_built_on(base: str, word: str, bases: Set[str]) -> bool:
    """Stricter than kinship, since the neighbours in a sorted list start alike."""
    base, word = evidence.without_tag(base), evidence.without_tag(word)
    least = len(base) + 1 if word in bases else len(base) - 1
    return len(word) >= least and base[: max(3, 2 * len(base) // 3)].lower() in word.lower()


def _clear_own_bases(rows: Sequence[Cells], base: WordColumn, word: WordColumn) -> bool:
    """In a dictionary that gives every word a base, a root is its own."""
    if "pos" in base.details or base.holds_ids or not all(row[base.at] for row in rows):
        return False
    own = [row for row in rows if row[base.at] == row[word.at]]
    # Of walk VERB and walk NOUN, both with the base "walk", one is derived.
    times = Counter(row[word.at] for row in own)
    own = [row for row in own if times[row[word.at]] == 1]
    for row in own:
        row[base.at] = ""
    return bool(own)
