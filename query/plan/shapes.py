"""The small subtrees that a resource has, counted as the query for each would count them."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Final, NamedTuple

from derigraph.model.errors import DerigraphError
from derigraph.model.forest import NO_PARENT
from derigraph.model.pos import SHORT_TAGS
from derigraph.query.language.regex import quoted

SIZES: Final = range(2, 6)

_LETTERS: Final = SHORT_TAGS | {"": "_"}


class Shape(NamedTuple):
    """A subtree, and the number of lexemes that it hangs from."""

    pattern: str
    label: str
    """In the short notation of the Universal Derivations paper: ``V(N,N)``."""
    matches: int


class _Tree(NamedTuple):
    size: int
    tag: str
    branches: tuple["_Tree", ...]


def frequent_shapes(
    tags: Sequence[str], parents: Sequence[int], size: int, check: Callable[[], None]
) -> list[Shape]:
    """Every shape of ``size`` words, most frequent first. A parent comes before its children."""
    if size not in SIZES:
        raise DerigraphError(f"a shape has from {SIZES[0]} to {SIZES[-1]} words, not {size}")

    @cache
    def trees_under(
        tag: str, children: frozenset[tuple[frozenset[_Tree], int]]
    ) -> frozenset[_Tree]:
        check()
        grown = {_Tree(1, tag, ())}
        for trees, times in children:
            for _ in range(min(times, size - 1)):
                grown |= {
                    _Tree(tree.size + branch.size, tag, tuple(sorted((*tree.branches, branch))))
                    for tree in grown
                    if tree.size < size
                    for branch in trees
                    if tree.size + branch.size <= size
                }
        return frozenset(grown)

    below: dict[int, list[frozenset[_Tree]]] = {}
    seen: Counter[frozenset[_Tree]] = Counter()
    for key in reversed(range(len(tags))):
        children = frozenset(Counter(below.pop(key)).items() if key in below else ())
        trees = trees_under(tags[key], children)
        seen[trees] += 1
        if parents[key] != NO_PARENT:
            below.setdefault(parents[key], []).append(trees)
    return _ranked(seen.items(), size, '[pos!~"."]' if any(tags) else "[]")


def _ranked(seen: Iterable[tuple[frozenset[_Tree], int]], size: int, untagged: str) -> list[Shape]:
    totals: Counter[_Tree] = Counter()
    for trees, times in seen:
        totals.update({tree: times for tree in trees if tree.size == size})

    def node(tag: str) -> str:
        return f"[pos={quoted(tag)}]" if tag else untagged

    shapes = (
        Shape(_written(tree, node), _written(tree, lambda tag: _LETTERS.get(tag, tag)), times)
        for tree, times in totals.items()
    )
    return sorted(shapes, key=lambda shape: (-shape.matches, shape.pattern))


def _written(tree: _Tree, node: Callable[[str], str]) -> str:
    branches = ",".join(_written(branch, node) for branch in tree.branches)
    return f"{node(tree.tag)}({branches})" if branches else node(tree.tag)
