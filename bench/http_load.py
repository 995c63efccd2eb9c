"""The service under load: 16 clients ask for the first page of hits on DeriNet.RU, on each engine.

Every total is checked against the independent counts, and every page against the library's.
Arguments, ``ladybug`` or ``neo4j``, choose the engines.
"""

import json
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from http.client import HTTPConnection
from itertools import cycle
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from measure import DERIGRAPH, ROOT, run_process, timed
from query_peers import SOURCE, expected_counts

import derigraph

sys.path.append(str(ROOT / "tools"))
from local_neo4j import LocalNeo4j

CLIENTS = 16
SECONDS = 20
REPEATS = 3
PAGE = 20


class Answer(NamedTuple):
    total: int
    ids: list[str]


def from_library(db: derigraph.Database, pattern: str) -> Answer:
    results = db.query(pattern)
    return Answer(results.total, [hit.lexeme.id for hit in results.page(0, PAGE)])


def over_http(connection: HTTPConnection, pattern: str, expected: Answer) -> None:
    connection.request("GET", f"/api/query?{urlencode({'q': pattern, 'limit': PAGE})}")
    response = connection.getresponse()
    page = json.load(response)
    if (
        response.status != 200
        or (page["total"], [hit["id"] for hit in page["results"]]) != expected
    ):
        raise SystemExit(f"wrong answer to {pattern}: {response.status} {str(page)[:200]}")


def connect(port: int) -> "closing[HTTPConnection]":
    return closing(HTTPConnection("127.0.0.1", port))


@contextmanager
def service(store: str) -> Iterator[int]:
    """Run ``derigraph serve``, and give its port."""
    command = [DERIGRAPH, "serve", "--db", store, "--host", "127.0.0.1", "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            said = process.stderr.readline() if process.stderr else ""
            if not (address := re.search(r"http://127\.0\.0\.1:(\d+)", said)):
                raise SystemExit(f"the service did not start: {said}")
            yield int(address[1])
        finally:
            process.terminate()


def one_at_a_time(store: str, port: int) -> tuple[dict[str, Answer], list[tuple[float, float]]]:
    """The right answers, and each pattern's seconds in the library and over HTTP."""
    answers, times = {}, []
    with derigraph.open(store) as db:
        for pattern, count in expected_counts().items():
            answers[pattern] = Answer(count, from_library(db, pattern).ids)
            call = partial(from_library, db, pattern)
            with connect(port) as connection:
                ask = partial(over_http, connection, pattern, answers[pattern])
                # In turns, and the best of each, so that a busy moment is not taken for overhead.
                direct, served = zip(
                    *((timed(call)[0], timed(ask)[0]) for _ in range(REPEATS)), strict=True
                )
                times.append((min(direct), min(served)))
    return answers, times


def client(port: int, answers: dict[str, Answer], end: float, seed: int) -> list[float]:
    """Ask without a pause until ``end``, and give the seconds of each request."""
    patterns = cycle(random.Random(seed).sample(list(answers), len(answers)))
    times = []
    with connect(port) as connection:
        while time.perf_counter() < end:
            pattern = next(patterns)
            times.append(timed(partial(over_http, connection, pattern, answers[pattern]))[0])
    return times


def measure(engine: str, store: str) -> None:
    run_process([DERIGRAPH, "load", SOURCE, "--db", store])
    with service(store) as port, ThreadPoolExecutor(CLIENTS) as pool:
        answers, alone = one_at_a_time(store, port)
        work = partial(client, port, answers, time.perf_counter() + SECONDS)
        seconds, each = timed(lambda: list(pool.map(work, range(CLIENTS))))
    times = [request for requests in each for request in requests]
    percentiles = statistics.quantiles(times, n=100)
    milliseconds = (
        percentiles[49],
        percentiles[94],
        statistics.median(direct for direct, _ in alone),
        statistics.median(served - direct for direct, served in alone),
    )
    ratio = sum(served for _, served in alone) / sum(direct for direct, _ in alone)
    cells = [len(times), f"{len(times) / seconds:.1f}", *(f"{1000 * s:.1f}" for s in milliseconds)]
    print("|", " | ".join(map(str, [engine, *cells, f"{ratio:.2f}"])), "|", flush=True)


def main() -> None:
    engines = sys.argv[1:] or ["ladybug", "neo4j"]
    print(
        "| Engine | Right answers | A second | p50 ms | p95 ms "
        "| Library alone, ms | HTTP adds, ms | HTTP / library |\n|---|--:|--:|--:|--:|--:|--:|--:|"
    )
    with tempfile.TemporaryDirectory() as scratch:
        if "ladybug" in engines:
            measure("Ladybug", str(Path(scratch, "store")))
        if "neo4j" in engines:
            with LocalNeo4j(Path(scratch, "neo4j"), gigabytes=2) as server:
                os.environ.update(server.environment)
                measure("Neo4j", server.address)


if __name__ == "__main__":
    main()
