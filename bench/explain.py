#!/usr/bin/env python3
"""Measures `abox explain` against `abox check`: on a clash that needs a case split, and on LUBM with planted errors."""

from __future__ import annotations

import random
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import Word, median, parser, table
from network import network

SCHEMA = """\
DisjointClasses(:Person :Organization :Publication :Work)
DisjointClasses(:UndergraduateStudent :Employee)
FunctionalDataProperty(:emailAddress)
FunctionalObjectProperty(:advisor)
IrreflexiveObjectProperty(:advisor)
"""


def errors(lubm: str, count: int) -> Iterator[str]:
    """Lines with one error each. No two are about the same individual, but for the hubs that they point to."""
    rng = random.Random(1)

    def draw(name: str) -> Iterator[str]:
        members = sorted(set(re.findall(rf"ClassAssertion\(:{name} (<[^>]*>)\)", lubm)))
        while True:
            yield from rng.sample(members, len(members))

    kinds = "UndergraduateStudent GraduateStudent FullProfessor Course Publication Department"
    student, graduate, professor, course, paper, department = map(draw, kinds.split())
    for number in range(count):
        match number % 8:
            case 0:  # two classes
                yield f"ClassAssertion(:Course {next(student)})"
            case 1:  # a domain
                yield f"ObjectPropertyAssertion(:teacherOf {next(paper)} :course{number})"
            case 2:  # a range, through an inverse and a sub-property
                yield f"ObjectPropertyAssertion(:headOf {next(course)} {next(department)})"
            case 3:  # a clash at a hub
                yield f"ObjectPropertyAssertion(:publicationAuthor :paper{number} {next(department)})"
            case 4:  # a definition whose premise comes from a hub
                yield f"ObjectPropertyAssertion(:worksFor {next(student)} {next(department)})"
            case 5:  # a second value
                yield f'DataPropertyAssertion(:emailAddress {next(professor)} "other{number}@example.org")'
            case 6:  # a merge
                advised = next(graduate)
                yield f"ObjectPropertyAssertion(:advisor {advised} :tutor{number}) " + tutor(lubm, advised, number)
            case _:  # a loop
                yield "ObjectPropertyAssertion(:advisor {0} {0})".format(next(professor))


def tutor(lubm: str, advised: str, number: int) -> str:
    """Says that a student's second advisor is not the first."""
    start = lubm.index(opening := f"ObjectPropertyAssertion(:advisor {advised} ") + len(opening)
    return f"DifferentIndividuals(:tutor{number} {lubm[start : lubm.index(')', start)]})"


def main() -> None:
    options = parser(__doc__)
    options.add_argument("lubm", type=Path, help="LUBM in functional syntax, with the empty prefix for its schema")
    options.add_argument("--errors", type=int, default=500, help="how many errors to plant")
    options.add_argument("--devices", type=int, default=100_000, help="the size of the network")
    options.add_argument("--keep", type=Path, help="a folder to leave the generated files in")
    args = options.parse_args()
    lubm = args.lubm.read_text()
    with tempfile.TemporaryDirectory() as temporary:
        folder = args.keep or Path(temporary)
        clash, schema, planted = (folder / f"{name}.ofn" for name in ("clash", "schema", "errors"))
        clash.write_text("".join(network(args.devices, clash=True)))
        header = "".join(re.findall(r"Prefix\(:=<[^>]*>\)", lubm[:10_000])) + " Ontology(\n"
        schema.write_text(f"{header}{SCHEMA})\n")
        planted.write_text(header + "\n".join(errors(lubm, args.errors)) + "\n)\n")

        def row(name: str, checked: list[Word], explained: list[Word], expected: set[str]) -> list[object]:
            command: list[Word] = [args.abox, "explain", *explained]
            output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
            rows = [line.split("\t") for line in output.splitlines()]
            if missed := expected - {place for _, place, _ in rows}:
                raise SystemExit(f"{name}: {len(missed)} errors are in no explanation, such as {min(missed)}")
            check, explain = median([args.abox, "check", *checked], args.runs), median(command, args.runs)
            times = (f"{check.seconds:.2f}", f"{explain.seconds:.2f}", f"{explain.seconds / check.seconds:.1f}")
            return [name, len({number for number, _, _ in rows}), *times]

        lines = {f"{planted}:{line + 2}" for line in range(args.errors)}
        dirty: list[Word] = [args.lubm, schema, planted, "--max", "all"]
        table(
            ["Knowledge base", "Explanations", "check (s)", "explain (s)", "Ratio"],
            [
                row(f"network-{args.devices}-clash", [clash], [clash], set()),
                row(f"{args.lubm.stem} with {args.errors} errors", [args.lubm, schema], dirty, lines),
            ],
        )


if __name__ == "__main__":
    main()
