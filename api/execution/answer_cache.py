"""Answers that take all of a resource to work out, kept for the next page or the next visitor."""

import threading
from collections.abc import Callable
from typing import Final, Generic, TypeVar

from derigraph.execution.selection import ChosenResources

T = TypeVar("T")

_POLL_SECONDS: Final = 0.05


class AnswerCache(Generic[T]):
    """The latest answers of one study, by the versions of the resources that they are about.

    One is worked out at a time, so that many requests take no more memory than one.
    """

    def __init__(self, study: Callable[[ChosenResources], T], size: int) -> None:
        self._study, self._size = study, size
        self._answers: dict[tuple[int, ...], T] = {}
        self._working = threading.Lock()

    def __call__(self, chosen: ChosenResources) -> T:
        versions = tuple(runner.graph.generation for runner in chosen.runners)
        while (answer := self._answers.get(versions)) is None:
            chosen.runners[0].budget.check()
            if self._working.acquire(timeout=_POLL_SECONDS):
                try:
                    self._work_out(versions, chosen)
                finally:
                    self._working.release()
        return answer

    def _work_out(self, versions: tuple[int, ...], chosen: ChosenResources) -> None:
        if versions not in self._answers:
            answers = [*self._answers.items(), (versions, self._study(chosen))]
            self._answers = dict(answers[-self._size :])
