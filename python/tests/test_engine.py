"""Engines in Python."""

import random
import runpy
from pathlib import Path

import pytest

import abox

EXAMPLE = runpy.run_path(Path(__file__).parents[2] / "examples/own_engine.py")
Textbook, PETS = EXAMPLE["Textbook"], EXAMPLE["PETS"]


class Shrinking(Textbook):
    def satisfiable(self, question):
        if super().satisfiable(question):
            return True
        for concept in list(question):
            if not super().satisfiable(question - {concept}):
                question -= {concept}
        return question


def concept(rng, depth):
    name = f":{rng.choice('ABCD')}"
    if depth == 0:
        return rng.choice([name, f"ObjectComplementOf({name})"])
    if rng.random() < 0.5:
        return f"{rng.choice(['ObjectUnionOf', 'ObjectIntersectionOf'])}({name} {concept(rng, depth - 1)})"
    return f"Object{rng.choice(['Some', 'All'])}ValuesFrom(:{rng.choice('rs')} {concept(rng, depth - 1)})"


@pytest.mark.parametrize("engine", [Textbook, Shrinking])
def test_it_gives_the_answers_of_the_usual_engine(engine):
    assert abox.load(PETS, engine=engine).instances("keeps some Cat") == ["http://example.org/ann"]
    rng, compared = random.Random(1), 0
    for _ in range(60):
        axioms = [f"SubClassOf(:{name} {concept(rng, 2)})" for name in "ABC"]
        axioms += [f"ClassAssertion({concept(rng, 2)} :{name})" for name in "aabb"]
        text = (
            f"Prefix(:=<e:>) Ontology({' '.join(axioms)} SubObjectPropertyOf(:s :r) ObjectPropertyAssertion(:s :a :b))"
        )
        usual = abox.load(text)
        try:
            own = abox.load(text, engine=engine)
            assert own.is_consistent() == usual.is_consistent(), text
            assert not own.is_consistent() or list(own.realize()) == list(usual.realize()), text
        except NotImplementedError:
            continue
        compared += 1
    assert compared >= 30


@pytest.mark.parametrize(
    ("answer", "error"),
    [(lambda _: 1 / 0, ZeroDivisionError), (lambda _: None, TypeError), (lambda it: [~one for one in it], ValueError)],
)
def test_a_broken_engine_is_an_exception(answer, error):
    class Broken(Textbook):
        satisfiable = staticmethod(answer)

    with pytest.raises(error):
        abox.load(PETS, engine=Broken).instances("keeps some Cat")


def test_it_is_asked_nothing_beyond_its_logic():
    with pytest.raises(abox.UnsupportedError):
        abox.load(PETS, engine=Textbook).instances("keeps min 2 Cat")
