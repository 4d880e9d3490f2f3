"""The synthetic ABox tests of DL'98, as section 4.1 of Tessaris and Horrocks describes them.

The TBox names every subconcept of a satisfiable concept. The ABox is a tree model of it. The queries ask for instances
of the names, and their answers are known from the model.
"""

from __future__ import annotations

import sys
from dataclasses import dataclass

from lwb import Concepts, document

MOST_INDIVIDUALS = 20_000
MOST_STEPS = 200_000


class TooLargeError(Exception):
    """The model is beyond this small tableau."""


@dataclass(frozen=True, eq=False)
class Element:
    """The root of a tree model."""

    label: frozenset[int]
    successors: tuple[Element, ...]


Blame = frozenset[int]
"""The given and chosen concepts that something rests on."""


class Tableau:
    """A tableau for K, with unit propagation, backjumping and a cache."""

    def __init__(self, concepts: Concepts) -> None:
        self.forms = concepts.forms
        self.cache: dict[frozenset[int], Element | Blame] = {}
        self.steps = 0

    def model(self, given: frozenset[int]) -> Element | Blame:
        """An element that satisfies the concepts, or those of them that none does."""
        if given not in self.cache:
            self.cache[given] = self.search({}, [], [(concept, frozenset([concept])) for concept in sorted(given)])
        return self.cache[given]

    def search(self, label: dict[int, Blame], unions: list[int], todo: list[tuple[int, Blame]]) -> Element | Blame:
        """Adds `todo` to a label whose open disjunctions are `unions`, and completes it."""
        while todo:
            self.steps += 1 + len(unions) // 8
            if self.steps > MOST_STEPS:
                raise TooLargeError
            while todo:
                concept, blame = todo.pop()
                if concept ^ 1 in label:
                    return blame | label[concept ^ 1]
                if concept not in label:
                    label[concept], form = blame, self.forms[concept]
                    todo += [(part, blame) for part in form.parts if form.kind == "and"]
                    unions = [*unions, concept] if form.kind == "or" else unions
            unions = [union for union in unions if label.keys().isdisjoint(self.forms[union].parts)]
            for union in unions:
                left = [part for part in self.forms[union].parts if part ^ 1 not in label]
                if len(left) < 2:
                    blame = label[union].union(*(label.get(part ^ 1, ()) for part in self.forms[union].parts))
                    if not left:
                        return blame
                    todo.append((left[0], blame))
        if not unions:
            return self.successors(label)
        choice = next(part for part in self.forms[unions[0]].parts if part ^ 1 not in label)
        found = self.search(dict(label), unions, [(choice, frozenset([choice]))])
        if isinstance(found, Element) or choice not in found:
            return found
        return self.search(label, unions, [(choice ^ 1, found - {choice})])

    def successors(self, label: dict[int, Blame]) -> Element | Blame:
        """Gives a complete label its successors."""
        passed = {self.forms[one].parts[0]: one for one in label if self.forms[one].kind == "all"}
        successors = []
        for existential in (one for one in label if self.forms[one].kind == "some"):
            sources = passed | {self.forms[existential].parts[0]: existential}
            found = self.model(frozenset(sources))
            if not isinstance(found, Element):
                return label[existential].union(*(label[sources[concept]] for concept in found))
            successors.append(found)
        return Element(frozenset(label), tuple(successors))


def abox_test(formula: str) -> tuple[str, str]:
    """A knowledge base, and class assertions that it entails.

    The first individual is told the concept, each is told the literals and the universals of its label, and the edges
    stand for the existentials. So each is an instance of every other name in its label, and those are the queries.
    """
    sys.setrecursionlimit(MOST_STEPS * 3)
    concepts = Concepts()
    root = concepts.parse(formula) ^ 1
    model = Tableau(concepts).model(frozenset([root]))
    if not isinstance(model, Element):
        raise SystemExit("a formula of an `_n` family is valid")
    axioms, named = concepts.definitions(root), set(concepts.below(root))
    queries: list[str] = []
    elements = [model]
    for number, element in enumerate(elements):
        axioms.append(f"Declaration(NamedIndividual(:i{number}))")
        for concept in sorted(element.label & named):
            told = concept == root or concepts.forms[concept].kind in ("name", "not", "all")
            (axioms if told else queries).append(f"ClassAssertion({concepts.named(concept)} :i{number})")
        for successor in element.successors:
            axioms.append(f"ObjectPropertyAssertion(:r :i{number} :i{len(elements)})")
            elements.append(successor)
        if len(elements) > MOST_INDIVIDUALS:
            raise TooLargeError
    return document(axioms), document(queries)
