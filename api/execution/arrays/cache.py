"""Keeping the arrays of large resources between queries, within a bound on memory.

Reading them costs as much as a slow query in the embedded store, so a process that asks once, as
the command line does, goes without, and they are read at a resource's second query that could use
them. Neo4j keeps them packed and is slower without them, so there the first slow query reads them.
"""

import math
import threading
import time
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Final

from derigraph.execution.runner import Runner
from derigraph.loader.store import Graph
from derigraph.query.plan.conditions import (
    Condition,
    Occurs,
    Related,
    Tags,
    conjuncts,
    is_costly,
    leaves,
)

if TYPE_CHECKING:
    from derigraph.execution.arrays.narrowing import Narrower
    from derigraph.execution.arrays.resource import ResourceArrays

FEWEST_LEXEMES: Final = 10_000
"""The engine scans a smaller resource in no time."""
_MOST_LEXEMES: Final = 4_000_000
"""Of all the resources together. Each lexeme takes about 100 bytes."""
_IDLE_SECONDS: Final = 600
_LEXEMES_PER_SECOND: Final = 100_000
"""A cautious guess at the speed of reading, so that it does not use up a short time limit."""
_SMALL_SHARE: Final = 0.1


@dataclass
class _Slot:
    lexemes: int
    seconds_to_read: float
    last_used: float = field(default_factory=time.monotonic)
    is_claimed: bool = False
    """Whether its arrays have been read, or are being read."""
    arrays: "ResourceArrays | None" = None


_slots: dict[int, _Slot] = {}
"""By generation, which is random and so tells any version of any resource from all others."""
_lock = threading.Lock()


def kept_narrower(runner: Runner) -> "Narrower | None":
    """A narrower over the resource's arrays, if they are in memory."""
    slot = _slots.get(runner.graph.generation)
    if slot is None or slot.arrays is None:
        return None
    from derigraph.execution.arrays.narrowing import Narrower

    return Narrower(runner, slot.arrays)


def narrower_for(runner: Runner, condition: Condition) -> "Narrower | None":
    """The same if they help with this condition. They are read now if that is worth it."""
    graph = runner.graph
    if not (is_costly(condition) or graph.dialect.is_slow_scan(condition)):
        return None
    at_once = graph.has_packed_arrays and _reads_most_words(graph, condition)
    if slot := _claim(runner, at_once=at_once):
        from derigraph.execution.arrays.resource import ResourceArrays

        try:
            slot.arrays = ResourceArrays(graph.arrays(runner.budget))
        except BaseException:
            slot.is_claimed = False
            slot.seconds_to_read *= 4
            raise
    return kept_narrower(runner)


def _reads_most_words(graph: Graph, condition: Condition) -> bool:
    """Whether the engine alone would go through much of the resource, for what the arrays hold."""
    branches = [leaf for leaf in leaves(condition) if isinstance(leaf, Related)]
    if not is_costly(condition) or (branches and not any(b.follows_only_tree for b in branches)):
        return False

    def leaves_few(part: Condition) -> bool:
        if isinstance(part, Tags):
            return sum(graph.info.tags[t] for t in part.chosen) < _SMALL_SHARE * graph.info.lexemes
        return isinstance(part, Occurs) and part.column == "lemma" and part.literal.at_start

    # An index serves only the first node, and each step of a statement is a scan of its own.
    return (
        not any(map(leaves_few, conjuncts(condition)))
        or any(branch.direction.at_any_depth for branch in branches)
        or any(graph.dialect().count(condition).steps())
    )


def _claim(runner: Runner, *, at_once: bool) -> _Slot | None:
    """Note the query, and give the resource's slot if this query is the one to fill it."""
    generation, lexemes = runner.graph.generation, runner.graph.info.lexemes
    if lexemes < FEWEST_LEXEMES:
        return None
    now, remaining = time.monotonic(), runner.budget.remaining
    with _lock:
        known = _slots.pop(generation, None)
        for idle in [key for key, each in _slots.items() if now - each.last_used > _IDLE_SECONDS]:
            del _slots[idle]
        slot = _slots[generation] = known or _Slot(lexemes, lexemes / _LEXEMES_PER_SECOND)
        if not (known or at_once):
            return None
        slot.last_used = now
        held = sum(each.lexemes for each in _slots.values() if each.is_claimed)
        has_time = (math.inf if remaining is None else remaining) > slot.seconds_to_read
        if slot.is_claimed or not has_time or held + lexemes > _MOST_LEXEMES:
            return None
        slot.is_claimed = True
        return slot
