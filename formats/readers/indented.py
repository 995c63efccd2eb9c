"""Word families as an outline: a headword, and its relatives indented below it.

One level only says who is in each family. Deeper levels draw a tree.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Final

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import Format, mostly
from derigraph.formats.parsing.one_column import (
    Item,
    all_items,
    first_items,
    is_pair,
    share_a_stem,
)
from derigraph.formats.parsing.tags import COMMON
from derigraph.model.network import SourceLexeme
from derigraph.output.progress import notify

# The lists of the Range program have a count of 0 after each word.
_COUNT: Final = re.compile(r"[\s,;]+\d+$")
_TAGGED: Final = re.compile(r"(.*?\w)(?: ?[(\[]([\w. ]+)[)\]]|[\t,;_/] ?([\w.]+)| ([A-Z]+|\w+\.))")
_NO_PART_OF_A_WORD: Final = re.compile(r"""[\t,;:<>{}()\[\]\\|="→]""")


def _lexeme(text: str) -> SourceLexeme | None:
    """The word of a line, which may have its tag after it; None if the line holds more."""
    text = _COUNT.sub("", text[:200]) if text[-1].isdecimal() else text
    tagged = _TAGGED.fullmatch(text[:200])
    tag = tagged[tagged.lastindex or 0] if tagged else ""
    lemma, tag = (tagged[1], tag) if tagged and tag in COMMON else (text, "")
    if _NO_PART_OF_A_WORD.search(lemma) or is_pair(lemma.split()):
        return None
    return COMMON.lexeme(lemma, tag)


def _with_ancestors(items: Iterable[Item]) -> Iterator[tuple[Item, list[int]]]:
    """Each item, and the positions of those that it stands under, from the headword down."""
    open_items: list[tuple[int, int]] = []
    for at, item in enumerate(items):
        while open_items and open_items[-1][1] >= item.indent:
            open_items.pop()
        yield item, [above for above, _ in open_items]
        open_items.append((at, item.indent))


def _under_headwords(items: list[Item]) -> list[tuple[Item, Item]]:
    return [(items[above[-1]], item) for item, above in _with_ancestors(items) if above]


def _recognise(source: Source) -> bool:
    items = first_items(source)
    pairs = _under_headwords(items)
    # A few lines with one space before them are an untidy plain list.
    is_outline = 3 * len(pairs) > len(items) or any(b.indent > a.indent + 1 for a, b in pairs)
    return is_outline and 10 * sum(not _lexeme(item.text) for item in items) <= len(items)


def _read(source: Source, builder: Builder) -> None:
    if not source.options.format:
        _refuse_stray_indents(source)
    words: list[int] = []
    ancestors: list[list[int]] = []
    for item, above in _with_ancestors(all_items(source)):
        if not (lexeme := _lexeme(item.text)):
            cause = f"expected one word, and perhaps its tag, not {excerpt(item.text)}"
            raise source.error(cause, Check.MALFORMED.remedy)
        words.append(builder.word(lexeme))
        ancestors.append([words[at] for at in above[-2:]])
    lines = [(word, above) for word, above in zip(words, ancestors, strict=True) if above]
    if any(len(above) > 1 for _, above in lines):
        for word, above in lines:
            builder.relate(above[-1], word)
        notify(f"{source.path}: each word is derived from the one that it is indented under.")
    else:
        families: dict[int, list[int]] = {}
        for word, (headword,) in lines:
            families.setdefault(headword, [headword]).append(word)
        for members in families.values():
            builder.family(members)
        notify(f"{source.path}: each block is a family, whose tree is left to harmonisation.")


def _refuse_stray_indents(source: Source) -> None:
    items = first_items(source)
    pairs = [
        (_lexeme(a.text) or SourceLexeme(a.text), _lexeme(b.text) or SourceLexeme(b.text))
        for a, b in _under_headwords(items)
    ]
    related = mostly(pairs, lambda pair: share_a_stem(pair[0].lemma, pair[1].lemma))
    if not related or 5 * len(pairs) < len(items):
        head, word = (excerpt(each.lemma) for each in pairs[0])
        raise source.error(
            f"cannot tell whether indented words, such as {word} under {head}, are relatives",
            "If they are, give --format indented. For a plain list, give --format lemmas.",
        )


FORMAT: Final = Format("indented", _recognise, _read)
