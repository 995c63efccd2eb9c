"""Run strict mypy on every source file, and prove that it saw them all.

mypy does not follow setuptools' package-dir, so the folders are first laid out as they install.
Arguments, such as ``formats cli/files.py``, limit the report to those paths.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def main(only: list[str]) -> int:
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    folders: dict[str, str] = settings["tool"]["setuptools"]["package-dir"]
    expected = sum(len(list((ROOT / folder).rglob("*.py"))) for folder in folders.values())
    with tempfile.TemporaryDirectory() as scratch:
        for package, folder in folders.items():
            shutil.copytree(ROOT / folder, Path(scratch, *package.split(".")))
        options = ["--config-file", ROOT / "pyproject.toml", "--cache-dir", ROOT / ".mypy_cache"]
        mypy = subprocess.run(
            [sys.executable, "-m", "mypy", "--strict", *options, "derigraph"],
            cwd=scratch,
            capture_output=True,
            text=True,
        )
    report = re.sub(r"(?m)^derigraph/(?=\w+\.py)", "api/", mypy.stdout + mypy.stderr)
    for line in re.sub(r"(?m)^derigraph/", "", report).splitlines():
        if line.startswith(tuple(only) or ""):
            print(line)
    if not re.search(rf"\b{expected} source files", report):
        print(f"mypy did not check all {expected} source files")
        return 1
    return mypy.returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
