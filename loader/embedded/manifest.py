"""The file that says what an embedded store holds. Renaming a new one into place is the commit."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Final, NamedTuple

from derigraph.loader.records import (
    FORMAT_VERSION,
    Json,
    from_format_1,
    read_record,
    refuse_later_format,
)
from derigraph.model.errors import StoreError
from derigraph.output.files import atomic_output, flush_folder

NAME: Final = "manifest.json"

_FORMAT: Final = "derigraph-store"


class ManifestEntry(NamedTuple):
    """One resource."""

    generation: int
    checksum: int
    """Of its Parquet file."""
    record: Json

    @property
    def is_from_format_1(self) -> bool:
        """Whether ``record`` is still the ``info`` of format 1, as it is until an upgrade."""
        return "derived_version" not in self.record


def parse(content: bytes, folder: Path) -> dict[str, ManifestEntry]:
    """The entries by name, or StoreError."""
    place = f"the store {folder}"
    try:
        document = json.loads(content)
        if document["format"] != _FORMAT:
            raise ValueError(document["format"])
        refuse_later_format(place, document["format_version"])
        by_name = {}
        for each in document["resources"]:
            stored = each["record" if "record" in each else "info"]
            entry = ManifestEntry(int(each["generation"]), int(each["checksum"]), stored)
            record = from_format_1(stored, {}) if entry.is_from_format_1 else stored
            by_name[read_record(record, place).info.name] = entry
        return dict(sorted(by_name.items()))
    except (AttributeError, ValueError, KeyError, TypeError, RecursionError):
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
