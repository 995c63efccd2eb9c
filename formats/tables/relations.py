"""From the rows of one table to words, relations, compounds and families in a builder."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Final, NamedTuple

from derigraph.formats.cells import headers
from derigraph.formats.cells.grid import Cells
from derigraph.formats.cells.values import is_placeholder
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.tables import evidence
from derigraph.formats.tables.attributes import OtherColumns
from derigraph.formats.tables.body import TableBody
from derigraph.formats.tables.direction import Directions
from derigraph.formats.tables.layout import Bond, ColumnLink, TableLayout, WordColumn
from derigraph.formats.tables.lexemes import ColumnReader, KeyedLexeme
from derigraph.model.identity import UNTAGGED, plain_dashes
from derigraph.model.network import NOTHING, PREFIX, SUFFIX, TYPE, Attributes

_COMPOUNDING: Final = ("Compounding",)
_LINKING_ELEMENTS: Final = ("s", "es", "n", "en", "e", "er", "ens", "o", "i", "о", "е")
_NO_ID: Final = ("0", "-1")


class _Undirected(NamedTuple):
    one: int
    other: int
    known: Attributes
    line: int | None


class RowReader:
    """Adds one table to a builder."""

    def __init__(self, builder: Builder, layout: TableLayout, body: TableBody) -> None:
        self._builder, self._source, self._layout, self._body = (
            builder,
            builder.source,
            layout,
            body,
        )
        self.columns = {
            each: ColumnReader(self._source, layout, body, each) for each in layout.words
        }
        self.pairs: list[tuple[str, str]] = []
        """The lemmas of each base and derived word."""
        self.undirected: list[_Undirected] = []
        self._others = OtherColumns(layout, body)
        self._directions = [Directions(self._source, layout, body, each) for each in layout.links]
        self._own = layout.headword or (None if layout.links else layout.words[0])
        self._compound_id = layout.others.get(headers.COMPOUND_ID)
        self._family_id = layout.others.get(headers.FAMILY_ID)
        # The lexemes of an exported forest are distinct already, whatever tags they lack.
        self._is_forest = layout.has_export_header and "Edge" in layout.others
        self._converted: dict[str, None] = {}
        self._by_id: dict[str, KeyedLexeme] = {}
        self._compounds: dict[tuple[int, str], tuple[list[int], Attributes]] = {}
        self._families: dict[str, list[int]] = {}

    def read(self) -> None:
        """Add every row."""
        source, builder = self._source, self._builder
        if any(column.holds_ids for column in self.columns):
            self._index_ids()
        pair = self._plain_pair()
        for row, source.line in zip(*self._body, strict=True):
            if pair and row[pair[0].at] and row[pair[1].at]:
                self._plain_row(row, *pair)
            else:
                self._row(row)
        # These come last, so that a row which states the direction of a pair has its way.
        for one, other, known, source.line in self.undirected:
            builder.associate(one, other, known)
        source.line = None
        for (derived, _), (sources, known) in self._compounds.items():
            if len(sources) > 1:
                builder.compound(sources, derived, known)
        for members in self._families.values():
            builder.family(members)

    def untagged_conversions(self) -> list[str]:
        """The lemmas that are their own untagged base, and have no second tag to give it."""
        words = (word for word in self._builder.lexemes if word.lemma in self._converted)
        tags = Counter(word.lemma for word in words if word.pos not in UNTAGGED)
        return [lemma for lemma in self._converted if tags[lemma] == 1]

    def _plain_pair(self) -> tuple[WordColumn, WordColumn] | None:
        """The base and the derived word, if that is all there is to a row, as in most tables."""
        links = self._layout.links
        is_plain = (
            len(self.columns) == 2
            and links[0].bond is Bond.DERIVATION
            and self._directions[0].is_fixed
            and self._family_id is None
            and not any(each.separators for each in self.columns.values())
        )
        return (links[0].bases[0], links[0].derived[0]) if is_plain else None

    def _plain_row(self, row: Cells, bases: WordColumn, derived: WordColumn) -> None:
        """What ``_row`` does with such a row, in half the time."""
        [base], [word] = self._words(bases, row), self._words(derived, row)
        if base.lexeme.lemma == word.lexeme.lemma:
            self._row(row)
        else:
            known = self._others.of_relation(row, derived)
            self._relate(self._add(base), self._add(word), known, row, True)

    def _index_ids(self) -> None:
        column = next(each for each in self.columns if not each.holds_ids)
        source = self._source
        for row, source.line in zip(*self._body, strict=True):
            for word in self.columns[column].words(row)[:1]:
                if (
                    word.key
                    and self._by_id.setdefault(word.key, word).lexeme[:2] != word.lexeme[:2]
                ):
                    self._source.note(
                        Check.REPEATED_ID, f"the id {excerpt(word.key)} is used twice"
                    )

    def _words(self, column: WordColumn, row: Cells) -> list[KeyedLexeme]:
        misc = self._others.of_word(row) if column is self._own else NOTHING
        words = self.columns[column].words(row, misc)
        if column.holds_ids:
            names = [word.lexeme.lemma for word in words]
            for name in names:
                if name not in self._by_id and name not in _NO_ID:
                    self._source.note(Check.MISSING_PARENT, f"no row has the id {excerpt(name)}")
            return [self._by_id[name] for name in names if name in self._by_id]
        if not words and column.role == "base":
            tag = evidence.cell_at(row, column.details.get("pos"))
            if tag and not is_placeholder(tag):
                detail = f"a tag but no base: {excerpt(' | '.join(row))}"
                self._source.note(Check.INCOMPLETE, detail)
        return words

    def _row(self, row: Cells) -> None:
        words = {column: self._words(column, row) for column in self.columns}
        added: list[int] = []
        if not self._layout.links:
            added = [
                self._builder.mention(*word, listed=True) for word in words[self._layout.words[0]]
            ]
        for link, directions in zip(self._layout.links, self._directions, strict=True):
            if link.bond is Bond.FAMILY:
                added = [self._add(word) for each in words.values() for word in each]
                self._builder.family(added)
                continue
            for bases in _readings(link, words):
                for column in link.derived:
                    known = self._others.of_relation(row, column)
                    added += self._link(link, bases, words[column], known, row, directions)
        if not added and self._needs_a_word():
            self._source.note(Check.INCOMPLETE, excerpt(" | ".join(row)))
        if self._family_id is not None and (family := row[self._family_id]):
            self._families.setdefault(family, []).extend(added)

    def _needs_a_word(self) -> bool:
        """Whether a row is incomplete without a derived word. In a wide table it is not."""
        derived = [column for column in self.columns if column.role == "derived"]
        if len(derived) != 1 or self._source.options.empty_base == "above":
            return not self._layout.links
        return not derived[0].name.is_plural and self._own in (None, derived[0])

    def _link(
        self,
        link: ColumnLink,
        bases: list[KeyedLexeme],
        derived: list[KeyedLexeme],
        known: Attributes,
        row: Cells,
        directions: Directions,
    ) -> list[int]:
        """Relate the words of one row, and return the numbers of the derived ones."""
        if len(bases) > 1:
            bases, known = _without_affixes(bases, known)
        sources = [None if _is_namesake(base, derived) else self._add(base) for base in bases]
        numbers = [self._add(word) for word in derived]
        for word, number in zip(derived, numbers, strict=True):
            found = [
                self._base_of(base, number) if at is None else at
                for base, at in zip(bases, sources, strict=True)
            ]
            if len(found) > 1 and self._is_compound(link, bases, word, known):
                self._compound(link, found, number, known)
                continue
            for base, at in zip(bases, found, strict=True):
                self._relate(at, number, known, row, directions.is_forward(row, base[0], word[0]))
        return numbers

    def _add(self, word: KeyedLexeme) -> int:
        return self._builder.word(*word) if self._is_forest else self._builder.mention(*word)

    def _base_of(self, base: KeyedLexeme, derived: int) -> int:
        if self._is_forest:
            return self._add(base)
        self._converted[base.lexeme.lemma] = None
        return self._builder.mention_of_namesake(base.lexeme, derived)

    def _is_compound(
        self, link: ColumnLink, bases: Sequence[KeyedLexeme], word: KeyedLexeme, known: Attributes
    ) -> bool:
        """Several bases are the sources of a compound, or else candidates for the one parent."""
        return (
            link.bond is Bond.COMPOUND
            or known.get(TYPE) == _COMPOUNDING
            or evidence.make_up([base.lexeme.lemma for base in bases], word.lexeme.lemma)
        )

    def _compound(
        self, link: ColumnLink, sources: list[int], derived: int, known: Attributes
    ) -> None:
        if link.bond is not Bond.COMPOUND:  # No head is named, so any source may be the parent.
            for source in dict.fromkeys(sources[:-1]):
                if source != sources[-1]:
                    self._builder.relate(source, derived, {**known, TYPE: _COMPOUNDING})
        self._builder.compound_of(sources, derived, known)

    def _relate(
        self, base: int, derived: int, known: Attributes, row: Cells, is_forward: bool | None
    ) -> None:
        if is_forward is None:
            self.undirected.append(_Undirected(base, derived, known, self._source.line))
            return
        if not is_forward:
            base, derived = derived, base
        compound = evidence.cell_at(row, self._compound_id)
        if compound or (self._compound_id is None and known.get(TYPE) == _COMPOUNDING):
            self._compounds.setdefault((derived, compound), ([], known))[0].append(base)
        if not compound:
            lexemes = self._builder.lexemes
            self.pairs.append((lexemes[base].lemma, lexemes[derived].lemma))
            self._builder.relate(base, derived, known, may_repeat=len(self._layout.links) > 1)


def _readings(
    link: ColumnLink, words: Mapping[WordColumn, list[KeyedLexeme]]
) -> list[list[KeyedLexeme]]:
    """A row's bases. Kin in the cell of a modifier, as in ``Reise|reisen``, are alternatives."""
    first, *others = (words[column] for column in link.bases)
    rest = [word for each in others for word in each]
    if len(first) > 1 and rest and evidence.are_kin(*(word.lemma for word, _ in first[:2])):
        return [[word, *rest] for word in first]
    return [first + rest]


def _is_namesake(base: KeyedLexeme, derived: Sequence[KeyedLexeme]) -> bool:
    """Whether an untagged base has the lemma of a tagged word derived from it: a conversion."""
    lemma, pos = base.lexeme[:2]
    return (
        pos in UNTAGGED
        and not base.key
        and any(word.lemma == lemma and word.pos not in UNTAGGED for word, _ in derived)
    )


def _without_affixes(
    bases: list[KeyedLexeme], known: Attributes
) -> tuple[list[KeyedLexeme], Attributes]:
    """In ``teach + -er``, the second piece is a suffix and no base."""
    words: list[KeyedLexeme] = []
    affixes: dict[str, tuple[str, ...]] = {}
    for at, base in enumerate(bases):
        text = plain_dashes(base.lexeme.lemma)
        if 0 < at < len(bases) - 1 and text.strip("-") in _LINKING_ELEMENTS:
            affixes["Interfix"] = (text.strip("-"),)
        elif text.startswith("-") != text.endswith("-"):
            affixes[SUFFIX if text.startswith("-") else PREFIX] = (text.strip("-"),)
        elif not text.startswith("-"):
            words.append(base)
    return (words, {**affixes, **known}) if words else (bases, known)
