"""Progress and news of long work. The library is silent until a caller asks to be told."""

import logging
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import Final

Advance = Callable[[int], None]
Reporter = Callable[[str, int | None], AbstractContextManager[Advance]]

NOTICES: Final = logging.getLogger("derigraph")
"""The command line prints this logger's messages of level INFO on standard error."""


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


def notify(message: str) -> None:
    """Say what was done, where that is no cause for a warning. It goes to ``NOTICES``."""
    NOTICES.info("%s", message)
