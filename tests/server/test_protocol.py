"""The SPARQL 1.1 Protocol: negotiation, the service description and the errors."""

import io
from urllib.parse import urlencode

import pytest
from harness import EVERYTHING, EX, JSON, PETS, PREFIXES, queried, rows
from rdflib import RDF, Graph, Literal, Namespace, URIRef
from rdflib.query import Result

SD = Namespace("http://www.w3.org/ns/sparql-service-description#")
RESULTS_JSON, RESULTS_XML = "application/sparql-results+json", "application/sparql-results+xml"
SELECT = PREFIXES + "SELECT ?x { ?x a :Cat }"
CONSTRUCT = PREFIXES + "CONSTRUCT WHERE { ?x :name ?n }"
FORM = {"Content-Type": "application/x-www-form-urlencoded"}
DIRECT = {"Content-Type": "application/sparql-query"}


def accepting(server, query, accept):
    return server.get("sparql", {"query": query}, {"Accept": accept} if accept else {})


@pytest.mark.parametrize(
    ("accept", "chosen"),
    [
        (None, RESULTS_JSON),
        ("*/*", RESULTS_JSON),
        (RESULTS_XML, RESULTS_XML),
        ("TEXT/CSV", "text/csv"),
        ("text/tab-separated-values; charset=utf-8", "text/tab-separated-values"),
        (f"text/csv;q=0.5, {RESULTS_XML};q=0.9", RESULTS_XML),
        (f"{RESULTS_JSON}; q=0.1, text/csv", "text/csv"),
        ("image/png, text/csv;q=0.1", "text/csv"),
        ("*/*;q=0.1, text/csv", "text/csv"),
        ("text/*, text/csv;q=0", "text/tab-separated-values"),
    ],
)
def test_results_come_in_the_preferred_format(pets, accept, chosen):
    reply = accepting(pets, SELECT, accept)
    assert (reply.status, reply.media_type) == (200, chosen)
    assert "accept" in ",".join(reply.headers.get_all("Vary", [])).lower()
    result = Result.parse(io.BytesIO(reply.text.encode()), content_type=chosen)
    assert [str(row.x) for row in result] == [EX + "tom"]


@pytest.mark.parametrize(
    ("accept", "chosen"),
    [
        (None, "text/turtle"),
        ("application/n-triples", "application/n-triples"),
        ("text/turtle;q=0.2, application/rdf+xml", "application/rdf+xml"),
        (f"{RESULTS_JSON}, */*;q=0.1", "text/turtle"),
    ],
)
def test_a_graph_comes_in_the_preferred_format(pets, accept, chosen):
    reply = accepting(pets, CONSTRUCT, accept)
    assert (reply.status, reply.media_type) == (200, chosen)
    assert set(Graph().parse(data=reply.text, format=chosen)) == {
        (URIRef(EX + "ann"), URIRef(EX + "name"), Literal("Ann"))
    }


@pytest.mark.parametrize(
    ("query", "accept"), [(SELECT, "image/png"), (SELECT, "text/csv;q=0"), (CONSTRUCT, "text/csv")]
)
def test_no_acceptable_format(pets, query, accept):
    assert accepting(pets, query, accept).status == 406


@pytest.mark.parametrize(
    "query",
    [
        EVERYTHING,
        "SELECT ?x { ?x a [ owl:onProperty :likes ; owl:someValuesFrom :Pet ] }",
        "SELECT ?c (COUNT(?x) AS ?n) { ?x a ?c } GROUP BY ?c",
        "SELECT * { ?c owl:disjointWith :Cat }",
    ],
)
def test_queries_are_those_of_the_command(pets, query):
    assert pets.select(query) == queried(PETS, query=query) != []


def test_text_is_utf_8_in_every_way_of_sending(pets):
    text = "é + 猫 & 🐈 = 100%"
    query = f'SELECT ("{text}" AS ?x) {{}}'
    for reply in (
        pets.get("sparql", {"query": query}),
        pets.request("POST", "sparql", urlencode({"query": query}), FORM),
        pets.request("POST", "sparql", query, {"Content-Type": "Application/SPARQL-Query; charset=UTF-8"}),
    ):
        assert rows(reply.ok) == [(text,)]


def test_the_service_description_says_whether_updates_are_taken(pets, live):
    for server, format in ((pets, "text/turtle"), (live, "application/rdf+xml")):
        reply = server.get("sparql", headers={"Accept": format})
        assert (reply.status, reply.media_type) == (200, format)
        graph = Graph().parse(data=reply.text, format=format, publicID=server.endpoint)
        (service,) = graph.subjects(RDF.type, SD.Service)
        assert graph.value(service, SD.endpoint) == URIRef(server.endpoint)
        assert graph.value(service, SD.defaultEntailmentRegime) == URIRef("http://www.w3.org/ns/entailment/OWL-Direct")
        assert (service, SD.resultFormat, URIRef("http://www.w3.org/ns/formats/SPARQL_Results_JSON")) in graph
        assert (service, SD.supportedLanguage, SD.SPARQL11Query) in graph
        assert ((service, SD.supportedLanguage, SD.SPARQL11Update) in graph) == (server is live)


ASK, INSERT = "ASK {}", f"INSERT DATA {{ <{EX}kit> a <{EX}Cat> }}"
BAD_REQUESTS = {
    "two queries": ("GET", [("query", ASK), ("query", ASK)], None, {}, 400),
    "a query and an update": ("POST", [], urlencode({"query": ASK, "update": INSERT}), FORM, 400),
    "an empty form": ("POST", [], "", FORM, 400),
    "an update by GET": ("GET", [("update", INSERT)], None, {}, 400),
    "an update as a query": ("POST", [], INSERT, DIRECT, 400),
    "a query as an update": ("POST", [], ASK, {"Content-Type": "application/sparql-update"}, 400),
    "a default graph": ("GET", [("query", ASK), ("default-graph-uri", EX)], None, {}, 400),
    "a named graph": ("POST", [("named-graph-uri", EX)], ASK, DIRECT, 400),
    "a graph to use": ("POST", [], urlencode({"update": INSERT, "using-graph-uri": EX}), FORM, 400),
    "a body that is not UTF-8": ("POST", [], b'ASK { FILTER("\xff") }', DIRECT, 400),
    "a form that is not UTF-8": ("POST", [], f'update=INSERT+DATA{{<{EX}tom><{EX}name>"%FF"}}', FORM, 400),
    "plain text": ("POST", [], INSERT, {"Content-Type": "text/plain"}, 415),
    "no content type": ("POST", [], ASK, {}, 415),
    "PUT": ("PUT", [], ASK, DIRECT, 405),
    "DELETE": ("DELETE", [], None, {}, 405),
}


@pytest.mark.parametrize("case", BAD_REQUESTS)
def test_a_bad_request_is_refused(live, case):
    method, parameters, body, headers, status = BAD_REQUESTS[case]
    before = live.select()
    reply = live.request(method, "sparql?" + urlencode(parameters), body, {**headers, **JSON})
    assert reply.error[0] == status
    assert status != 405 or "POST" in reply.headers["Allow"]
    assert live.select() == before


def test_a_syntax_error_has_its_place(pets):
    query = "SELECT ?x {\n  ?x ?y\n}"
    reply = accepting(pets, query, "application/json")
    assert reply.error == (400, "syntax")
    assert reply.json["line"] == 3 and reply.json["column"] >= 1
    plain = accepting(pets, query, None)
    assert (plain.status, plain.media_type) == (400, "text/plain")
    assert reply.json["message"] in plain.text


def test_what_cannot_be_answered(pets):
    assert pets.query("SELECT * { ?r owl:onProperty ?p }").error == (422, "unsupported")
    assert pets.query("ASK " + "{" * 2000 + "}" * 2000).error == (422, "limit")
    assert pets.query("DESCRIBE :tom").error == (400, "syntax")
    assert pets.get("nowhere").error == (404, "request")


def test_deep_nesting_within_the_limit_is_answered(pets):
    assert pets.holds("{" * 450 + ":tom a :Pet" + "}" * 450)


def test_a_warning_goes_to_its_own_request(pets):
    for _ in range(2):
        reply = pets.query("SELECT ?x { ?x a :Kätzchen }")
        assert rows(reply.ok) == []
        assert "tzchen" in reply.headers["Abox-Warning"]
    assert "Abox-Warning" not in pets.query("SELECT ?x { ?x a :Cat }").headers


def test_a_connection_serves_many_requests(pets):
    connection = pets.send("GET", "nowhere")
    first = connection.sock
    for path, status in (("sparql?query=ASK%7B%7D", 404), ("api/hierarchy", 200), ("openapi.json", 200)):
        response = connection.getresponse()
        assert response.read() and response.status == status
        connection.request("GET", "/" + path)
    assert connection.sock is first
    connection.close()
