"""Which code derived a resource's graph and summary from its ten columns, and what can be trusted.

A change of that code is noticed by its digest, so nobody has to remember to raise a number.
"""

import hashlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Final, NamedTuple

from derigraph.model.schema import WORD_CLASSES, counter
from derigraph.query.language.attributes import ATTRIBUTES

_VERSION: Final = 2
"""Raise it in a release that derives anything differently. It only says which of two releases is
the later, so that they do not keep rebuilding a store that they share."""

FIXED_PROPERTIES: Final = frozenset(
    {
        *("id", "lemid", "lemma", "pos", "feats", "misc", "parent", "parent_lemma", "parent_pos"),
        *("key", "parent_key", "tree", "depth", "height", "size", "word_class"),
        *("children", "descendants"),
        *(counter(t, c) for t in ("children", "descendants") for c in range(len(WORD_CLASSES))),
    }
)
"""These properties and the edges belong to format 1 of the stores, so every release that writes
that format gives them the same values. Changing one takes a new format version."""

CHANGEABLE_PROPERTIES: Final = tuple(
    sorted({"family_root", *(each.column for each in ATTRIBUTES)} - {"", *FIXED_PROPERTIES})
)
"""The properties that are trusted only if this very code derived them."""

_PACKAGES: Final = Path(__file__).parents[1]
_TABULATION: Final = "loader/tables/tabulation.py"
_WRITERS: Final = ("loader/embedded/writer.py", "loader/neo4j/batches.py")
_IMPORT: Final = re.compile(rb"from derigraph\.([\w.]+) import (\([^)]*\)|.*)")
_DATA_FILE: Final = re.compile(rb'"([\w-]+\.(?:json|tsv|txt|toml))"')


class Derivation(NamedTuple):
    """Identifies the code that derived a resource's data."""

    version: int
    digest: str


def deriving_files() -> dict[str, bytes]:
    """The content of the writers, of the tabulation, and of all that the tabulation uses."""
    sources: dict[str, bytes] = {}
    waiting = [_TABULATION]
    while waiting:
        if (name := waiting.pop()) not in sources:
            sources[name] = _read(name)
            if name.endswith(".py"):
                waiting += _files_used(name.rpartition("/")[0], sources[name])
    sources |= {name: _read(name) for name in _WRITERS}
    return {name: source for name, source in sorted(sources.items()) if source}


def _files_used(folder: str, source: bytes) -> Iterator[str]:
    """The modules that a module imports, and the data files beside it that it names."""
    yield from (f"{folder}/{name.decode()}" for name in _DATA_FILE.findall(source))
    for module, names in _IMPORT.findall(source):
        path = module.decode().replace(".", "/")
        if (_PACKAGES / path).is_dir():
            yield f"{path}/__init__.py"
            yield from (f"{path}/{name.decode()}.py" for name in re.findall(rb"\w+", names))
        else:
            yield f"{path}.py"


def _read(name: str) -> bytes:
    path = _PACKAGES / name
    return path.read_bytes().replace(b"\r\n", b"\n") if path.is_file() else b""


FIRST: Final = Derivation(1, "")
"""The first release, which recorded none."""

CURRENT: Final = Derivation(
    _VERSION, hashlib.sha256(b"\0".join(deriving_files().values())).hexdigest()[:16]
)
