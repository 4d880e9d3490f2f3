#!/usr/bin/env python3
"""Asks for the instances of many random class expressions at once, and compares that with one consistency check."""

from __future__ import annotations

import random
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

import measure


@dataclass
class Vocabulary:
    """The classes and object properties that a file in functional syntax declares."""

    classes: list[str]
    properties: list[str]

    @staticmethod
    def of(path: Path) -> Vocabulary:
        text = path.read_text(encoding="utf-8")
        classes, properties = (
            re.findall(rf"Declaration\({kind}\((.*?)\)\)", text) for kind in ("Class", "ObjectProperty")
        )
        return Vocabulary(classes, properties)

    def expression(self, rng: random.Random, depth: int) -> str:
        """An expression in Manchester syntax with constructors nested `depth` deep."""
        if depth == 0:
            return rng.choice(["", "", "", "not "]) + rng.choice(self.classes)
        inner = f"({self.expression(rng, depth - 1)})"
        role = rng.choice(["", "", "", "inverse "]) + rng.choice(self.properties)
        kind = rng.choices(["and", "or", "some", "only"], [3, 2, 4, 2])[0]
        if kind in ("some", "only"):
            return f"{role} {kind} {inner}"
        return f"{inner} {kind} ({self.expression(rng, rng.randrange(depth))})"


def expressions(path: Path, count: int) -> list[str]:
    """Different expressions of depth 2 and 3."""
    vocabulary, rng = Vocabulary.of(path), random.Random(1)
    found: dict[str, None] = {}
    while len(found) < count:
        found[vocabulary.expression(rng, rng.choice([2, 3]))] = None
    return list(found)


if __name__ == "__main__":
    options = measure.parser(__doc__)
    options.add_argument("file", type=Path, help="a knowledge base in functional syntax")
    options.add_argument("--count", type=int, default=1000)
    args = options.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        listing = Path(folder) / "classes"
        listing.write_text("\n".join(expressions(args.file, args.count)))
        check = measure.median([args.abox, "check", args.file], args.runs)
        many = measure.median(
            [args.abox, "instances", args.file, "--class-file", listing, "--format", "tsv"], args.runs
        )
    row = [
        args.count,
        f"{many.rows:,}",
        f"{check.seconds:.3f}",
        f"{many.seconds:.2f}",
        f"{many.seconds / check.seconds:.0f}",
    ]
    measure.table(["Expressions", "Rows", "`check`, s", "`instances`, s", "Ratio"], [row])
