"""Which columns hold words, and which of those are bases and which derived words.

    word, pos, base                  →  base → word
    base, derivative 1, derivative 2 →  base → each derivative
    compound, modifier, head         →  modifier + head → compound
    verb, noun                       →  related, in a direction that each row has to show

A weak name, such as ``derivation``, ``root`` or ``noun``, takes a role only if no better one does.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Final

from derigraph.formats.cells.grid import Cells
from derigraph.formats.cells.headers import LEMMA, ColumnName, parse_name, squeezed
from derigraph.formats.tables import evidence
from derigraph.formats.tables.details import attach_details
from derigraph.formats.tables.layout import Assumption, Bond, ColumnLink, TableLayout, WordColumn
from derigraph.model.pos import universal_in_any_language

_UNNAMED: Final = ColumnName("")
_NUMBERS: Final = re.compile(r"-?\d[\d.,;+| ]*")
_Columns = list[WordColumn]


def understand(
    names: Cells, rows: Sequence[Cells], given: Mapping[int, str], *, has_header: bool = True
) -> TableLayout | None:
    """What a header means, above these rows; None if it names no column of words."""
    meanings = {
        at: meaning
        for at, name in enumerate(names)
        if (meaning := parse_name(given[at].partition(":")[0] if at in given else name))
    }
    if not any(meaning.detail == LEMMA for meaning in meanings.values()):
        return None
    layout = TableLayout(names, has_header, given)
    _Roles(layout, meanings, rows).assign()
    if not layout.words:
        return None
    layout.words.sort(key=lambda column: column.at)
    attach_details(layout, meanings, rows)
    return layout


class _Roles:
    """The columns that may hold words, by the kind of their names, until each has its role."""

    def __init__(
        self, layout: TableLayout, meanings: Mapping[int, ColumnName], rows: Sequence[Cells]
    ) -> None:
        self._layout, self._meanings, self._rows = layout, meanings, rows
        self._kinds: dict[str, _Columns] = {}
        for at, meaning in meanings.items():
            if meaning.detail == LEMMA:
                name = parse_name(layout.names[at]) or _UNNAMED
                tag = universal_in_any_language(layout.given.get(at, "").partition(":")[2])
                column = WordColumn(at, name, tag=tag or meaning.tag or name.tag)
                self._kinds.setdefault(meaning.kind, []).append(column)
        for kind, columns in self._kinds.items():
            self._kinds[kind] = [each for each in columns if each.at in layout.given] or columns

    def assign(self) -> None:
        if len(steps := self._of_words("step")) > 1:
            self._chain([*self._of("base")[:1], *steps])
            return
        bases, parts = self._of("base") or self._base_ids(), self._parts()
        if bases or parts:
            self._from_bases(bases, parts)
        elif derived := self._of("derived"):
            self._from_derived(derived)
        elif self._of("source") and self._of("target"):
            self._from_source_and_target()
        else:
            self._from_words()

    def _of(self, kind: str) -> _Columns:
        return self._kinds.get(kind, [])

    def _of_words(self, kind: str) -> _Columns:
        """Those columns with a weak name whose cells bear it out."""
        return [
            each
            for each in self._of(kind)
            if each.at in self._layout.given or evidence.holds_words(self._rows, each.at)
        ]

    def _kin_of(self, column: WordColumn, *kinds: str) -> _Columns:
        return [
            each
            for kind in kinds
            for each in self._of(kind)
            if evidence.kinship(self._rows, column.at, each.at) >= 0.5
        ]

    def _headword(self) -> _Columns:
        """The column of ``word`` or ``lemma``. Beside a lemma, a word is only an inflected form."""
        words = self._of("word")
        lemmas = [each for each in words if "lem" in self._layout.names[each.at].lower()]
        return (lemmas or words)[:1]

    def _from_bases(self, bases: _Columns, parts: _Columns) -> None:
        first, word, derived = (bases or parts)[0], self._headword(), self._of("derived")
        if word and derived and not self._layout.given and bases:
            if not self._kin_of(first, "derived") and self._kin_of(first, "word"):
                derived = []  # As in a column that says whether the word is derived.
            elif self._is_between(first, word[0], derived[0]):
                self._link(Bond.DERIVATION, word, derived)
                derived = []
        derived = (
            derived
            or (self._of_words("compound") if parts else [])
            or word
            or self._of("target")
            or self._of_words("formation")
            or self._of_words("compound")
            or self._kin_of(first, "", "affixed")
        )
        if derived and bases:
            self._derive(bases, derived)
        if derived and parts:
            is_headed = self._meanings[parts[-1].at].kind == "head"
            self._link(Bond.COMPOUND, parts, derived, "modifier" if is_headed else "part")
            parts[-1].role = "head" if is_headed else "part"

    def _is_between(self, base: WordColumn, word: WordColumn, derived: WordColumn) -> bool:
        """Whether each word is listed with both its base and its derivatives."""
        return all(
            evidence.kinship(self._rows, one.at, other.at) >= 0.5
            and evidence.share(evidence.pairs(self._rows, one.at, other.at), _lengthens) >= 0.5
            for one, other in ((base, word), (word, derived))
        )

    def _from_derived(self, derived: _Columns) -> None:
        bases = self._headword() or self._of("source") or self._of_words("root")[:1]
        if bases := bases or self._kin_of(derived[0], "")[:1]:
            self._derive(bases, derived)

    def _from_source_and_target(self) -> None:
        source, target = self._of("source")[0], self._of("target")[0]
        self._link(Bond.DERIVATION, [source], [target])
        if not self._layout.given:
            cause = "the source is taken for the base, and the target for the derived word"
            self._layout.assumptions.append(
                Assumption(cause, {source.at: "derived", target.at: "base"})
            )

    def _from_words(self) -> None:
        """With no name for either side, there may be a column for each part of speech."""
        words, tagged = self._of("word"), self._of_words("")
        if len(words) > 1 and words[0].at in self._layout.given:
            self._relate(words)
        elif len(words) > 1 and (words[1].name.number or words[1].tag):
            self._relate([each for each in words if each.tag])
        elif formed := self._formed(
            first := (self._headword() or tagged or self._of_words("root"))
        ):
            if self._holds_bases(formed[0], first[0]):
                self._derive(formed[:1], first[:1])
            else:
                self._derive(first[:1], formed)
        elif word := self._headword():
            kin = [each for each in self._kin_of(word[0], "") if self._differs(word[0], each)]
            if kin:
                self._relate([*word, *kin])
            else:
                self._use(word, "word")
        elif tagged:
            self._relate([each for each in tagged if self._has_kin(each, tagged)])

    def _formed(self, words: _Columns) -> _Columns:
        """The columns such as ``derivation`` and ``-er`` whose words are kin to the first's."""
        kin = self._kin_of(words[0], "formation", "affixed") if words else []
        return [each for each in kin if self._differs(words[0], each)]

    def _holds_bases(self, column: WordColumn, word: WordColumn) -> bool:
        """A column called ``derivation`` may as well say how a word is derived: from what."""
        both = evidence.pairs(self._rows, column.at, word.at)
        is_source = evidence.share(both, lambda pair: _lengthens(pair) or "+" in pair[0]) > 0.6
        return is_source and squeezed(self._layout.names[column.at]) in ("derivation", "formation")

    def _differs(self, one: WordColumn, other: WordColumn) -> bool:
        return evidence.hold_kin(self._rows, one.at, other.at)

    def _has_kin(self, column: WordColumn, others: _Columns) -> bool:
        kinships = (evidence.kinship(self._rows, column.at, each.at) for each in others[:20])
        return sum(kinship >= 0.5 for kinship in kinships) > 1  # It is its own kin.

    def _relate(self, columns: _Columns) -> None:
        if len(columns) > 1:
            is_star = len({each.tag for each in columns[1:]} - {columns[0].tag}) == 1
            bond = Bond.UNDIRECTED if len(columns) == 2 or is_star else Bond.FAMILY
            self._use(columns, "word")
            self._layout.links.append(ColumnLink(bond, (columns[0],), tuple(columns[1:])))

    def _chain(self, steps: _Columns) -> None:
        self._use(steps, "step")
        for base, derived in pairwise(steps):
            self._link(Bond.DERIVATION, [base], [derived])

    def _derive(self, bases: _Columns, derived: _Columns) -> None:
        for columns in (bases, derived):
            self._check_clash(columns)
        if len(bases) == len(derived) > 1:  # Pairs of columns side by side.
            for base, word in zip(bases, derived, strict=True):
                self._link(Bond.DERIVATION, [base], [word])
            return
        derived = [*derived, *self._overflow(bases[0], derived[-1])]
        self._link(Bond.DERIVATION, bases, derived)
        if len(derived) > 1 and not self._layout.given and self._is_chain(*derived[:2]):
            cause = (
                f"{self._layout.label(derived[1].at)} is taken to come from the base, though its "
                f"words contain those of {self._layout.label(derived[0].at)}"
            )
            steps = {each.at: "step" for each in (bases[0], *derived)}
            self._layout.assumptions.append(Assumption(cause, steps))

    def _is_chain(self, one: WordColumn, other: WordColumn) -> bool:
        both = evidence.pairs(self._rows, one.at, other.at)
        return evidence.share(both, lambda pair: pair[0] in pair[1] != pair[0]) > 0.6

    def _overflow(self, base: WordColumn, last: WordColumn) -> _Columns:
        """Further derivatives, in the unnamed columns after one called ``derivatives``."""
        more: _Columns = []
        for at in range(last.at + 1, self._layout.width):
            if self._layout.names[at] or not evidence.hold_kin(self._rows, base.at, at):
                break
            more.append(WordColumn(at, last.name, tag=last.tag))
        return more

    def _check_clash(self, columns: _Columns) -> None:
        """``base 1`` and ``base 2`` are two bases, but ``base`` and ``parent`` may be one."""
        sides = ("base", "derived")
        plain = [each for each in columns if not (each.name.number or each.tag)]
        names = {squeezed(self._layout.names[each.at]): each.at for each in plain}
        if len(names) > 1 and plain[0].at not in self._layout.given and plain[0].name.kind in sides:
            first, second, *_ = names.values()
            self._layout.clash = first, second

    def _parts(self) -> _Columns:
        """The columns of a compound's sources, with any head last."""
        parts = [each for kind in ("modifier", "part", "head") for each in self._of_words(kind)]
        wholes = self._of("compound") or self._of("derived") or self._of("word")
        if any(each.at in self._layout.given for each in parts):
            return parts
        if not wholes or not (len(parts) > 1 or any(each.name.is_plural for each in parts)):
            return []
        kin = self._kin_of(wholes[0], "modifier", "part", "head")
        return parts if any(each in kin for each in parts) else []

    def _base_ids(self) -> _Columns:
        """``parent_id`` with no ``parent``: the bases are named by the ids of their rows."""
        return [
            WordColumn(at, meaning, holds_ids=True)
            for at, meaning in self._meanings.items()
            if meaning[:2] == ("base", "id") and self._own_ids() is not None
        ]

    def _own_ids(self) -> int | None:
        own = (("", "id"), ("word", "id"), ("derived", "id"))
        return next((at for at, meaning in self._meanings.items() if meaning[:2] in own), None)

    def _link(self, bond: Bond, bases: _Columns, derived: _Columns, role: str = "base") -> None:
        self._use(bases, role)
        self._use(derived, "derived")
        self._layout.links.append(ColumnLink(bond, tuple(bases), tuple(derived)))
        has_ids_beside = any(meaning[:2] == ("base", "id") for meaning in self._meanings.values())
        if (ids := self._own_ids()) is not None and not has_ids_beside:
            known = set(evidence.values(self._rows, ids))
            for base in bases:
                cells = evidence.values(self._rows, base.at)
                is_id = evidence.share(
                    cells, lambda cell: cell in known or _NUMBERS.fullmatch(cell)
                )
                base.holds_ids |= is_id > 0.9

    def _use(self, columns: _Columns, role: str) -> None:
        for column in columns:
            if not column.role:
                column.role = role
                self._layout.words.append(column)


def _lengthens(pair: tuple[str, str]) -> bool:
    return len(pair[1]) > len(pair[0])
