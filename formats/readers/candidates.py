"""Annotation JSON as a resource: every word and relation, whether it is kept or rejected."""

import re
from typing import Final

from derigraph.formats.annotations import parse_annotations
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import Format
from derigraph.model.network import NOTHING, SourceLexeme


def _recognise(source: Source) -> bool:
    text = source.opening
    return bool(re.match(r"\s*(\[\s*)?\{", text) and re.search(r'"(nodes|edges)"\s*:', text))


def _read(source: Source, builder: Builder) -> None:
    for family in parse_annotations(source.document(), source.path).families:
        words = [
            builder.word(
                SourceLexeme(
                    word.lemma, word.pos, {"Gender": word.gender} if word.gender else NOTHING
                ),
                str(word.homonym or ""),
            )
            for word in family.words
        ]
        for edge in family.decisions:
            builder.relate(words[edge.base], words[edge.derived])


FORMAT: Final = Format("annotations", _recognise, _read)
