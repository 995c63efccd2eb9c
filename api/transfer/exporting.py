"""Taking whole resources out of a store: as forests, as files, or into another store."""

from pathlib import Path

from derigraph import formats
from derigraph.execution import fetching
from derigraph.execution.selection import ChosenResources, Names, select
from derigraph.family import Family
from derigraph.loader import Store
from derigraph.loader.budget import Budget
from derigraph.model.errors import DerigraphError
from derigraph.model.forest import Forest
from derigraph.model.schema import ResourceInfo
from derigraph.output.drawing.files import picture_format, write_picture
from derigraph.transfer.loading import put
from derigraph.transfer.overwriting import refuse_to_overwrite


def stored_content(store: Store, resource: str) -> tuple[Forest, ResourceInfo]:
    """A resource's ten columns and its metadata, both of the same version."""

    def read(chosen: ChosenResources) -> tuple[Forest, ResourceInfo]:
        return chosen.runners[0].graph.forest(), chosen.resources[0]

    return select(store, resource, Budget.unlimited(), read, upgrade=False)


def export_resource(store: Store, resource: str, path: Path, format: str | None) -> None:
    """Write a whole resource to a file."""
    refuse_to_overwrite(path, store=store)
    if picture_format(path, format):
        raise DerigraphError("a drawing shows one family\nName a word with --family.")
    forest, metadata = stored_content(store, resource)
    formats.write(forest, path, format, metadata=metadata)


def export_family(
    store: Store, resource: str, word: str, path: Path, format: str | None, budget: Budget
) -> None:
    """Draw the family of a lemma or id into a file."""

    def find(chosen: ChosenResources) -> Family:
        return fetching.family(chosen.runners[0], fetching.find_word(chosen.runners[0], word))

    refuse_to_overwrite(path, store=store)
    write_picture(select(store, resource, budget, find), path, format)


def copy_resources(
    source: Store, target: Store, resources: Names, may_replace: bool, discard_unmatched: bool
) -> list[ResourceInfo]:
    """Copy resources, all or none. Only one is in memory at a time."""
    names = select(source, resources, Budget.unlimited(), _names, upgrade=False)
    contents = (stored_content(source, name) for name in names)
    return put(target, contents, may_replace, discard_unmatched)


def _names(chosen: ChosenResources) -> list[str]:
    return [resource.name for resource in chosen.resources]
