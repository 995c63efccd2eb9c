"""Running the command line."""

import contextlib
import io
import sys
from typing import NamedTuple
from unittest import mock

from derigraph.cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def derigraph(*arguments):
    """Run the command in this process. An unexpected exception fails the test."""
    out, err, status = io.StringIO(), io.StringIO(), 0
    with (
        mock.patch.object(sys, "argv", ["derigraph", *map(str, arguments)]),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
    ):
        try:
            main()
        except SystemExit as stop:
            status = stop.code or 0
    return Outcome(status, out.getvalue(), err.getvalue())
