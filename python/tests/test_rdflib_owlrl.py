import os
import random

import owlrl
import pytest
from rdflib import OWL, RDF, RDFS, XSD, BNode, Graph, Literal, Namespace

import abox
from abox.rdflib import expand

E = Namespace("http://e/")
PREFIXES = f"@prefix : <{E}> . @prefix owl: <{OWL}> . @prefix rdfs: <{RDFS}> . @prefix xsd: <{XSD}> .\n"
CLASH = Namespace("http://www.daml.org/2002/03/agents/agent-ont#").error
NAMES = {
    "C": [":A", ":B", ":C", ":D", ":E"],
    "p": [":p", ":q", ":r"],
    "t": [":t", ":u"],
    "e": [":p", ":q", ":r", ":t", ":u"],
    "d": [":d", ":f"],
    "n": [":note", ":remark", "rdfs:label"],
    "m": [":note", ":remark"],
    "a": [":a", ":b", ":c"],
    "i": [":a", ":b", ":c", "_:x", "_:y", "_:z"],
    "v": ["1", "2", '"x"', '"x"@en'],
}
FORMS = {
    "L": [
        *["$C"] * 5,
        "[ owl:intersectionOf ($L $L) ]",
        "[ owl:unionOf ($L $L) ]",
        "[ owl:oneOf ($a $a) ]",
        "[ owl:onProperty $e ; owl:someValuesFrom $L ]",
        "[ owl:onProperty $e ; owl:someValuesFrom owl:Thing ]",
        "[ owl:onProperty $e ; owl:hasValue $a ]",
        "[ owl:onProperty $d ; owl:hasValue $v ]",
    ],
    "R": [
        *["$C"] * 5,
        "[ owl:intersectionOf ($R $R) ]",
        "[ owl:onProperty $e ; owl:allValuesFrom $R ]",
        "[ owl:onProperty $e ; owl:hasValue $a ]",
        "[ owl:onProperty $d ; owl:hasValue $v ]",
        "[ owl:onProperty $p ; owl:maxCardinality 1 ]",
        "[ owl:onProperty $p ; owl:maxQualifiedCardinality 1 ; owl:onClass $C ]",
    ],
    "S": [
        *["$L rdfs:subClassOf $R"] * 8,
        "$C owl:equivalentClass $C",
        ":A owl:disjointWith :E",
        # owlrl does not compare the values of a key's last property, so each key repeats that.
        "$C owl:hasKey (:d :d)",
        "$C owl:hasKey (:p :p)",
        "$p rdfs:subPropertyOf $e",
        "$p owl:equivalentProperty $p",
        "$p owl:inverseOf $p",
        "$e rdfs:domain $R",
        "$e rdfs:range $R",
        "$e a owl:SymmetricProperty",
        "$p a owl:FunctionalProperty",
        "$p a owl:InverseFunctionalProperty",
        "$t a owl:TransitiveProperty",
        "$t owl:propertyChainAxiom ($p $p)",
        "$d rdfs:subPropertyOf $d",
        "$d rdfs:domain $C",
        "$m rdfs:subPropertyOf $n",
        "$m rdfs:domain $C",
    ],
    "F": [*["$i a $C", "$i $e $i", "$i $e $i", "$i $d $v"] * 3, "$i $n $v", "$i $m $i", "$i owl:sameAs $i"],
}
DECLARATIONS = {"C": "Class", "e": "ObjectProperty", "d": "DatatypeProperty", "m": "AnnotationProperty"}


def drawn(rng, form):
    first, *rest = form.split("$")
    return first + "".join(drawn(rng, rng.choice((NAMES | FORMS)[part[0]])) + part[1:] for part in rest)


def knowledge_base(seed):
    rng = random.Random(seed)
    declared = DECLARATIONS if seed % 2 else {"m": "AnnotationProperty"}
    lines = [f"{name} a owl:{kind}" for letter, kind in declared.items() for name in NAMES[letter]]
    return "".join(f"{line} .\n" for line in lines + [drawn(rng, form) for form in ["$S"] * 7 + ["$F"] * 12])


def facts(graph, individuals):
    return {
        (s, p, o)
        for s, p, o in graph
        if s in individuals
        and (p != RDF.type or not (isinstance(o, BNode) or o in OWL or o in RDFS))
        and (p != OWL.sameAs or s != o)
    }


def both(turtle):
    ours, theirs = Graph().parse(data=PREFIXES + turtle, format="turtle"), Graph()
    theirs += ours
    structure = {RDF.first, OWL.onProperty, OWL.intersectionOf, OWL.unionOf, OWL.oneOf}
    blanks = {it for it in ours.all_nodes() if isinstance(it, BNode) and not structure & set(ours.predicates(it))}
    individuals = blanks | {E.a, E.b, E.c}
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(theirs)
    if any(isinstance(it, Literal) for it in theirs.objects(None, CLASH)):
        with pytest.raises(abox.InconsistentError):
            expand(ours)
        return set(), set()
    expand(ours)
    return facts(ours, individuals), facts(theirs, individuals)


@pytest.mark.parametrize("seed", range(int(os.environ.get("ABOX_SEEDS", 16))))
def test_finds_the_facts_that_owlrl_finds(seed):
    turtle = knowledge_base(seed)
    ours, theirs = both(turtle)
    assert ours == theirs, turtle


@pytest.mark.parametrize(
    "turtle",
    [
        ':n a owl:AnnotationProperty ; rdfs:domain :A . :A rdfs:subClassOf :B . :a :n "x" .',
        ":n a owl:AnnotationProperty ; rdfs:range :A . :A rdfs:subClassOf :B . :B :n :a .",
        ':name a owl:DatatypeProperty ; rdfs:subPropertyOf rdfs:label . :d rdfs:subPropertyOf :name . :a :d "x" .',
        ':name rdfs:subPropertyOf rdfs:label ; rdfs:domain :A . :a :name "x" ; owl:sameAs [] .',
        ":p a owl:ObjectProperty ; rdfs:subPropertyOf rdfs:seeAlso ; owl:inverseOf :q . :a :q :b .",
        ":A a owl:Class ; :curator :a . :curator owl:inverseOf :curates . :curates rdfs:domain :B .",
        ":a owl:sameAs :b ; owl:differentFrom :c .",
        ':p rdfs:subPropertyOf :q . :a :p :b, "x" .',
        ":p rdfs:subPropertyOf :q . :a :p (:b :c) .",
    ],
)
def test_annotations_and_undeclared_properties(turtle):
    ours, theirs = both(turtle)
    assert ours == theirs and ours
