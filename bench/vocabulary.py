"""Draws random class expressions and ABoxes over the names of a schema."""

from __future__ import annotations

import random
import re
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Vocabulary:
    """The prefixes, classes and object properties that a file in functional syntax declares."""

    prefixes: list[str]
    classes: list[str]
    properties: list[str]

    @staticmethod
    def of(path: Path) -> Vocabulary:
        text = path.read_text(encoding="utf-8")
        classes, properties = (
            re.findall(rf"Declaration\({kind}\((.*?)\)\)", text) for kind in ("Class", "ObjectProperty")
        )
        return Vocabulary(re.findall(r"^Prefix\(.*\)$", text, flags=re.MULTILINE), classes, properties)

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

    def abox(self, rng: random.Random, names: list[str]) -> str:
        """A tree of these individuals in functional syntax, with one class for each and a property on each edge."""
        types = [f"ClassAssertion({rng.choice(self.classes)} {name})" for name in names]
        edges = [
            f"ObjectPropertyAssertion({rng.choice(self.properties)} {rng.choice(names[:n])} {names[n]})"
            for n in range(1, len(names))
        ]
        return "\n".join([*self.prefixes, "Ontology(", *types, *edges, ")"])
