"""Finding the words of a user's list in a loaded resource, by the one rule of identity."""

from collections.abc import Sequence
from typing import NamedTuple

from derigraph.execution import fetching
from derigraph.execution.runner import Runner
from derigraph.execution.selection import ChosenResources
from derigraph.model.errors import DerigraphError, examples
from derigraph.model.identity import Mention, WordIndex, loose_spelling, without_stress
from derigraph.query.language import names
from derigraph.query.language.attributes import Attribute, find_attribute


class FoundWords(NamedTuple):
    """The lexemes that each word of a list may mean."""

    keys: list[list[int]]
    """For each word: no key, one, or one for each homonym."""
    words: dict[int, Mention]
    """The lexeme of each key, as the resource spells and tags it."""
    notes: list[str]


def find_words(runner: Runner, listed: Sequence[Mention]) -> FoundWords:
    """Match a list of words. Another case serves only where the resource lacks the given one."""
    lemmas = _lemmas_spelt(runner, {loose_spelling(word.lemma) for word in listed})
    keys = sorted(lemmas)
    tags = single_values(runner, "pos", keys)
    genders = single_values(runner, "feats/Gender", keys) if any(w.gender for w in listed) else {}
    words = {
        key: Mention(lemmas[key], str(tags.get(key, "")), str(genders.get(key, ""))) for key in keys
    }
    index = WordIndex(words.values())
    found = [[keys[at] for at in _homonyms(index, word._replace(id=""))] for word in listed]
    return FoundWords(found, words, _notes(runner.graph.info.name, listed, found, words))


def single_values(runner: Runner, name: str, keys: Sequence[int]) -> dict[int, fetching.Value]:
    """Each lexeme's value of an attribute or a stored property. Those with none are left out."""
    values = fetching.values(runner, find_attribute(name) or _stored(name), keys)
    return {key: several[0] for key, several in values.items()}


def attribute_named(name: str, chosen: ChosenResources) -> Attribute:
    """The built-in or attached attribute with this name, or DerigraphError."""
    attribute = names.resolve(name)
    if attribute is None or not names.is_known(attribute, chosen.loaded):
        raise DerigraphError(names.unknown_attribute(name, chosen.loaded))
    return attribute


def _lemmas_spelt(runner: Runner, wanted: set[str]) -> dict[int, str]:
    """The lemmas, by key, that have one of these loose spellings."""
    everything = range(runner.graph.info.lexemes)
    statement = runner.graph.dialect().values(_stored("lemma"), everything)
    keys, lemmas = (column.to_pylist() for column in runner.columns(statement))
    # No lemma holds a line break, and one long text is respelt much faster than many short ones.
    spellings = loose_spelling("\n".join(lemmas)).split("\n")
    return {keys[at]: lemmas[at] for at, spelling in enumerate(spellings) if spelling in wanted}


def _stored(name: str) -> Attribute:
    return Attribute(name, name, column=name)


def _homonyms(index: WordIndex, word: Mention) -> list[int]:
    """With no tag, every homonym counts: an untagged lexeme is no better than a tagged one."""
    best = index.find(word, any_case=True)
    if word.pos or len(index.spelt(word.lemma)) == len(best):
        return best
    spellings = {index[at].lemma for at in best}
    return [at for at in index.fitting(word, any_case=True) if index[at].lemma in spellings]


def _notes(
    resource: str, listed: Sequence[Mention], found: list[list[int]], words: dict[int, Mention]
) -> list[str]:
    pairs = list(zip(listed, found, strict=True))
    respelt = [
        word.lemma
        for word, keys in pairs
        if keys and without_stress(words[keys[0]].lemma) != without_stress(word.lemma)
    ]
    groups = {
        "not in {}": [word.lemma for word, keys in pairs if not keys],
        "several lexemes in {}, with a row each": [w.lemma for w, k in pairs if len(k) > 1],
        "in {} only in another letter case": respelt,
    }
    return [
        f"{len(some):,} of the {len(listed):,} words {'is' if len(some) == 1 else 'are'} "
        f"{what.format(resource)}: {examples(some)}"
        for what, some in groups.items()
        if some
    ]
