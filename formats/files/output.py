"""Opening a file to write: whole or not at all, and gzipped if its name says so."""

import gzip
import io
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TextIO

from derigraph.output.files import atomic_output


@contextmanager
def text_output(path: Path) -> Iterator[TextIO]:
    """A UTF-8 stream that leaves line ends alone. The same text gives the same bytes."""
    with (
        atomic_output(path) as temporary,
        temporary.open("wb") as file,
        gzip.GzipFile("", "wb", 6, file, mtime=0)
        if path.suffix.lower() == ".gz"
        else nullcontext(file) as packed,
        io.TextIOWrapper(packed, encoding="utf-8", errors="backslashreplace", newline="") as text,
    ):
        yield text
