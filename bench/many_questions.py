#!/usr/bin/env python3
"""Asks for the instances of many random class expressions at once, and compares that with one consistency check."""

from __future__ import annotations

import random
import tempfile
from pathlib import Path

import measure
from vocabulary import Vocabulary


def expressions(path: Path, count: int) -> list[str]:
    """Different expressions of depth 2 and 3."""
    vocabulary, rng = Vocabulary.of(path), random.Random(1)
    found: dict[str, None] = {}
    while len(found) < count:
        found[vocabulary.expression(rng, rng.choice([2, 3]))] = None
    return list(found)


if __name__ == "__main__":
    args = measure.batch_arguments(__doc__, "a knowledge base in functional syntax")
    with tempfile.TemporaryDirectory() as folder:
        listing = Path(folder) / "classes"
        listing.write_text("\n".join(expressions(args.file, args.count)))
        rows, times = measure.batch(args, ["check", args.file], ["instances", args.file, "--class-file", listing])
    measure.table(["Expressions", "Rows", "`check`, s", "`instances`, s", "Ratio"], [[args.count, f"{rows:,}", *times]])
