#!/usr/bin/env python3
"""Loads `abox serve` with selective questions about LUBM from wrk, without and with a stream of updates.

Then it prints the server's resident memory over many requests, while the updates go on. The journal is in the
folder for temporary files, so let TMPDIR name a real disk.
"""

from __future__ import annotations

import http.client
import itertools
import json
import random
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

import measure

PREFIX = "PREFIX : <http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#> "
# The class whose members stand for `$`, the route, and its parameters. The first two are LUBM's queries 1 and 3.
QUESTIONS = {
    "SPARQL, a course's students": ("GraduateCourse", "sparql", {"query": "?x a :GraduateStudent ; :takesCourse $"}),
    "SPARQL, an author's works": ("Professor", "sparql", {"query": "?x a :Publication ; :publicationAuthor $"}),
    "SPARQL, a student's teachers": ("Student", "sparql", {"query": "$ :takesCourse ?c . ?x :teacherOf ?c ; :name ?n"}),
    "api/types": ("Person", "api/types", {"individual": "$"}),
    "api/ask": ("Person", "api/ask", {"individual": "$", "class": "Student"}),
}
CONSTANTS = 2000
STUDENTS = 100


@dataclass(frozen=True)
class Load:
    """What one run of wrk measured."""

    requests: int
    seconds: float
    median_ms: float
    p99_ms: float


@dataclass(frozen=True)
class Server:
    """A server on the loopback address, and a folder for temporary files."""

    port: int
    pid: int
    folder: Path

    def connect(self) -> closing[http.client.HTTPConnection]:
        return closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60))

    def members(self, name: str) -> list[str]:
        with self.connect() as connection:
            return [f"<{iri}>" for iri in fetch(connection, f"/api/instances?class={name}")["instances"]]

    def megabytes(self) -> int:
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(self.pid)])) // 1024

    def load(self, paths: list[str], clients: int, seconds: int) -> Load:
        file = self.folder / "paths.txt"
        file.write_text("\n".join(paths))
        script, url = Path(__file__).with_suffix(".lua"), f"http://127.0.0.1:{self.port}"
        options = ["-t1", f"-c{clients}", f"-d{seconds}s", "--timeout=60s", f"--script={script}"]
        report = subprocess.check_output(["wrk", *options, url, "--", str(file)], text=True)
        requests, failures, duration, median, p99 = map(float, report.splitlines()[-1].split())
        if failures or not requests:
            raise SystemExit(f"not every question was answered\n{report}")
        return Load(int(requests), duration / 1e6, median / 1e3, p99 / 1e3)


def fetch(connection: http.client.HTTPConnection, path: str, update: str | None = None) -> Any:
    """The JSON of a request that must succeed."""
    if update is None:
        connection.request("GET", path)
    else:
        connection.request("POST", path, PREFIX + update, {"Content-Type": "application/sparql-update"})
    response = connection.getresponse()
    body = response.read()
    if response.status != 200:
        raise SystemExit(f"{update or path}: status {response.status}\n{body.decode()}")
    return json.loads(body)


@contextmanager
def serving(abox: Path, lubm: Path) -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as folder:
        command: list[measure.Word] = [abox, "serve", lubm, "--port", "0", "--journal", Path(folder, "changes.rdfp")]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
            try:
                port = child.stdout and urlsplit(child.stdout.readline().strip()).port
                if not port:
                    raise SystemExit("the server did not start")
                yield Server(port, child.pid, Path(folder))
            finally:
                child.terminate()


def questions(server: Server) -> dict[str, list[str]]:
    """The paths of each kind of question, about random individuals, and last those of all kinds mixed."""
    rng, kinds = random.Random(0), {}
    for kind, (name, route, parameters) in QUESTIONS.items():
        texts = {key: f"{PREFIX}SELECT * {{ {text} }}" if key == "query" else text for key, text in parameters.items()}
        kinds[kind] = [
            f"/{route}?" + urlencode({key: text.replace("$", member) for key, text in texts.items()})
            for member in rng.choices(server.members(name), k=CONSTANTS)
        ]
        with server.connect() as connection:
            answers = [fetch(connection, path) for path in kinds[kind][:20]]
        if route == "sparql" and not any(answer["results"]["bindings"] for answer in answers):
            raise SystemExit(f"{kind}: no results")
    return {**kinds, "mixed": [path for paths in zip(*kinds.values(), strict=True) for path in paths]}


def updates(server: Server) -> Iterator[str]:
    """Enrols new students in courses, and takes each away again once a hundred more have come."""
    courses = server.members("GraduateCourse")

    def student(number: int) -> str:
        return f"<urn:student:{number}> a :GraduateStudent ; :takesCourse {courses[number % len(courses)]}"

    for number in itertools.count():
        yield f"INSERT DATA {{ {student(number)} }}"
        if number >= STUDENTS:
            yield f"DELETE DATA {{ {student(number - STUDENTS)} }}"


@contextmanager
def updating(server: Server, stream: Iterator[str], rate: float) -> Iterator[list[float]]:
    """Sends updates one after the other, at most `rate` a second, and lists the seconds that each took."""
    times: list[float] = []
    stop = threading.Event()

    def send() -> None:
        with server.connect() as connection:
            due = time.monotonic()
            while not stop.wait(max(0, due - time.monotonic())):
                update, start = next(stream), time.monotonic()
                counts = fetch(connection, "/sparql", update)
                times.append(time.monotonic() - start)
                due += 1 / rate
                if counts["added"] + counts["retracted"] != 2:
                    raise SystemExit(f"{update}: {counts}")

    with ThreadPoolExecutor(1) as pool:
        sender = pool.submit(send)
        try:
            yield times
        finally:
            stop.set()
        sender.result()


def cells(load: Load, times: list[float]) -> list[str]:
    asked = [f"{load.requests / load.seconds:,.0f}", f"{load.median_ms:.1f}", f"{load.p99_ms:.1f}"]
    if not times:
        return [*asked, "", ""]
    return [*asked, f"{len(times) / load.seconds:,.0f}", f"{sorted(times)[len(times) * 99 // 100] * 1e3:.1f}"]


def main() -> None:
    options = measure.parser(__doc__)
    options.add_argument("lubm", type=Path, help="LUBM's schema and data in one file")
    options.add_argument("--clients", type=int, default=16, help="connections that ask (default: %(default)s)")
    options.add_argument("--seconds", type=int, default=3, help="the length of a run (default: %(default)s)")
    options.add_argument("--rate", type=float, default=100, help="updates a second at most (default: %(default)s)")
    options.add_argument("--requests", type=int, default=10**6, help="for the table of memory (default: %(default)s)")
    args = options.parse_args()
    if not shutil.which("wrk"):
        options.error("wrk is not installed")

    with serving(args.abox, args.lubm) as server:
        kinds, stream = questions(server), updates(server)

        def quiet(paths: list[str]) -> tuple[Load, list[float]]:
            return server.load(paths, args.clients, args.seconds), []

        def changing(paths: list[str]) -> tuple[Load, list[float]]:
            with updating(server, stream, args.rate) as times:
                return server.load(paths, args.clients, args.seconds), times

        def speeds() -> Iterator[list[str]]:
            cases = [(kind, quiet, paths) for kind, paths in kinds.items()]
            for kind, run, paths in [*cases, ("mixed, with updates", changing, kinds["mixed"])]:
                runs = sorted((run(paths) for _ in range(args.runs)), key=lambda one: one[0].requests)
                yield [kind, *cells(*runs[len(runs) // 2])]

        def memory() -> Iterator[list[str]]:
            asked = changed = 0
            for tenth in range(11):
                if tenth and asked * 10 >= args.requests * tenth:
                    continue
                while asked * 10 < args.requests * tenth:
                    load, times = changing(kinds["mixed"])
                    asked, changed = asked + load.requests, changed + len(times)
                yield [f"{asked:,}", f"{changed:,}", f"{server.megabytes():,}"]

        measure.table(["Questions", "A second", "Median, ms", "p99, ms", "Updates a second", "p99, ms"], speeds())
        measure.table(["Questions", "Updates", "Resident MB"], memory())


if __name__ == "__main__":
    main()
