"""SPARQLWrapper, rdflib and curl, used as their manuals say."""

import json
import subprocess
from urllib.error import HTTPError

import pytest
import SPARQLWrapper as wrapper
from harness import EX, PATIENCE, PETS, PREFIXES, rows
from rdflib import RDF, RDFS, Graph, Literal, Namespace
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.plugins.stores.sparqlstore import SPARQLStore, SPARQLUpdateStore
from SPARQLWrapper.SPARQLExceptions import QueryBadFormed, Unauthorized

ex = Namespace(EX)
SELECT = PREFIXES + "SELECT ?x { ?x a :Pet } ORDER BY ?x"
CONSTRUCT = PREFIXES + "CONSTRUCT WHERE { ?x :ownedBy ?y }"
TOKEN = "a-token-for-the-tests"


def client(server, text, method=wrapper.GET, encoding=wrapper.URLENCODED, format=wrapper.JSON):
    sparql = wrapper.SPARQLWrapper(server.endpoint, returnFormat=format)
    sparql.setQuery(text)
    sparql.setMethod(method)
    sparql.setRequestMethod(encoding)
    sparql.setTimeout(PATIENCE)
    return sparql


def remote(server, context_aware=False, **options):
    store = SPARQLUpdateStore(server.endpoint, server.endpoint, context_aware=context_aware, **options)
    return Graph(store, identifier=DATASET_DEFAULT_GRAPH_ID)


def curl(*words, stdin=""):
    command = ["curl", "--disable", "--silent", "--show-error", "--fail", *words]
    return subprocess.run(command, input=stdin, capture_output=True, text=True, check=True, timeout=PATIENCE).stdout


@pytest.mark.parametrize(
    "way",
    [(wrapper.GET, wrapper.URLENCODED), (wrapper.POST, wrapper.URLENCODED), (wrapper.POST, wrapper.POSTDIRECTLY)],
)
def test_sparqlwrapper_selects_and_asks(pets, way):
    assert rows(client(pets, SELECT, *way).queryAndConvert()) == [("rex",), ("tom",)]
    assert client(pets, PREFIXES + "ASK { :ann a :Owner }", *way).queryAndConvert()["boolean"] is True
    assert client(pets, PREFIXES + "ASK { :bob a :Owner }", *way).queryAndConvert()["boolean"] is False


def test_sparqlwrapper_reads_each_format(pets):
    def result(text, format):
        return client(pets, text, format=format).queryAndConvert()

    assert [uri.firstChild.data for uri in result(SELECT, wrapper.XML).getElementsByTagName("uri")] == [
        EX + "rex",
        EX + "tom",
    ]
    assert result(SELECT, wrapper.CSV).decode() == f"x\r\n{EX}rex\r\n{EX}tom\r\n"
    assert result(SELECT, wrapper.TSV).decode() == f"?x\n<{EX}rex>\n<{EX}tom>\n"
    assert set(result(CONSTRUCT, wrapper.XML)) == {(ex.tom, ex.ownedBy, ex.ann)}
    assert set(Graph().parse(data=result(CONSTRUCT, wrapper.TURTLE))) == {(ex.tom, ex.ownedBy, ex.ann)}


@pytest.mark.parametrize("encoding", [wrapper.URLENCODED, wrapper.POSTDIRECTLY])
@pytest.mark.parametrize("format", [wrapper.XML, wrapper.JSON])
def test_sparqlwrapper_updates(live, encoding, format):
    client(live, PREFIXES + "INSERT DATA { :kit a :Cat }", wrapper.POST, encoding, format).query()
    assert live.members("Pet") == ["kit", "rex", "tom"]


def test_sparqlwrapper_raises_its_errors_and_authenticates(serve, journal):
    server = serve(PETS, "--journal", journal, env={"ABOX_TOKEN": TOKEN})
    with pytest.raises(QueryBadFormed):
        client(server, "SELECT ?x { ?x").query()
    sparql = client(server, PREFIXES + "INSERT DATA { :kit a :Cat }", wrapper.POST)
    with pytest.raises(Unauthorized):
        sparql.query()
    sparql.setCredentials("anyone", TOKEN)
    sparql.query()
    assert server.members("Cat") == ["kit", "tom"]


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
@pytest.mark.parametrize("format", ["xml", "json"])
def test_rdflib_reads(pets, method, format):
    graph = Graph(SPARQLStore(pets.endpoint, method=method, returnFormat=format, context_aware=False))
    assert set(graph.subjects(RDF.type, ex.Pet)) == {ex.rex, ex.tom}
    assert (ex.ann, ex.likes, ex.tom) in graph
    assert (ex.ann, ex.likes, ex.rex) not in graph
    assert graph.value(ex.tom, ex.age) == Literal(3)
    assert graph.value(ex.tom, RDFS.label) == Literal("Tom the cat", lang="en")
    assert len(graph) == len(pets.select())
    assert [
        row.y for row in graph.query("SELECT ?y { ?x ex:owns ?y }", initNs={"ex": ex}, initBindings={"x": ex.ann})
    ] == [ex.tom]


def test_rdflib_constructs(pets):
    graph = Graph(SPARQLStore(pets.endpoint, context_aware=False))
    assert set(graph.query(CONSTRUCT)) == {(ex.tom, ex.ownedBy, ex.ann)}


def test_rdflib_adds_sets_and_removes(live):
    graph = remote(live)
    graph.add((ex.bob, ex.owns, ex.rex))
    assert live.members("Owner") == ["ann", "bob"]
    graph.set((ex.tom, ex.age, Literal(4)))
    assert graph.value(ex.tom, ex.age) == Literal(4)
    name = Literal('Zoë "Z"\nthe \\ second')
    graph.add((ex.rex, ex.name, name))
    assert graph.value(ex.rex, ex.name) == name
    graph.remove((ex.rex, ex.name, name))
    assert graph.value(ex.rex, ex.name) is None
    graph.remove((None, ex.owns, None))
    assert live.members("Owner") == []
    graph.remove((ex.tom, None, None))
    assert list(graph.predicate_objects(ex.tom)) == []
    assert live.members("Pet") == ["rex"]


def test_rdflib_adds_many(live):
    graph = remote(live)
    graph.addN([(ex.kit, RDF.type, ex.Cat, graph), (ex.kit, ex.age, Literal(1), graph)])
    assert live.select("SELECT ?x ?n { ?x a :Pet ; :age ?n }") == [("kit", "1"), ("tom", "3")]


def test_rdflib_sends_an_update(live):
    graph = remote(live)
    graph.update("DELETE { ?x a ex:Cat } INSERT { ?x a ex:Dog } WHERE { ?x a ex:Cat }", initNs={"ex": ex})
    assert (live.members("Cat"), live.members("Dog")) == ([], ["rex", "tom"])


def test_rdflib_default_graph_has_a_name(live):
    graph = remote(live, context_aware=True)
    graph.update(PREFIXES + "DELETE { ?x a :Cat } INSERT { ?x a :Dog } WHERE { ?x a :Cat }")
    assert {row.x for row in graph.query(PREFIXES + "SELECT ?x { ?x a :Dog }")} == {ex.rex, ex.tom}


def test_rdflib_commits_and_rolls_back(live):
    graph = remote(live, autocommit=False)
    graph.add((ex.never, RDF.type, ex.Cat))
    graph.rollback()
    graph.add((ex.tom, RDF.type, ex.Dog))
    graph.remove((ex.tom, RDF.type, ex.Cat))
    graph.add((ex.kit, RDF.type, ex.Cat))
    assert live.members("Cat") == ["tom"]
    graph.rollback()
    graph.remove((ex.tom, RDF.type, ex.Cat))
    graph.add((ex.tom, RDF.type, ex.Dog))
    graph.commit()
    assert (live.members("Cat"), live.members("Dog")) == ([], ["rex", "tom"])

    graph.add((ex.kit, RDF.type, ex.Cat))
    graph.add((ex.rex, RDF.type, ex.Cat))
    with pytest.raises(HTTPError) as refused:
        graph.commit()
    assert refused.value.code == 409
    assert live.members("Cat") == []


def test_rdflib_authenticates(serve, journal):
    server = serve(PETS, "--journal", journal, env={"ABOX_TOKEN": TOKEN})
    with pytest.raises(HTTPError) as refused:
        remote(server, auth=("anyone", "wrong")).add((ex.never, RDF.type, ex.Cat))
    assert refused.value.code == 401
    remote(server, auth=("anyone", TOKEN)).add((ex.kit, RDF.type, ex.Cat))
    assert server.members("Cat") == ["kit", "tom"]


def test_curl_asks(pets):
    direct = ["--header", "Content-Type: application/sparql-query", "--data-binary", "@-"]
    for way in (
        ["--get", "--data-urlencode", "query@-"],
        ["--data-urlencode", "query@-"],
        ["--http1.0", *direct],
        ["--header", "Transfer-Encoding: chunked", *direct],
        ["--header", "Expect: 100-continue", *direct],
    ):
        assert rows(json.loads(curl(pets.endpoint, *way, stdin=SELECT))) == [("rex",), ("tom",)], way
    found = curl("--get", pets.url + "api/instances", "--data-urlencode", "class=Pet and not Dog")
    assert json.loads(found)["instances"] == [EX + "tom"]


def test_curl_updates(live):
    curl(live.endpoint, "--data-urlencode", f"update={PREFIXES} INSERT DATA {{ :kit a :Cat }}")
    direct = ["--header", "Content-Type: application/sparql-update", "--data-binary", "@-"]
    counts = json.loads(curl(live.endpoint, *direct, stdin=PREFIXES + "DELETE DATA { :tom a :Cat }"))
    assert (counts["added"], counts["retracted"]) == (0, 1)
    assert live.members("Cat") == ["kit"]
