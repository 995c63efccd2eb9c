"""Démonette 1.2: relations between a source word and a target word, in XML."""

from typing import Final
from xml.etree.ElementTree import Element

from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.formats.parsing.format import Format
from derigraph.formats.parsing.markup import has_element, records, text_of
from derigraph.formats.parsing.segmentation import PREFIX, ROOT, SUFFIX, Morpheme, locate_morphs
from derigraph.formats.parsing.tags import MULTEXT
from derigraph.model.network import Attributes, SourceLexeme

PARADIGM_WITH: Final = "paradigm_with"
"""The key in a lexeme's ``misc`` for its indirect relatives, as ``lemma#POS``."""


class Paradigms:
    """Indirect relations: words of one paradigm, neither of which comes from the other."""

    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._relatives: dict[int, dict[str, None]] = {}

    def add(self, one: int, other: int) -> None:
        """Record the relation on both words."""
        for word, relative in ((one, other), (other, one)):
            lemma, pos, *_ = self._builder.lexemes[relative]
            self._relatives.setdefault(word, {})[f"{lemma}#{pos}"] = None

    def finish(self) -> None:
        """Store each word's relatives."""
        for word, names in self._relatives.items():
            self._builder.enrich(word, SourceLexeme("", misc={PARADIGM_WITH: list(names)}))


def _read(source: Source, builder: Builder) -> None:
    for record in records(source, {"morphologicalRelation"}):
        if not (pair := builder.pair(_lexeme(record, "source"), _lexeme(record, "target"))):
            continue
        match text_of(record, "relationType/direction"):
            case "descendant":
                builder.relate(*pair, _attributes(record, "target"), may_repeat=True)
            case "ascendant":
                builder.relate(*pair[::-1], _attributes(record, "source"), may_repeat=True)
            case "indirect":
                builder.carried(Paradigms).add(*pair)
            case _:
                builder.associate(*pair, attributes(Complexity=_complexity(record)))


def _construction(record: Element, side: str) -> list[str]:
    parts = ("Process", "Exponent", "Theme")
    return [text_of(record, f"{side}FormConstruction/constructional{part}") for part in parts]


def _lexeme(record: Element, side: str) -> SourceLexeme:
    lemma, tag, meaning = (
        text_of(record, f"{side}Word/{part}")
        for part in ("writtenForm", "morphoSyntacticTag", "morphoSemanticType")
    )
    lexeme = MULTEXT.lexeme(lemma, tag, **({"semantic_type": meaning} if meaning else {}))
    process, affix, theme = _construction(record, side)
    stem = Morpheme(theme, ROOT)
    analyses = {"suf": [stem, Morpheme(affix, SUFFIX)], "pre": [Morpheme(affix, PREFIX), stem]}
    return lexeme._replace(morphs=locate_morphs(lemma, analyses.get(process[:3], [stem])))


def _complexity(record: Element) -> str:
    return text_of(record, "relationType/complexity")


def _attributes(record: Element, derived: str) -> Attributes:
    process, affix, _ = _construction(record, derived)
    return attributes(
        Type="Conversion" if process == "conv" else "",
        Process=process,
        Prefix=affix if process.startswith("pre") else "",
        Suffix=affix if process.startswith("suf") else "",
        SemanticLabel=text_of(record, f"{derived}Word/morphoSemanticType").lstrip("@"),
        Complexity=_complexity(record),
    )


FORMAT: Final = Format(
    "demonette", lambda source: has_element(source, "morphologicalRelation"), _read
)
