"""Which word a column of tags, genders or frequencies describes, and what the rest are called.

base, base POS, derived      by its name
base, derived, POS 1, POS 2  by its number
POS, base, POS, derived      in order, if there is one for each column of words
word, POS, base              by its place, if there is just one
"""

from collections.abc import Mapping
from typing import Final

from derigraph.formats.cells.headers import FAMILY_ID, LEMMA, ColumnName, attribute_key
from derigraph.formats.tables import evidence
from derigraph.formats.tables.evidence import Rows
from derigraph.formats.tables.layout import SKIPPED, Layout, Question, WordColumn
from derigraph.formats.tables.tags import is_tag, tag_pair

TAG_PAIR: Final = "TagPair"
"""The key among a layout's ``others`` for a column such as ``V>N``, which tags both words."""


def attach_details(layout: Layout, meanings: Mapping[int, ColumnName], rows: Rows) -> None:
    """Give each column of words its details, and keep every other column as an attribute."""
    bare: dict[str, dict[int, int]] = {}
    words = {column.at for column in layout.words}
    for at, meaning in sorted(meanings.items(), key=lambda item: item[0] not in layout.given):
        if meaning.detail == LEMMA or at in words or _holds_labels(layout, at, rows):
            continue
        if meaning[:2] == ("", "pos") and evidence.holds_tag_pairs(rows, at):
            layout.others[TAG_PAIR] = at
        elif meaning.tag or (meaning.kind and (meaning.kind != "word" or layout.headword)):
            _attach_by_name(layout, at, meaning)
        else:
            bare.setdefault(meaning.detail, {})[at] = meaning.number
    for detail, numbers in bare.items():
        given = {at: number for at, number in numbers.items() if at in layout.given}
        _attach_by_place(layout, detail, given or numbers, rows)
    _attach_attributes(layout)
    _keep_the_rest(layout, rows)


def _holds_labels(layout: Layout, at: int, rows: Rows) -> bool:
    """Whether a column called ``category`` holds such labels as *agent*, and no tags."""
    if at in layout.given or not layout.names[at].lower().startswith(("cat", "kat")):
        return False
    cells = evidence.values(rows, at)
    is_long = evidence.share(cells, lambda cell: len(cell) > 4) > 0.5
    return is_long and not any(is_tag(cell) or tag_pair(cell) for cell in cells)


def _attach_by_name(layout: Layout, at: int, meaning: ColumnName) -> None:
    kind = meaning.kind
    by_role = [c for c in layout.words if c.role == kind or (kind == "word" and c.is_headword)]
    by_name = [c for c in layout.words if (c.name.kind == kind if kind else c.tag == meaning.tag)]
    # "base_pos" stays with the column called "base", even if --columns gives that another role.
    owners = (by_role or by_name) if at in layout.given else (by_name or by_role)
    if meaning.number:
        numbered = [each for each in owners if (each.name.number or 1) == meaning.number]
        owners = numbered or owners[meaning.number - 1 : meaning.number]
    if free := [each for each in owners if meaning.detail not in each.details]:
        free[0].details[meaning.detail] = at
    elif owners and meaning.detail == "pos" and owners[0].details["pos"] not in layout.given:
        both, role = (owners[0].details["pos"], at), f"{owners[0].role}_pos"
        answers = {layout.flag({each: role}): f"to read {layout.label(each)}" for each in both}
        cause = f"the columns {' and '.join(map(layout.label, both))} mean the same"
        layout.questions.append(Question(cause, answers))


def _attach_by_place(layout: Layout, detail: str, numbers: Mapping[int, int], rows: Rows) -> None:
    """Share out the columns with a bare name. ``numbers`` has the number in each name, or 0."""
    free = [each for each in layout.words if detail not in each.details and not each.holds_ids]
    if detail == "pos" and len(numbers) < len(free):
        free = [each for each in free if not each.tag] or free
    by_number = {each.name.number: each for each in free if each.name.number}
    places = sorted(numbers, key=lambda at: (numbers[at], at))
    if any(numbers.values()) and set(numbers.values()) <= {0, *by_number}:
        owners = {at: by_number.get(numbers[at]) or _neighbour(layout, at) for at in places}
    elif len(places) == len(free) and (len(free) > 1 or detail == "pos"):
        owners = dict(zip(places, free, strict=True))
    elif all(0 < numbers[at] <= len(layout.words) for at in places):
        owners = {at: layout.words[numbers[at] - 1] for at in places}
    elif len(places) > 1:
        owners = {at: _neighbour(layout, at) for at in places}
    elif detail == "id" and not layout.headword and len(free) > 1:
        return  # It numbers the rows of a table of relations, and not its words.
    else:
        owners = {at: _sole_owner(layout, detail, at, rows) for at in places if free}
    for at, owner in sorted(owners.items()):
        owner.details.setdefault(detail, at)


def _neighbour(layout: Layout, at: int) -> WordColumn:
    """The column of words on the left, or else the first one."""
    return next((each for each in reversed(layout.words) if each.at < at), layout.words[0])


def _sole_owner(layout: Layout, detail: str, at: int, rows: Rows) -> WordColumn:
    """Between two columns of words, a detail is of the first. Elsewhere, of the row's own word."""
    neighbour = _neighbour(layout, at)
    own = layout.headword or next((c for c in layout.words if c.role == "derived"), neighbour)
    if neighbour is own or detail in ("id", "homonym") or _cannot_describe(rows, neighbour.at, at):
        return own
    if at in layout.given or layout.words[0].at < at < layout.words[-1].at:
        return neighbour
    if detail == "pos":
        answers = {
            layout.flag({at: f"{each.role}_pos"}): f"if it tags {layout.label(each.at)}"
            for each in (own, neighbour)
        }
        layout.questions.append(Question(f"cannot tell whose tag {layout.label(at)} is", answers))
    return own


def _cannot_describe(rows: Rows, word: int, detail: int) -> bool:
    """Whether a detail is there without the word, or mostly changes while the word does not."""
    seen: dict[str, list[str]] = {}
    for row in rows[: 10 * evidence.SAMPLED]:
        if value := "".join(evidence.values([row], detail)):
            seen.setdefault("".join(evidence.values([row], word)), []).append(value)
    repeated = (found for found in seen.values() if len(found) > 1)
    return "" in seen or evidence.share(repeated, lambda found: len(set(found)) > 1) > 0.4


def _attach_attributes(layout: Layout) -> None:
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


def _keep_the_rest(layout: Layout, rows: Rows) -> None:
    used = {at for at, _ in layout.describe()} | set(layout.others.values())
    for at, written in enumerate(layout.names):
        name = layout.given[at].partition(":")[0] if at in layout.given else written
        if (
            at in used
            or name == SKIPPED
            or (at == 0 and layout.has_header and _numbers_the_rows(name, rows))
        ):
            continue
        key = attribute_key(name) or f"Column{at + 1}"
        if key in ("Family", "WordFamily") and not layout.links:
            key = FAMILY_ID
        layout.others[f"{key}{at + 1}" if key in layout.others else key] = at


def _numbers_the_rows(name: str, rows: Rows) -> bool:
    """Whether the first column is the index that R and pandas write."""
    is_unnamed = name in ("", "#", "X", "Unnamed: 0", "...1")
    cells = evidence.values(rows, 0) if is_unnamed else [""]
    return all(map(str.isdecimal, cells)) and len(set(cells)) == len(cells)
