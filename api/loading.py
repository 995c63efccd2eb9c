"""Files → forests, harmonising whatever is not yet one."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Final

from derigraph import formats
from derigraph.formats import ReadOptions
from derigraph.model.errors import DerigraphError
from derigraph.model.forest import Forest
from derigraph.model.network import Metadata, Network

_LONGEST_NAME: Final = 200


def read_resources(
    paths: Sequence[Path], options: ReadOptions | None, **metadata: str | None
) -> Iterator[tuple[Network | Forest, Metadata]]:
    """With a name, the inputs are one resource; without, each is one, and a release many."""
    given = {key: value for key, value in metadata.items() if value is not None}
    options = options or ReadOptions()
    options = replace(options, lang=given.get("lang", options.lang))
    found = [formats.read(paths, options)] if "name" in given else formats.read_each(paths, options)
    for resource in found:
        yield resource.content, replace(resource.metadata, **given)


def as_forest(content: Network | Forest, annotations: Path | None) -> Forest:
    """Trees stay as they are, unless annotations ask for them to be chosen again."""
    if isinstance(content, Forest) and annotations is None:
        return content
    from derigraph.formats.annotations import read_annotations
    from derigraph.harmonise import harmonise, rebuild

    network = rebuild(content) if isinstance(content, Forest) else content
    return harmonise(network, read_annotations(annotations) if annotations else None)


def checked_name(name: str) -> str:
    """A resource's name in NFC, or DerigraphError if it could not be typed or put in an address."""
    if not (name.strip() and name.isprintable() and len(name) <= _LONGEST_NAME) or "/" in name:
        raise DerigraphError(
            f"{name!r} cannot be the name of a resource\n"
            f"Give a --name of 1 to {_LONGEST_NAME} printable characters, with no slash."
        )
    return unicodedata.normalize("NFC", name)
