"""Running statements in threads. Both engines release the interpreter lock while they work."""

import contextvars
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from typing import TypeVar

from derigraph.loader.limits import CORES

T = TypeVar("T")


def start(work: Callable[[], T]) -> "Future[T]":
    """Start work in a daemon thread, so that a server that hangs cannot keep the process alive."""
    outcome: Future[T] = Future()

    def attempt() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=contextvars.copy_context().run, args=[attempt], daemon=True).start()
    return outcome


def in_parallel(tasks: Sequence[Callable[[], T]]) -> list[T]:
    """Each task's result, with as many running at once as there are cores."""
    # Taking an item from the iterator of a list is atomic.
    waiting, results = iter(list(enumerate(tasks))), dict[int, T]()

    def drain() -> None:
        for at, task in waiting:
            results[at] = task()

    workers = [start(drain) for _ in range(min(len(tasks), CORES) - 1)]
    try:
        drain()
    finally:
        wait(workers)
    for worker in workers:
        worker.result()
    return [results[at] for at in range(len(tasks))]
