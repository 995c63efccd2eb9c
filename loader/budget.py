"""The time limit of one query, and its cancellation."""

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Final, TypeVar

from derigraph.loader.threads import start
from derigraph.model.errors import DerigraphError, QueryInterruptedError, QueryTimeoutError

T = TypeVar("T")

_POLL_SECONDS: Final = 0.02
_GRACE_SECONDS: Final = 2.0

_delegated: ContextVar[list[Callable[[], None]] | None] = ContextVar("delegated", default=None)
"""In a thread that ``run`` started: work for the thread that is waiting for it."""


class Budget:
    """A time limit, counted from when it is made, and the means to stop the work early."""

    def __init__(self, seconds: float, cancel: threading.Event | None = None) -> None:
        if not seconds > 0:
            raise DerigraphError(f"the time limit must be more than 0 seconds, not {seconds}")
        self._seconds, self._cancel = seconds, cancel
        self._deadline = time.monotonic() + seconds
        self._abandoned = False
        self._stoppers: list[Callable[[], object]] = []

    @classmethod
    def unlimited(cls) -> "Budget":
        """For work that is not a query, and takes as long as the resource is large."""
        return cls(math.inf)

    @property
    def remaining(self) -> float | None:
        """The seconds that are left; None without a limit."""
        return None if math.isinf(self._deadline) else max(self._deadline - time.monotonic(), 0)

    def check(self) -> None:
        """Raise if the query must stop."""
        if time.monotonic() >= self._deadline:
            raise QueryTimeoutError(
                f"the query was cut short at its time limit of {self._seconds:g} s, "
                "so there is no count\nNarrow it, or raise the timeout."
            )
        if self._abandoned or (self._cancel and self._cancel.is_set()):
            raise QueryInterruptedError("the query was cancelled, so there is no count")

    def checked(self, items: Iterable[T], every: int = 4096) -> Iterator[T]:
        """The items of a long loop, which ends with an error soon after the query must stop."""
        for at, item in enumerate(items):
            if at % every == 0:
                self.check()
            yield item

    def off_the_clock(self, work: Callable[[], T]) -> T:
        """Do work that is not the query's own, such as an upgrade, with the clock stopped.

        Inside ``run`` it is done by the thread that called ``run``, so that Ctrl-C unwinds it.
        """
        outcome: Future[T] = Future()

        def task() -> None:
            left, self._deadline = self._deadline - time.monotonic(), math.inf
            try:
                result = work()
            finally:
                self._deadline = time.monotonic() + left
            outcome.set_result(result)

        if (delegated := _delegated.get()) is None:
            task()
        else:
            delegated.append(task)
        # If the task fails, ``run`` raises its error and abandons this thread.
        while not wait([outcome], _POLL_SECONDS).done:
            self.check()
        return outcome.result()

    @contextmanager
    def stoppable(self, stop: Callable[[], object]) -> Iterator[None]:
        """Inside the block, ``stop`` is how another thread ends the statement that is running."""
        self._stoppers.append(stop)
        try:
            self.check()
            yield
        except Exception:
            # An engine reports its interruption as an error of its own.
            self.check()
            raise
        finally:
            self._stoppers.remove(stop)

    def run(self, work: Callable[[], T]) -> T:
        """Work in another thread, so that this one can notice the clock, ``cancel`` and Ctrl-C."""
        self.check()
        delegated: list[Callable[[], None]] = []

        def work_and_delegate() -> T:
            _delegated.set(delegated)
            return work()

        outcome = start(work_and_delegate)
        try:
            while not wait([outcome], _POLL_SECONDS).done:
                if delegated:
                    delegated.pop()()
                self.check()
        finally:
            if not outcome.done():
                self._abandoned = True
                # Telling a server to stop can hang as well, if the server does.
                wait([start(lambda: self._stop(outcome))], _GRACE_SECONDS)
        return outcome.result()

    def _stop(self, outcome: "Future[T]") -> None:
        # Repeated, because an engine forgets an interruption that comes while it is still planning.
        while not outcome.done():
            for stop in list(self._stoppers):
                stop()
            time.sleep(_POLL_SECONDS)
