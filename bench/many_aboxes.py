#!/usr/bin/env python3
"""Checks many small random ABoxes against one schema with `--each`, and compares that with checking one."""

from __future__ import annotations

import random
import tempfile
from pathlib import Path

import measure
from vocabulary import Vocabulary

INDIVIDUALS = 10


def write_aboxes(schema: Path, folder: Path, count: int) -> None:
    """Writes a file for each."""
    vocabulary, rng = Vocabulary.of(schema), random.Random(1)
    for number in range(count):
        names = [f"<urn:abox:{number}:{n}>" for n in range(INDIVIDUALS)]
        (folder / f"{number:06}.ofn").write_text(vocabulary.abox(rng, names))


if __name__ == "__main__":
    args = measure.batch_arguments(__doc__, "a schema in functional syntax")
    with tempfile.TemporaryDirectory() as name:
        write_aboxes(args.file, Path(name), args.count)
        check = ["check", args.file]
        rows, times = measure.batch(args, [*check, Path(name) / "000000.ofn"], [*check, "--each", name])
    measure.table(["ABoxes", "One, s", "All, s", "Ratio"], [[rows, *times]])
