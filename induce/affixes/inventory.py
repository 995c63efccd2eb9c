"""A user's inventory of affixes, each with its variants.

    affix   variants
    -able   -ible
    in-     im-, il-, ir-
    -ness

A hyphen shows the side. An affix that has none may stand on either.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Final, NamedTuple

from derigraph.formats import ReadOptions
from derigraph.formats.cells.grid import Grid, grids
from derigraph.formats.cells.headers import squeezed
from derigraph.formats.checks import Report, excerpt
from derigraph.formats.files.archives import opened
from derigraph.formats.files.source import Source, is_comment
from derigraph.induce.affixes.letters import spelling
from derigraph.model.errors import InputError
from derigraph.model.identity import plain_dashes

_SIDES: Final = ("prefix", "suffix")
_ROLES: Final = {
    name + plural: role
    for role, names in {
        "affix": ("affix", "morpheme", "canonical", "canonicalform"),
        "prefix": ("prefix",),
        "suffix": ("suffix",),
        "variants": ("variant", "allomorph", "spelling", "form"),
        "side": ("side", "type", "position", "kind", "affixtype"),
    }.items()
    for name in names
    for plural in ("", "s", "es")
}
_SEPARATORS: Final = re.compile(r"[\s,;/|~]+")
_FORM: Final = re.compile(r"-?(?:[^\W\d_]|[^\x00-\x7f]|['()])+-?")
_GLOSS: Final = re.compile(r"\w+( \w+)+")
_OPTIONAL: Final = re.compile(r"\(([^()]*)\)")
_MOST_OPTIONAL: Final = 4
_EMPTY: Final = frozenset(("", "-", "--", "_", "NA", "N/A", "n/a", "#N/A", "?"))
_HINT: Final = (
    "Give each affix a row, with its variants after it: -able, -ible. "
    "To keep other columns, name the columns affix and variants in a header."
)

_Error = Callable[[str, str], InputError]


class AffixInventory(NamedTuple):
    """For each side, the affix that each listed spelling stands for. There are no hyphens."""

    prefixes: Mapping[str, str]
    suffixes: Mapping[str, str]


def read_inventory(path: str | Path) -> str:
    """Check a table of affixes and their variants, and return it as text for ``Metadata.affixes``.

    A file with the rows ``-able,-ible`` and ``un-`` gives ``"un-\\n-able\\t-ible\\n"``.
    """
    path, report = Path(path), Report()
    with opened(path) as files:
        if len(files) != 1:
            raise InputError("this is an archive or a folder", path=path, hint="Name one file.")
        source = Source(files[0], ReadOptions(), report)
        inventory = _inventory(_entries_of(source), source.error)
    report.summarise()
    if not any(inventory):
        raise InputError("this file lists no affix", path=path, hint=_HINT)
    return "".join((*_lines(inventory.prefixes, "{}-"), *_lines(inventory.suffixes, "-{}")))


def parse_inventory(text: str) -> AffixInventory:
    """The inventory in ``Metadata.affixes``: a line for each affix, with its variants after it."""

    def error(cause: str, hint: str) -> InputError:
        return InputError(f"in the inventory of affixes, {cause}", hint=hint)

    rows = [line.split("\t") for line in text.splitlines()]
    return _inventory(_entries(rows, next(filter(_is_header, rows), [])), error)


def _lines(names: Mapping[str, str], template: str) -> Iterator[str]:
    variants: dict[str, list[str]] = {name: [] for name in sorted(set(names.values()))}
    for form, name in sorted(names.items()):
        if form != name:
            variants[name].append(form)
    for name, forms in variants.items():
        yield "\t".join(map(template.format, (name, *forms))) + "\n"


def _entries_of(source: Source) -> Iterator[tuple[str, list[str]]]:
    def header(grid: Grid) -> list[str]:
        return next(filter(_is_header, grid.sample), [])

    seen = grids(source, quoted_tabs=True)
    with_header = [grid for grid in seen if header(grid)]
    if seen and seen[0].sheet is not None:
        chosen = with_header or seen
    else:
        chosen = (with_header or seen)[:1]
    for grid in chosen:
        yield from _entries(grid.rows(), header(grid))


def _is_header(row: Sequence[str]) -> bool:
    roles = [_role(cell) for cell in row if cell]
    # In the row "un-, prefix" the word names the side of an affix, and no column.
    has_affix = any("-" in (cell[:1], cell[-1:]) for cell in map(plain_dashes, row))
    is_example = len(roles) > 1 and not roles[0] and set(roles) <= {"", *_SIDES}
    return bool({"affix", *_SIDES} & set(roles)) and not has_affix and not is_example


def _role(name: str) -> str:
    return _ROLES.get(squeezed(name).rstrip("0123456789"), "")


def _entries(rows: Iterable[list[str]], header: list[str]) -> Iterator[tuple[str, list[str]]]:
    """The side of each affix (empty if the table does not say), and its name and variants."""
    roles = [_role(name) for name in header]
    above_header = bool(header)
    for row in rows:
        if header and list(filter(None, row)) == list(filter(None, header)):
            above_header = False
        elif above_header or is_comment(row[0]):
            continue
        elif not header:
            # A later cell of plain words is a gloss, which is reported rather than taken apart.
            glosses = [cell for cell in row[1:] if _GLOSS.fullmatch(cell)]
            words = glosses or _words(row)
            side = next((word.lower() for word in words if word.lower() in _SIDES), "")
            yield side, [word for word in words if word.lower() not in _SIDES]
        else:
            cells = list(zip(roles, row, strict=False))
            variants = _words(cell for role, cell in cells if role == "variants")
            # In a list typed under a header, the variants run on past the last column.
            variants += _words(row[len(roles) :]) if roles[-1] in ("variants", "affix") else []
            stated = [cell.lower() for role, cell in cells if role == "side"]
            side = next((side for side in _SIDES if side[:3] in (c[:3] for c in stated)), "")
            named = [(r, _words([cell])) for r, cell in cells if r in ("affix", *_SIDES)]
            named = [(role, words) for role, words in named if words]
            for role, words in named or [("", [""] if variants else [])]:
                yield role if role in _SIDES else side, words + variants


def _words(cells: Iterable[str]) -> list[str]:
    """The affixes in some cells. In a spreadsheet, '-er keeps the cell from being a formula."""
    parts = (part for cell in cells if cell not in _EMPTY for part in _SEPARATORS.split(cell))
    words = (plain_dashes(part.strip('"')) for part in parts)
    return [re.sub(r"^['=]-", "-", word) for word in words if word not in _EMPTY]


def _inventory(entries: Iterable[tuple[str, list[str]]], error: _Error) -> AffixInventory:
    names: dict[str, dict[str, str]] = {side: {} for side in _SIDES}
    for stated_side, words in entries:
        if not words:
            continue
        for word in words:
            _check_form(word, error)
        sides = {stated_side, *map(_side, words)} - {""}
        if len(sides) > 1:
            hint = "Give the prefix and the suffix a row each."
            raise error(f"{excerpt(words[0])} is given as a prefix and as a suffix", hint)
        forms = [form for word in words for form in _spellings(spelling(word.strip("-")))]
        for side in sides or _SIDES:
            for form in forms:
                if (earlier := names[side].setdefault(form, forms[0])) != forms[0]:
                    cause = f"the {side} {form!r} belongs to both {earlier!r} and {forms[0]!r}"
                    raise error(cause, "Spelling cannot tell them apart. List it once.")
    return AffixInventory(names["prefix"], names["suffix"])


def _check_form(word: str, error: _Error) -> None:
    if not word:
        raise error("this row has variants but no affix", "Repeat the affix on each of its rows.")
    if word.startswith("#"):
        hint = "A spreadsheet took the hyphen for a formula. Format the column as text, and retype."
        raise error(f"{excerpt(word)} is not an affix", hint)
    bare = _OPTIONAL.sub("", word)
    if re.search(r"\w-*(\.\.+|…|\+|--)-*\w", word) or (bare[:1] == bare[-1:] == "-"):
        hint = "List prefixes and suffixes only, and the two parts of a circumfix on a row each."
        raise error(f"{excerpt(word)} is neither a prefix nor a suffix", hint)
    is_form = _FORM.fullmatch(word) and bare.strip("-") and not set("()") & set(bare)
    if not is_form or word.count("(") > _MOST_OPTIONAL:
        raise error(f"{excerpt(word)} is not an affix", _HINT)


def _side(word: str) -> str:
    return "suffix" if word.startswith("-") else "prefix" if word.endswith("-") else ""


def _spellings(form: str) -> list[str]:
    """With and without the letters in brackets: *(a)tion* is *ation* and *tion*."""
    if "(" not in form:
        return [form]
    return _spellings(_OPTIONAL.sub(r"\1", form, 1)) + _spellings(_OPTIONAL.sub("", form, 1))
