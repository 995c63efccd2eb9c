"""The tags of a user's list of words, in Universal tags. A column is read as a whole.

>>> read_tags(["n", "a", "r"])["a"], read_tags(["n", "j", "a"])["a"]
(('ADJ',), ('DET', 'PRON'))

A resource keeps the tags that ``pos`` gives it when it is loaded; nothing here is stored.
"""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from typing import Final, NamedTuple

from derigraph.model.errors import DerigraphError
from derigraph.model.pos import UNIVERSAL_TAGS, universal_in_any_language

Meaning = tuple[str, ...]
"""The Universal tags that a tag may stand for, the likeliest first."""


class TagSet(NamedTuple):
    """Tags as their makers write them."""

    table: str
    """``EXPRESSION=TAG``, with commas between several tags."""
    any_case: bool = True
    """Whether it is also met in the other letter case."""


TAG_SETS: Final = {
    "letters": TagSet("[Nn]=NOUN [Aa]=ADJ [Vv]=VERB [Dd]=ADV"),
    "penn": TagSet(
        r"""NNS?=NOUN NN?PS?=PROPN JJ[RS]?=ADJ RB[RS]?|WRB=ADV V[BHV][DGNPZ]?=VERB,AUX MD=AUX,VERB
        IN=ADP,SCONJ CC=CCONJ CD=NUM [PW]?DT=DET,PRON (PRP|PP|WP)\$?|EX=PRON,DET RP=ADP,PART,ADV
        TO|POS=PART,ADP UH=INTJ FW|LS=X [^\w\s]+|-[LR]RB-|HYPH|SENT=PUNCT"""
    ),
    "penn-initials": TagSet("N=NOUN J=ADJ V=VERB R=ADV"),
    "claws": TagSet(
        """NN[012]=NOUN NP[012]?=PROPN AJ[0CS]=ADJ AV[0PQ]=ADV V[BDHV][0BDGINZ]=VERB,AUX
        VM0?=AUX,VERB PR[FP]=ADP CJC=CCONJ CJ[ST]=SCONJ CRD=NUM ORD=ADJ,NUM AT0|DT[0Q]|DPS=DET,PRON
        PN[IPQX]|EX0=PRON TO0|XX0|POS=PART,ADV ITJ=INTJ UNC|ZZ0=X PU[LNQR]=PUNCT"""
    ),
    "stts": TagSet(
        r"""NN=NOUN NE=PROPN ADJ[AD]=ADJ VV(FIN|IMP|INF|IZU|PP)=VERB
        V[AM](FIN|IMP|INF|PP)=VERB,AUX AP(PR|PRART|PO|ZR)=ADP ART=DET CARD=NUM KON=CCONJ
        KOU[IS]=SCONJ KOKOM=CCONJ,ADP P(D|I|ID|POS|REL|W)AT=DET,PRON P(D|I|POS|REL|W)S|PPER|PRF=PRON
        P(RO|W)?AV=ADV PTK(ZU|NEG|VZ|ANT|A)=PART ITJ=INTJ FM|XY=X TRUNC=SYM \$[.,(]=PUNCT"""
    ),
    "coca": TagSet(
        """n=NOUN,PROPN j=ADJ v=VERB,AUX r=ADV a=DET,PRON d=DET,PRON c=CCONJ,SCONJ e=PRON i=ADP
        m=NUM p=PRON t=PART u=INTJ"""
    ),
    "wordnet": TagSet("n=NOUN a|s=ADJ v=VERB r=ADV"),
    "lexique": TagSet(
        """VER=VERB ADJ:num=NUM,ADJ ADJ:(dem|ind|int|pos)=DET,ADJ ART:(def|ind)=DET PRO:...=PRON
        PRE=ADP CON=CCONJ,SCONJ ONO=INTJ LIA=PART"""
    ),
    "prague": TagSet(
        "N=NOUN A=ADJ V=VERB D=ADV C=NUM P=PRON,DET R=ADP J=CCONJ,SCONJ T=PART I=INTJ Z=PUNCT",
        any_case=False,
    ),
    "multext": TagSet(
        "N=NOUN A=ADJ V=VERB R=ADV M=NUM P=PRON,DET S=ADP C=CCONJ,SCONJ Q=PART I=INTJ Y=X Z=PUNCT",
        any_case=False,
    ),
    "mystem": TagSet(
        "s=NOUN a=ADJ v=VERB anum=ADJ,NUM apro=DET,PRON spro=PRON advpro=ADV pr=ADP s.PROP=PROPN"
    ),
}

# Those that ``pos`` lacks, without spaces and accents.
_NAMES: Final = {
    name: tag
    for tag, names in {
        "NOUN": """hauptwort dingwort nomcommun nombre sust sost podstjm rzecz zelfstandignaamwoord
            znw substantief substantiivi имясуществительное""",
        "VERB": "zeitwort tatigkeitswort werkwoord ww verbi czas",
        "ADJ": """eigenschaftswort adjectivo pridjm przym bijvoeglijknaamwoord bnw adjectief
            adjektiivi имяприлагательное""",
        "ADV": "umstandswort adverbium prisl przysł prilog bijwoord bw adverbi",
        "PROPN": "eigenname nompropre nombrepropio nomeproprio vlastnijmeno eigennaam erisnimi",
        "NUM": """numerale zahlwort cislovka liczebnik broj telwoord numeraali числ
            числительное""",
        "PRON": """pronomen pronom pronombre pronome zajmeno zaimek zamjenica voornaamwoord
            pronomini мест местоимение""",
        "DET": "article artikel determinant articulo determinante articolo artigo lidwoord",
        "ADP": """praposition preposicion preposizione preposicao predlozka przyimek prijedlog
            voorzetsel prepositio postpositio предлог""",
        "CCONJ": """konjunktion conjonction conjuncion congiunzione conjuncao spojka spojnik veznik
            voegwoord konjunktio союз""",
        "PART": "partikel particule particula particella castice partykuła cestica частица",
        "INTJ": """interj interjektion interjeccion interiezione interjeicao citoslovce wykrzyknik
            uzvik tussenwerpsel interjektio межд междометие""",
    }.items()
    for name in names.split()
}


def read_tags(tags: Iterable[str], flag: str | None = None) -> dict[str, Meaning]:
    """What a column's tags mean. One that is unknown, or on which tag sets clash, is left out.

    ``flag`` names a tag set, single tags or both: ``coca,zz=ADJ``.
    """
    sets, given = _parse_flag(flag)
    column = set(tags)
    known = {tag: (name,) for tag in column if (name := _named(tag))} | given
    codes = column - known.keys() - {""}

    def fit(name: str) -> tuple[int, int, int]:
        # A list of words has nouns and adjectives, so in n, v, a the last is no article.
        own = tag_meanings(codes, name)
        classes = {meaning[0] for meaning in (*own.values(), *known.values())}
        as_written = sum(bool(_meaning(code, name, exact=True)) for code in own)
        return len(own), len(classes & {"NOUN", "ADJ"}), as_written

    fits = {name: fit(name) for name in sets}
    best = [name for name in sets if fits[name] == max(fits.values())]
    for code in codes:
        meanings = [m for name in best if (m := _meaning(code, name))]
        meanings = meanings or [m for name in sets if (m := _meaning(code, name))]
        if len({meaning[0] for meaning in meanings}) == 1:
            known[code] = meanings[0]
    return known


def tag_meanings(tags: Collection[str], tag_set: str) -> dict[str, Meaning]:
    """The meanings of those tags that one set has."""
    return {tag: meaning for tag in tags if (meaning := _meaning(tag, tag_set))}


def _meaning(tag: str, tag_set: str, *, exact: bool = False) -> Meaning:
    table, any_case = TAG_SETS[tag_set]
    for expression, meaning in _entries(table, any_case=any_case and not exact).items():
        if expression.fullmatch(tag):
            return meaning
    return ()


@lru_cache
def _entries(table: str, *, any_case: bool) -> Mapping[re.Pattern[str], Meaning]:
    pairs = (entry.split("=") for entry in table.split())
    flags = re.IGNORECASE if any_case else 0
    return {re.compile(tag, flags): tuple(meaning.split(",")) for tag, meaning in pairs}


def _named(tag: str) -> str | None:
    """The Universal tag for one that means the same in any column; no letter but X does."""
    if len(tag) == 1 and tag not in "Xx":
        return None
    if (name := universal_in_any_language(tag)) in UNIVERSAL_TAGS:
        return name
    return _NAMES.get("".join(filter(str.isalpha, unicodedata.normalize("NFD", tag.lower()))))


def _parse_flag(flag: str | None) -> tuple[list[str], dict[str, Meaning]]:
    sets, given = [], {}
    for item in filter(None, map(str.strip, (flag or "").split(","))):
        tag, _, name = map(str.strip, item.rpartition("="))
        if not tag and name.lower() in TAG_SETS:
            sets.append(name.lower())
        elif tag and (meaning := universal_in_any_language(name)) in UNIVERSAL_TAGS:
            given[tag] = (meaning,)
        else:
            raise DerigraphError(
                f"cannot read {item!r} in --tags\nGive a Universal tag for one of yours, as in "
                f"--tags j=ADJ,r=ADV; or name a tag set: {', '.join(TAG_SETS)}."
            )
    return sets or list(TAG_SETS), dict(given)
