"""From morphemes to relations, for the resources that segment words but do not link them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Final, NamedTuple

from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.model.network import NOTHING, Attributes, Morph

ROOT: Final = "Root"
PREFIX: Final = "Prefix"
SUFFIX: Final = "Suffix"
INTERFIX: Final = "Interfix"
INFIX: Final = "Infix"
POSTFIX: Final = "Postfix"
"""The type of an affix after the ending, such as the Russian *-ся*."""
ENDING: Final = "Ending"
"""The type of an inflectional morph, which plays no part in linking words."""
CONVERSION: Final = "Conversion"
"""The type of a step that adds no letters."""
SHORTENING: Final = "Shortening"
"""The type of a step that takes letters away. Its text names the process."""

SEGMENTATION: Final = "segmentation"
"""The key in a lexeme's ``misc`` for the analysis in the source's own notation."""

MOST_HOMONYMS: Final = 5
"""Of the words that have one analysis, this many become candidate bases."""


class Morpheme(NamedTuple):
    """A root or an affix in its canonical form."""

    text: str
    type: str


Analysis = tuple[Morpheme, ...]


def locate_morphs(lemma: str, morphemes: Sequence[Morpheme]) -> tuple[Morph, ...]:
    """The morphs of a word, with offsets for those that are found in its spelling."""
    spelt = [each for each in morphemes if each.text and each.type not in (CONVERSION, SHORTENING)]
    morphs = [Morph(*each) for each in spelt]
    folded = lemma.lower() if len(lemma.lower()) == len(lemma) else lemma
    left, right = 0, len(lemma)

    def place(at: int, start: int) -> int:
        end = start + len(spelt[at].text.lower())
        morphs[at] = Morph(lemma[start:end], spelt[at].type, start, end)
        return end

    # Suffixes are sought from the end, so that -er is not found inside the root.
    count = len(spelt)
    while count and spelt[count - 1].type in (SUFFIX, ENDING, POSTFIX):
        count -= 1
        text = spelt[count].text.lower()
        if (start := folded.rfind(text, max(1, right - len(text) - 3), right)) > 0:
            place(count, start)
            right = start
    for at in range(count):
        text = spelt[at].text.lower()
        limit = min(right, left + len(text) + 1) if spelt[at].type != ROOT else right
        if (start := folded.find(text, left, limit)) >= 0:
            left = place(at, start)
    return tuple(morphs)


def without_endings(analysis: Analysis) -> Analysis:
    """The morphemes that word formation works with."""
    return tuple(morpheme for morpheme in analysis if morpheme.type != ENDING)


def affixes_added(added: Sequence[Morpheme]) -> Attributes:
    """The attributes of a relation that adds these morphemes."""
    keys = {
        "Prefix": (PREFIX,),
        "Suffix": (SUFFIX, POSTFIX),
        "Interfix": (INTERFIX,),
        "Infix": (INFIX,),
        "Process": (SHORTENING,),
    }
    found = {
        key: "+".join(morpheme.text for morpheme in added if morpheme.type in kinds)
        for key, kinds in keys.items()
    }
    return attributes(**found, Type="" if any(found.values()) else CONVERSION)


def link_by_morphemes(
    builder: Builder, analyses: dict[int, Analysis], by_spelling: Mapping[str, int] = NOTHING
) -> None:
    """Give each word, as its bases, the words that are the longest runs of its morphemes.

    A compound's sources are its roots. ``by_spelling`` finds one that is itself segmented.
    """
    stems = {word: without_endings(analysis) for word, analysis in analyses.items()}
    words_by_analysis: dict[Analysis, list[int]] = {}
    for word in sorted(stems, key=lambda word: len(builder.lexemes[word].lemma)):
        alike = words_by_analysis.setdefault(stems[word], [])
        # Of two words that differ only in their endings, either may be the base.
        if alike and analyses[alike[0]] != analyses[word]:
            builder.associate(alike[0], word)
        if len(alike) < MOST_HOMONYMS:
            alike.append(word)
    for word, analysis in stems.items():
        if not (roots := [at for at, each in enumerate(analysis) if each.type == ROOT]):
            continue
        spans = list(_longest_runs(analysis, roots[0], roots[-1] + 1, words_by_analysis))
        for start, end in spans:
            for base in words_by_analysis[analysis[start:end]]:
                builder.relate(base, word, affixes_added(analysis[:start] + analysis[end:]))
        if len(roots) > 1 and not spans:
            parts = (
                words_by_analysis.get((analysis[at],), [by_spelling.get(analysis[at].text)])[0]
                for at in roots
            )
            builder.compound_of([part for part in parts if part is not None and part != word], word)
    group_by_root(builder, stems)


def group_by_root(builder: Builder, analyses: dict[int, Analysis]) -> None:
    """Make a family of the affixed words with the same roots, even if their base is not listed."""
    families: dict[Analysis, list[int]] = {}
    for word, analysis in analyses.items():
        roots = tuple(each for each in analysis if each.type == ROOT)
        if 0 < len(roots) < len(analysis):
            families.setdefault(roots, []).append(word)
    for members in families.values():
        builder.family(members)


def _longest_runs(
    analysis: Analysis, first: int, last: int, words_by_analysis: dict[Analysis, list[int]]
) -> Iterator[tuple[int, int]]:
    """The shorter runs around ``first:last`` that are words, and lie within no other such run."""
    reached = last - 1
    for start in range(first + 1):
        for end in range(len(analysis) - (start == 0), reached, -1):
            if analysis[start:end] in words_by_analysis:
                yield start, end
                reached = end
                break
