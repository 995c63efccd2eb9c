"""What ``pos``, ``id`` and ``parent`` meant in DeriSearch 1, which ran on DeriNet 1.

Its tags are N, A, V and D, then C for a compound and U for an unmotivated word::

    [pos=="NC"]     n.word_class = 1 AND <a compound> AND NOT <unmotivated>
    [pos="N"]       n.word_class = 1, since = searches within the tag
"""

from collections.abc import Callable
from typing import Final

from derigraph.model.pos import SHORT_TAGS
from derigraph.model.schema import ResourceInfo, fact
from derigraph.query.language.attributes import find_attribute
from derigraph.query.language.values import TextTest, ValueTest, accepts
from derigraph.query.plan.conditions import Condition, HasFact, all_of, any_of, negate, tags_where

ORIGINAL_ID: Final = find_attribute("misc/original_id")
"""Where the reader of DeriNet 1 keeps a word's old id."""

_COMPOUND: Final = any_of(
    [HasFact("misc", fact("is_compound", "true")), HasFact("rel", fact("Type", "Compounding"))]
)
_UNMOTIVATED: Final = any_of(
    HasFact("misc", fact(key, "true")) for key in ("unmotivated", "is_nonderived")
)


def pos_condition(test: ValueTest, resource: ResourceInfo) -> Condition:
    """The word's tag, as DeriNet 1 would have spelt it, passes the test."""
    if _names_universal_tag(test, resource):
        return tags_where(lambda tag: accepts(test, tag), resource)

    def with_letters(letters: str) -> Condition:
        def is_chosen(tag: str) -> bool:
            return tag in SHORT_TAGS and accepts(test, SHORT_TAGS[tag] + letters)

        return tags_where(is_chosen, resource)

    def with_or_without_u(letters: str) -> Condition:
        return _depending_on(_UNMOTIVATED, lambda more: with_letters(letters + more), "U")

    return _depending_on(_COMPOUND, with_or_without_u, "C")


def _depending_on(mark: Condition, then: Callable[[str], Condition], letter: str) -> Condition:
    """``then(letter)`` for words that have the mark, and ``then("")`` for the others."""
    marked, unmarked = then(letter), then("")
    if marked == unmarked:
        return marked
    return any_of([all_of([unmarked, negate(mark)]), all_of([marked, mark])])


def _names_universal_tag(test: ValueTest, resource: ResourceInfo) -> bool:
    literals = test.literals if isinstance(test, TextTest) else ()
    return any(len(each.text) > 2 and each.text in resource.tags for each in literals)
