#!/usr/bin/env python3
"""Expands RDF files with `abox.rdflib.expand` and with owlrl, from one parsed graph to the expanded one.

It counts the facts about individuals that owlrl finds and abox does not, other than tautologies and unnamed classes.
"""

from __future__ import annotations

import argparse
import statistics
import time
from collections.abc import Callable
from pathlib import Path

import owlrl
from rdflib import OWL, RDF, RDFS, BNode, Graph, Literal

import measure
from abox.rdflib import expand


def timed(graph: Graph, work: Callable[[Graph], object], runs: int) -> tuple[float, Graph]:
    """The median seconds that the work takes on a copy of the graph, and the last copy."""
    seconds = []
    for _ in range(runs):
        copy = Graph()
        copy += graph
        start = time.perf_counter()
        work(copy)
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), copy


def missed(ours: Graph, theirs: Graph) -> int:
    """How many of their facts about individuals we lack."""
    reserved = (str(OWL), str(RDF), str(RDFS))
    individuals = {s for s, o in theirs.subject_objects(RDF.type) if not str(o).startswith(reserved)}
    return sum(
        (s, p, o) not in ours
        for s, p, o in theirs
        if s in individuals
        and not isinstance(s, Literal)
        and not (p == RDF.type and (isinstance(o, BNode) or str(o).startswith(reserved)))
        and not (p == OWL.sameAs and s == o)
    )


def row(path: Path, runs: int) -> list[object]:
    """The cells for one file."""
    graph = Graph().parse(path)
    our_time, ours = timed(graph, expand, runs)
    their_time, theirs = timed(graph, owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand, 1)
    counts = [f"{count:,}" for count in (len(graph), len(ours) - len(graph), missed(ours, theirs))]
    return [path.name, *counts, f"{our_time:.3f}", f"{their_time:.2f}", f"{their_time / our_time:.0f}"]


if __name__ == "__main__":
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("files", type=Path, nargs="+", help="knowledge bases in a syntax that rdflib reads")
    options.add_argument("--runs", type=int, default=3, help="runs of abox, of which the median counts")
    args = options.parse_args()
    header = ["File", "Triples", "Added", "Missed", "abox, s", "owlrl, s", "Ratio"]
    measure.table(header, (row(path, args.runs) for path in args.files))
