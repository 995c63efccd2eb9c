"""Run strict mypy and the check on import directions, and prove that mypy saw every file.

The folders are first laid out as they install, so the check does not depend on how they were.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SETTINGS = ROOT / "pyproject.toml"


def run(scratch: str, tool: str, *arguments: str | Path) -> tuple[bool, str]:
    """Whether a tool passed, and its report with the paths as they are in the repository."""
    command = [Path(sys.executable).with_name(tool), *arguments]
    done = subprocess.run(command, cwd=scratch, capture_output=True, text=True)
    report = re.sub(r"(?m)^derigraph/(\w+)", _in_the_repository, done.stdout + done.stderr)
    print(report.strip())
    return done.returncode == 0, report


def _in_the_repository(installed: re.Match[str]) -> str:
    return installed[1] if (ROOT / installed[1]).is_dir() else f"api/{installed[1]}"


def main() -> int:
    settings = tomllib.loads(SETTINGS.read_text(encoding="utf-8"))
    folders: dict[str, str] = settings["tool"]["setuptools"]["package-dir"]
    files = sum(len(list((ROOT / folder).rglob("*.py"))) for folder in folders.values())
    training = sorted((ROOT / "tools" / "training").glob("*.py"))
    files += len(training)
    with tempfile.TemporaryDirectory() as scratch:
        for package, folder in folders.items():
            shutil.copytree(ROOT / folder, Path(scratch, *package.split(".")))
        options = ["--strict", "--config-file", SETTINGS, "--cache-dir", ROOT / ".mypy_cache"]
        typed, report = run(scratch, "mypy", *options, "derigraph", *training)
        layered, _ = run(scratch, "lint-imports", SETTINGS, "--no-cache", "--no-logo")
    complete = re.search(rf"\b{files} source files", report)
    if not complete:
        print(f"mypy did not check all {files} source files")
    return 0 if typed and layered and complete else 1


if __name__ == "__main__":
    sys.exit(main())
