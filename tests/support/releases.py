"""Releases of Derigraph, run as commands: earlier ones from the repository's history, and this."""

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
RELEASES = ("aab1da6", "a0a5604")

_PACKAGES = ("api", "cli", "formats", "harmonise", "induce", "loader", "model", "query", "service")
_PR_CAPBSET_DROP, _CAP_DAC_OVERRIDE = 24, 1


def earlier_release(commit, folder):
    """Unpack it from the repository's history, and return the folder to import it from."""
    command = ["git", "-C", ROOT, "archive", commit, *_PACKAGES]
    archive = shutil.which("git") and subprocess.run(command, capture_output=True).stdout
    if not archive:
        pytest.skip("needs the repository's history")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        for file in filter(tarfile.TarInfo.isfile, files):
            path = folder / "derigraph" / file.name.removeprefix("api/")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(files.extractfile(file).read())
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


def _obey_permissions():
    assert ctypes.CDLL(None).prctl(_PR_CAPBSET_DROP, _CAP_DAC_OVERRIDE, 0, 0, 0) == 0
