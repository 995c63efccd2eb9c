"""Opening a file to write: whole or not at all, and gzipped if its name says so."""

import gzip
import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TextIO, cast

from derigraph.output.files import atomic_output


@contextmanager
def binary_output(path: Path) -> Iterator[BinaryIO]:
    """A stream of bytes. The same bytes give the same file."""
    with atomic_output(path) as temporary, temporary.open("wb") as file:
        if path.suffix.lower() == ".gz":
            with gzip.GzipFile("", "wb", 6, file, mtime=0) as packed:
                yield cast(BinaryIO, packed)
        else:
            yield file


@contextmanager
def text_output(path: Path) -> Iterator[TextIO]:
    """A UTF-8 stream that leaves line ends alone."""
    with (
        binary_output(path) as file,
        io.TextIOWrapper(file, encoding="utf-8", errors="backslashreplace", newline="") as text,
    ):
        yield text
