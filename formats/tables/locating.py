"""Finding a user's table in a file: its delimiter or sheets, and its header."""

from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import Final, NamedTuple

from derigraph.formats.cells import headers
from derigraph.formats.cells.grid import Cells, Grid, chosen_grids, table_grids
from derigraph.formats.files.source import Source, is_comment
from derigraph.formats.tables import column_flag, evidence
from derigraph.formats.tables.layout import TableLayout
from derigraph.formats.tables.roles import understand

HEADER_ROWS: Final = 30
"""How far down a header is looked for."""
_MOST_NAMED_COLUMNS: Final = 500


class LocatedTable(NamedTuple):
    """Where the rows of a table are, and what its columns mean."""

    grid: Grid
    layout: TableLayout
    titles: int = 0
    """How many rows stand above the header."""
    header_rows: int = 1


def find_tables(source: Source) -> list[LocatedTable]:
    """Each sheet that has a header; or the text, split as gives the best one."""
    seen = table_grids(source)
    tables = {grid: table for grid in seen if (table := locate(source, grid))}
    if all(grid.sheet is None for grid in tables):
        return sorted(tables.values(), key=_rank_of_split, reverse=True)[:1]
    return [tables[grid] for grid in chosen_grids(source, seen, tables.get)]


def table_kind(source: Source) -> str | None:
    """``edges`` or ``words``; None if the file has no such table."""
    tables = [table for grid in table_grids(source) if (table := locate(source, grid))]
    return None if not tables else "edges" if any(t.layout.links for t in tables) else "words"


def locate(source: Source, grid: Grid) -> LocatedTable | None:
    """The table of one sheet, or of one way to split a text."""
    flag = source.options.columns or ""
    if flag and (roles := column_flag.roles_in_order(flag)):
        return _ordered_table(grid, roles)
    named = column_flag.named_roles(flag)
    found = []
    for at, height, names in _possible_headers(grid, has_flag=bool(flag)):
        below = grid.sample[at + height :]
        names = _widened(names, below)
        if (given := column_flag.roles_under(names, named)) is None:
            continue
        layout = understand(names, [row for row in below if not is_comment(row[0])], given)
        if layout and (given or _is_header(layout, grid.sample[:at], below)):
            found.append(LocatedTable(grid, layout, at, height))
            if layout.links and height == 1 and len(names) >= len(below[0] if below else ()):
                break
    return max(found, key=_strength, default=None)


def _possible_headers(grid: Grid, *, has_flag: bool) -> Iterator[tuple[int, int, Cells]]:
    """The first row of each, its number of rows, and its names."""
    for at, row in enumerate(grid.sample[:HEADER_ROWS]):
        # Split at spaces, any sentence with "word" in it would pass for a header.
        if grid.delimiter == " " and (at > 0 or not (has_flag or all(map(headers.is_usual, row)))):
            return
        if sum(map(headers.is_usual, row)) > _MOST_NAMED_COLUMNS:
            return
        if evidence.share(filter(None, row[:100]), _is_tagged_word) >= 0.5:
            continue
        lower = grid.sample[at + 1] if at + 1 < len(grid.sample) else []
        if _is_two_rows(row, lower):
            yield at, 2, _joined(row, lower)
        else:
            yield at, 1, row


def _is_tagged_word(cell: str) -> bool:
    """Whether a cell is like ``sing_V``, which marks a row of data. ``base_V`` is a name."""
    return evidence.inline_tag(cell) is not None and not headers.is_usual(cell)


def _is_two_rows(upper: Cells, lower: Cells) -> bool:
    """Whether ``Base`` and ``Derived`` each span such columns as ``lemma`` and ``POS``."""
    spans = [at for at, name in enumerate(upper) if headers.parse_name(name)]
    return (
        len(spans) > 1
        and sum(map(bool, upper)) < len(lower)
        and sum(map(headers.names_a_column, lower)) > len(spans)
    )


def _joined(upper: Cells, lower: Cells) -> Cells:
    names, spanning = [], ""
    for above, name in zip_longest(upper, lower, fillvalue=""):
        spanning = above or spanning
        both = f"{spanning} {name}"
        names.append(
            both if name not in ("", above) and headers.parse_name(both) else name or above
        )
    return names


def _widened(names: Cells, below: list[Cells]) -> Cells:
    """The header, with the names that it lacks for R's row names, or for a long list of words."""
    rows = [row for row in below if not is_comment(row[0])]
    if len(names) > 1 and rows and all(_is_numbered(row, len(names)) for row in rows):
        return ["", *names]
    last = headers.parse_name(names[-1])
    if last and last.is_plural and len(names) > 1:
        return names + [""] * (max(map(len, rows), default=0) - len(names))
    return names


def _is_numbered(row: Cells, width: int) -> bool:
    return len(row) == width + 1 and row[0].isdecimal() and not row[1].isdecimal()


def _is_header(layout: TableLayout, above: list[Cells], below: list[Cells]) -> bool:
    """A lone known name, such as "word", may just be a word in a file of another format."""
    names = [layout.names[at] for at, _ in layout.describe()]
    if sum(map(headers.names_a_column, names)) > 1:
        return True
    filled = sum(map(bool, layout.names))
    is_under_titles = all(is_comment(row[0]) or sum(map(bool, row)) < filled for row in above)
    return is_under_titles and evidence.share(below, lambda row: any(row[layout.width :])) <= 0.1


def _strength(table: LocatedTable) -> tuple[bool, int]:
    return bool(table.layout.links), len(list(table.layout.describe()))


def _rank_of_split(table: LocatedTable) -> tuple[bool, bool, int]:
    """Spaces are the last resort, since names and lemmas hold them too."""
    has_links, columns = _strength(table)
    return has_links, table.grid.delimiter != " ", columns


def _ordered_table(grid: Grid, roles: Mapping[int, str]) -> LocatedTable | None:
    """The table whose columns ``--columns`` lists in order. It may have a header all the same."""
    rows = [row for row in grid.sample if not is_comment(row[0])]
    if not any(len(row) >= len(roles) for row in rows):
        return None
    is_title = (
        is_comment(row[0]) or sum(map(bool, row)) < min(2, len(roles)) for row in grid.sample
    )
    titles = next((at for at, found in enumerate(is_title) if not found), 0)
    first = grid.sample[titles]
    has_header = sum(map(headers.names_a_column, first)) >= min(2, len(roles))
    # A first row with one word may be a root; a title has spaces, or stands above a header.
    if not has_header and not all(" " in "".join(row) for row in grid.sample[:titles]):
        titles = 0
    below = grid.sample[titles + has_header :]
    layout = understand([""] * len(roles), below, roles, has_header=False)
    return LocatedTable(grid, layout, titles, int(has_header)) if layout else None
