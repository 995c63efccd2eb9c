"""Famorpho-FR: French families, in XML."""

from typing import Final

from derigraph.formats.checks import Check
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import Format
from derigraph.formats.parsing.markup import has_element, records
from derigraph.formats.readers.morphonette import lexeme


def _read(source: Source, builder: Builder) -> None:
    for family in records(source, {"family"}):
        words = [lexeme(entry) for entry in family.iter("entry")]
        if not all(word.lemma for word in words):
            source.note(Check.INCOMPLETE, "an entry with no written_form")
        builder.family([builder.word(word) for word in words if word.lemma])


FORMAT: Final = Format(
    "famorpho",
    lambda source: has_element(source, "family") and has_element(source, "written_form"),
    _read,
)
