"""Which word a column of tags, genders or frequencies describes, and what the rest are called.

base, base POS, derived      by its name
base, derived, POS 1, POS 2  by its number
POS, base, POS, derived      in order, if there is one for each column of words
word, POS, base              by its neighbour and its cells, if there is just one
"""

from collections.abc import Mapping, Sequence
from typing import Final

from derigraph.formats.cells.grid import Cells
from derigraph.formats.cells.headers import FAMILY_ID, LEMMA, ColumnName, attribute_key
from derigraph.formats.tables import evidence
from derigraph.formats.tables.column_flag import SKIPPED
from derigraph.formats.tables.layout import Assumption, TableLayout, WordColumn

TAG_PAIR: Final = "TagPair"
"""The key among a layout's ``others`` for a column such as ``V>N``, which tags both words."""


def attach_details(
    layout: TableLayout, meanings: Mapping[int, ColumnName], rows: Sequence[Cells]
) -> None:
    """Give each column of words its details, and keep every other column as an attribute."""
    words = {column.at for column in layout.words}
    details = {
        at: each for at, each in meanings.items() if each.detail != LEMMA and at not in words
    }
    details |= _disguised_tags(layout, details, rows)
    bare: dict[str, list[int]] = {}
    for at, meaning in sorted(details.items(), key=lambda item: item[0] not in layout.given):
        if meaning.detail == "pos" and not meaning.kind and _holds_tag_pairs(rows, at):
            layout.others[TAG_PAIR] = at
        elif meaning.detail == "pos" and _holds_other_categories(layout, at, rows):
            continue
        elif (meaning.kind and not _is_generic(layout, meaning)) or meaning.tag:
            _attach_by_name(layout, at, meaning)
        else:
            bare.setdefault(meaning.detail, []).append(at)
    for detail, places in bare.items():
        _attach_by_place(layout, detail, {at: details[at].number for at in places}, rows)
    _attach_attributes(layout)
    _keep_the_rest(layout, rows)


def _is_generic(layout: TableLayout, meaning: ColumnName) -> bool:
    """Whether a name such as ``word frequency`` points to no column in particular."""
    return meaning.kind == "word" and layout.headword is None


def _disguised_tags(
    layout: TableLayout, details: Mapping[int, ColumnName], rows: Sequence[Cells]
) -> dict[int, ColumnName]:
    """Columns called ``type``, ``class`` or ``base class`` that hold parts of speech."""
    if any(meaning.detail == "pos" for meaning in details.values()):
        return {}
    return {
        at: details.get(at, ColumnName(""))._replace(detail="pos")
        for at, name in enumerate(layout.names)
        if attribute_key(name).endswith(("Type", "Class"))
        and at not in layout.given
        and (at in details or attribute_key(name) in ("Type", "WordType"))
        and evidence.holds_tags(rows, at)
        and not all(len(cell) == 1 for cell in evidence.values(rows, at))
    }


def _holds_other_categories(layout: TableLayout, at: int, rows: Sequence[Cells]) -> bool:
    """Whether a column called ``category`` holds such labels as *agent*, and no tags."""
    cells = evidence.values(rows, at)
    is_vague = at not in layout.given and layout.names[at].lower().startswith(("cat", "kat"))
    are_labels = evidence.share(cells, lambda cell: len(cell) > 4) > 0.5
    return is_vague and are_labels and not any(map(evidence.is_tag, cells))


def _holds_tag_pairs(rows: Sequence[Cells], at: int) -> bool:
    return evidence.share(evidence.values(rows, at), evidence.tag_pair) >= 0.8


def _attach_by_name(layout: TableLayout, at: int, meaning: ColumnName) -> None:
    by_role = [each for each in layout.words if each.role == meaning.kind]
    by_name = [
        each
        for each in layout.words
        if (each.name.kind == meaning.kind if meaning.kind else each.tag == meaning.tag)
    ]
    # "base_pos" stays with the column called "base", even if --columns gives that another role.
    owners = (by_role or by_name) if at in layout.given else (by_name or by_role)
    if meaning.number:
        numbered = [each for each in owners if (each.name.number or 1) == meaning.number]
        owners = numbered or owners[meaning.number - 1 : meaning.number]
    free = [each for each in owners if meaning.detail not in each.details]
    if free:
        free[0].details[meaning.detail] = at
    elif owners and meaning.detail == "pos" and owners[0].details["pos"] not in layout.given:
        layout.clash = owners[0].details["pos"], at


def _attach_by_place(
    layout: TableLayout, detail: str, numbers: Mapping[int, int], rows: Sequence[Cells]
) -> None:
    """Share out the columns with a bare name. ``numbers`` has the number in each name, or 0."""
    free = [each for each in layout.words if detail not in each.details and not each.holds_ids]
    if detail == "pos" and len(numbers) < len(free):
        free = [each for each in free if not each.tag] or free
    by_number = {each.name.number: each for each in free if each.name.number}
    if any(numbers.values()) and set(numbers.values()) <= {0, *by_number}:
        for at in (at for at, number in numbers.items() if number):
            by_number[numbers[at]].details.setdefault(detail, at)
        _attach_by_place(layout, detail, {at: 0 for at in numbers if not numbers[at]}, rows)
        return
    places = sorted(numbers, key=lambda at: (numbers[at], at))
    if len(places) == len(free) and (len(free) > 1 or detail == "pos"):
        owners = dict(zip(places, free, strict=True))
    elif all(0 < numbers[at] <= len(layout.words) for at in places):
        owners = {at: layout.words[numbers[at] - 1] for at in places}
    elif len(places) == 1 and free:
        owners = {places[0]: _sole_owner(layout, detail, places[0], rows)}
    else:
        owners = {at: _neighbour(layout, at) for at in reversed(places)}
    for at, owner in sorted(owners.items()):
        owner.details.setdefault(detail, at)


def _neighbour(layout: TableLayout, at: int) -> WordColumn:
    """The column of words on the left, or else the first one."""
    return next((each for each in reversed(layout.words) if each.at < at), layout.words[0])


def _sole_owner(layout: TableLayout, detail: str, at: int, rows: Sequence[Cells]) -> WordColumn:
    """Between two columns of words, a detail is of the first. Elsewhere, of the row's own word."""
    neighbour = _neighbour(layout, at)
    own = layout.headword or next((c for c in layout.words if c.role == "derived"), neighbour)
    if neighbour is own or detail == "id":
        return own
    if _varies_with(rows, neighbour.at, at):
        return own
    if layout.words[0].at < at < layout.words[-1].at or _varies_with(rows, own.at, at):
        return neighbour
    if detail == "pos" and at not in layout.given:
        cause = f"{layout.label(at)} is taken for the tag of {layout.label(own.at)}"
        layout.assumptions.append(Assumption(cause, {at: f"{neighbour.role}_pos"}))
    return neighbour if at in layout.given else own


def _varies_with(rows: Sequence[Cells], word: int, detail: int) -> bool:
    """Whether a detail cannot be this word's: it is there without the word, or often changes."""
    seen: dict[str, list[str]] = {}
    for row in rows:
        if value := "".join(evidence.values([row], detail)):
            seen.setdefault("".join(evidence.values([row], word)), []).append(value)
    repeated = (found for found in seen.values() if len(found) > 1)
    return "" in seen or evidence.share(repeated, lambda found: len(set(found)) > 1) > 0.4


def _attach_attributes(layout: TableLayout) -> None:
    """``suffix 1`` and ``suffix 2`` go with ``derivative 1`` and ``derivative 2``."""
    derived = [column for column in layout.words if column.role == "derived"]
    derived.sort(key=lambda column: column.name.number)
    used = {at for at, _ in layout.describe()}
    alike: dict[str, list[int]] = {}
    for at, name in enumerate(layout.names):
        if at not in used and at not in layout.given and len(derived) > 1:
            alike.setdefault(attribute_key(name.rstrip("0123456789")), []).append(at)
    for key, places in alike.items():
        if key and len(places) == len(derived):
            places.sort(key=lambda at: (len(layout.names[at]), layout.names[at]))
            for column, at in zip(derived, places, strict=True):
                column.attributes[key] = at


def _keep_the_rest(layout: TableLayout, rows: Sequence[Cells]) -> None:
    used = {at for at, _ in layout.describe()} | set(layout.others.values())
    for at, written in enumerate(layout.names):
        name = layout.given.get(at, written)
        if at in used or name == SKIPPED or (at == 0 and _numbers_the_rows(name, rows)):
            continue
        key = attribute_key(name) or f"Column{at + 1}"
        if key in ("Family", "WordFamily") and not layout.links:
            key = FAMILY_ID
        layout.others[f"{key}{at + 1}" if key in layout.others else key] = at


def _numbers_the_rows(name: str, rows: Sequence[Cells]) -> bool:
    """Whether the first column is the index that R and pandas write."""
    is_unnamed = name in ("", "#", "X", "Unnamed: 0", "...1")
    return is_unnamed and all(cell.isdecimal() for cell in evidence.values(rows, 0))
