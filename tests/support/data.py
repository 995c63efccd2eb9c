"""Real resources, which other people made and this repository does not hold."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("DERIGRAPH_DATA", ROOT.parent / "shared" / "data"))


def unavailable(reason):
    """Skip the test, except in CI, where everything must run."""
    if os.environ.get("CI"):
        pytest.fail(f"{reason}, and CI may not skip")
    pytest.skip(reason)


def real(name):
    """The path of a real resource, such as ``catvar/catvar21.signed``."""
    if not (DATA / name).exists():
        unavailable(f"{DATA / name} is absent (set DERIGRAPH_DATA to the folder of real data)")
    return DATA / name
