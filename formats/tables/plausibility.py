"""Warning of a reading that is well formed but unlikely, and naming the flag that settles it."""

import shlex
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from derigraph.formats.cells.grid import Cells
from derigraph.formats.cells.headers import squeezed
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.tables import evidence
from derigraph.formats.tables.body import TableBody
from derigraph.formats.tables.layout import Bond, ColumnLink, TableLayout
from derigraph.model.identity import UNTAGGED
from derigraph.model.network import SourceLexeme

WordPairs = Sequence[tuple[str, str]]
"""The lemmas of bases and of the words derived from them."""


def check_table(
    source: Source, layout: TableLayout, body: TableBody, pairs: WordPairs, cleared: Sequence[str]
) -> None:
    """Report what is unlikely about a table's relations. ``cleared`` stood for no word in it."""
    link = next((each for each in layout.links if each.bond is Bond.DERIVATION), None)
    doubt = _hub(pairs, cleared) if source.options.na is None else None
    if link and not layout.has_export_header and _are_numbers(body.rows[:100], link.derived[0].at):
        doubt = (
            f"{layout.label(link.derived[0].at)} holds numbers; name the column of words with "
            "--columns, or keep ids and words in one table of id, lemma and parent_id"
        )
    if not doubt and link and not {link.bases[0].at, link.derived[0].at} <= layout.given.keys():
        doubt = next(_doubts(layout, evidence.spread(body.rows), link, pairs), None)
    if doubt:
        source.note(Check.IMPLAUSIBLE, doubt)


def check_conversions(
    source: Source, layout: TableLayout, lemmas: Sequence[str], body: TableBody
) -> None:
    """Report many untagged bases that are kept apart from the tagged words derived from them."""
    if len(lemmas) >= max(2, len(body.rows) // 10):
        flag = layout.flag({layout.links[0].bases[0].at: "base:VERB"})
        detail = (
            f"{len(lemmas):,} lemmas, such as {excerpt(lemmas[0])}, are there with a tag and, as "
            f"their own base, without; empty the base of a root, or tag the bases, as in {flag}"
        )
        source.note(Check.IMPLAUSIBLE, detail)


def unused_bases(layout: TableLayout, body: TableBody) -> str | None:
    """For a word list: what to say of a column that looks as if it held bases or derivatives."""
    word, rows = layout.words[0].at, evidence.spread(body.rows)
    for at in list(layout.others.values())[:50]:
        if at in layout.given:
            continue
        if _holds_ids_of_bases(layout, rows, at):
            flag = layout.flag({at: "base"})
            return f"{layout.label(at)} seems to hold the ids of bases; to relate them, give {flag}"
        both = evidence.pairs(rows, word, at)
        is_respelt = evidence.share(both, lambda pair: squeezed(pair[0]) == squeezed(pair[1])) > 0.8
        if not is_respelt and evidence.hold_kin(rows, word, at):
            is_derived = evidence.lengthening(rows, word, at) > 0.5
            roles = {word: "base", at: "derived"} if is_derived else {word: "derived", at: "base"}
            return (
                f"the words of {layout.label(at)} resemble those of {layout.label(word)}, but no "
                f"relation was read; to relate them, give {layout.flag(roles)}"
            )
    return None


def _holds_ids_of_bases(layout: TableLayout, rows: Sequence[Cells], at: int) -> bool:
    word = layout.words[0]
    lemmas = {evidence.cell_at(row, word.details.get("id")): row[word.at] for row in rows}
    both = [(lemmas[row[at]], row[word.at]) for row in rows if row[at] and row[at] in lemmas]
    return evidence.share(both, lambda pair: pair[0] != pair[1] and _are_kin(pair)) > 0.7


def check_word_list(source: Source, layout: TableLayout, body: TableBody) -> None:
    """Report a column of words that has too few values, or only numbers."""
    at, rows = layout.words[0].at, evidence.spread(body.rows)
    if at not in layout.given and (cause := _not_words(layout, rows, at)):
        others = (each for each in layout.others.values() if not _not_words(layout, rows, each))
        flag = layout.flag({next(others, at): "lemma"})
        source.note(Check.IMPLAUSIBLE, f"{cause}; name the column of words, as in {flag}")


def tagged_and_untagged(words: Iterable[SourceLexeme]) -> str | None:
    """What to say if many lemmas are there both with a tag and without."""
    tags: dict[str, set[str]] = {}
    for word in words:
        tags.setdefault(word.lemma, set()).add("" if word.pos in UNTAGGED else word.pos)
    both = [lemma for lemma, found in tags.items() if len(found) == 2 and "" in found]
    if len(both) < max(2, len(tags) // 5):
        return None
    return f"{len(both):,} lemmas, such as {excerpt(both[0])}, are there with a tag and without"


def mostly_shorter(pairs: WordPairs, *, at_least: int) -> str | None:
    """What to say if the derived words are mostly shorter than their bases."""
    shorter = [pair for pair in pairs if len(pair[1]) < len(pair[0])]
    if len(shorter) < at_least or 2 * len(shorter) <= len(pairs):
        return None
    return (
        f"{len(shorter):,} of {len(pairs):,} derived words are shorter than their bases, as in "
        f"{excerpt(shorter[0][0])} → {excerpt(shorter[0][1])}"
    )


def _hub(pairs: WordPairs, cleared: Sequence[str]) -> str | None:
    """A base of many words that share no spelling with it is likely to be a placeholder."""
    for base, count in Counter(base for base, _ in pairs).most_common(3):
        if count < max(2 if len(pairs) < 10 else 3, len(pairs) // 20):
            break
        children = evidence.spread([derived for each, derived in pairs if each == base])
        is_short = max(len(base), *map(len, children)) < 3  # Too short to share spelling.
        if not is_short and evidence.share(children, partial(_contains, base)) <= 0.25:
            markers = ",".join(dict.fromkeys((base, *cleared)))
            return (
                f"{excerpt(base)} is the base of {count:,} words that are not spelt like it; "
                f"if it stands for no base, give --na {shlex.quote(markers)} "
                f"(if not, --na {shlex.quote(','.join(cleared) or 'empty')})"
            )
    return None


def _contains(base: str, word: str) -> bool:
    return base in word if len(base) < 3 else evidence.are_kin(base, word)


def _doubts(
    layout: TableLayout, rows: Sequence[Cells], link: ColumnLink, pairs: WordPairs
) -> Iterator[str]:
    base, derived = link.bases[0].at, link.derived[0].at
    as_read = layout.flag({base: "base", derived: "derived"})
    telling = [pair for pair in evidence.spread(pairs) if min(map(len, pair)) > 2]
    cause = _not_words(layout, rows, derived)
    if not cause and not link.bases[0].holds_ids and _are_numbers(rows, base):
        cause = f"{layout.label(base)} holds numbers, but no column is called id"
    if not cause and len(telling) > 2 and evidence.share(telling, _are_kin) < 0.25:
        cause = f"the words of {layout.label(base)} and {layout.label(derived)} are not spelt alike"
    if cause:
        better = _better_roles(layout, rows, base, derived)
        yield f"{cause}; name the columns of words, as in {layout.flag(better)}"
    if shorter := mostly_shorter(pairs, at_least=2):
        swapped = layout.flag({base: "derived", derived: "base"})
        yield f"{shorter}; if they are the other way round, give {swapped} (if not, {as_read})"


def _better_roles(
    layout: TableLayout, rows: Sequence[Cells], base: int, derived: int
) -> dict[int, str]:
    """Another column for one of the two roles, if its words fit; or else the same."""
    for at in list(layout.others.values())[:50]:
        if evidence.hold_kin(rows, base, at):
            return {base: "base", at: "derived"}
        if evidence.hold_kin(rows, at, derived):
            return {at: "base", derived: "derived"}
        if _are_numbers(rows, base) and _are_numbers(rows, at):
            return {at: "id", base: "base", derived: "derived"}
    return {base: "base", derived: "derived"}


def _are_kin(pair: tuple[str, str]) -> bool:
    return evidence.are_kin(*pair)


def _not_words(layout: TableLayout, rows: Sequence[Cells], at: int) -> str | None:
    cells = evidence.values(rows, at)
    distinct = list(dict.fromkeys(cells))
    if len(cells) >= 6 and len(distinct) <= min(max(3, len(cells) // 100), len(cells) // 2):
        examples = ", ".join(map(excerpt, distinct[:3]))
        return f"{layout.label(at)} has only {len(distinct)} distinct values ({examples})"
    return f"{layout.label(at)} holds numbers" if _are_numbers(rows, at) else None


def _are_numbers(rows: Sequence[Cells], at: int) -> bool:
    return evidence.share(evidence.values(rows, at), str.isdecimal) > 0.9
