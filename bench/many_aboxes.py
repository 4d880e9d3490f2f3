#!/usr/bin/env python3
"""Checks many small random ABoxes against one schema with `--each`, and compares that with checking one."""

from __future__ import annotations

import random
import re
import tempfile
from pathlib import Path

import measure
from many_questions import Vocabulary

INDIVIDUALS = 10


def write_aboxes(schema: Path, folder: Path, count: int) -> None:
    """Each is a random tree of individuals, with one class for each and a random property on each edge."""
    vocabulary, rng = Vocabulary.of(schema), random.Random(1)
    prefixes = re.findall(r"^Prefix\(.*\)$", schema.read_text(encoding="utf-8"), flags=re.MULTILINE)
    for number in range(count):
        names = [f"<urn:abox:{number}:{n}>" for n in range(INDIVIDUALS)]
        types = [f"ClassAssertion({rng.choice(vocabulary.classes)} {name})" for name in names]
        edges = [
            f"ObjectPropertyAssertion({rng.choice(vocabulary.properties)} {rng.choice(names[:n])} {names[n]})"
            for n in range(1, INDIVIDUALS)
        ]
        (folder / f"{number:06}.ofn").write_text("\n".join([*prefixes, "Ontology(", *types, *edges, ")"]))


if __name__ == "__main__":
    options = measure.parser(__doc__)
    options.add_argument("schema", type=Path, help="a schema in functional syntax")
    options.add_argument("--count", type=int, default=1000)
    args = options.parse_args()
    with tempfile.TemporaryDirectory() as name:
        write_aboxes(args.schema, Path(name), args.count)
        one = measure.median([args.abox, "check", args.schema, Path(name) / "000000.ofn"], args.runs)
        many = measure.median([args.abox, "check", args.schema, "--each", name], args.runs)
    row = [many.rows, f"{one.seconds:.3f}", f"{many.seconds:.2f}", f"{many.seconds / one.seconds:.0f}"]
    measure.table(["ABoxes", "One, s", "All, s", "Ratio"], [row])
