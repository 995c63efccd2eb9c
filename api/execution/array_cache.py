"""Keeping the arrays of large resources between queries, within a bound on memory.

Reading them costs as much as a slow query, so a process that asks once, as the command line does,
goes without. They are read when a resource gets its second query that could use them.
"""

import math
import threading
import time
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Final

from derigraph.execution.runner import Runner

if TYPE_CHECKING:
    from derigraph.query.plan.arrays import ResourceArrays

FEWEST_LEXEMES: Final = 10_000
"""The engine scans a smaller resource in no time."""
_MOST_LEXEMES: Final = 4_000_000
"""Of all the resources together. Each lexeme takes about 100 bytes."""
_IDLE_SECONDS: Final = 600
_LEXEMES_PER_SECOND: Final = 100_000
"""A cautious guess at the speed of reading, so that it does not use up a short time limit."""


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


def kept_arrays(runner: Runner) -> "ResourceArrays | None":
    """The resource's arrays if they are in memory."""
    slot = _slots.get(runner.graph.generation)
    return slot.arrays if slot else None


def arrays_for_query(runner: Runner) -> "ResourceArrays | None":
    """The resource's arrays, read now if that is worth it; None if the query must do without."""
    slot = _claim(runner)
    if slot is None:
        return kept_arrays(runner)
    from derigraph.query.plan.arrays import PROPERTIES, ResourceArrays

    try:
        statement = runner.graph.dialect().all_lexemes(PROPERTIES)
        slot.arrays = ResourceArrays(runner.columns(statement))
    except BaseException:
        slot.is_claimed = False
        slot.seconds_to_read *= 4
        raise
    return slot.arrays


def _claim(runner: Runner) -> _Slot | None:
    """Note the query, and give the resource's slot if this query is the one to fill it."""
    generation, lexemes = runner.graph.generation, runner.graph.info.lexemes
    if lexemes < FEWEST_LEXEMES:
        return None
    now, remaining = time.monotonic(), runner.budget.remaining
    with _lock:
        slot = _slots.pop(generation, None)
        for idle in [key for key, each in _slots.items() if now - each.last_used > _IDLE_SECONDS]:
            del _slots[idle]
        _slots[generation] = slot or _Slot(lexemes, lexemes / _LEXEMES_PER_SECOND)
        if slot is None:
            return None
        slot.last_used = now
        held = sum(each.lexemes for each in _slots.values() if each.is_claimed)
        has_time = (math.inf if remaining is None else remaining) > slot.seconds_to_read
        if slot.is_claimed or not has_time or held + lexemes > _MOST_LEXEMES:
            return None
        slot.is_claimed = True
        return slot
