"""Gathering the words of segmented lists, which are linked once all their files have been read."""

import re
from collections.abc import Sequence
from typing import Final, NamedTuple

from derigraph.formats.files import limits
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.roots import RootFinder, type_by_position
from derigraph.formats.parsing.segmentation import (
    ENDING,
    INFIX,
    INTERFIX,
    POSTFIX,
    PREFIX,
    ROOT,
    SUFFIX,
    Analysis,
    Morpheme,
    link_by_morphemes,
    locate_morphs,
    without_endings,
)
from derigraph.model.network import SourceLexeme
from derigraph.output.progress import notify

_LABELS: Final = {
    ROOT: r".*(root|stem)\d?|r|rt|stm|base|wurzel|stamm|racine|radical|ra[ií]z|ko[rř]en|кор(ень)?",
    PREFIX: r"p|pre|pre?f|pfx|pr[eéä]fixe?|приставка|префикс",
    SUFFIX: r"s|suff?|sfx|suffixe?|суф+(икс)?",
    INTERFIX: r"link(ing)?|interfix|connector",
    INFIX: r"infix",
    POSTFIX: r"post(fix)?|постфикс",
    ENDING: r"e|end|ending|endung|flex|infl(ection(al)?)?|fv|verbterm|ок(ончание)?",
}
_DEEPEST: Final = 4
"""How often a root is replaced by the morphemes of its own entry."""


def type_of_label(label: str) -> str:
    """``Suffix`` for ``SUFF``, and ``Root`` for ``stem``; empty for a gloss such as ``Caus``."""
    return next((kind for kind, names in _LABELS.items() if re.fullmatch(names, label, re.I)), "")


def with_types(morphemes: Sequence[Morpheme]) -> Analysis:
    """An affix of no known type gets that of its place beside the roots, if there are any."""
    roots = [at for at, each in enumerate(morphemes) if each.type == ROOT]
    return tuple(
        each._replace(type=type_by_position(at, roots)) if roots and not each.type else each
        for at, each in enumerate(morphemes)
    )


class _Word(NamedTuple):
    analysis: Analysis
    is_compound: bool | None


class SegmentedWords:
    """The analyses of a resource's words. Where no root is labelled, the whole list tells it."""

    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._words: dict[int, _Word] = {}
        self._unanalysed: list[int] = []

    def add(
        self, lexeme: SourceLexeme, morphemes: Sequence[Morpheme], is_compound: bool | None = None
    ) -> None:
        """Add a word. Unless it comes with ``morphs``, they are sought in its spelling."""
        source = self._builder.source
        limits.MORPHEMES.check(len(morphemes), source.path, source.line)
        word = self._builder.entry(lexeme)
        if morphemes:
            self._words.setdefault(word, _Word(with_types(morphemes), is_compound))
        else:
            self._unanalysed.append(word)

    def finish(self) -> None:
        """Give each word its morphs and its bases."""
        builder = self._builder
        cut = (_texts(without_endings(each.analysis)) for each in self._words.values())
        finder = RootFinder([*cut, *((builder.lexemes[at].lemma,) for at in self._unanalysed)])
        analyses: dict[int, Analysis] = {}
        guessed = 0
        for at, (analysis, is_compound) in self._words.items():
            if not (has_root := any(each.type == ROOT for each in analysis)):
                guessed += len(analysis) > 1
                analysis = finder.analysis(analysis, is_compound=is_compound)
            located = locate_morphs(builder.lexemes[at].lemma, analysis)
            builder.enrich(at, SourceLexeme("", morphs=located))
            # A labelled root is taken as it is spelt, and SIGMORPHON's morphs are canonical.
            if has_root:
                analysis = tuple(each._replace(text=each.text.casefold()) for each in analysis)
            elif is_compound is None:
                analysis = finder.canonical(analysis)
            analyses[at] = analysis
        # A word with no analysis gets no morphs, but is the base of those that have it as a root.
        for at in self._unanalysed:
            analyses.setdefault(at, (Morpheme(builder.lexemes[at].lemma.casefold(), ROOT),))
        by_spelling = {builder.lexemes[at].lemma: at for at in analyses}
        by_spelling = {lemma.casefold(): at for lemma, at in by_spelling.items()} | by_spelling
        expanded = {at: _expanded(each, analyses, by_spelling) for at, each in analyses.items()}
        link_by_morphemes(builder, expanded, by_spelling)
        if guessed:
            notify(f"No morph is labelled as the root in {guessed:,} words, so it is guessed.")


def _texts(analysis: Analysis) -> tuple[str, ...]:
    return tuple(morpheme.text for morpheme in analysis)


def _expanded(
    analysis: Analysis, analyses: dict[int, Analysis], by_spelling: dict[str, int]
) -> Analysis:
    """*un focalize* as *un focal ize*, if the list cuts *focalize* further. Compounds stay."""
    for _ in range(_DEEPEST):
        roots = [at for at, morpheme in enumerate(analysis) if morpheme.type == ROOT]
        if len(roots) != 1 or (word := by_spelling.get(analysis[roots[0]].text)) is None:
            break
        inner = analyses[word]
        # A word with an ending is only spelt like the root by chance.
        if len(inner) == 1 or analysis[roots[0]] in inner or inner != without_endings(inner):
            break
        analysis = analysis[: roots[0]] + inner + analysis[roots[0] + 1 :]
    return analysis
