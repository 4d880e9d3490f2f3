"""The formulas of the Logics Workbench benchmark for K (Heuerding and Schwendimann), as concepts."""

from __future__ import annotations

import lzma
import re
from pathlib import Path
from typing import NamedTuple

BASE = "http://example.org/lwb#"
LONGEST_REPEATED = 1000
DUALS = {"name": "not", "and": "or", "some": "all"}
PATTERNS = {
    "and": "ObjectIntersectionOf({})",
    "or": "ObjectUnionOf({})",
    "some": "ObjectSomeValuesFrom(:r {})",
    "all": "ObjectAllValuesFrom(:r {})",
}


class Form(NamedTuple):
    """The structure of a concept. `⊤` is the empty conjunction."""

    kind: str
    parts: tuple[int, ...] = ()
    name: str = ""


class Concepts:
    """Concepts in negation normal form, each once. A concept is a number, and `concept ^ 1` is its complement."""

    def __init__(self) -> None:
        self.forms: list[Form] = []
        self.numbers: dict[Form, int] = {}
        self.flattened: dict[int, int] = {}

    def make(self, form: Form) -> int:
        """The concept for a name, a conjunction or an existential."""
        if form not in self.numbers:
            self.numbers[form] = len(self.forms)
            self.forms += [form, Form(DUALS[form.kind], tuple(part ^ 1 for part in form.parts), form.name)]
        return self.numbers[form]

    def both(self, *conjuncts: int) -> int:
        """The conjunction."""
        parts = set(conjuncts)
        return parts.pop() if len(parts) == 1 else self.make(Form("and", tuple(sorted(parts))))

    def flat(self, concept: int) -> int:
        """The concept with no conjunction directly inside a conjunction, and likewise for disjunctions."""
        if concept & 1:
            return self.flat(concept ^ 1) ^ 1
        if concept not in self.flattened:
            form = self.forms[concept]
            parts, stack = [], list(form.parts)
            while stack:
                part = stack.pop()
                if self.forms[part].kind == form.kind == "and":
                    stack += self.forms[part].parts
                else:
                    parts.append(self.flat(part))
            whole = self.both(*parts) if form.kind == "and" else self.make(form._replace(parts=tuple(parts)))
            self.flattened[concept] = whole
        return self.flattened[concept]

    def parse(self, formula: str) -> int:
        """The concept of a formula, in which each binary operator has its own brackets."""
        groups: list[list[int | str]] = [[]]
        for token in re.findall(r"<->|->|[()~&]|\w+", formula):
            if token == "(":
                groups.append([])
            elif token == ")":
                concept = self.reduce(groups.pop())
                groups[-1].append(concept)
            elif token in ("true", "false"):
                groups[-1].append(self.both() ^ (token == "false"))
            else:
                groups[-1].append(self.make(Form("name", name=token)) if token[0] == "p" else token)
        return self.flat(self.reduce(groups[0]))

    def reduce(self, group: list[int | str]) -> int:
        """The concept of what stands between two brackets."""
        right = int(group.pop())
        while group:
            match group.pop():
                case "~":
                    right ^= 1
                case "dia":
                    right = self.make(Form("some", (right,)))
                case "box":
                    right = self.make(Form("some", (right ^ 1,))) ^ 1
                case "&":
                    return self.both(self.reduce(group), right)
                case "v":
                    return self.both(self.reduce(group) ^ 1, right ^ 1) ^ 1
                case "->":
                    return self.both(self.reduce(group), right ^ 1) ^ 1
                case "<->":
                    left = self.reduce(group)
                    return self.both(self.both(left, right ^ 1) ^ 1, self.both(left ^ 1, right) ^ 1)
                case other:
                    raise SystemExit(f"`{other}` is no operator of an LWB formula")
        return right

    def below(self, root: int) -> list[int]:
        """A concept and its subconcepts, the smaller ones first."""
        seen, stack = {root}, [root]
        while stack:
            fresh = set(self.forms[stack.pop()].parts) - seen
            seen |= fresh
            stack += fresh
        return sorted(seen)

    def named(self, concept: int) -> str:
        """A literal as it is, and the name of anything else."""
        form = self.forms[concept]
        if form.name:
            return f":{form.name}" if form.kind == "name" else f"ObjectComplementOf(:{form.name})"
        return f":C{concept}" if form.parts else "owl:Thing" if form.kind == "and" else "owl:Nothing"

    def definitions(self, root: int) -> list[str]:
        """An axiom that names each compound subconcept."""
        forms = ((concept, self.forms[concept]) for concept in self.below(root))
        return [
            f"EquivalentClasses(:C{concept} {PATTERNS[form.kind].format(' '.join(map(self.named, form.parts)))})"
            for concept, form in forms
            if form.parts
        ]

    def inclusion(self, name: str, root: int) -> list[str]:
        """Axioms that put a class below the concept.

        A long subconcept that also occurs negated gets a name, or each nested equivalence would double the text.
        """
        below = self.below(root)
        occurring = set(below)
        texts: dict[int, str] = {}
        axioms = []
        for concept in below:
            form = self.forms[concept]
            parts = " ".join(texts[part] for part in form.parts)
            texts[concept] = PATTERNS[form.kind].format(parts) if parts else self.named(concept)
            if concept ^ 1 in occurring and len(parts) > LONGEST_REPEATED:
                axioms.append(f"EquivalentClasses(:C{concept} {texts[concept]})")
                texts[concept] = self.named(concept)
        return [*axioms, f"SubClassOf({name} {texts[root]})"]


def families(folder: Path) -> dict[str, list[str]]:
    """The formulas of each family, from the files `k_*.txt` or `k_*.txt.xz`."""
    found = {}
    for file in sorted([*folder.glob("k_*.txt"), *folder.glob("k_*.txt.xz")]):
        content = lzma.decompress(file.read_bytes()) if file.suffix == ".xz" else file.read_bytes()
        found[file.name.split(".")[0]] = re.findall(r"^\d+: (.*)", content.decode(), flags=re.MULTILINE)
    return found


def document(axioms: list[str]) -> str:
    """An ontology in functional syntax."""
    body = "\n".join(axioms)
    classes = sorted(set(re.findall(r":[pC]\d+|:Test", body)))
    declarations = ["Declaration(ObjectProperty(:r))", *(f"Declaration(Class({name}))" for name in classes)]
    return "\n".join([f"Prefix(:=<{BASE}>)", "Ontology(", *declarations, body, ")\n"])


def satisfiability_test(formula: str, *, inverse: bool = False) -> str:
    """An ontology whose class `Test` is satisfiable just if the formula is not valid.

    With `inverse`, each element that satisfies `p1` marks the element above it, through the inverse role.
    Nothing depends on that mark, so the answer stays.
    """
    concepts = Concepts()
    root = concepts.parse(formula) ^ 1
    axioms = concepts.inclusion(":Test", root)
    if inverse:
        axioms.append("SubClassOf(:p1 ObjectAllValuesFrom(ObjectInverseOf(:r) :Above))")
        axioms.append("Declaration(Class(:Above))")
    return document(axioms)
