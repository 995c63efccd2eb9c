"""Finding someone's own table in a file: its delimiter or sheets, and its header."""

from typing import Final, NamedTuple

from derigraph.formats.cells import headers
from derigraph.formats.cells.grid import Cells, Grid, chosen_grids, grids
from derigraph.formats.cells.headers import Header, parse_header, squeezed
from derigraph.formats.checks import excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.format import content
from derigraph.formats.parsing.tags import SUFFIXED
from derigraph.model.errors import InputError

COLUMNS_HINT: Final = (
    "Name the columns base, base_pos, derived, derived_pos (or lemma, pos) in a header; or give "
    "--columns base=HEADER,derived=HEADER; or, if there is no header, --columns base,derived."
)


class LocatedTable(NamedTuple):
    """Where the words of a table start, and what its columns mean."""

    header: Header
    skip: int
    """How many rows stand above the first one of words."""


def _find_table(source: Source, grid: Grid) -> LocatedTable | None:
    given = [name.strip() for name in (source.options.columns or "").split(",")]
    renamed = {squeezed(old): new for new, _, old in (name.partition("=") for name in given) if old}
    if source.options.columns and not renamed:
        return _headless_table(given, grid.sample)
    found = []
    for at, row in enumerate(grid.sample[:30]):
        names = [squeezed(cell) for cell in row]
        # Split at spaces, any sentence with "word" in it would pass for a header.
        if grid.delimiter == " " and not (at == 0 and all(map(headers.is_usual, row))):
            break
        if renamed.keys() <= set(names):
            row = [renamed.get(name, cell) for name, cell in zip(names, row, strict=True)]
            if (header := parse_header(row)) and _heads(header, grid.sample[at + 1 :], at):
                found.append(LocatedTable(header, at + 1))
    return max(found, key=_strength, default=None)


def _strength(table: LocatedTable) -> int:
    return len(table.header.base) + len(table.header.derived)


def _heads(header: Header, below: list[Cells], above: int) -> bool:
    """A lone known name, such as "word", may just be a word in a file of another format."""
    if len(header.base) + len(header.derived) > 1:
        return True
    return above == 0 and all(len(row) <= header.width for row in below)


def _headless_table(names: list[str], sample: list[Cells]) -> LocatedTable | None:
    header = parse_header(names)
    if not header or not any(len(row) >= len(names) for row in sample):
        return None
    has_header = sum(map(headers.names_a_column, sample[0])) >= min(2, len(names))
    if not has_header:
        header.assumed = (
            f"the first row, {excerpt(' | '.join(sample[0]))}, is taken for words, not a header"
        )
    return LocatedTable(header, int(has_header))


def find_tables(source: Source) -> list[tuple[Grid, LocatedTable]]:
    """Each sheet that has a header; or the text, split as gives the best one."""
    seen = grids(source, quoted_tabs=True)
    tables = {grid: table for grid in seen if (table := _find_table(source, grid))}
    if all(grid.sheet is None for grid in tables):
        return sorted(tables.items(), key=lambda pair: -_strength(pair[1]))[:1]
    return [(grid, tables[grid]) for grid in chosen_grids(source, seen, tables.get)]


def table_kind(source: Source) -> str | None:
    """``edges`` or ``words``; None if the file has no such table."""
    seen = grids(source, quoted_tabs=True)
    tables = [table for grid in seen if (table := _find_table(source, grid))]
    return None if not tables else "edges" if any(t.header.base for t in tables) else "words"


def doubt(source: Source) -> InputError | None:
    """For a table of words with no known header: the --columns that would settle it."""
    for grid in grids(source, quoted_tabs=True):
        rows = content(grid.sample)
        if grid.delimiter == " " or not rows or 2 * len(rows) <= len(grid.sample):
            continue
        first = rows[0]
        if sum(map(headers.names_a_column, first)) > 1:
            cause = f"the header {excerpt(' | '.join(first))} lacks a column of words"
            return source.error(cause, COLUMNS_HINT)
        words = [cell for cell in first if cell and cell not in SUFFIXED and not cell.isdecimal()]
        if len(words) < 2 or 2 * sum(len(row) == len(first) for row in rows) < len(rows):
            continue
        roles = dict(zip(words, ("base", "derived"), strict=False))
        order = ",".join(roles.get(cell) or ("pos" if cell in SUFFIXED else "_") for cell in first)
        return source.error(
            f"cannot tell which column is the base in {excerpt(' | '.join(first))}",
            f"Say so: --columns base={words[0]},derived={words[1]} if that is a header, or "
            f"--columns {order} if not; swap base and derived as needed. Or name a --format.",
        )
    return None
