#!/usr/bin/env python3
"""Times abox beside Konclude as whole processes, from file to answer.

A RACE is TASK:FILE, where TASK is check, realize or classify. A FILE named network-N that does not exist is generated,
with N devices. Konclude is Debian's package `konclude`. In place of a .nt file it gets the .ofn file beside it.
"""

from __future__ import annotations

import argparse
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import chart
import measure
from network import network

DEFAULT = ["realize:network-300", "check:network-10000", "realize:network-10000"]
VERBS = {"check": "consistency", "realize": "realization", "classify": "classification"}


def workload(name: str, folder: Path) -> Path:
    """The file, generated if need be."""
    generated = re.fullmatch(r"network-(\d+00)", name)
    if Path(name).exists() or not generated:
        return Path(name)
    path = folder / f"{name}.ofn"
    with path.open("w", encoding="utf-8") as out:
        out.writelines(network(int(generated[1]), clash=False))
    return path


def konclude(task: str, file: Path, folder: Path, limit: float) -> measure.Run:
    """Konclude hangs with one worker, so it gets at least two."""
    output: list[measure.Word] = [] if task == "check" else ["-o", folder / "result.xml"]
    source = file.with_suffix(".ofn") if file.suffix == ".nt" else file
    workers = str(max(2, os.cpu_count() or 2))
    return measure.run(["Konclude", VERBS[task], "-w", workers, "-i", source, *output], limit)


def rows(args: argparse.Namespace, folder: Path, bars: list[chart.Pair]) -> Iterator[list[object]]:
    """Runs each race, and notes it for the chart."""
    for race in args.races or DEFAULT:
        task, _, name = race.partition(":")
        if task not in VERBS:
            raise SystemExit(f"{race}: the task must be one of {', '.join(VERBS)}")
        file = workload(name, folder)
        ours = measure.median([args.abox, task, file, "--format", "tsv"], args.runs)
        theirs = konclude(task, file, folder, args.limit)
        title, over = f"{task} {file.name}", "" if theirs.status == 0 else "> "
        bars.append(chart.Pair(title, ours.seconds, theirs.seconds, finished=not over))
        memory = "" if over else f"{theirs.megabytes:,.0f}"
        times = [f"{ours.seconds:.2f}", f"{over}{theirs.seconds:.2f}", f"{over}{theirs.seconds / ours.seconds:,.1f}"]
        yield [title, *times, f"{ours.megabytes:,.0f}", memory]


if __name__ == "__main__":
    options = measure.parser(__doc__)
    options.add_argument("races", nargs="*", metavar="RACE", help=f"default: {' '.join(DEFAULT)}")
    options.add_argument("--limit", type=float, default=60, help="seconds for Konclude")
    options.add_argument("--chart", type=Path, help="an SVG file to write")
    args = options.parse_args()
    if not shutil.which("Konclude"):
        raise SystemExit("Konclude is not on the PATH; on Debian, install the package konclude")
    pairs: list[chart.Pair] = []
    with tempfile.TemporaryDirectory() as scratch:
        header = ["Task", "abox, s", "Konclude, s", "Times as fast", "abox, MB", "Konclude, MB"]
        measure.table(header, rows(args, Path(scratch), pairs))
    if args.chart:
        args.chart.write_text(chart.svg(pairs), encoding="utf-8")
