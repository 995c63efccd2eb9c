"""What the benchmarks share: where the real data is, and how time and memory are measured."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from derigraph.cli.tables import print_table
from derigraph.output.table import Table

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("DERIGRAPH_DATA", ROOT.parent / "shared" / "data"))
DERIGRAPH = str(Path(sys.executable).with_name("derigraph"))

T = TypeVar("T")


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def timed(work: Callable[[], T], repeats: int = 1) -> tuple[float, T]:
    """The median seconds of ``repeats`` calls, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def run_process(command: Sequence[str | Path]) -> Run:
    """Run a command to its end; give its wall time, peak resident memory and output. POSIX only."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(map(str, command))}")
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return Run(time.perf_counter() - start, usage.ru_maxrss / unit, output)


def print_rows(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print figures in aligned columns."""
    print_table(Table(header, rows))
