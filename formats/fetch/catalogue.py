"""The list of open resources that can be downloaded."""

import difflib
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Final
from urllib.parse import urlsplit

from derigraph.formats.files.decoding import decode, stated_encoding
from derigraph.model.errors import InputError, NotFoundError

VERSION: Final = 1
BUILT_IN: Final = Path(__file__).with_name("catalogue.toml")

_SHAPE: Final = (
    "Each [resources.NAME] has a url and a licence. "
    "These may follow: title, file, size, sha256, page, lang, part_of."
)


@dataclass(frozen=True)
class CatalogueEntry:
    """Where a resource is, and on what terms."""

    name: str
    url: str
    licence: str
    file: str
    title: str = ""
    size: int = 0
    sha256: str = ""
    page: str = ""
    lang: str = ""
    part_of: str = ""
    """The published resource that it belongs to, such as MorphyNet."""


def read_catalogue(path: Path = BUILT_IN) -> dict[str, CatalogueEntry]:
    """The entries of a catalogue, by name."""
    try:
        content = path.read_bytes()
        document = tomllib.loads("".join(decode([content], path, stated_encoding(content, path))))
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(f"cannot read the catalogue: {error}", path=path, hint=_SHAPE) from None
    if document.get("version", VERSION) != VERSION:
        raise InputError(f"its version is not {VERSION}", path=path, hint="Upgrade Derigraph.")
    if not isinstance(resources := document.get("resources"), dict):
        raise InputError("it lists no resources", path=path, hint=_SHAPE)
    try:
        return {name: _entry(name, fields) for name, fields in resources.items()}
    except ValueError as error:
        raise InputError(str(error), path=path, hint=_SHAPE) from None


def find_entries(catalogue: Mapping[str, CatalogueEntry], name: str) -> list[CatalogueEntry]:
    """The entry with this name, in any letter case; or those that are part of it."""
    named: dict[str, list[CatalogueEntry]] = {}
    for entry in catalogue.values():
        if entry.part_of:
            named.setdefault(entry.part_of.lower(), []).append(entry)
    named |= {key.lower(): [entry] for key, entry in catalogue.items()}
    if name.lower() not in named:
        close = difflib.get_close_matches(name.lower(), named) or list(named)
        raise NotFoundError(f"the catalogue has no {name!r}\nTry {', '.join(close)}.")
    return named[name.lower()]


def _entry(name: str, fields: Any) -> CatalogueEntry:
    if not isinstance(fields, dict) or not {"url", "licence"} <= fields.keys():
        raise ValueError(f"{name} lacks a url or a licence")
    for key, value in fields.items():
        if key == "name" or key not in CatalogueEntry.__annotations__:
            raise ValueError(f"{name} has the unknown key {key!r}")
        if not isinstance(value, int if key == "size" else str):
            raise ValueError(f"the {key} of {name} has the wrong type")
    address = urlsplit(fields["url"])
    entry = CatalogueEntry(name, **{"file": address.path.rpartition("/")[2], **fields})
    if address.scheme not in ("http", "https"):
        raise ValueError(f"the url of {name} is not an http or https address")
    if not re.fullmatch(r"[^./\\:\0][^/\\:\0]*", entry.file):
        raise ValueError(f"the file of {name} is not a plain name: {entry.file!r}")
    return entry
