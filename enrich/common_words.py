"""The common words of a language, from the frequencies of its forms: no names, no inflection."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from itertools import islice
from typing import Final

from rapidfuzz.distance import Prefix

from derigraph.enrich.dictionary import Dictionary, is_capitalised
from derigraph.enrich.lemma_counts import LemmaCounts
from derigraph.model.forest import NO_PARENT, Forest
from derigraph.model.pos import universal

_SURVEYED: Final = 100_000
"""Rarer forms are too often misspelt to be taken for lemmas by their endings."""
_SMALLEST_CLASS: Final = 20
_UNSHARED: Final = 0.1
"""A lemma that the resource lacks must owe this much of its frequency to forms of its own."""
_NOUN_ENDING: Final = re.compile("(?:[hk]eit|ung|schaft|ismus|tät|ion)$")
_ONLY_ON_NOUNS: Final = ("los", "slos", "voll", "haft", "lich", "reich")
_COMPASS: Final = ("Nord", "Süd", "Ost", "West")


def common_lemmas(
    dictionary: Dictionary, forms: Mapping[str, float], forest: Forest
) -> Iterator[str]:
    """The lemmas of the forms, the most frequent first, spelt as the resource spells them."""
    # A resource made from a corpus has stray forms and names, but few edges lead to those.
    bases = set(forest.parents)
    words = [
        (row.lemma, universal(row.pos))
        for at, row in enumerate(forest.rows)
        if at in bases or forest.parents[at] != NO_PARENT
    ]
    own = {lemma for lemma, _ in words}
    frequent = [form for form in islice(forms, _SURVEYED) if form.isalpha()]
    by_analogy = dict.fromkeys(_lemmas_by_analogy(dictionary, frequent, own))
    counts = LemmaCounts(dictionary, forms, words, by_analogy)
    nouns, heads = set[str](), set[str]()
    if dictionary.capitalises_nouns:
        nouns, heads = _german_nouns(dictionary, forms, counts.totals)

    def is_common(lemma: str) -> bool:
        form = dictionary.form(lemma)
        if dictionary.capitalises_nouns:
            is_name = is_capitalised(lemma) and lemma not in nouns
        else:
            is_name = is_capitalised(lemma) or all(
                map(is_capitalised, dictionary.lemmas(form) or [lemma])
            )
        if is_name or lemma in counts.inflected or form not in forms:
            return False
        is_attested = counts.unshared[lemma] >= _UNSHARED * counts.totals[lemma] or lemma in heads
        return lemma in own or (is_attested and len(form) > 2 and form.isalpha())

    return filter(is_common, sorted(counts.totals, key=lambda lemma: -counts.totals[lemma]))


def _lemmas_by_analogy(
    dictionary: Dictionary, forms: Collection[str], own: Collection[str]
) -> Iterator[str]:
    """Lemmas that the dictionary lacks or misreads, as it does French adverbs in *-ment*.

    Forms are classed by their ending and by what the dictionary makes of it. Where most of a
    class are lemmas of the resource, all are taken for lemmas.
    """
    classes: dict[tuple[str, str], list[str]] = {}
    for form in forms:
        if not (listed := dictionary.lemmas(form)):
            classes.setdefault((form[-4:], ""), []).append(form)
        elif form not in map(dictionary.form, listed):
            stem = max(0, Prefix.similarity(form, listed[0]) - 1)
            classes.setdefault((form[stem:], listed[0][stem:]), []).append(form)
    for members in (each for each in classes.values() if len(each) >= _SMALLEST_CLASS):
        if 2 * sum(form in own for form in members) > len(members):
            yield from members


def _german_nouns(
    dictionary: Dictionary, forms: Mapping[str, float], lemmas: Mapping[str, float]
) -> tuple[set[str], set[str]]:
    """The capitalised lemmas that are no names, and those of them that end several compounds.

    A name has no form but its genitive. Some nouns have none either, but they end compounds
    (*Milch*), are such compounds, have a noun's suffix, or take an adjective's (*respektlos*).
    """
    capitalised = {lemma for lemma in lemmas if lemma.isalpha() and lemma.istitle()}
    declined = {
        lemma
        for form, frequency in forms.items()
        for lemma in dictionary.lemmas(form)
        if lemma in capitalised
        and 1000 * frequency > lemmas[lemma]
        and form.removesuffix("s") != (own := lemma.casefold())
        and (len(form) > len(own) or form.isascii() != own.isascii())
    }

    def last_parts(lemma: str) -> Iterator[str]:
        for at in range(4, len(lemma) - 3):
            first, last = lemma[:at], lemma[at:].capitalize()
            if last in capitalised and not capitalised.isdisjoint((first, first.rstrip("ns"))):
                yield last

    def is_place(lemma: str) -> bool:
        return sum(side + lemma.lower() in capitalised for side in _COMPASS) > 1

    uses = Counter(last for lemma in capitalised for last in last_parts(lemma))
    undeclined = {noun for noun in uses.keys() - declined if uses[noun] > 2 and not is_place(noun)}
    others = (
        lemma
        for lemma in capitalised
        if _NOUN_ENDING.search(lemma)
        or any(lemma.lower() + suffix in lemmas for suffix in _ONLY_ON_NOUNS)
        or not undeclined.isdisjoint(last_parts(lemma))
    )
    nouns = declined.union(undeclined, others)
    return nouns, {noun for noun in nouns if uses[noun] > 2}
