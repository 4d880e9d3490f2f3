"""Plugs an engine in Python into the reasoner: a textbook tableau for SH, with no optimisation."""

from collections.abc import Iterable

import abox
from abox import Concept, Role

Label = frozenset[Concept]


def passed(label: Label, role: Role) -> Label:
    """What the universals of a label pass along an edge."""
    return frozenset(then for concept in label for step, then in concept.transitions if role.is_below(step))


class Textbook:
    def __init__(self, tbox: abox.TBox) -> None:
        self.tbox = tbox

    def satisfiable(self, question: Label) -> bool:
        return self.search(question, [])

    def saturate(self, concepts: Iterable[Concept]) -> Label:
        """Applies the deterministic rules until nothing changes."""
        label: set[Concept] = set()
        todo = [*concepts, *self.tbox.everywhere]
        while todo:
            if (concept := todo.pop()) not in label:
                label.add(concept)
                todo += [head for body, head in self.tbox.rules(concept) if label.issuperset(body)]
                if concept.kind == "and":
                    todo += concept.parts
                elif concept.kind == "some" and concept.role:
                    todo += self.tbox.domain(concept.role)
        return frozenset(label)

    def search(self, concepts: Iterable[Concept], above: list[tuple[Label, Role]]) -> bool:
        """`above` holds the label of each ancestor, and the role that leads down from it."""
        label = self.saturate(concepts)
        if any(~concept in label for concept in label):
            return False
        for concept in label:
            if concept.kind == "or" and label.isdisjoint(concept.parts):
                return any(self.search(label | {part}, above) for part in concept.parts)
        if above and not passed(label, above[-1][1].inverse) <= above[-1][0]:
            raise NotImplementedError("the textbook engine cannot push a concept back to a parent")
        if any(label == ancestor for ancestor, _ in above):
            return True
        return all(
            self.search(
                [*concept.parts, *passed(label, role), *self.tbox.domain(role.inverse)], [*above, (label, role)]
            )
            for concept in label
            if concept.kind == "some" and (role := concept.role)
        )


# Whoever keeps a pet and no dog keeps a cat. No assertion names it, so only the engine can tell.
PETS = """Prefix(:=<http://example.org/>) Ontology(
    SubClassOf(:Keeper ObjectSomeValuesFrom(:keeps ObjectUnionOf(:Cat :Dog)))
    ClassAssertion(:Keeper :ann)  ClassAssertion(ObjectAllValuesFrom(:keeps ObjectComplementOf(:Dog)) :ann)
    ClassAssertion(:Keeper :bob))"""

if __name__ == "__main__":
    print(*abox.load(PETS, engine=Textbook).instances("keeps some Cat"), "keeps a cat")
