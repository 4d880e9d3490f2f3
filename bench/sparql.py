#!/usr/bin/env python3
"""Runs each SPARQL query of a folder over one knowledge base, and compares its time with that of `realize`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import measure


def rows(abox: Path, lubm: Path, queries: list[Path], runs: int) -> Iterator[list[object]]:
    """The rows and the time of `realize`, then those of each query and its ratio to `realize`."""
    base = measure.median([abox, "realize", lubm, "--format", "tsv"], runs)
    yield ["realize", f"{base.rows:,}", f"{base.seconds:.2f}", "1.00"]
    for query in queries:
        done = measure.median([abox, "query", lubm, "--sparql", query, "--format", "tsv"], runs)
        if done.rows == 0:
            raise SystemExit(f"{query}: no results, not even a header\n{done.stderr}")
        yield [query.stem, f"{done.rows - 1:,}", f"{done.seconds:.2f}", f"{done.seconds / base.seconds:.2f}"]


if __name__ == "__main__":
    options = measure.parser(__doc__)
    options.add_argument("lubm", type=Path, help="LUBM's schema and data in one file")
    options.add_argument("queries", type=Path, help="a folder of SELECT queries, each in a file NAME.rq")
    args = options.parse_args()
    found = sorted(args.queries.glob("*.rq"), key=lambda path: (len(path.stem), path.stem))
    if not found:
        options.error(f"{args.queries} holds no .rq file")
    measure.table(["Query", "Rows", "Seconds", "Ratio"], rows(args.abox, args.lubm, found, args.runs))
