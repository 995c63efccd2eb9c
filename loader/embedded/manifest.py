"""The file that says what an embedded store holds. Renaming a new one into place is the commit."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Final, NamedTuple

from derigraph.loader.records import Json, read_record
from derigraph.loader.store import newer_format
from derigraph.model.errors import StoreError
from derigraph.output.files import atomic_output, flush_folder

FORMAT_VERSION: Final = 1
NAME: Final = "manifest.json"

_FORMAT: Final = "derigraph-store"


class ManifestEntry(NamedTuple):
    """One resource."""

    generation: int
    checksum: int
    """Of its Parquet file."""
    info: Json
    """The part of its summary that every release reads."""


def parse(content: bytes, folder: Path) -> dict[str, ManifestEntry]:
    """The entries by name, or StoreError."""
    try:
        document = json.loads(content)
        if document["format"] != _FORMAT:
            raise ValueError(document["format"])
        if document["format_version"] > FORMAT_VERSION:
            raise newer_format(f"the store {folder}", document["format_version"], FORMAT_VERSION)
        entries = [
            ManifestEntry(int(each["generation"]), int(each["checksum"]), each["info"])
            for each in document["resources"]
        ]
        by_name = {read_record(entry.info, {}).info.name: entry for entry in entries}
        return dict(sorted(by_name.items()))
    except (ValueError, KeyError, TypeError, RecursionError):
        raise damaged(folder, f"{NAME} is not a Derigraph manifest") from None


def write(entries: Mapping[str, ManifestEntry], folder: Path) -> None:
    """Replace the manifest, durably."""
    resources = [entry._asdict() for _, entry in sorted(entries.items())]
    document = {"format": _FORMAT, "format_version": FORMAT_VERSION, "resources": resources}
    with atomic_output(folder / NAME) as temporary:
        temporary.write_text(json.dumps(document, ensure_ascii=False, indent=1), encoding="utf-8")
    flush_folder(folder)


def damaged(folder: Path, cause: str) -> StoreError:
    """The error for a store whose manifest cannot be trusted."""
    return StoreError(
        f"the store {folder} is damaged: {cause}\n"
        "Restore it from a backup, or load the resources into a new folder. Nothing was changed."
    )
