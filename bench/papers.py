#!/usr/bin/env python3
"""Repeats the experiments of five papers on the LWB formulas, and prints our tables beside their figures.

Each run has one thread. A wrong answer ends the command.
"""

from __future__ import annotations

import argparse
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import lwb
import measure
from ladder import Ladder, Rung

Rows = Iterator[Sequence[object]]

# MSC, default, backjumping only, none, and RACE.
TESSARIS = {
    "k_branch_n": "2 / 2 / 2 / 1 / 3",
    "k_d4_n": "2 / 2 / 2 / 1 / 2",
    "k_dum_n": "16 / 8 / 2 / 1 / 13",
    "k_grz_n": "8 / 7 / 7 / 2 / 10",
    "k_lin_n": "4 / 4 / 4 / 3 / 4",
    "k_path_n": "3 / 4 / 3 / 1 / 3",
    "k_ph_n": "6 / 6 / 6 / 6 / 5",
    "k_poly_n": "4 / 4 / 4 / 4 / 4",
    "k_t4p_n": "5 / 2 / 2 / 0 / 2",
}
# The formula, and the seconds of L-N, L-S, L-U and LIGHT. The slides do not spell these out; we read them as no
# learning, satisfiable labels alone, unsatisfiable labels alone, and all.
ZUO = {
    "k_branch_n": "21: 0.39 / 0.40 / 0.40 / 0.39",
    "k_d4_n": "13: TO / TO / 99.77 / 98.70",
    "k_dum_n": "19: TO / TO / 37.59 / 32.27",
    "k_path_p": "21: 1.7 / 1.76 / 0.23 / 1.78",
    "k_ph_p": "14: 963.7 / 1001 / 1005 / 1014",
    "k_poly_n": "21: MO / MO / TO / 325.4",
    "k_poly_p": "16: MO / MO / MO / 0.61",
    "k_t4p_n": "21: 15.84 / 15.31 / 5.32 / 0.32",
}


def flags(engine: str, *without: str) -> list[str]:
    """The flags for an engine without some optimisations."""
    return ["--engine", engine, *(["--without", ",".join(without)] if without else [])]


def tessaris(ladder: Ladder) -> None:
    """Tessaris, Horrocks and Gough: optimisations of precompletion

    The highest ABox test whose instance queries are all answered. The paper's limit was 500 s at 450 MHz. Our own
    optimisations of the ABox layer (lemmas, shared labels, model pruning, local repair) are off but for
    "All of ours".
    """
    ours = ["lemmas", "shared-labels", "model-pruning", "local-repair"]
    modal = [*ours, "msc", "modal-verification", "early-detection", "result-caching"]
    columns = {
        "MSC": ours,
        "Default": [*ours, "msc"],
        "Backjumping only": modal,
        "None": [*modal, "backjumping"],
        "All of ours": [],
    }

    def rows() -> Rows:
        for family in (family for family in ladder.families if family.endswith("_n")):
            rungs = ladder.climb(family, ladder.instance_checks, [flags("tableau", *off) for off in columns.values()])
            cells = [f"{rung.number}{'+' * (rung.number + 1 == ladder.too_large.get(family))}" for rung in rungs]
            yield [family, *cells, TESSARIS.get(family, "")]

    measure.table(["Family", *columns, "Paper: the first four / RACE"], rows())
    print("A `+` means that the next test could not be built: its model is too large or too hard to find.\n")


def steigmiller(ladder: Ladder) -> None:
    """Steigmiller, Liebig and Glimm: precise caching

    Alternatives processed by `tableau`, on the highest formula that it solves with no unsatisfiability cache. The paper
    reports up to 100 times fewer with precise caching than with label caching, and that k_path needs it.
    """
    settings = [flags("tableau"), flags("tableau", "precise-caching"), flags("tableau", "unsat-cache")]

    patient = Ladder(ladder.abox, ladder.families, ladder.folder, 20 * ladder.limit)

    def rows() -> Rows:
        for family in ladder.families:
            number = max(ladder.climb(family, ladder.satisfiability, settings[-1:])[0].number, 1)
            runs = [patient.satisfiability(family, number, one) for one in settings]
            yield [family, number, *(f"{run.counter('engine-alternatives'):,}" if run else "limit" for run in runs)]

    measure.table(["Family", "Formula", "Precise caching", "Label caching", "No caching"], rows())


def ding(ladder: Ladder) -> None:
    """Ding and Haarslev: caching with inverse roles

    `tableau` on the satisfiable formulas, with one axiom added that pushes a concept back along the inverse role. The
    times are those of the whole process, on the highest formula solved without the cache. The paper reports a gain of 2
    to 10 times, on synthetic tests that it does not describe.
    """
    test = partial(ladder.satisfiability, inverse=True)
    cached, plain = flags("tableau", "saturation"), flags("tableau", "saturation", "sat-cache")

    def rows() -> Rows:
        for family in (family for family in ladder.families if family.endswith("_n")):
            best, base = ladder.climb(family, test, [cached, plain])
            same = test(family, base.number, cached) if base.run else None
            gain = f"{base.run.seconds / same.seconds:.1f}" if base.run and same else ""
            yield [family, best, base, Rung(base.number, same) if same else "", gain]

    measure.table(["Family", "Highest with the cache", "Highest without", "The same with it", "Gain"], rows())


def zuo(ladder: Ladder) -> None:
    """Zuo and Haarslev: global learning

    The highest formula that `learning` solves. The slides give the seconds for one formula of some families (TO: out of
    time, MO: out of memory).
    """
    kinds = {"Unsatisfiable": "unsat-learning", "Satisfiable": "sat-learning", "Open": "open-learning"}
    alone = {f"{name} alone": [other for other in kinds.values() if other != kind] for name, kind in kinds.items()}
    columns = {"None": list(kinds.values()), **alone, "All": []}
    settings = [flags("learning", *off) for off in columns.values()]
    rows = (
        [family, *ladder.climb(family, ladder.satisfiability, settings), ZUO.get(family, "")]
        for family in ladder.families
    )
    measure.table(["Family", *columns, "Slides: L-N / L-S / L-U / LIGHT"], rows)


def gore(ladder: Ladder) -> None:
    """Goré and Widmann: global state caching

    The highest formula solved. FaCT++ runs as the engine `factpp`, so its times include the hand-off. The paper gives
    no times: of 36 problems, FaCT++ was clearly better on the pigeonholes alone, worse on five, and on a par on thirty.
    """
    if not shutil.which("FaCT++"):
        print("Skipped: FaCT++ is not installed.\n")
        return
    settings = [flags("state-graph"), flags("factpp")]
    rows = ([family, *ladder.climb(family, ladder.satisfiability, settings)] for family in ladder.families)
    measure.table(["Family", "state-graph", "FaCT++"], rows)


def main() -> None:
    """Runs the experiments that the command line asks for."""
    experiments = {one.__name__: one for one in (tessaris, steigmiller, ding, zuo, gore)}
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("formulas", type=Path, help="the folder with k_branch_n.txt and the like, plain or as .xz")
    options.add_argument("--abox", type=Path, default=measure.ROOT / "target/release/abox", help="the binary")
    options.add_argument("--limit", type=float, default=0.5, help="seconds for one run (default: %(default)s)")
    options.add_argument("--only", choices=experiments, action="append", help="an experiment to run; may be repeated")
    options.add_argument("--families", default="", help="a regular expression that a family's name must contain")
    args = options.parse_args()
    families = {name: one for name, one in lwb.families(args.formulas).items() if re.search(args.families, name)}
    if not families:
        options.error(f"{args.formulas} holds no such family of LWB formulas")
    if not shutil.which(args.abox.resolve()):
        options.error(f"{args.abox} is no program; run `cargo build --release`, or give --abox")
    with tempfile.TemporaryDirectory() as folder:
        ladder = Ladder(args.abox.resolve(), families, Path(folder), args.limit)
        for name in args.only or experiments:
            title, _, text = (experiments[name].__doc__ or name).partition("\n")
            print(f"### {title}\n\n{' '.join(text.split())} A run may take {args.limit} s.\n")
            experiments[name](ladder)


if __name__ == "__main__":
    main()
