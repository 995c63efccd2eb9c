"""From Wiktionary's entries to a network. An entry names other words by their spelling alone."""

from collections import Counter
from collections.abc import Sequence
from typing import Final, NamedTuple

from derigraph.formats.files.languages import without_reading_aids
from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.formats.parsing.etymology import Etymology, EtymologyPart
from derigraph.formats.parsing.formation import is_affix, mark_conversion
from derigraph.formats.parsing.tags import Tagset
from derigraph.model.network import PREFIX, SUFFIX, Attributes, SourceLexeme
from derigraph.output.progress import notify

TAGS: Final = Tagset(
    name="PROPN", postp="ADP", circumpos="ADP", article="DET", contraction="X", abbrev="X",
    unknown="X", classifier="NOUN", counter="NOUN", adj_noun="ADJ", adj_verb="ADJ",
    adnominal="ADJ", converb="VERB", preverb="PART", **{"proper-noun": "PROPN"},
)  # fmt: skip

_MOST_HOMONYMS: Final = 8
"""Of the entries with one spelling, this many become candidates."""
_NOUNS: Final = ("NOUN", "PROPN")
_FROM_A_LIST: Final = attributes(Provenance="derived terms")


class WiktionaryEntry(NamedTuple):
    """What an entry that is a lexeme says about word formation."""

    lexeme: SourceLexeme
    etymology_number: str
    headwords: Sequence[str]
    """Its spellings with marks of stress or length."""
    etymologies: Sequence[Etymology]
    defined_from: Sequence[tuple[str, str]]
    """The bases that its senses name ("diminutive of ..."), each with the semantic label."""
    derived: Sequence[tuple[str, str]]
    """Its derived terms, each with its part of speech if the list gives one."""


class Wiktionary:
    """One language's entries, of all a resource's files. They are linked once all are known."""

    def __init__(self, builder: Builder) -> None:
        self.language = ""
        self.left_out: Counter[str] = Counter()
        self._builder = builder
        self._by_spelling: dict[str, list[int]] = {}
        self._lemma_of_form: dict[str, str] = {}
        self._linking: list[tuple[int, WiktionaryEntry]] = []
        self._stated: set[tuple[int, int]] = set()
        self._without_entry: set[int] = set()

    def add(self, entry: WiktionaryEntry) -> None:
        """Add a lexeme. Each etymology of a spelling is a lexeme of its own."""
        word = self._builder.word(entry.lexeme, entry.etymology_number)
        for spelling in (entry.lexeme.lemma, *entry.headwords):
            alike = self._by_spelling.setdefault(spelling, [])
            if word not in alike and len(alike) < _MOST_HOMONYMS:
                alike.append(word)
        if entry.etymologies or entry.defined_from or entry.derived:
            self._linking.append((word, entry))

    def add_inflected(self, form: str, lemma: str) -> None:
        """Record a form that is no lexeme. Where it is named as a base, its lemma is meant."""
        self.left_out["inflected forms"] += 1
        self._lemma_of_form.setdefault(form, lemma)

    def finish(self) -> None:
        """Link the words: by their own entries, and the rest by the lists of derived terms."""
        for word, entry in self._linking:
            for etymology in entry.etymologies:
                self._link_etymology(word, etymology)
            for spelling, label in entry.defined_from:
                known = attributes(SemanticLabel=label, Provenance="definition")
                for base in self._bases(EtymologyPart(spelling, ""), word):
                    self._state(base, word, known)
        explained = {derived for _, derived in self._stated}
        for word, entry in self._linking:
            for spelling, tag in entry.derived:
                self._link_listed(word, spelling, tag, explained)
        self._report()

    def _link_etymology(self, word: int, etymology: Etymology) -> None:
        lexemes, known = self._builder.lexemes, etymology.relation(self._plain)
        found = [bases for part in etymology.bases if (bases := self._bases(part, word))]
        # A prefix or a modifier leaves the part of speech as it is.
        tags = ("", *(_NOUNS if lexemes[word].pos in _NOUNS else [lexemes[word].pos]))
        alike = [[at for at in bases if lexemes[at].pos in tags] for bases in found]
        if len(found) > 1:
            sources = [bases[0] for bases in found]
            head = max(range(len(found)), key=lambda at: (bool(alike[at]), at))
            sources[head] = (alike[head] or found[head])[0]
            self._state(sources[head], word, known)
            self._builder.compound(sources, word, known)
        elif found:
            only_prefixed = PREFIX in known and SUFFIX not in known
            for base in alike[0] if only_prefixed and alike[0] else found[0]:
                self._state(base, word, known)

    def _link_listed(self, base: int, spelling: str, tag: str, explained: set[int]) -> None:
        plain = self._plain(spelling)
        if " " in spelling or is_affix(spelling):
            self.left_out["derived terms that are phrases or affixes"] += 1
        elif plain in self._lemma_of_form and not self._entries(spelling):
            self.left_out["derived terms that are inflected forms"] += 1
        else:
            for word in self._words(spelling, tag, base):
                has_another_base = word in explained or (word, base) in self._stated
                if has_another_base and (base, word) not in self._stated:
                    self.left_out["derived terms whose own entry gives another base"] += 1
                else:
                    self._relate(base, word, _FROM_A_LIST)

    def _state(self, base: int, word: int, known: Attributes) -> None:
        """Add a relation that the word's own entry gives."""
        self._stated.add((base, word))
        self._relate(base, word, known)

    def _relate(self, base: int, word: int, known: Attributes) -> None:
        known = mark_conversion(self._builder, base, word, known)
        self._builder.relate(base, word, known, may_repeat=True)

    def _bases(self, part: EtymologyPart, derived: int) -> list[int]:
        spelling = part.text
        if not self._entries(spelling):
            spelling = self._lemma_of_form.get(self._plain(spelling)) or spelling
        return self._words(spelling, part.pos, derived)

    def _words(self, spelling: str, tag: str, other_than: int) -> list[int]:
        """The entries that a spelling may mean; or a new word, if it has none."""
        pos = TAGS.lexeme("", tag).pos if tag in TAGS else ""
        if entries := self._entries(spelling):
            others = [word for word in entries if word != other_than]
            return [word for word in others if self._builder.lexemes[word].pos == pos] or others
        if not (lemma := self._plain(spelling)):
            return []
        word = self._builder.mention(SourceLexeme(lemma, pos))
        self._without_entry.add(word)
        return [word]

    def _entries(self, spelling: str) -> list[int]:
        return self._by_spelling.get(spelling) or self._by_spelling.get(self._plain(spelling), [])

    def _plain(self, spelling: str) -> str:
        return without_reading_aids(spelling, self.language)

    def _report(self) -> None:
        told = [f"{kind}: {count:,}" for kind, count in self.left_out.items()]
        if told:
            notify(f"Left out of Wiktionary's entries: {'; '.join(told)}.")
        if self._without_entry:
            notify(
                f"Words that are named but have no entry: {len(self._without_entry):,}. "
                "They are kept, with a part of speech only where a list or template gives one."
            )
