"""Etymological WordNet: ``ces: word``, a relation, ``ces: word``; one language at a time."""

import re
import unicodedata
from collections import Counter
from typing import Final

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import FixedColumns, Format, only_language
from derigraph.formats.parsing.formation import by_hyphens, hyphenated_affix, is_affix
from derigraph.model.network import PREFIX, SUFFIX, Attributes, SourceLexeme

_FROM: Final = "rel:is_derived_from"
_TO: Final = "rel:has_derived_form"
_CODE: Final = re.compile(r"[a-z]{2,3}|p_[a-z]+")
_COLUMNS: Final = FixedColumns(
    "a word, a relation such as rel:is_derived_from, and a word",
    lambda row: len(row) == 3 and row[1].startswith("rel:") and row[0] and row[2],
)


def _read(source: Source, builder: Builder) -> None:
    # The first pass only counts, so that memory follows the one language that is kept.
    counts = Counter(_split(row[0])[0] for row in _COLUMNS.rows(source) if row[1] in (_FROM, _TO))
    language = only_language(source, counts)
    builder.credit(lang=language)
    pairs: dict[tuple[int, int], None] = {}
    affixes: dict[int, Attributes] = {}
    for row in _COLUMNS.rows(source, again=True):
        (one_language, one), (other_language, other) = _split(row[0]), _split(row[2])
        if one_language != language:
            continue
        if row[1] not in (_FROM, _TO):
            source.note(Check.NOT_DERIVATION, row[1])
        elif other_language != language:
            source.note(Check.NOT_DERIVATION, f"a word of another language, {other_language}")
        else:
            base, derived = (one, other) if row[1] == _TO else (other, one)
            words = [builder.word(SourceLexeme(each)) for each in (base, derived) if _is_word(each)]
            if len(words) == 2:
                builder.relate(words[0], words[1], may_repeat=True)
                pairs[words[0], words[1]] = None
                continue
            odd = derived if _is_word(base) else base
            source.note(Check.NOT_DERIVATION, f"{excerpt(odd)} is an affix, or not only letters")
            if words and is_affix(base):
                affixes[words[0]] = {**affixes.get(words[0], {}), **_outer_affix(base, derived)}
    for base_word, word in pairs:
        if affixes.get(word) and base_word != word:
            builder.relate(base_word, word, affixes[word], may_repeat=True)


def _is_word(entry: str) -> bool:
    """As in Universal Derivations, an entry with punctuation, a space or a digit is not."""
    return entry.isalpha() or (
        bool(entry) and all(unicodedata.category(sign)[0] in "LMC" for sign in entry)
    )


def _outer_affix(affix: str, word: str) -> Attributes:
    """An affix that the file names as a word's base, if the word begins or ends with it."""
    known, text = hyphenated_affix(affix), by_hyphens(affix).text
    fits = (SUFFIX in known and word.endswith(text)) or (PREFIX in known and word.startswith(text))
    return known if fits else {}


def _split(cell: str) -> tuple[str, str]:
    language, colon, word = cell.partition(": ")
    return (language, word.strip()) if colon and _CODE.fullmatch(language) else ("", cell)


FORMAT: Final = Format("etymwordnet", _COLUMNS.recognise, _read)
