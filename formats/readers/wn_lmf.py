"""WN-LMF, the XML of EstWordNet and other wordnets: derivations join senses, undirected."""

import re
from collections import Counter
from typing import Final, NamedTuple
from xml.etree.ElementTree import Element

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.formats.parsing.format import Format, only_language
from derigraph.formats.parsing.markup import clean, has_element, records
from derigraph.formats.parsing.tags import WORDNET
from derigraph.model.network import SourceLexeme

_SEMANTIC_LABELS: Final = {
    "agent", "body_part", "by_means_of", "destination", "event", "instrument", "location",
    "material", "property", "result", "state", "undergoer", "uses", "vehicle",
}  # fmt: skip


class _Link(NamedTuple):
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
        self._links: dict[str, list[_Link]] = {}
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
        for sense, target, source, line in self._links.get(language, ()):
            builder.source, source.line = source, line
            word = builder.word(self._senses[sense])
            if target in self._senses:
                label = attributes(SemanticLabel=self._labels.get((sense, target), ""))
                builder.associate(word, builder.word(self._senses[target]), label)
            else:
                builder.source.note(Check.DANGLING, f"the sense {excerpt(target)}")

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
                kind, target = relation.get("relType"), relation.get("target", "")
                if kind == "derivation":
                    link = _Link(name, target, source, source.line)
                    self._links.setdefault(self._language, []).append(link)
                elif (label := relation.get("dc:type", kind or "")) in _SEMANTIC_LABELS:
                    self._labels[name, target] = label
                else:
                    source.note(Check.NOT_DERIVATION, f"the relation {excerpt(kind or '')}")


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
