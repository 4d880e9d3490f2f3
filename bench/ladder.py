"""Finds the highest formula of a family that a configuration solves in time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import abox_tests
import lwb
import measure
from measure import Run, Word

LIMIT_STATUS = 4


@dataclass(frozen=True)
class Rung:
    """The highest formula solved, counted from 1, and its run."""

    number: int
    run: Run | None

    def __str__(self) -> str:
        return f"{self.number} ({self.run.seconds:.2f} s)" if self.run else "0"


def highest(count: int, solve: Callable[[int], Run | None], guess: int) -> Rung:
    """Bisects, which takes for granted that the formulas of a family grow harder.

    It tries `guess` and its neighbour first, because only the runs that fail are dear.
    """
    best, failed = Rung(0, None), count + 1
    number, first = min(max(guess, 1), count), True
    while best.number + 1 < failed:
        if run := solve(number):
            best = Rung(number, run)
        else:
            failed = number
        number = number + 1 if first and run else (best.number + failed) // 2
        first = False
    return best


class Ladder:
    """Writes the tests into a folder as they are needed, runs them, and checks every answer."""

    def __init__(self, abox: Path, families: dict[str, list[str]], folder: Path, limit: float) -> None:
        self.abox, self.families, self.folder, self.limit = abox, families, folder, limit
        self.runs: dict[tuple[Word, ...], Run | None] = {}
        self.too_large: dict[str, int] = {}

    def answer(self, words: Sequence[Word], expected: str) -> Run | None:
        """The run, unless it reached a limit."""
        command = (self.abox, *words, "--format", "tsv", "--threads", "1", "--stats")
        if command not in self.runs:
            # Left to stop by itself, abox also ends the programs that it started.
            run = measure.run([*command, "--timeout", str(self.limit)], self.limit + 5)
            stopped = run.status in (None, LIMIT_STATUS)
            if not stopped and run.first_row != expected:
                raise SystemExit(f"{' '.join(map(str, command))}: `{run.first_row}`, not `{expected}`\n{run.stderr}")
            self.runs[command] = None if stopped else run
        return self.runs[command]

    def satisfiability(self, family: str, number: int, flags: Sequence[str], *, inverse: bool = False) -> Run | None:
        """Decides the negation of one formula."""
        file = self.folder / f"{family}-{number}{'-inverse' * inverse}.ofn"
        if not file.exists():
            file.write_text(lwb.satisfiability_test(self.families[family][number - 1], inverse=inverse))
        expected = "satisfiable" if family.endswith("_n") else "unsatisfiable"
        return self.answer(["sat", file, "--class", "Test", *flags], expected)

    def instance_checks(self, family: str, number: int, flags: Sequence[str]) -> Run | None:
        """Answers all the queries of one ABox test."""
        base, queries = (self.folder / f"{family}-{number}-{part}.ofn" for part in ("abox", "queries"))
        if not base.exists():
            if number >= self.too_large.get(family, number + 1):
                return None
            try:
                texts = abox_tests.abox_test(self.families[family][number - 1])
            except abox_tests.TooLargeError:
                self.too_large[family] = number
                return None
            base.write_text(texts[0])
            queries.write_text(texts[1])
        return self.answer(["entails", base, "--axioms", queries, *flags], "entailed")

    def climb(
        self, family: str, test: Callable[[str, int, Sequence[str]], Run | None], settings: Sequence[Sequence[str]]
    ) -> list[Rung]:
        """The highest formula for each list of flags. The result for one list is the guess for the next."""
        count = len(self.families[family])
        rungs: list[Rung] = []
        for flags in settings:

            def solve(number: int, flags: Sequence[str] = flags) -> Run | None:
                return test(family, number, flags)

            rungs.append(highest(count, solve, rungs[-1].number if rungs else count))
        return rungs
