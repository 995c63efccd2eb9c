"""WN-LMF, the XML of EstWordNet and other wordnets.

A ``derivation`` joins two senses in no reliable direction. A ``pertainym`` leads from an adverb or
adjective to the word that it pertains to, which is its base only if the two look alike.
"""

import re
from collections import Counter
from typing import Final, NamedTuple
from xml.etree.ElementTree import Element

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.formats.parsing.format import Format, only_language
from derigraph.formats.parsing.formation import mark_conversion, relate_by_convention
from derigraph.formats.parsing.markup import clean, has_element, records
from derigraph.formats.parsing.tags import WORDNET
from derigraph.model.network import SourceLexeme

_SEMANTIC_LABELS: Final = {
    "agent", "body_part", "by_means_of", "destination", "event", "instrument", "location",
    "material", "property", "result", "state", "undergoer", "uses", "vehicle",
}  # fmt: skip
_TO_THE_BASE: Final = ("pertainym", "participle")


class _SenseLink(NamedTuple):
    kind: str
    sense: str
    target: str
    source: Source
    line: int | None


class _Wordnet:
    """The senses of all a resource's files, since a relation may point into another file."""

    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._senses: dict[str, SourceLexeme] = {}
        self._labels: dict[tuple[str, str], str] = {}
        self._links: dict[str, list[_SenseLink]] = {}
        self._lexicons: dict[str, Element] = {}
        self._language = ""

    def read(self, source: Source) -> None:
        for element in records(source, {"LexicalEntry"}, bare={"Lexicon", "LexiconExtension"}):
            if element.tag == "LexicalEntry":
                self._entry(source, element)
            else:
                self._language = element.get("language", "")
                self._lexicons.setdefault(self._language, element)

    def finish(self) -> None:
        builder = self._builder
        counts = Counter({language: len(links) for language, links in self._links.items()})
        language = only_language(builder.source, counts)
        about = self._lexicons.get(language, Element("Lexicon")).attrib
        builder.credit(
            lang=language, licence=about.get("license", ""), citation=about.get("citation", "")
        )
        # Links with a direction go first, and lend it to a derivation between the same words.
        for link in sorted(
            self._links.get(language, ()), key=lambda each: each.kind == "derivation"
        ):
            builder.source, link.source.line = link.source, link.line
            if link.kind == "derivation":
                self._add_derivation(link)
            else:
                self._add_pertainym(link)

    def _add_derivation(self, link: _SenseLink) -> None:
        builder = self._builder
        word = builder.word(self._senses[link.sense])
        if link.target not in self._senses:
            link.source.note(Check.DANGLING, f"the sense {excerpt(link.target)}")
            return
        other = builder.word(self._senses[link.target])
        label = attributes(SemanticLabel=self._labels.get((link.sense, link.target), ""))
        builder.associate(word, other, mark_conversion(builder, word, other, label))

    def _add_pertainym(self, link: _SenseLink) -> None:
        builder, derived = self._builder, self._senses[link.sense]
        if (base := self._senses.get(link.target)) is None:
            link.source.note(Check.DANGLING, f"the sense {excerpt(link.target)}")
        elif _share_a_stem(base.lemma, derived.lemma):
            pair = builder.word(base), builder.word(derived)
            known = mark_conversion(builder, *pair, attributes(Provenance=link.kind))
            # "Electric" pertains to "electricity", but is not derived from it.
            if len(derived.lemma) < len(base.lemma):
                builder.associate(*pair, known)
            else:
                relate_by_convention(builder, *pair, known, may_repeat=True)
        else:
            words = f"{excerpt(derived.lemma)} and {excerpt(base.lemma)}"
            link.source.note(
                Check.NOT_DERIVATION, f"the {link.kind} of {words}, which share no stem"
            )

    def _entry(self, source: Source, entry: Element) -> None:
        lemma = entry.find("Lemma")
        if lemma is None or not (form := clean(lemma.get("writtenForm"))):
            source.note(Check.INCOMPLETE, f"the entry {excerpt(entry.get('id', ''))}")
            return
        lexeme = WORDNET.lexeme(form, lemma.get("partOfSpeech", ""))
        for sense in entry.iterfind("Sense"):
            name = sense.get("id") or f"{source.path} {len(self._senses)}"
            self._senses[name] = lexeme
            for relation in sense.iterfind("SenseRelation"):
                kind, target = relation.get("relType", ""), relation.get("target", "")
                if kind == "derivation" or kind in _TO_THE_BASE:
                    link = _SenseLink(kind, name, target, source, source.line)
                    self._links.setdefault(self._language, []).append(link)
                elif (label := relation.get("dc:type", kind)) in _SEMANTIC_LABELS:
                    self._labels[name, target] = label
                else:
                    source.note(Check.NOT_DERIVATION, f"the relation {excerpt(kind)}")


def _share_a_stem(base: str, derived: str) -> bool:
    """True of *true* and *truly*, or *coast* and *bicoastal*; false of *tooth* and *dental*."""
    base, derived = base.casefold(), derived.casefold()
    if derived.count(" ") + derived.count("-") < base.count(" "):
        return False
    shorter = min(len(base), len(derived))
    stem = next((at for at in range(shorter) if base[at] != derived[at]), shorter)
    is_prefixed = len(base) > 3 and base[: max(4, len(base) - 2)] in derived
    return is_prefixed or (stem >= min(3, max(2, shorter - 1)) and 2 * stem >= shorter)


def _recognise(source: Source) -> bool:
    return has_element(source, "LexicalEntry") and bool(
        re.search(r"\swrittenForm\s*=", source.opening)
    )


def _lexicon(source: Source) -> str:
    tag = re.search(r"<Lexicon\s[^>]*", source.opening)
    return str(sorted(re.findall(r"""\s(id|language)=["']([^"']*)""", tag[0] if tag else "")))


FORMAT: Final = Format(
    "wn-lmf",
    _recognise,
    lambda source, builder: builder.carried(_Wordnet).read(source),
    part_of=_lexicon,
)
