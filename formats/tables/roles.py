"""Which columns hold words, and which of those are bases and which derived words.

    word, pos, base                  →  base → word
    base, derivative 1, derivative 2 →  base → each derivative
    compound, modifier, head         →  modifier + head → compound
    verb, noun                       →  related, in a direction that each row has to show

A vague name, such as ``derivation``, ``head`` or ``noun``, takes a role only if no better one
does, and its cells bear it out.
"""

import re
from collections.abc import Mapping
from itertools import pairwise
from typing import Final

from derigraph.formats.cells.grid import Cells, cell_at
from derigraph.formats.cells.headers import LEMMA, ColumnName, parse_name, squeezed
from derigraph.formats.tables import evidence
from derigraph.formats.tables.details import attach_details
from derigraph.formats.tables.evidence import Rows
from derigraph.formats.tables.layout import TEXT, Layout, Link, LinkKind, Question, WordColumn
from derigraph.model.pos import universal_in_any_language

_IDS: Final = re.compile(r"-?\d[\d.,;+| ]*")
_Columns = list[WordColumn]


def understand(
    names: Cells, rows: Rows, given: Mapping[int, str], *, has_header: bool = True
) -> Layout | None:
    """What a header means, above these rows; None if it names no column of words."""
    meanings = {
        at: meaning
        for at, name in enumerate(names)
        if not given.get(at, "").endswith(TEXT)
        and (meaning := parse_name(given[at].partition(":")[0] if at in given else name))
    }
    layout = Layout(names, has_header, given)
    _Roles(layout, meanings, rows).assign()
    if not layout.words:
        return None
    layout.words.sort(key=lambda column: column.at)
    attach_details(layout, meanings, rows)
    return layout


class _Roles:
    """The columns that may hold words, by the kind of their names, until each has its role."""

    def __init__(self, layout: Layout, meanings: Mapping[int, ColumnName], rows: Rows) -> None:
        self._layout, self._meanings, self._rows = layout, meanings, rows
        self._kinds: dict[str, _Columns] = {}
        for at in dict.fromkeys((*layout.given, *meanings)):
            if (meaning := meanings.get(at)) and meaning.detail == LEMMA:
                name = parse_name(layout.names[at]) or ColumnName("")
                tag = universal_in_any_language(layout.given.get(at, "").partition(":")[2])
                column = WordColumn(at, name, tag=tag or meaning.tag or name.tag)
                column.is_plural = meaning.is_plural or name.is_plural
                self._kinds.setdefault(meaning.kind, []).append(column)
        for kind, columns in self._kinds.items():
            self._kinds[kind] = [each for each in columns if each.at in layout.given] or columns

    def assign(self) -> None:
        bases, parts = self._of("base") or self._base_ids(), self._parts()
        if len(steps := self._of_words("step")) > 1:
            steps.sort(key=lambda step: self._meanings[step.at].number)
            self._chain([*self._of("base")[:1], *steps])
        elif bases or parts:
            self._from_bases(bases, parts)
        elif derived := self._of("derived"):
            bases = self._headword() or self._of("source") or self._of_words("root")[:1]
            if bases := bases or self._alike(derived[0], "")[:1]:
                self._derive(bases, derived)
        elif self._of("source") and self._of("target"):
            self._derive(self._of("source")[:1], self._of("target")[:1])
        else:
            self._from_words()

    def _of(self, kind: str) -> _Columns:
        return self._kinds.get(kind, [])

    def _of_words(self, kind: str) -> _Columns:
        given = self._layout.given
        return [
            c for c in self._of(kind) if c.at in given or evidence.holds_words(self._rows, c.at)
        ]

    def _alike(self, column: WordColumn, *kinds: str) -> _Columns:
        """The columns of these kinds whose words are spelt like those of this one."""
        return [
            each
            for kind in kinds
            for each in self._of(kind)
            if each is not column and evidence.hold_alike_words(self._rows, column.at, each.at)
        ]

    def _headword(self) -> _Columns:
        """The column of ``word`` or ``lemma``. Beside a lemma, a word is only an inflected form."""
        words = self._of("word") or (self._of_words("item") if self._layout.width > 1 else [])
        lemmas = [each for each in words if re.search("(?i)le[mx]|ле", self._layout.names[each.at])]
        for column in (headword := (lemmas or words)[:1]):
            column.is_headword = True
        return headword

    def _from_bases(self, bases: _Columns, parts: _Columns) -> None:
        first, word, derived = (bases or parts)[0], self._headword(), self._of("derived")
        if word and derived and bases and derived[0].at not in self._layout.given:
            derived = self._beside_a_headword(first, word[0], derived)
        derived = (
            derived
            or (self._of_words("compound") if parts else [])
            or word
            or self._of("target")
            or self._of_words("derivation")
            or self._of_words("formation")
            or self._of_words("compound")
            or self._alike(first, "", "affixed")
        )
        if derived and bases:
            self._derive(bases, derived)
        if derived and parts:
            is_headed = self._meanings[parts[-1].at].kind == "head"
            self._link(LinkKind.COMPOUND, parts, derived, "modifier" if is_headed else "part")
            parts[-1].role = "head" if is_headed else "part"

    def _beside_a_headword(self, base: WordColumn, word: WordColumn, derived: _Columns) -> _Columns:
        """What comes from the base, in a table that has ``base``, ``word`` and ``derived``."""
        layout, other = self._layout, derived[0].at
        if word.at in layout.given or not evidence.holds_words(self._rows, other):
            return []  # As in a column that says whether the word is derived.
        if derived[0].is_plural:
            self._link(LinkKind.DERIVATION, [word], derived)
            word.role = "word"
            return []
        chain = layout.flag({base.at: "step", word.at: "step", other: "step"})
        answers = {
            layout.flag({base.at: "base", at: "derived"}): f"if it is {layout.label(at)}"
            for at in (other, word.at)
        } | {chain: "if the three form a chain"}
        cause = f"cannot tell which column is derived from {layout.label(base.at)}"
        layout.questions.append(Question(cause, answers))
        return derived

    def _from_words(self) -> None:
        """With no name for either side, there may be a column for each part of speech."""
        words, tagged = self._of("word"), self._of_words("")
        if len(words) > 1 and words[0].at in self._layout.given:
            self._relate(words)
        elif len(words) > 1 and (words[1].name.number or words[1].tag):
            self._relate([each for each in words if each.tag])
        elif word := self._headword():
            if formed := self._alike(word[0], "formation", "affixed"):
                self._derive(word, formed)
            else:
                self._use(word, "word")
        elif first := (tagged or self._of_words("root"))[:1]:
            if formed := self._alike(first[0], "derivation", "formation", "affixed"):
                self._derive(first, formed)
            else:
                self._relate([each for each in tagged[:20] if self._alike(each, "")])

    def _relate(self, columns: _Columns) -> None:
        if len(columns) > 1:
            is_star = len({each.tag for each in columns[1:]} - {columns[0].tag}) == 1
            kind = LinkKind.UNDIRECTED if len(columns) == 2 or is_star else LinkKind.FAMILY
            self._use(columns, "word")
            self._layout.links.append(Link(kind, (columns[0],), tuple(columns[1:])))

    def _chain(self, steps: _Columns) -> None:
        self._use(steps, "step")
        for base, derived in pairwise(steps):
            self._link(LinkKind.DERIVATION, [base], [derived])

    def _derive(self, bases: _Columns, derived: _Columns) -> None:
        self._check_names(bases, "base")
        self._check_names(derived, "derived")
        if len(bases) == len(derived) > 1:  # Pairs of columns side by side.
            for base, word in zip(bases, derived, strict=True):
                self._link(LinkKind.DERIVATION, [base], [word])
        else:
            self._link(LinkKind.DERIVATION, bases, [*derived, *self._continuation(derived[-1])])

    def _continuation(self, last: WordColumn) -> _Columns:
        """A name such as ``derivatives`` also stands for the unnamed columns of words after it."""
        layout, more = self._layout, []
        for at in range(last.at + 1, layout.width if last.is_plural else 0):
            if layout.names[at] or at in layout.given:
                break
            if evidence.holds_words(self._rows, at):
                more.append(WordColumn(at, last.name, tag=last.tag, is_plural=True))
        return more

    def _check_names(self, columns: _Columns, role: str) -> None:
        """``base 1`` and ``base 2`` are two bases, but ``base`` and ``parent`` may be one."""
        layout = self._layout
        plain = [c.at for c in columns if c.name.kind == role and not (c.name.number or c.tag)]
        if len({squeezed(layout.names[at]) for at in plain}) > 1 and plain[0] not in layout.given:
            answers = {layout.flag({at: role}): f"to read {layout.label(at)}" for at in plain}
            answers[layout.flag(dict.fromkeys(plain, role))] = "to read each"
            cause = f"the columns {' and '.join(map(layout.label, plain))} mean the same"
            layout.questions.append(Question(cause, answers))

    def _parts(self) -> _Columns:
        """The columns of a compound's sources, with any head last."""
        parts = [each for kind in ("modifier", "part", "head") for each in self._of_words(kind)]
        wholes = self._of("compound") or self._of("derived") or self._of("word")
        if any(each.at in self._layout.given for each in parts):
            return parts
        is_named = wholes and (len(parts) > 1 or any(each.is_plural for each in parts))
        return parts if is_named and self._alike(wholes[0], "modifier", "part", "head") else []

    def _base_ids(self) -> _Columns:
        """``parent_id`` with no ``parent``: the bases are named by the ids of their rows."""
        places = self._ids_of("base") if self._ids_of("", "word", "derived") else []
        return [WordColumn(at, self._meanings[at], holds_ids=True) for at in places]

    def _ids_of(self, *kinds: str) -> list[int]:
        return [at for at, m in self._meanings.items() if m.detail == "id" and m.kind in kinds]

    def _link(self, kind: LinkKind, bases: _Columns, derived: _Columns, role: str = "base") -> None:
        self._use(bases, role)
        self._use(derived, "derived")
        self._layout.links.append(Link(kind, tuple(bases), tuple(derived)))
        if (own := self._ids_of("", "word", "derived")) and not self._ids_of("base"):
            ids = {cell_at(row, own[0]) for row in self._rows}
            for base in bases:
                cells = evidence.values(self._rows, base.at)
                base.holds_ids = (
                    evidence.share(cells, lambda c: c in ids or _IDS.fullmatch(c)) > 0.9
                )

    def _use(self, columns: _Columns, role: str) -> None:
        for column in columns:
            if not column.role:
                column.role = role
                self._layout.words.append(column)
