"""What a word adds to its base."""

import unicodedata

from derigraph.model.columns import parse_attributes
from derigraph.model.network import PREFIX, SUFFIX


def affixes(base: str, word: str, relation: str) -> tuple[str, str]:
    """The prefix and the suffix: as column 8 gives them, or else from the two spellings."""
    if PREFIX in relation or SUFFIX in relation:
        given = parse_attributes(relation)
        if PREFIX in given or SUFFIX in given:
            prefix, suffix = (given.get(key, ("",))[0].strip("-") for key in (PREFIX, SUFFIX))
            return unicodedata.normalize("NFC", prefix), unicodedata.normalize("NFC", suffix)
    base, word = base.casefold(), word.casefold()
    # A window slides along the word, and grows whenever the base has it with one more letter.
    start, length, at, end, last = 0, 0, 0, 1, len(word)
    while end <= last:
        if word[at:end] in base:
            start, length = at, end - at
        else:
            at += 1
        end += 1
    return word[:start], word[start + length :]
