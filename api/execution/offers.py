"""Advice on a pattern that may not say what was meant: ``[lemma="lehrer"]``, ``[suffix="-er"]``.

A test that no word passes is respelt in likely ways. A repair is offered only after the repaired
pattern has been run, and has found something that the original did not.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Final

from derigraph.execution import fetching
from derigraph.execution.search import Search
from derigraph.loader.store import UpgradeNeededError
from derigraph.model.errors import Note, QueryError, Repair
from derigraph.model.identity import plain_dashes
from derigraph.model.pos import SHORT_TAGS, UNIVERSAL_TAGS, universal
from derigraph.model.schema import ResourceInfo
from derigraph.query.language.attributes import EDGE
from derigraph.query.language.names import has_values, stored_as
from derigraph.query.language.parser import parse
from derigraph.query.language.regex import quoted
from derigraph.query.language.repairs import wildcards_as_regex
from derigraph.query.language.tree import Pattern, Test
from derigraph.query.language.values import TextTest, accepts
from derigraph.query.language.vocabulary import Syntax, closest
from derigraph.query.plan.advice import is_tag

_FORMATIONS: Final = ("conversion", "compounding")
"""The kinds of formation that a source may or may not state as the ``Type`` of a relation."""
_FEW_VALUES: Final = ("formation", "affix_origin", "rel/Type", "feats/")
"""The starts of the names of attributes whose values are few enough to list."""
_MOST_TESTS: Final = 8
_MOST_WORDS_TO_SCAN: Final = 1_000_000


@dataclass(frozen=True)
class Adviser:
    """Checks one pattern against the chosen resources."""

    pattern: Pattern
    resources: Sequence[ResourceInfo]
    searches: Callable[[Pattern], list[Search]]
    """Plans any pattern for each of the resources."""

    def notes(self, total: int) -> list[Note]:
        """What the reader of this total should know, with a repair where one helps."""
        remarks: list[str] = []
        respelt = []
        for test in self._doubtful_tests(total):
            counts = self._counts_of(test, _written(test))
            remarks += self._remarks(test, counts)
            if not any(counts) and (better := self._respelling(test)):
                respelt.append((test, better))
        offers = (self._offer(total, *each) for each in self._repairs(respelt, total))
        offer = next(filter(None, offers), None)
        return [*map(Note, dict.fromkeys(remarks)), *([offer] if offer else [])]

    def _doubtful_tests(self, total: int) -> list[Test]:
        """The tests that are worth a query of their own, to see whether any word passes them."""
        tests = [
            test
            for test in (*self.pattern.node_tests, *self.pattern.link_tests)
            if isinstance(test.accepts, TextTest) and test.attribute != EDGE
        ]
        is_alone = len(tests) == 1 and not self.pattern.root.branches

        def is_doubtful(test: Test) -> bool:
            if _has_dashes(test) or _stated_formation(test):
                return True
            if is_tag(test.attribute):
                tags = (tag for resource in self.resources for tag in resource.tags if tag)
                is_own_syntax = self.pattern.syntax is Syntax.DERIGRAPH
                return is_own_syntax and not any(accepts(test.accepts, tag) for tag in tags)
            if total:
                # A match proves that a word passes, unless the test is negated or optional.
                is_proven = is_alone and not test.operator.negates
                return not is_proven and (_is_bare_word(test) or _has_few_values(test))
            return is_alone or _is_plain(test) or bool(re.search(r"\w\*", test.value))

        return list(filter(is_doubtful, tests))[:_MOST_TESTS]

    def _remarks(self, test: Test, counts: Sequence[int]) -> Iterator[str]:
        name, value = test.attribute.name, test.value
        lacking = [each.name for each, n in zip(self.resources, counts, strict=True) if not n]
        if lacking and (formation := _stated_formation(test)):
            yield (
                f'no relation in {", ".join(lacking)} has the Type "{value}", since not every '
                f'source states it. [formation="{formation}"] finds such words in any resource.'
            )
        elif any(counts):
            return
        elif _is_bare_word(test):
            yield f"{value} is read as a lemma, and no chosen resource has that lemma."
        elif _has_dashes(test):
            why = "" if test.attribute.column == "rel" else ": affixes are kept without dashes"
            yield f'no word has the {name} "{value}"{why}.'
        elif _has_few_values(test) and (values := self._values(test)):
            yield f'no word has the {name} "{value}"; the data has {", ".join(values[:20])}.'

    def _respelling(self, test: Test) -> str | None:
        """The first likely respelling of a test that some word passes, to stand in its place."""
        for name, symbol, value, flags in self._candidates(test):
            if any(self._counts_of(test, f'{name}{symbol}"{value}"{flags}')):
                if _is_bare_word(test) and name == "lemma" and value.isalpha():
                    return value + flags
                negation = "!" if test.operator.negates else ""
                written = f'{name}{negation}{symbol}"{value}"{flags}'
                return f"[{written}]" if test.is_shorthand else written
        return None

    def _candidates(self, test: Test) -> Iterator[tuple[str, str, str, str]]:
        """Tests that may have been meant: attribute, operator, value and flags."""
        name, symbol, value = test.attribute.name, _positive(test), test.value
        flags = f"%{test.flags}" if test.flags else ""
        as_tag = [("pos", "=", universal(value), "")] if _is_bare_tag(test) else []
        if value.isupper():
            yield from as_tag
        if (formation := _stated_formation(test)) and name == "rel/Type":
            yield "formation", "=", formation, ""
        for other in dict.fromkeys(self._other_values(test)):
            if other != value:
                yield name, symbol, other, flags
        if symbol == "==" and re.search(r"[*|+]", value):
            yield name, "=", wildcards_as_regex(value), flags
        yield from as_tag
        if self._may_scan(test):
            if _is_plain(test) and name == "lemma":
                yield from ((name, "=", quoted(each)[1:-1], "") for each in self._alike(test))
            else:
                yield from ((name, symbol, value, each) for each in ("%c", "%cd"))

    def _other_values(self, test: Test) -> Iterator[str]:
        value = test.value
        if is_tag(test.attribute):
            yield re.sub(r"\w+", lambda word: universal(word[0]), value)
        if _is_affix(test):
            bare = _without_dashes(value)
            # The keys of a relation keep whatever dashes the source wrote.
            yield from (bare, bare.lower(), f"-{bare}", f"{bare}-")
        if _is_plain(test):
            yield from (value.strip(), value.capitalize(), value.lower(), value.upper())
        elif _positive(test) == "=":
            yield wildcards_as_regex(value)
        if _has_few_values(test) and (close := closest(value, self._values(test))):
            yield close

    def _may_scan(self, test: Test) -> bool:
        """Whether to read every value, in order to ignore case and diacritics."""
        words = sum(resource.lexemes for resource in self.resources)
        return test.flags != "cd" and not is_tag(test.attribute) and words <= _MOST_WORDS_TO_SCAN

    def _alike(self, test: Test) -> Iterator[str]:
        """The lemmas that differ from the test's only in case and diacritics."""
        for search in self.searches(parse(f'[lemma=="{test.value}"%cd]')):
            if keys := search.matches()[:1].tolist():
                yield fetching.lexemes(search.runner, keys)[keys[0]].lemma

    def _values(self, test: Test) -> list[str]:
        """All the values that the tested attribute has."""
        runners = [search.runner for search in self.searches(parse("[]"))]
        own, _ = stored_as(test.attribute)
        having = [runner for runner in runners if has_values(own, runner.graph.info)]
        return sorted({value for each in having for value in fetching.distinct_values(each, own)})

    def _repairs(
        self, respelt: Sequence[tuple[Test, str]], total: int
    ) -> Iterator[tuple[str, Repair]]:
        """Repairs to try, each with the words that lead up to its count."""
        text, syntax = self.pattern.text, self.pattern.syntax.value
        if not total and (labelled := re.fullmatch(r"\s*(\w+(?: \w+)+:)\s+(.+)", text, re.DOTALL)):
            label, rest = labelled.groups()
            repair = Repair("Remove the label", rest, syntax)
            yield f'"{label}" is read as part of the pattern, not as a label: {rest}', repair
        if respelt:
            in_order = sorted(respelt, key=lambda each: each[0].position)
            mended = text
            for test, better in reversed(in_order):
                mended = mended[: test.position] + better + mended[test.end :]
            changes = " and ".join(dict.fromkeys(better for _, better in in_order))
            yield f"did you mean {mended}? That", Repair(f"Write {changes}", mended, syntax)
        if not total:
            yield from self._quoted_attributes()
        is_old = any(map(_looks_like_derisearch1, self.pattern.node_tests))
        if not total and is_old and self.pattern.syntax is Syntax.DERIGRAPH:
            yield (
                "nothing was found, and this looks like a DeriSearch 1 query. Here = matches the "
                "whole value (~ searches within it), and tags are NOUN, ADJ, VERB and ADV. "
                "With the syntax derisearch1, the pattern",
                Repair("Read the pattern as DeriSearch 1 did", text, Syntax.DERISEARCH1.value),
            )

    def _quoted_attributes(self) -> Iterator[tuple[str, Repair]]:
        """``[lemma=parent]`` compares two attributes, but the word *parent* may have been meant."""
        text = self.pattern.text
        for test in self.pattern.two_attribute_tests:
            name, start = test.other.name, test.other_position
            mended = f'{text[:start]}"{name}"{text[start + len(name) :]}'
            repair = Repair("Put the text in double quotes", mended, self.pattern.syntax.value)
            yield f"without quotes, {name} is read as an attribute: {mended}", repair

    def _offer(self, total: int, introduction: str, repair: Repair) -> Note | None:
        """The note that offers a repair; None if the repaired pattern does no better."""
        found = sum(self._counts(repair.pattern, repair.syntax))
        return None if found in (0, total) else Note(f"{introduction} finds {found:,}.", repair)

    def _counts_of(self, test: Test, written: str) -> list[int]:
        """How many words of each resource pass a test that stands where this one does."""
        on_edge = test in self.pattern.link_tests
        text = f'[] <-[edge!="family" {written}]- []' if on_edge else f"[{written}]"
        return self._counts(text, self.pattern.syntax)

    def _counts(self, text: str, syntax: str) -> list[int]:
        try:
            return [search.count() for search in self.searches(parse(text, syntax))]
        except (QueryError, UpgradeNeededError):
            return [0] * len(self.resources)


def _positive(test: Test) -> str:
    return test.operator.negates or test.operator.symbol


def _written(test: Test) -> str:
    """The test in full, without its negation."""
    flags = f"%{test.flags}" if test.flags else ""
    return f'{test.attribute.name}{_positive(test)}"{test.value}"{flags}'


def _is_plain(test: Test) -> bool:
    """Whether it asks for one value, with no regular expression."""
    is_text = _positive(test) == "==" or quoted(test.value)[1:-1] == test.value
    return is_text and _positive(test) in ("=", "==")


def _is_bare_word(test: Test) -> bool:
    return test.is_shorthand and test.operator.symbol == "=="


def _is_bare_tag(test: Test) -> bool:
    return test.is_shorthand and universal(test.value) in UNIVERSAL_TAGS


def _is_affix(test: Test) -> bool:
    last_part = test.attribute.name.rpartition("/")[2]
    return last_part.lower() in ("prefix", "suffix", "morph")


def _has_dashes(test: Test) -> bool:
    """Whether it asks for an affix that is written with a dash, as in ``-er``."""
    return _is_affix(test) and _without_dashes(test.value) != test.value


def _without_dashes(affixes: str) -> str:
    """``-er|-or`` as ``er|or``."""
    return re.sub(r"[^|()^$]+", lambda affix: plain_dashes(affix[0]).strip("-"), affixes)


def _has_few_values(test: Test) -> bool:
    return stored_as(test.attribute)[0].name.startswith(_FEW_VALUES)


def _stated_formation(test: Test) -> str | None:
    """The ``formation`` that says what this test of a relation's Type does."""
    is_type = stored_as(test.attribute)[0].name in ("rel/Type", "Type")
    return test.value.lower() if is_type and test.value.lower() in _FORMATIONS else None


def _looks_like_derisearch1(test: Test) -> bool:
    if is_tag(test.attribute):
        has_old_letters = re.fullmatch(rf"[{''.join(SHORT_TAGS.values())}CU^$|\[\]]+", test.value)
        return bool(has_old_letters) and "ADV" not in test.value
    is_regex = isinstance(test.accepts, TextTest) and _positive(test) == "="
    return is_regex and test.value.startswith("^") != test.value.endswith("$")
