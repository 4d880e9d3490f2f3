#!/usr/bin/env python3
"""Asks `abox.owlapy.Reasoner` and owlapy's own reasoner for the instances of random expressions, as a learner does.

The time runs from an ontology object to the last answer. The closed world is compared with `StructuralReasoner`, whose
answers differ where they take reasoning, or where individuals are not declared. With --open-world the other is
`SyncReasoner` with HermiT, which needs Java.
"""

from __future__ import annotations

import argparse
import random
import time
from collections.abc import Callable
from pathlib import Path

from owlapy import class_expression as x
from owlapy.abstracts import AbstractOWLOntology, AbstractOWLReasoner
from owlapy.owl_ontology import Ontology, SyncOntology
from owlapy.owl_reasoner import StructuralReasoner, SyncReasoner

import measure
from abox.owlapy import Reasoner


def expressions(ontology: AbstractOWLOntology, count: int) -> list[x.OWLClassExpression]:
    """Expressions of ALC, of depth 1 to 3."""
    rng = random.Random(1)
    classes, roles = sorted(ontology.classes_in_signature()), sorted(ontology.object_properties_in_signature())

    def draw(depth: int) -> x.OWLClassExpression:
        if not depth:
            return rng.choice(classes)
        one, other, role = draw(depth - 1), draw(rng.randrange(depth)), rng.choice(roles)
        booleans = [x.OWLObjectIntersectionOf([one, other]), x.OWLObjectUnionOf([one, other])]
        restrictions = [x.OWLObjectSomeValuesFrom(role, one), x.OWLObjectAllValuesFrom(role, one)]
        return rng.choice([*booleans, *restrictions, x.OWLObjectComplementOf(one)])

    return [draw(rng.randint(1, 3)) for _ in range(count)]


def timed(make: Callable[[], AbstractOWLReasoner], asked: list[x.OWLClassExpression]) -> tuple[float, float, list[int]]:
    """The seconds to start and to answer, and a hash of each answer."""
    start = time.perf_counter()
    reasoner = make()
    ready = time.perf_counter()
    answers = [hash(frozenset(reasoner.instances(one))) for one in asked]
    return ready - start, time.perf_counter() - ready, answers


def row(path: Path, count: int, open_world: bool) -> list[object]:
    """The cells for one file."""
    ontology = SyncOntology(str(path)) if open_world else Ontology(str(path.absolute()))
    asked = expressions(ontology, count)
    start, rest, ours = timed(lambda: Reasoner(ontology, closed_world=not open_world), asked)
    their_start, their_rest, theirs = timed(
        lambda: SyncReasoner(ontology) if isinstance(ontology, SyncOntology) else StructuralReasoner(ontology), asked
    )
    total, their_total = start + rest, their_start + their_rest
    same = sum(one == other for one, other in zip(ours, theirs, strict=True))
    times = [f"{rest / count * 1e6:,.0f}", f"{total:.3f}", f"{their_total:.2f}", f"{their_total / total:.1f}"]
    return [path.name, count, same, *times]


if __name__ == "__main__":
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("files", type=Path, nargs="+", help="knowledge bases in RDF/XML")
    options.add_argument("--count", type=int, default=1000, help="how many to draw (default: %(default)s)")
    options.add_argument("--open-world", action="store_true", help="compare with HermiT")
    args = options.parse_args()
    header = ["File", "Expressions", "Same answers", "abox, µs each", "abox, s", "owlapy, s", "Ratio"]
    measure.table(header, (row(path, args.count, args.open_world) for path in args.files))
