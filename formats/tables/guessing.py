"""The ``--columns`` to suggest, from the cells alone, where a header does not tell the roles."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import combinations
from typing import Final

from derigraph.formats.cells import headers
from derigraph.formats.cells.grid import Cells, Grid, table_grids
from derigraph.formats.checks import excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import AFFIX_KEYS
from derigraph.formats.parsing.format import content
from derigraph.formats.tables import column_flag, evidence
from derigraph.formats.tables.layout import TableLayout
from derigraph.model.errors import InputError

COLUMNS_HINT: Final = (
    "Name the columns base, base_pos, derived, derived_pos (or lemma, pos) in a header; or give "
    "--columns base=HEADER,derived=HEADER; or, if there is no header, --columns base,derived."
)
_MOST_COMPARED: Final = 12
_WORD_LABEL: Final = re.compile(
    r"\d$|(?:^|[ _])(?:word|lemma|form)s?(?:$|[ _])|^(?:masculine|feminine|(?:im)?perfective"
    r"|(?:in)?transitive|causative|positive|negative|infinitive|simple|complex)$",
    re.IGNORECASE,
)
"""Names such as ``w1`` and ``perfective``, which share spelling as the words below them do."""


def doubt(source: Source) -> InputError | None:
    """For a table of words with no known header: the error that says what would settle it."""
    tables = [(grid, rows) for grid in table_grids(source) if (rows := _table_rows(grid))]
    tables.sort(key=lambda table: table[0].delimiter == " ")
    for grid, rows in tables:
        first = excerpt(" | ".join(rows[0]))
        roles = _guess_roles(rows[0], rows[1:] or rows, must_be_kin=grid.delimiter == " ")
        if roles:
            cause = f"cannot tell which column is the base in {first}"
            return source.error(_fault_of_flag(source, rows[0]) or cause, _hint(rows, roles))
        if fault := _fault_of_flag(source, rows[0]):
            return source.error(fault, COLUMNS_HINT)
        if grid.delimiter != " " and sum(map(headers.names_a_column, rows[0])) > 1:
            return source.error(f"the header {first} lacks a column of words", COLUMNS_HINT)
    return None


def _hint(rows: Sequence[Cells], roles: dict[int, str]) -> str:
    has_header = looks_like_header(rows, list(roles))
    tags = [at for at, role in roles.items() if role.endswith("_pos")]
    if not has_header and 2 * len(tags) == len(roles):
        roles = roles | dict.fromkeys(tags, "pos")  # One for each word, so they go in order.
    flag = TableLayout(rows[0], has_header).flag(roles)
    base, derived = ([*roles][[*roles.values()].index(role)] for role in ("base", "derived"))
    example = next(iter(evidence.pairs(rows[has_header:], base, derived)), None)
    reading = f"To read {' → '.join(map(excerpt, example))}" if example else "To read it"
    return f"{reading}, give {flag} (swap base and derived for the other direction)."


def looks_like_header(rows: Sequence[Cells], places: Sequence[int]) -> bool:
    """Whether the first row differs from the others, whose words stand at these places."""
    first, below = rows[0], rows[1:]
    if sum(map(headers.names_a_column, first)) > 1:
        return True
    words = [at for at in places if evidence.holds_words(below or rows, at)]
    names = [evidence.cell_at(first, at) for at in words]
    if names and all(_WORD_LABEL.search(name) or headers.is_usual(name) for name in names):
        return True
    for at, name in enumerate(first):
        cells = evidence.values(below, at)
        is_odd = headers.is_usual(name) if evidence.holds_words(below, at) else bool(cells)
        if is_odd and at not in words and evidence.holds_words([first], at) and name not in cells:
            return True
    if len(below) > 2 and all(name[:1].isupper() for name in names):
        cells = [cell for at in words for cell in evidence.values(below, at)]
        if evidence.share(cells, str.islower) > 0.95:
            return True
    if len(words) < 2 or evidence.kinship(below, *words[:2]) < 0.5:
        return False
    return not evidence.are_kin(*map(evidence.without_tag, names[:2]))


def _table_rows(grid: Grid) -> list[Cells]:
    """The rows, if they have the look of a table."""
    rows = content(grid.sample)
    if not rows or 2 * len(rows) < len(grid.sample):
        return []
    if grid.delimiter == " ":
        return rows if len(rows) > 1 and len(set(map(len, rows))) == 1 else []
    return rows if evidence.share(rows, lambda row: len(row) <= len(rows[0])) >= 0.5 else []


def _fault_of_flag(source: Source, header: Cells) -> str | None:
    """Why the user's own ``--columns`` does not fit."""
    if not (flag := source.options.columns):
        return None
    if roles := column_flag.roles_in_order(flag):
        if len(roles) > len(header):
            return f"--columns lists {len(roles)} columns, but the table has {len(header)}"
    else:
        for _, column in column_flag.named_roles(flag):
            if column_flag.place_of(column, header, {}) is None:
                return f"there is no column {column!r} in {excerpt(' | '.join(header))}"
    return f"--columns {flag} does not give both a base and a derived word"


def _guess_roles(header: Cells, rows: Sequence[Cells], *, must_be_kin: bool) -> dict[int, str]:
    words = [at for at in range(len(header)) if evidence.holds_words(rows, at)][:_MOST_COMPARED]
    kin = [pair for pair in combinations(words, 2) if evidence.hold_kin(rows, *pair)]
    if len(words) < 2 or (must_be_kin and not kin):
        return {}
    one, other = max(kin, key=lambda pair: _fitness(header, rows, *pair), default=words[:2])
    if kin and evidence.lengthening(rows, other, one) > 0.5:
        one, other = other, one
    roles = {one: "base", other: "derived"}
    others = [at for at in words if at not in roles and not _holds_affixes(header, rows, at)]
    for third in others:
        if evidence.share(rows, partial(_is_compound, one, third, other)) > 0.6:
            roles[third] = "base"
            break
    else:
        roles |= {at: "derived" for at in others if _holds_more_derivatives(rows, one, other, at)}
    return roles | _tag_roles(rows, len(header), roles)


def _holds_more_derivatives(rows: Sequence[Cells], base: int, derived: int, at: int) -> bool:
    """Whether a column's words are built on the base too, and are no forms of the first ones."""
    both = evidence.pairs(rows, derived, at)
    return (
        evidence.kinship(rows, base, at) >= 0.8
        and evidence.lengthening(rows, base, at) >= 0.8
        and evidence.share(evidence.values(rows, at), str.isalpha) >= 0.8
        and evidence.share(both, lambda pair: pair[0].lower() in pair[1].lower()) <= 0.5
    )


def _fitness(header: Cells, rows: Sequence[Cells], one: int, other: int) -> tuple[bool, float]:
    """Of the pairs of columns that share spelling, the best has no affixes and shares most."""
    has_affixes = _holds_affixes(header, rows, one) or _holds_affixes(header, rows, other)
    return not has_affixes, round(evidence.kinship(rows, one, other), 1)


def _holds_affixes(header: Cells, rows: Sequence[Cells], at: int) -> bool:
    if headers.attribute_key(header[at]) in AFFIX_KEYS:
        return True
    cells = evidence.values(rows, at)
    return evidence.share(cells, lambda cell: len(cell) < 3 or "-" in (cell[0], cell[-1])) > 0.4


def _is_compound(one: int, other: int, whole: int, row: Cells) -> bool:
    *bases, word = (evidence.cell_at(row, at) for at in (one, other, whole))
    return all(bases) and word not in bases and evidence.make_up(bases, word)


def _tag_roles(rows: Sequence[Cells], width: int, words: dict[int, str]) -> dict[int, str]:
    """With a column of tags for each of words, they go in order; else each with its neighbour."""
    tags = [at for at in range(width) if evidence.holds_tags(rows, at)]
    if len(tags) == 1 and evidence.tag_pair(evidence.values(rows, tags[0])[0]):
        return {tags[0]: "pos"}
    owners = sorted(words)
    if len(tags) != len(owners):
        owners = [max((each for each in owners if each < at), default=owners[0]) for at in tags]
    firsts = {owner: at for at, owner in reversed(list(zip(tags, owners, strict=True)))}
    return {at: f"{words[owner]}_pos" for owner, at in firsts.items()}
