"""Drawing a word list from a corpus in CoNLL-U."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Final, NamedTuple

from derigraph.formats.files.source import Source
from derigraph.model.network import NOTHING, SourceLexeme

FORMAT: Final = "conllu"
OPEN_CLASSES: Final = frozenset(("NOUN", "PROPN", "ADJ", "VERB", "ADV"))

_ID: Final = re.compile(r"\d+([-.]\d+)?")
_GENDER: Final = re.compile(r"(?:^|\|)Gender=([^|]+)")
_SEPARATED_PARTICLE: Final = "PTKVZ"
"""The German tag for the auf of er hört auf, which is part of the lemma aufhören."""


class _Token(NamedTuple):
    id: str
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: str
    deprel: str
    deps: str
    misc: str


def is_conllu(source: Source) -> bool:
    """Whether a file starts like a corpus. Ten-column resources start with an id such as 1.0."""
    if not source.is_decodable:
        return False
    row = next((line for line in source.first_lines if line.strip() and line[0] != "#"), "")
    cells = row.split("\t")
    is_first_token = re.fullmatch(r"1(-\d+)?", cells[0]) and len(cells) == len(_Token._fields)
    return source.path.name.lower().removesuffix(".gz").endswith(".conllu") or bool(
        is_first_token and re.fullmatch(r"\d+|_", cells[6]) and re.fullmatch(r"[A-Z_]+", cells[3])
    )


def corpus_words(sources: Iterable[Source]) -> list[SourceLexeme]:
    """The words of the open classes, each with its frequency, and a noun with its usual gender."""
    genders: dict[tuple[str, str], Counter[str]] = {}
    for source in sources:
        found = False
        for sentence in _sentences(source):
            for lemma, token in _lemmas(sentence):
                if not _is_content_word(token):
                    continue
                gender = _GENDER.search(token.feats) if token.upos in ("NOUN", "PROPN") else None
                genders.setdefault((lemma, token.upos), Counter())[gender[1] if gender else ""] += 1
                found = True
        if not found:
            hint = "Lemmatise and tag the corpus first: columns 3 and 4 must be filled."
            raise source.error("found no lemma of a noun, adjective, verb or adverb", hint)
    return [_lexeme(*word, genders[word]) for word in sorted(genders)]


def count_lemmas(sources: Iterable[Source]) -> Counter[tuple[str, str]]:
    """How often each lemma occurs with each tag. Punctuation is left out."""
    return Counter(
        (lemma, "" if token.upos == "_" else token.upos)
        for source in sources
        for sentence in _sentences(source)
        for lemma, token in _lemmas(sentence)
        if token.upos != "PUNCT" and token.lemma not in ("", "_")
    )


def _is_content_word(token: _Token) -> bool:
    is_foreign = "Foreign=Yes" in token.feats
    has_letter = any(map(str.isalpha, token.lemma.partition("|")[0]))
    return token.upos in OPEN_CLASSES and not is_foreign and has_letter


def _lexeme(lemma: str, pos: str, genders: Counter[str]) -> SourceLexeme:
    usual = max(sorted(filter(None, genders)), key=genders.__getitem__, default="")
    feats = {"Gender": usual} if usual else NOTHING
    return SourceLexeme(lemma, pos, feats, misc={"frequency": genders.total()})


def _sentences(source: Source) -> Iterator[list[_Token]]:
    sentence: list[_Token] = []
    for line in map(str.strip, source.all_lines()):
        if not line or line.startswith("#"):
            continue
        cells = [cell.strip() for cell in line.split("\t")]
        if len(cells) != len(_Token._fields) or not _ID.fullmatch(cells[0]):
            hint = "A token has its number and nine more columns, with tabs between them."
            raise source.error(f"this line of {len(cells)} columns is no token of CoNLL-U", hint)
        if cells[0] == "1":
            yield sentence
            sentence = []
        # A range of tokens and an empty node repeat what other lines say.
        if cells[0].isdigit():
            sentence.append(_Token(*cells))
    yield sentence


def _lemmas(sentence: list[_Token]) -> Iterator[tuple[str, _Token]]:
    """Each token with its lemma. A separated particle is joined to the lemma of its verb."""
    particles = {one.head: one.form.lower() for one in sentence if one.xpos == _SEPARATED_PARTICLE}
    for token in sentence:
        # Some lemmatisers give every lemma that they cannot rule out: Stufe|Stufen.
        lemma = token.lemma.partition("|")[0]
        particle = particles.get(token.id, "") if token.upos == "VERB" else ""
        if token.xpos != _SEPARATED_PARTICLE:
            yield (lemma if lemma.startswith(particle) else particle + lemma), token
