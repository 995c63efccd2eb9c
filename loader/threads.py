"""Running statements in threads. Both engines release the interpreter lock while they work."""

import contextvars
import os
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from functools import partial
from queue import SimpleQueue
from typing import Any, Final, TypeVar

from derigraph.loader.limits import CORES

T = TypeVar("T")
U = TypeVar("U")

_SWITCH_SECONDS: Final = 0.0005


_Job = tuple[Callable[[], Any], "Future[Any]"]
_idle: "list[SimpleQueue[_Job]]" = []
"""A queue for each thread that awaits more work. Allocators are slow in a new thread."""
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_idle.clear)


def start(work: Callable[[], T]) -> "Future[T]":
    """Start work in a daemon thread, so that a server that hangs cannot keep the process alive."""
    try:
        jobs = _idle.pop()
    except IndexError:
        jobs = SimpleQueue()
        threading.Thread(target=_serve, args=[jobs], daemon=True).start()
    outcome: Future[T] = Future()
    jobs.put((partial(contextvars.copy_context().run, work), outcome))
    return outcome


def _serve(jobs: "SimpleQueue[_Job]") -> None:
    while _do(*jobs.get(), jobs):
        pass


def _do(work: Callable[[], T], outcome: "Future[T]", jobs: "SimpleQueue[_Job]") -> bool:
    """Do one job, and say whether this thread stays for another."""
    try:
        report = partial(outcome.set_result, work())
    except BaseException as error:
        report = partial(outcome.set_exception, error)
    # Before reporting, so that whoever waits can give the next job to this thread.
    if stays := len(_idle) < CORES:
        _idle.append(jobs)
    report()
    return stays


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


def side_by_side(first: Callable[[], T], second: Callable[[], U]) -> tuple[T, U]:
    """Both results. The first task runs in this thread, so that it can be interrupted."""
    if CORES == 1:
        return first(), second()
    # Each call into Arrow waits this long for the interpreter lock: by default, 5 ms.
    usual = sys.getswitchinterval()
    sys.setswitchinterval(min(usual, _SWITCH_SECONDS))
    other = start(second)
    try:
        return first(), other.result()
    finally:
        sys.setswitchinterval(usual)
        wait([other])
