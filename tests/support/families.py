"""Families built without a store."""

from derigraph.family import Edge, Family, Lexeme
from derigraph.model.schema import EdgeKind

HOSTILE_LEMMAS = ["<b>x</b>", "=1+1", "a_b%", '"})', "a\\", "&amp;", "$(x){1}", "כתב"]


def family(*words, links=(), outside=(), resource="r", **marks):
    """Each word is (lemma, pos, parent's lemma); a lemma is its own id."""
    depths = {None: -1}
    for lemma, _, parent in words:
        depths[lemma] = depths[parent] + 1
    parents = [parent for *_, parent in words]

    def lexeme(lemma, pos, parent):
        suffix = lemma.removeprefix(parent) if parent else None
        relation = {"Rule": (f"rule {lemma}",)} if parent else {}
        depth, children = depths.get(lemma, 0), parents.count(lemma)
        return Lexeme(
            resource, lemma, lemma, pos, None, parent, depth, children,
            prefix=None, suffix=suffix, feats={}, morphs=(), misc={}, relation=relation,
        )  # fmt: skip

    tree = [Edge(EdgeKind.TREE, parent, lemma, {}) for lemma, _, parent in words if parent]
    return Family(
        tuple(lexeme(*word) for word in words),
        (*tree, *(Edge(EdgeKind(kind), base, derived, {}) for kind, base, derived in links)),
        tuple(lexeme(lemma, "NOUN", None) for lemma in outside),
        **marks,
    )
