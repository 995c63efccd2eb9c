"""The service under load: 16 clients ask for the first page of hits on DeriNet.RU, on each engine.

Every total is checked against the independent counts, and every page against the library's.
``--peer`` names another release's ``derigraph`` command, which then gets a store of its own.
"""

import argparse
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
from contextlib import ExitStack, closing, contextmanager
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

ENGINES = ("embedded", "neo4j")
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
def service(program: str, store: str) -> Iterator[int]:
    """Run ``derigraph serve``, and give its port."""
    command = [program, "serve", "--db", store, "--host", "127.0.0.1", "--port", "0"]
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


def under_load(port: int, answers: dict[str, Answer]) -> list[str]:
    """The number of answers, the answers a second, and the 50th and 95th percentile in ms."""
    with ThreadPoolExecutor(CLIENTS) as pool:
        work = partial(client, port, answers, time.perf_counter() + SECONDS)
        seconds, each = timed(lambda: list(pool.map(work, range(CLIENTS))))
    times = [request for requests in each for request in requests]
    percentiles = [f"{1000 * statistics.quantiles(times, n=100)[at]:.0f}" for at in (49, 94)]
    return [str(len(times)), f"{len(times) / seconds:.1f}", *percentiles]


@contextmanager
def loaded_and_served(engine: str, program: str) -> Iterator[tuple[str, int]]:
    """A new store with DeriNet.RU, and the port of a service on it."""
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as stack:
        store = str(Path(scratch, "store"))
        if engine == "neo4j":
            server = stack.enter_context(LocalNeo4j(Path(store), gigabytes=2))
            os.environ.update(server.environment)
            store = server.address
        run_process([program, "load", SOURCE, "--db", store])
        yield store, stack.enter_context(service(program, store))


def measure(engine: str, peer: str | None) -> None:
    with loaded_and_served(engine, DERIGRAPH) as (store, port):
        answers, alone = one_at_a_time(store, port)
        cells = under_load(port, answers)
    direct, served = zip(*alone, strict=True)
    cells += [f"{1000 * statistics.median(direct):.0f}", f"{sum(served) / sum(direct):.2f}"]
    print("|", " | ".join([engine, *cells]), "|", flush=True)
    if peer:
        with loaded_and_served(engine, peer) as (_, port):
            with connect(port) as connection:
                for pattern in [*answers] * REPEATS:
                    over_http(connection, pattern, answers[pattern])
            cells = under_load(port, answers)
        print("|", " | ".join([f"{engine}, the peer", *cells]), "| | |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=ENGINES)
    parser.add_argument("--peer")
    options = parser.parse_args()
    print(
        "| Engine | Right answers | A second | p50 ms | p95 ms "
        "| Library alone, ms | HTTP / library |\n|---|--:|--:|--:|--:|--:|--:|"
    )
    for engine in [options.only] if options.only else ENGINES:
        measure(engine, options.peer)


if __name__ == "__main__":
    main()
