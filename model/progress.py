"""Progress of long work. The library is silent until a caller installs a reporter."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

Advance = Callable[[int], None]
Reporter = Callable[[str, int | None], AbstractContextManager[Advance]]


def _silent(_description: str, _total: int | None) -> AbstractContextManager[Advance]:
    return nullcontext(lambda _steps: None)


_reporter: ContextVar[Reporter] = ContextVar("reporter", default=_silent)


def progress(description: str, total: int | None = None) -> AbstractContextManager[Advance]:
    """``with progress("Reading", size) as advance:``, then ``advance(steps)`` now and then."""
    return _reporter.get()(description, total)


@contextmanager
def reporting(reporter: Reporter) -> Iterator[None]:
    """Send the progress of the work inside the block to ``reporter``."""
    token = _reporter.set(reporter)
    try:
        yield
    finally:
        _reporter.reset(token)
