"""Runs whole processes and prints tables, for every benchmark in this folder."""

from __future__ import annotations

import argparse
import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Word = str | Path


@dataclass(frozen=True)
class Run:
    """One run. `status` is None if it was stopped at its time limit."""

    status: int | None
    seconds: float
    megabytes: float
    rows: int
    first_row: str
    stderr: str

    def counter(self, name: str) -> int:
        """A counter that `--stats` printed."""
        return next(int(line.split()[1]) for line in self.stderr.splitlines() if line.split()[:1] == [name])


def run(command: Sequence[Word], limit: float = 600) -> Run:
    """Runs a command with its output in a temporary file."""
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        start = time.monotonic()
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=out, stderr=err, start_new_session=True)
        timer = threading.Timer(limit, os.killpg, (child.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.monotonic() - start
        timer.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        first = out.readline().decode(errors="replace")
        rows = bool(first) + sum(block.count(b"\n") for block in iter(lambda: out.read(1 << 16), b""))
        code = None if seconds >= limit else child.returncode
        return Run(code, seconds, usage.ru_maxrss / 1024, rows, first.strip(), err.read().decode(errors="replace"))


def median(command: Sequence[Word], runs: int) -> Run:
    """The median of several runs, each of which must give an answer."""
    done = sorted((run(command) for _ in range(runs)), key=lambda one: one.seconds)
    for one in done:
        if one.status not in (0, 1):
            raise SystemExit(f"{' '.join(map(str, command))}: no answer\n{one.stderr}")
    return done[len(done) // 2]


def parser(description: str | None) -> argparse.ArgumentParser:
    """A command line with the options that every benchmark takes."""
    options = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("--abox", type=Path, default=ROOT / "target/release/abox", help="the binary")
    options.add_argument("--runs", type=int, default=5, help="runs of each command, of which the median counts")
    return options


def batch_arguments(description: str | None, file: str) -> argparse.Namespace:
    """The command line of a benchmark that draws many random tasks for one file."""
    options = parser(description)
    options.add_argument("file", type=Path, help=file)
    options.add_argument("--count", type=int, default=1000, help="how many to draw (default: %(default)s)")
    return options.parse_args()


def batch(args: argparse.Namespace, one: Sequence[Word], many: Sequence[Word]) -> tuple[int, list[str]]:
    """The rows of the second command of abox, and as cells the times of both and their ratio."""
    first, second = (median([args.abox, *words], args.runs) for words in (one, many))
    return second.rows, [f"{first.seconds:.3f}", f"{second.seconds:.2f}", f"{second.seconds / first.seconds:.0f}"]


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints a Markdown table, each row as soon as it is known."""
    print("| " + " | ".join(header) + " |")
    print("| --- |" + " ---: |" * (len(header) - 1))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
