"""Parts of speech: the Universal tags, and the other spellings of them that files use."""

from functools import lru_cache
from typing import Final

UNIVERSAL_TAGS: Final = (
    "NOUN", "ADJ", "VERB", "ADV", "PROPN", "NUM", "PRON", "DET", "ADP",
    "AUX", "CCONJ", "SCONJ", "PART", "INTJ", "PUNCT", "SYM", "X",
)  # fmt: skip

SHORT_TAGS: Final = {"NOUN": "N", "ADJ": "A", "VERB": "V", "ADV": "D"}
"""The letters of DeriNet 1, which annotation files and the papers use too."""

# Only spellings that mean the same everywhere. J and R, which do not, are left to the readers.
_SPELLINGS: Final = {
    "NOUN": "N NC SUBST SUBSTANTIVE NOUNS",
    "ADJ": "A AC AJ ADJECTIVE ADJECTIVES",
    "VERB": "V VC VB VERBS",
    "ADV": "D DC AV ADVERB ADVERBS",
    "PROPN": "PROPERNOUN",
    "NUM": "NUMERAL",
    "PRON": "PRONOUN",
    "DET": "DETERMINER",
    "ADP": "PREP PREPOSITION POSTPOSITION ADPOSITION",
    "CCONJ": "CONJ CONJUNCTION",
    "PART": "PARTICLE",
    "INTJ": "INTERJECTION",
}
_UNIVERSAL: Final = {tag: tag for tag in UNIVERSAL_TAGS} | {
    spelling: tag for tag, spellings in _SPELLINGS.items() for spelling in spellings.split()
}


@lru_cache(maxsize=1024)
def universal(tag: str) -> str:
    """The Universal tag for ``N``, ``verb`` or ``Adj.``; a tag that is not known stays as it is."""
    tag = tag.strip()
    if tag == "_":
        return ""
    return _UNIVERSAL.get(tag.upper().replace(" ", "").rstrip("."), tag)


# A user's own table is read with these too. A resource's tags are not: they stay as published.
_OTHER_SPELLINGS: Final = {
    spelling: tag
    for tag, spellings in {
        "NOUN": """nn substantiv nomen nom substantif sustantivo substantivo sostantivo nome
            substantivum podstatnéjméno rzeczownik imenica сущ существительное""",
        "VERB": "vt vi vtr v.tr v.intr verbe verbo verbum sloveso czasownik glagol гл глаг глагол",
        "ADJ": """jj adjektiv adjectif adjetivo aggettivo agg adjektivum přídavnéjméno przymiotnik
            pridjev прил прилагательное""",
        "ADV": "rb adverbe adverbio advérbio avverbio avv příslovce przysłówek нар нареч наречие",
    }.items()
    for spelling in spellings.split()
}


@lru_cache(maxsize=1024)
def universal_in_any_language(tag: str) -> str:
    """Like ``universal``, and also for ``Substantiv``, ``verbe`` or Penn's ``JJ``."""
    return _OTHER_SPELLINGS.get(tag.lower().replace(" ", "").rstrip(".")) or universal(tag)


_GENDERS: Final = {
    spelling: gender
    for gender, spellings in {
        "Masc": "m masc masculine masculin maskulin maskulinum м",
        "Fem": "f fem feminine féminin feminin femininum ж",
        "Neut": "n nt neut neuter neutrum ср",
        "Com": "c com common",
    }.items()
    for spelling in spellings.split()
}


def universal_gender(gender: str) -> str:
    """``Fem`` for ``f`` or ``feminine``; a gender that is not known stays as it is."""
    return _GENDERS.get(gender.lower().rstrip("."), gender)
