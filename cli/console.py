"""Standard error: progress bars, warnings and errors. Standard output is for results alone."""

import io
import logging
import shlex
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from derigraph.model.errors import DerigraphWarning, Note
from derigraph.output.progress import NOTICES, Advance, reporting
from derigraph.query import Syntax


def say(message: str) -> None:
    """Tell the user what was done."""
    print(message, file=sys.stderr)


def report_error(message: str) -> None:
    """Tell the user why the command failed."""
    say(f"error: {message}")


def _report_warning(warning: Warning | str) -> None:
    say(f"warning: {warning}")
    note = warning.args[0] if isinstance(warning, DerigraphWarning) else None
    if isinstance(note, Note) and (repair := note.repair) and repair.pattern not in note:
        flag = "" if repair.syntax == Syntax.DERIGRAPH else f" --syntax {repair.syntax}"
        say(f"  {repair.description}: {shlex.quote(repair.pattern)}{flag}")


@contextmanager
def console_session() -> Iterator[None]:
    """Set up encodings, warnings and progress bars for one run of the command."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A file or pipe gets UTF-8 whatever the locale; a console gets what it can show.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    with warnings.catch_warnings(), reporting(_progress_bar), _printing_notices():
        warnings.simplefilter("default", DerigraphWarning)
        warnings.showwarning = lambda message, *_, **__: _report_warning(message)
        yield


@contextmanager
def without_notices() -> Iterator[None]:
    """Inside the block, the library does not say what it has done. Warnings still show."""
    was_disabled, NOTICES.disabled = NOTICES.disabled, True
    try:
        yield
    finally:
        NOTICES.disabled = was_disabled


@contextmanager
def _printing_notices() -> Iterator[None]:
    handler, level = logging.StreamHandler(sys.stderr), NOTICES.level
    NOTICES.addHandler(handler)
    NOTICES.setLevel(logging.INFO)
    try:
        yield
    finally:
        NOTICES.removeHandler(handler)
        NOTICES.setLevel(level)


@contextmanager
def _progress_bar(description: str, total: int | None) -> Iterator[Advance]:
    if not sys.stderr.isatty():
        yield lambda _steps: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(description), total=total)
        yield lambda steps: bar.advance(task, steps)
