"""Morphonette: filaments, each a French word, its parent, and the series that it stands in."""

from typing import Final
from xml.etree.ElementTree import Element

from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import Format
from derigraph.formats.parsing.formation import relate_by_convention
from derigraph.formats.parsing.markup import has_element, records, text_of
from derigraph.formats.parsing.tags import MULTEXT
from derigraph.model.network import NOTHING, SourceLexeme


def lexeme(word: Element | None) -> SourceLexeme:
    """The word in an element with a ``written_form`` and a ``cat``."""
    if word is None:
        return SourceLexeme("")
    return MULTEXT.lexeme(text_of(word, "written_form"), text_of(word, "cat"))


def _read(source: Source, builder: Builder) -> None:
    for filament in records(source, {"filament"}):
        if pair := builder.pair(lexeme(filament.find("parent")), lexeme(filament.find("entry"))):
            series = tuple(filter(None, (lexeme(each).lemma for each in filament.iter("member"))))
            relate_by_convention(builder, *pair, {"Series": series} if series else NOTHING)


FORMAT: Final = Format("morphonette", lambda source: has_element(source, "filament"), _read)
