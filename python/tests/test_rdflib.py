import logging

import pytest
from rdflib import OWL, RDF, RDFS, XSD, BNode, Dataset, Graph, Literal, Namespace, URIRef

import abox
from abox.rdflib import expand

E = Namespace("http://e/")
PREFIXES = f"@prefix : <{E}> . @prefix owl: <{OWL}> . @prefix rdfs: <{RDFS}> . @prefix xsd: <{XSD}> .\n"


def parsed(turtle):
    return Graph().parse(data=PREFIXES + turtle, format="turtle")


def added(graph, **options):
    new = Graph()
    assert expand(graph, new, **options) == len(new)
    return set(new)


def test_adds_facts_and_hierarchies_once():
    graph = parsed(":A rdfs:subClassOf :B . :B owl:equivalentClass :C . :p owl:inverseOf :q . :a a :A ; :p :b .")
    before = set(graph)
    assert expand(graph) == 7
    assert set(graph) - before == set(
        parsed("""
            :a a :B, :C . :b :q :a . :A rdfs:subClassOf :C . :B rdfs:subClassOf :C .
            :C rdfs:subClassOf :B ; owl:equivalentClass :B .""")
    )
    assert expand(graph) == 0


def test_another_graph_gets_just_the_new_triples():
    graph = parsed(":A rdfs:subClassOf :B . :a a :A .")
    assert added(graph) == {(E.a, RDF.type, E.B)}
    assert len(graph) == 2


def test_reasons_by_cases():
    graph = parsed(":A rdfs:subClassOf :C . :B rdfs:subClassOf :C . :a a [ owl:unionOf (:A :B) ] .")
    assert added(graph) == {(E.a, RDF.type, E.C)}


def test_an_inconsistent_graph_raises_and_stays():
    graph, other = parsed(":A owl:disjointWith :B ; rdfs:subClassOf :C . :a a :A, :B ."), Graph()
    before = set(graph)
    for into in (None, other):
        with pytest.raises(abox.InconsistentError):
            expand(graph, into)
    assert set(graph) == before and not other


@pytest.mark.parametrize("unique_names", [False, True])
def test_terms_are_the_same_objects(unique_names):
    graph = parsed(":p rdfs:subPropertyOf :q .")
    blank = BNode("0123456789abcdef0123456789abcdef")
    values = [
        Literal("007", datatype=XSD.int, normalize=False),
        Literal("1.50", datatype=XSD.decimal, normalize=False),
        Literal("1", datatype=XSD.boolean, normalize=False),
        Literal("1e0", datatype=XSD.double, normalize=False),
        Literal("2020-01-01T00:00:00Z", datatype=XSD.dateTime, normalize=False),
        Literal('a "b"\\\n\r\t\u2028\U0001f600'),
        Literal(float("-inf")),
        Literal("typed", datatype=XSD.string),
        Literal("colour", lang="en-GB"),
        Literal("x", datatype=E.unknown),
    ]
    for value in values:
        graph.add((blank, E.p, value))
    new = added(graph, unique_names=unique_names)
    assert {id(s) for s, _, _ in new} == {id(blank)}
    assert sorted(id(o) for _, _, o in new) == sorted(map(id, values))


def test_each_subject_keeps_its_spelling_and_none_is_doubled():
    graph = parsed(":p rdfs:subPropertyOf :q .")
    one, padded = Literal(1), Literal("01", datatype=XSD.int, normalize=False)
    for triple in [(E.a, E.p, one), (E.b, E.p, padded), (E.c, E.p, one), (E.c, E.q, padded)]:
        graph.add(triple)
    for triple in [(E.d, E.p, Literal("x")), (E.d, E.q, Literal("x", datatype=XSD.string))]:
        graph.add(triple)
    assert added(graph) == {(E.a, E.q, one), (E.b, E.q, padded)}


def test_a_value_of_a_restriction_is_spelt_as_there():
    graph = parsed(":A rdfs:subClassOf :R . :R owl:onProperty :p . :a a :A .")
    value = Literal("+05", datatype=XSD.short, normalize=False)
    graph.add((E.R, OWL.hasValue, value))
    assert [o is value for _, p, o in added(graph) if p == E.p] == [True]


@pytest.mark.parametrize("name", ["http://e/a b", "http://e/é{}", "relative", "#it", "http://e/x/../y"])
def test_odd_iris_come_back(name):
    graph = parsed(":A rdfs:subClassOf :B .")
    graph.add((URIRef(name), RDF.type, E.A))
    assert added(graph) == {(URIRef(name), RDF.type, E.B)}


@pytest.mark.parametrize("axiom", [":A owl:hasKey (:id) .", ":id a owl:InverseFunctionalProperty ."])
def test_keys_merge_blank_nodes(axiom):
    graph = parsed(axiom + ':a a :A ; :id 1 . [ a :A, :B ; :id 1 ; rdfs:label "it" ] .')
    blank = graph.value(None, RDF.type, E.B)
    assert added(graph) == {
        (E.a, OWL.sameAs, blank),
        (blank, OWL.sameAs, E.a),
        (E.a, RDF.type, E.B),
        (E.a, RDFS.label, Literal("it")),
    }


def test_rules_apply_to_blank_nodes():
    graph = parsed("""@prefix swrl: <http://www.w3.org/2003/11/swrl#> . :x a swrl:Variable . [] a :A .
        [ a swrl:Imp ; swrl:body ([ a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 :x ]) ;
          swrl:head ([ a swrl:ClassAtom ; swrl:classPredicate :B ; swrl:argument1 :x ]) ] .""")
    assert added(graph) == {(graph.value(None, RDF.type, E.A), RDF.type, E.B)}


def test_the_graphs_of_a_dataset_are_one():
    dataset = Dataset()
    dataset.graph(E.schema).add((E.A, RDFS.subClassOf, E.B))
    dataset.graph(E.data).add((E.a, RDF.type, E.A))
    assert expand(dataset) == 1
    assert set(dataset.default_graph) == {(E.a, RDF.type, E.B)}


def test_a_missing_import_is_a_warning_unless_asked(caplog):
    graph = parsed(":o a owl:Ontology ; owl:imports <urn:missing> . :A rdfs:subClassOf :B . :a a :A .")
    with caplog.at_level(logging.WARNING, "abox"):
        assert added(graph) == {(E.a, RDF.type, E.B)}
    assert "urn:missing" in caplog.text
    with pytest.raises(abox.ReadError):
        expand(graph, ignore_missing_imports=False)


def test_bad_input():
    assert expand(Graph()) == 0
    with pytest.raises(TypeError):
        expand("data.ttl")
    with pytest.raises(abox.UnsupportedError):
        expand(parsed(":p a owl:TransitiveProperty, owl:FunctionalProperty ."))


def test_under_unique_names_a_blank_node_may_be_a_named_individual():
    graph = parsed(":p a owl:FunctionalProperty . :a :p :b, [ a :A ] .")
    blank = graph.value(None, RDF.type, E.A)
    expected = {(E.b, RDF.type, E.A), (E.b, OWL.sameAs, blank), (blank, OWL.sameAs, E.b)}
    assert added(graph, unique_names=True) == expected
