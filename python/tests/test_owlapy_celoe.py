import sys
import types
from pathlib import Path
from unittest import mock

import ontolearn
import pytest
from owlapy.owl_individual import OWLNamedIndividual
from rdflib import OWL, RDFS, Graph

from abox.owlapy import Reasoner

E = "http://e/o#"


@pytest.fixture(scope="module")
def celoe():
    """Ontolearn imports libraries for its plots and its neural learners, of which CELOE calls none."""
    learners = types.ModuleType("ontolearn.learners")
    learners.__path__ = [str(Path(ontolearn.__file__).parent / "learners")]
    unused = ["matplotlib", "matplotlib.pyplot", "sklearn", "scipy", "scipy.stats"]
    with pytest.MonkeyPatch.context() as patch:
        for name, module in {"ontolearn.learners": learners, **{it: types.ModuleType(it) for it in unused}}.items():
            patch.setitem(sys.modules, name, module)
        sys.modules["scipy.stats"].entropy = mock.Mock(side_effect=AssertionError)
        from ontolearn.learners.celoe import CELOE
    return CELOE


@pytest.mark.parametrize("closed_world", [False, True])
def test_celoe_learns_a_concept_that_takes_reasoning(celoe, tmp_path, closed_world):
    from ontolearn.knowledge_base import KnowledgeBase
    from ontolearn.learning_problem import PosNegLPStandard

    # No child is stated: each follows from the inverse, and each sex from a domain or a range.
    turtle = f"""@prefix : <{E}> . @prefix owl: <{OWL}> . @prefix rdfs: <{RDFS}> . <http://e/o> a owl:Ontology .
        :Person a owl:Class . :Man a owl:Class ; rdfs:subClassOf :Person .
        :Woman a owl:Class ; rdfs:subClassOf :Person .
        :child a owl:ObjectProperty . :parent a owl:ObjectProperty ; owl:inverseOf :child .
        :father a owl:ObjectProperty ; rdfs:subPropertyOf :parent ; rdfs:range :Man .
        :mother a owl:ObjectProperty ; rdfs:subPropertyOf :parent ; rdfs:range :Woman ."""
    for n in range(4):
        turtle += f":kid{n} a :{'Man' if n % 2 else 'Woman'} ; :father :dad{n} ; :mother :mum{n} ."
        turtle += "".join(f":{it}{n} a owl:NamedIndividual ." for it in ("kid", "dad", "mum"))
    path = tmp_path / "family.owl"
    Graph().parse(data=turtle, format="turtle").serialize(path, format="xml")
    fathers = {OWLNamedIndividual(f"{E}dad{n}") for n in range(4)}
    others = {OWLNamedIndividual(f"{E}{it}{n}") for n in range(4) for it in ("kid", "mum")}

    kb = KnowledgeBase(path=str(path), reasoner_factory=lambda it: Reasoner(it, closed_world=closed_world))
    learner = celoe(knowledge_base=kb, max_runtime=60).fit(PosNegLPStandard(pos=fathers, neg=others))
    assert kb.reasoner.instances(learner.best_hypotheses()) == fathers
