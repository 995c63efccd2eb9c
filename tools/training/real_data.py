"""The real resources on which models are fitted and scored."""

import os
import warnings
from pathlib import Path

from derigraph import formats
from derigraph.formats.annotations import read_annotations
from derigraph.model.annotations import Annotations
from derigraph.model.errors import DerigraphWarning
from derigraph.model.network import Network

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("DERIGRAPH_DATA", ROOT.parent / "shared" / "data"))
LARGE = ("de-DErivBase", "fi-FinnWordNet", "it-DerIvaTario", "sl-Sloleks")


def names() -> list[str]:
    """Every annotation file of the real data."""
    found = sorted(path.stem for path in (DATA / "annotations").glob("*.json"))
    if not found:
        raise SystemExit(f"{DATA / 'annotations'} holds no annotations: set DERIGRAPH_DATA")
    return found


def network(*paths: str | Path) -> Network:
    """A resource of the real data, without the reader's remarks."""
    with warnings.catch_warnings(action="ignore", category=DerigraphWarning):
        content = formats.read([DATA / path for path in paths]).content
    assert isinstance(content, Network)
    return content


def labelled(name: str) -> tuple[Network, Annotations]:
    """An annotation file as a candidate graph, and as labels."""
    path = f"annotations/{name}.json"
    return network(path), read_annotations(DATA / path)
