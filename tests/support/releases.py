"""Other releases of Derigraph, run as commands: the first one, and edited copies of this one."""

import ctypes
import io
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from support.command import Outcome

ROOT = Path(__file__).parents[2]
FIRST_RELEASE = "aab1da6"
PACKAGES = (
    "cli",
    "enrich",
    "formats",
    "harmonise",
    "induce",
    "loader",
    "model",
    "output",
    "query",
    "service",
)

_PR_CAPBSET_DROP, _CAP_DAC_OVERRIDE = 24, 1


def first_release(folder):
    """Unpack it from the repository's history, and return the folder to import it from."""
    command = ["git", "-C", ROOT, "archive", FIRST_RELEASE, "api", *PACKAGES]
    archive = shutil.which("git") and subprocess.run(command, capture_output=True).stdout
    if not archive:
        pytest.skip("needs the repository's history")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        for file in filter(tarfile.TarInfo.isfile, files):
            path = folder / "source" / file.name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(files.extractfile(file).read())
    return _assemble(folder / "source", folder)


def edited_release(folder, *edits):
    """A copy of this code with some edits, each a file's name, an old text and a new one."""
    _assemble(ROOT, folder)
    for name, old, new in edits:
        path = folder / "derigraph" / name
        source = path.read_text(encoding="utf-8")
        assert old in source
        path.write_text(source.replace(old, new, 1), encoding="utf-8")
    return folder


def run(release, *arguments):
    """Run a release's command line (this one's for None). Permissions bind it, even as root."""
    environment = os.environ | ({"PYTHONPATH": str(release)} if release else {})
    done = subprocess.run(
        [
            sys.executable,
            "-P",
            "-c",
            "from derigraph.cli import main; main()",
            *map(str, arguments),
        ],
        env=environment,
        capture_output=True,
        encoding="utf-8",
        preexec_fn=_obey_permissions if sys.platform == "linux" and os.getuid() == 0 else None,
    )
    return Outcome(done.returncode, done.stdout, done.stderr)


def _assemble(source, folder):
    shutil.copytree(source / "api", folder / "derigraph")
    for package in PACKAGES:
        shutil.copytree(source / package, folder / "derigraph" / package)
    return folder


def _obey_permissions():
    assert ctypes.CDLL(None).prctl(_PR_CAPBSET_DROP, _CAP_DAC_OVERRIDE, 0, 0, 0) == 0
