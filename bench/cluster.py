#!/usr/bin/env python3
"""Realizes one ABox with `abox.dask` on a local cluster, beside one process, and shows how it is cut.

FILE is in functional syntax with one axiom a line. It is dealt out into a schema and files of assertions. Each worker
may hold a third of what the one process needs. Run this with an interpreter that has abox and distributed.
"""

from __future__ import annotations

import hashlib
import re
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from distributed import Client, LocalCluster

import abox
import abox.dask
import measure

ASSERTION = re.compile(r"\s*(\w*Assertion|SameIndividual|DifferentIndividuals|Declaration\(NamedIndividual)\(")
LINES_A_FILE = 100_000


def deal(file: Path, folder: Path) -> tuple[Path, list[Path]]:
    """The schema, and the files of assertions."""
    schema: list[str] = []
    batch: list[str] = []
    files: list[Path] = []

    def flush() -> None:
        files.append(folder / f"data-{len(files)}.ofn")
        prefixes = [line for line in schema if line.startswith("Prefix(")]
        files[-1].write_text("".join([*prefixes, "Ontology(\n", *batch, ")\n"]))
        batch.clear()

    with file.open() as lines:
        for line in lines:
            (batch if ASSERTION.match(line) and "AnnotationAssertion" not in line[:30] else schema).append(line)
            if len(batch) == LINES_A_FILE:
                flush()
    flush()
    (folder / "schema.ofn").write_text("".join(schema))
    return folder / "schema.ofn", files


def digest(files: Iterable[Path]) -> int:
    """The same for the same rows in any order."""
    total = 0
    for file in files:
        with file.open("rb") as rows:
            total += sum(int.from_bytes(hashlib.blake2b(row, digest_size=8).digest(), "little") for row in rows)
    return total


def peak_megabytes() -> int:
    return next(int(it.split()[1]) >> 10 for it in Path("/proc/self/status").read_text().splitlines() if "VmHWM" in it)


def compare(binary: Path, file: Path, workers: int, unbounded: bool) -> list[str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        schema, files = deal(file, folder)
        alone = measure.median([binary, "realize", schema, *files, "--output", folder / "alone.tsv"], 1)
        limit = None if unbounded else int(alone.megabytes * 2**20 / 3)
        options = {
            "host": "127.0.0.1",
            "threads_per_worker": 1,
            "dashboard_address": "127.0.0.1:0",
            "local_directory": name,
        }
        cluster = LocalCluster(n_workers=workers, memory_limit=limit, **options)  # type: ignore[no-untyped-call]
        with cluster, Client(cluster) as client:  # type: ignore[no-untyped-call]
            start, size = time.monotonic(), 1 << 60 if unbounded else None
            report = abox.dask.realize(schema, files, folder / "out", part_size=size, client=client)
            seconds, peak = time.monotonic() - start, max(client.run(peak_megabytes).values())
        if digest(report.files) != digest([folder / "alone.tsv"]):
            raise SystemExit(f"{file}: the rows differ")
    figures = [f"{alone.seconds:.1f}", f"{alone.megabytes:,.0f}", f"{seconds:.1f}", f"{peak:,}"]
    return [file.stem, f"{report.size:,}", f"{report.largest_part:,}", *figures]


def main() -> None:
    options = measure.parser(__doc__)
    options.add_argument("files", metavar="FILE", type=Path, nargs="+")
    options.add_argument("--workers", type=int, default=2, help="processes (default: %(default)s)")
    options.add_argument("--unbounded", action="store_true", help="set no limit, to see how small data is cut")
    args = options.parse_args()
    header = ["Input", "Size", "Largest part", "One process, s", "MB", "Cluster, s", "MB a worker"]
    measure.table(header, (compare(args.abox, file, args.workers, args.unbounded) for file in args.files))


if __name__ == "__main__":
    main()
