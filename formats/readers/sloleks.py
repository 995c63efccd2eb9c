"""Sloleks: Slovene entries in LMF, each with its derivatives as related forms."""

from typing import Final
from xml.etree.ElementTree import Element

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import ORIGINAL_ID, Builder
from derigraph.formats.parsing.format import Format
from derigraph.formats.parsing.markup import clean, has_element, records
from derigraph.formats.parsing.tags import Tagset
from derigraph.model.network import SourceLexeme

_TAGS: Final = Tagset(
    samostalnik="NOUN", glagol="VERB", pridevnik="ADJ", prislov="ADV", zaimek="PRON",
    števnik="NUM", predlog="ADP", veznik="CCONJ", členek="PART", medmet="INTJ",
    okrajšava="X Abbr=Yes", neuvrščeno="X",
)  # fmt: skip
_FEATURES: Final = {
    ("spol", "moški"): ("Gender", "Masc"),
    ("spol", "ženski"): ("Gender", "Fem"),
    ("spol", "srednji"): ("Gender", "Neut"),
    ("vid", "dovršni"): ("Aspect", "Perf"),
    ("vid", "nedovršni"): ("Aspect", "Imp"),
    ("vrsta", "svojilni"): ("Poss", "Yes"),
    ("vrsta", "deležniški"): ("VerbForm", "Part"),
    ("vrsta", "lastno_ime"): ("NounType", "Prop"),
}


def _read(source: Source, builder: Builder) -> None:
    words: dict[str, int] = {}
    related: list[tuple[int, dict[str, str], int | None]] = []
    for entry in records(source, {"LexicalEntry"}):
        name, stated = entry.get("id", ""), _features(entry) | _features(entry.find("Lemma"))
        if not stated.get("zapis_oblike"):
            source.note(Check.INCOMPLETE, f"the entry {excerpt(name)}")
            continue
        words[name] = word = builder.entry(_lexeme(stated["zapis_oblike"], stated, name), name)
        related += [(word, _features(form), source.line) for form in entry.iterfind("RelatedForm")]
    for base, stated, source.line in related:
        name = stated.get("idref", "")
        if name and name in words:
            builder.relate(base, words[name])
        elif stated.get("lema"):
            builder.relate(base, builder.word(_lexeme(stated["lema"], stated, name), name))
        else:
            source.note(Check.DANGLING, f"the entry {excerpt(name)}")


def _features(element: Element | None) -> dict[str, str]:
    found = [] if element is None else element.findall("feat")
    return {clean(each.get("att")): clean(each.get("val")) for each in found}


def _lexeme(lemma: str, stated: dict[str, str], name: str) -> SourceLexeme:
    lexeme = _TAGS.lexeme(lemma, stated.get("besedna_vrsta", ""), **{ORIGINAL_ID: name})
    feats = dict(_FEATURES[pair] for pair in stated.items() if pair in _FEATURES)
    return lexeme._replace(feats={**lexeme.feats, **feats})


FORMAT: Final = Format(
    "sloleks",
    lambda source: has_element(source, "LexicalEntry") and "zapis_oblike" in source.opening,
    _read,
)
