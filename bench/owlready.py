#!/usr/bin/env python3
"""Times `abox.owlready2` beside Owlready's own HermiT and Pellet, from the call to its return.

Each FILE is an ontology in a syntax that Owlready reads, such as LUBM's schema and data in one N-Triples file. Each run
gets a fresh world. Run this with an interpreter that has abox and owlready2. Its Pellet needs 0.48 on Java 17.
"""

from __future__ import annotations

import importlib
import statistics
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import measure

CALLS = {
    "HermiT": ("sync_reasoner", {}),
    "HermiT, property values": ("sync_reasoner", {"infer_property_values": True}),
    "Pellet, all values": ("sync_reasoner_pellet", {"infer_property_values": True, "infer_data_property_values": True}),
}


def timed(module: str, call: str, file: Path, runs: int) -> tuple[float, int]:
    """The median seconds of a call, and how many triples it adds."""
    name, arguments = CALLS[call]
    sync, seconds, added = getattr(importlib.import_module(module), name), [], 0
    for _ in range(runs):
        world: Any = importlib.import_module("owlready2").World()
        world.get_ontology(file.resolve().as_uri()).load(only_local=True)
        before, start = len(world.graph), time.perf_counter()
        sync(world, debug=0, **arguments)
        seconds.append(time.perf_counter() - start)
        added = len(world.graph) - before
        world.close()
    return statistics.median(seconds), added


def rows(files: list[Path], calls: list[str], runs: int) -> Iterator[list[str]]:
    """For each file and call, the triples and the seconds of both, and the ratio of the seconds."""
    for file in files:
        for call in calls:
            (ours, we_add), (theirs, they_add) = (timed(it, call, file, runs) for it in ("abox.owlready2", "owlready2"))
            yield [
                file.name,
                call,
                f"{we_add:,}",
                f"{they_add:,}",
                f"{ours:.4f}",
                f"{theirs:.2f}",
                f"{theirs / ours:.0f}",
            ]


if __name__ == "__main__":
    options = measure.parser(__doc__)
    options.add_argument("files", type=Path, nargs="+", metavar="FILE")
    options.add_argument("--call", action="append", choices=CALLS, help="by default, each")
    args = options.parse_args()
    header = ["Ontology", "Call", "New triples, abox", "Owlready", "Seconds, abox", "Owlready", "Ratio"]
    measure.table(header, rows(args.files, args.call or list(CALLS), args.runs))
