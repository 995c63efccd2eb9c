"""Etymological WordNet: ``ces: word``, a relation, ``ces: word``; one language at a time."""

import re
from collections import Counter
from typing import Final

from derigraph.formats.checks import Check
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import FixedColumns, Format, only_language
from derigraph.model.network import SourceLexeme

_FROM: Final = "rel:is_derived_from"
_TO: Final = "rel:has_derived_form"
_CODE: Final = re.compile(r"[a-z]{2,3}|p_[a-z]+")
_LAYOUT: Final = FixedColumns(
    "a word, a relation such as rel:is_derived_from, and a word",
    lambda row: len(row) == 3 and row[1].startswith("rel:") and row[0] and row[2],
)


def _read(source: Source, builder: Builder) -> None:
    # The first pass only counts, so that memory follows the one language that is kept.
    counts = Counter(_split(row[0])[0] for row in _LAYOUT.rows(source) if row[1] in (_FROM, _TO))
    language = only_language(source, counts)
    builder.credit(lang=language)
    for row in _LAYOUT.rows(source, again=True):
        (one_language, one), (other_language, other) = _split(row[0]), _split(row[2])
        if one_language != language:
            continue
        if row[1] not in (_FROM, _TO):
            source.note(Check.NOT_DERIVATION, row[1])
        elif other_language != language:
            source.note(Check.NOT_DERIVATION, f"a word of another language, {other_language}")
        else:
            base, derived = (one, other) if row[1] == _TO else (other, one)
            words = builder.word(SourceLexeme(base)), builder.word(SourceLexeme(derived))
            builder.relate(*words, may_repeat=True)


def _split(cell: str) -> tuple[str, str]:
    language, colon, word = cell.partition(": ")
    return (language, word.strip()) if colon and _CODE.fullmatch(language) else ("", cell)


FORMAT: Final = Format("etymwordnet", _LAYOUT.recognise, _read)
