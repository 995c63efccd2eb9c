"""Making one resource of several inputs, of which some are trees already."""

import unicodedata
from collections.abc import Hashable, Sequence, Set

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.conformance import renumbered
from derigraph.model.columns import format_attributes, is_blank, parse_attributes
from derigraph.model.forest import NO_PARENT, Forest, Row
from derigraph.model.links import FAMILY_WITH, OTHER_PARENTS, find_links
from derigraph.model.network import RESOURCE, SOURCES, TYPE, Attributes
from derigraph.model.pos import universal


def side_by_side(forests: Sequence[Forest], inputs: Sequence[str]) -> Forest | None:
    """The forests as one, each edge with the name of its input; None if they share words."""
    if len(forests) == 1:
        return forests[0]
    words = [{(row.lemid, row.lemma, row.pos) for row in forest.rows} for forest in forests]
    rows = [row for forest in forests for row in forest.rows]
    if len({row.id for row in rows}) == len(rows) and _disjoint(words):
        # The pieces of one file: their compounds may point at each other.
        return Forest.from_rows(rows)
    if not _disjoint([{(lemma, universal(pos)) for _, lemma, pos in each} for each in words]):
        return None
    joined: list[Row] = []
    trees = 0
    for forest, input in zip(forests, inputs, strict=True):
        joined += (_from_input(row, input) for row in renumbered(forest, trees).rows)
        trees += forest.parents.count(NO_PARENT)
    return Forest.from_rows(joined)


def _from_input(row: Row, input: str) -> Row:
    if not input or is_blank(row.parent):
        return row
    marked = {RESOURCE: (input,), **parse_attributes(row.relation)}
    return row._replace(relation=format_attributes(marked))


def _disjoint(sets: Sequence[Set[Hashable]]) -> bool:
    return len(set().union(*sets)) == sum(map(len, sets))


def add_forest(builder: Builder, forest: Forest) -> None:
    """Add a forest's words, with its edges of every kind as candidates."""
    from derigraph.model.origins import with_true_origins

    forest, words = with_true_origins(forest), []
    for row in forest.rows:
        lexeme = row.lexeme()
        misc = {k: v for k, v in lexeme.misc.items() if k not in (OTHER_PARENTS, FAMILY_WITH)}
        lemma = unicodedata.normalize("NFC", lexeme.lemma)
        words.append(builder.word(lexeme._replace(lemma=lemma, misc=misc), f"row {row.id}"))
    for word, row, parent in zip(words, forest.rows, forest.parents, strict=True):
        if parent != NO_PARENT:
            builder.relate(words[parent], word, _stated(parse_attributes(row.relation)))
    links = find_links(forest)
    for base, derived, known in links.secondary:
        builder.relate(words[base], words[derived], _stated(known))
    for sources, derived, known in links.compounds:
        builder.compound([words[each] for each in sources], words[derived], _stated(known))
    for roots in links.families:
        builder.family(words[root] for root in roots)
    for _, name in links.dangling:
        builder.source.note(Check.DANGLING, f"the lexeme {excerpt(name)}")


def _stated(known: Attributes) -> Attributes:
    """The attributes without the default Type, and without ids that only their own file knows."""
    return {k: v for k, v in known.items() if k != SOURCES and (k, v) != (TYPE, ("Derivation",))}
