"""The limits on size, time, memory and connections, and questions that are slow or given up."""

import http.client
import json
import random
import time
from contextlib import ExitStack
from urllib.parse import urlencode

import pytest
import slow
from harness import JSON, PETS, PREFIXES, Reply, eventually

HEAD = (
    b"POST /sparql HTTP/1.1\r\nHost: localhost\r\n"
    b"Accept: application/json\r\nContent-Type: application/sparql-update\r\n"
)
INSERT = (PREFIXES + "INSERT DATA { :kit a :Cat }").encode()
CROWDED = "api/instances?class=not+Crowded"


def error_on(connection):
    """The status and the kind of the error that a bare socket gets."""
    response = http.client.HTTPResponse(connection)
    response.begin()
    return response.status, json.loads(response.read())["error"]


def test_the_size_of_a_body(serve):
    server = serve(PETS, "--max-body", "1K")
    headers = {"Content-Type": "application/sparql-query", **JSON}
    assert server.request("POST", "sparql", "ASK {}".ljust(1024), headers).ok["boolean"]
    assert server.request("POST", "sparql", "ASK {}".ljust(1025), headers).error == (413, "size")


@pytest.mark.parametrize(
    "rest",
    [
        b"Content-Length: 1000000000000\r\n\r\n",
        b"Transfer-Encoding: chunked\r\n\r\n" + (b"200\r\n" + b" " * 512 + b"\r\n") * 3,
    ],
    ids=["announced", "chunked"],
)
def test_a_large_body_is_refused_before_its_end(serve, journal, rest):
    with serve(PETS, "--journal", journal, "--max-body", "1K").connect() as connection:
        connection.sendall(HEAD + rest)
        assert error_on(connection) == (413, "size")


def test_the_size_of_a_url(pets):
    assert pets.get("sparql", {"query": "ASK {}".ljust(60_000)}).ok["boolean"]
    assert pets.get("sparql", {"query": "ASK {}".ljust(66_000)}).status in (414, 431)


def test_an_update_whose_body_never_ends_is_not_made(serve, journal):
    server = serve(PETS, "--journal", journal, "--timeout", "0.5")
    unfinished = HEAD + b"Content-Length: %d\r\n\r\n" % (len(INSERT) + 1) + INSERT
    with server.connect() as connection:
        connection.sendall(unfinished)
    with server.connect() as connection:
        connection.sendall(unfinished)
        assert error_on(connection) == (408, "time")
    assert server.members("Cat") == ["tom"]


def test_the_time_limit_stops_each_kind_of_request(serve, journal, tmp_path):
    server = serve(PETS, slow.pigeonhole(tmp_path), "--journal", journal, "--timeout", "1")
    endless = [server.begin("query", text) for text in slow.QUERIES.values()]
    endless += [server.send("GET", CROWDED), server.begin("update", slow.UPDATE)]
    assert [Reply.read(each).error for each in endless] == [(503, "time")] * len(endless)
    server.wait_until_idle()
    assert server.update("INSERT DATA { :late a :Crowded }").error == (503, "time")
    server.wait_until_idle()
    assert not server.holds(":late ?p ?o")
    assert b"late" not in journal.read_bytes()
    assert server.change("INSERT DATA { :kit a :Cat }") == (1, 0, 0)


@pytest.mark.parametrize(
    ("start", "end"), [("!(", ")"), ("SUBSTR(", ", 1)"), ("REPLACE(", ", 'a', 'b')"), ("REGEX(", ", 'a')")]
)
def test_a_query_that_would_take_the_parser_for_ever_is_refused(serve, journal, start, end):
    server = serve(PETS, "--journal", journal, "--timeout", "5")
    pattern = f"{{ FILTER({start * 40}true{end * 40}) }}"
    assert server.query(f"ASK {pattern}").error == (422, "limit")
    assert server.update(f"INSERT {{ :kit a :Cat }} WHERE {pattern}").error == (422, "limit")
    assert server.holds("FILTER(!(!(!(!(true)))))")


@pytest.mark.parametrize("order", ["", "ORDER BY ?text"])
def test_the_memory_limit_stops_a_question_and_the_server_goes_on(serve, journal, order):
    # The limit on the address space keeps the machine safe should the server's own limit fail.
    server = serve(PETS, "--journal", journal, "--max-memory", "150M", prefix=["prlimit", f"--as={16 << 30}"])
    text = f"BIND(CONCAT('{'x' * 20_000}', STR(?a), '-', STR(?b)) AS ?text)"
    query = f"SELECT ?text {{ VALUES ?a {{ {slow.NUMBERS} }} VALUES ?b {{ {slow.NUMBERS} }} {text} }} {order}"
    assert server.query(query, {"Accept": "text/tab-separated-values, application/json;q=0.1"}).error == (503, "memory")
    eventually(lambda: server.update("INSERT DATA { :kit a :Cat }").status == 200, "the memory is free")
    assert server.members("Cat") == ["kit", "tom"]


def test_the_number_of_connections(serve):
    server = serve(PETS, "--max-connections", "3")
    with ExitStack() as stack:
        for _ in range(3):
            connection = server.send("GET", "api/hierarchy")
            stack.callback(connection.close)
            assert json.load(connection.getresponse())["classes"]
        assert server.get("api/hierarchy").error == (503, "connections")
    eventually(lambda: server.get("api/hierarchy").status == 200, "a connection is free")


@pytest.mark.parametrize("name", slow.QUERIES)
def test_a_client_that_goes_away_cancels_its_query(serve, name):
    server = serve(PETS, "--timeout", "600")
    connection = server.begin("query", slow.QUERIES[name])
    server.wait_until_busy()
    connection.close()
    server.wait_until_idle()
    assert server.members("Pet") == ["rex", "tom"]


def test_a_client_that_goes_away_cancels_its_update(live):
    connection = live.begin("update", slow.UPDATE)
    live.wait_until_busy()
    connection.close()
    assert live.change("INSERT DATA { :kit a :Cat }") == (1, 0, 0)
    assert not live.holds(":late ?p ?o")


def test_a_slow_question_holds_up_nothing_and_leaves_no_trace(serve, journal, tmp_path):
    server = serve(PETS, slow.pigeonhole(tmp_path), "--journal", journal, "--timeout", "600", "--threads", "1")
    endless = [server.send("GET", CROWDED), server.send("GET", "api/hierarchy"), server.begin("query", slow.COUNT)]
    server.wait_until_busy()
    assert server.members("Owner") == ["ann"]
    assert server.change("INSERT DATA { :bob :owns :rex }") == (1, 0, 0)
    assert server.get("api/instances", {"class": "Owner"}).ok["total"] == 2
    for connection in endless:
        connection.close()
    server.wait_until_idle()
    assert server.members("Owner") == ["ann", "bob"]


def test_answers_are_right_after_questions_cancelled_at_any_point(serve, tmp_path):
    many = tmp_path / "many.ttl"
    many.write_text(
        PREFIXES + "".join(f":p{n} :owns :c{n} . :c{n} a :{'Cat' if n % 3 else 'Dog'} .\n" for n in range(600))
    )
    paths = ["api/instances?class=owns+some+Cat", "api/hierarchy", "api/types?individual=p7&direct=true"]
    paths += ["api/explain?individual=p7&class=Owner", "sparql?" + urlencode({"query": "SELECT * { ?x a ?c }"})]
    calm = serve(PETS, many)
    expected = [calm.get(path).ok for path in paths]
    assert expected[0]["total"] == 401
    rng = random.Random(0)
    for _ in range(5):
        # A new server has yet to work out what these questions share.
        server = serve(PETS, many)
        leaving, staying = ([server.send("GET", path) for path in paths] for _ in range(2))
        for connection in rng.sample(leaving, len(paths)):
            time.sleep(rng.uniform(0, 0.005))
            connection.close()
        assert [Reply.read(connection).ok for connection in staying] == expected
        assert [server.get(path).ok for path in paths] == expected
