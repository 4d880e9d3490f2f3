"""Other websites and clients without the token are kept out, and no request reaches a file or a socket."""

import base64
import select
import socket
from urllib.parse import urlencode

import pytest
from harness import JSON, PETS, PREFIXES, abox

INSERT = "INSERT DATA { :kit a :Cat }"
FRIEND = "https://friend.example"
TOKEN = "a-token-for-the-tests"
ROUTES = ["", "sparql?query=ASK%7B%7D", "api/hierarchy", "openapi.json"]


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:80", "127.0.0.1:7878", "[::1]:7878"])
def test_a_host_that_no_website_can_own_is_taken(pets, host):
    assert pets.query("ASK {}", {"Host": host}).ok["boolean"]


@pytest.mark.parametrize("host", ["other.example", "localhost.other.example:80", "127.0.0.1.other.example", ""])
def test_another_host_is_refused(live, host):
    for route in ROUTES:
        assert live.get(route, headers={"Host": host, **JSON}).error == (403, "host")
    assert live.update(INSERT, {"Host": host, "Origin": f"http://{host}"}).error == (403, "host")
    assert live.members("Cat") == ["tom"]


def test_a_host_can_be_allowed(serve):
    server = serve(PETS, "--allow-host", "kb.example")
    assert server.query("ASK {}", {"Host": "kb.example:8080"}).ok["boolean"]
    assert server.query("ASK {}", {"Host": "other.kb.example"}).error == (403, "host")


@pytest.mark.parametrize(
    "origin", ["https://other.example", "null", "http://127.0.0.1:1", "http://127.0.0.1", FRIEND + ".org"]
)
def test_another_origin_is_refused(serve, journal, origin):
    server = serve(PETS, "--journal", journal, "--allow-origin", FRIEND)
    headers = {"Origin": origin, **JSON}
    form = {"Content-Type": "application/x-www-form-urlencoded", **headers}
    for reply in [
        *(server.get(route, headers=headers) for route in ROUTES),
        server.request("POST", "sparql", urlencode({"update": PREFIXES + INSERT}), form),
        server.request("OPTIONS", "sparql", None, {"Access-Control-Request-Method": "POST", **headers}),
    ]:
        assert reply.error == (403, "origin")
        assert "Access-Control-Allow-Origin" not in reply.headers
    assert server.members("Cat") == ["tom"]


def test_the_servers_own_page_may_update(live):
    assert live.update(INSERT, {"Origin": live.url.rstrip("/"), "Sec-Fetch-Site": "same-origin"}).ok["added"] == 1


@pytest.mark.parametrize("site", ["cross-site", "same-site"])
def test_a_request_without_an_origin_is_known_by_its_site(pets, site):
    image = {"Sec-Fetch-Site": site, "Sec-Fetch-Mode": "no-cors", "Sec-Fetch-Dest": "image", **JSON}
    for route in ROUTES[1:3]:
        assert pets.get(route, headers=image).error == (403, "origin")
        assert pets.get(route, headers={"Sec-Fetch-Site": "none", "Sec-Fetch-Mode": "navigate"}).status == 200


def test_html_cannot_be_framed_by_others(pets):
    headers = pets.get("api/explain", {"class": "Ghost", "format": "html"}).headers
    assert "frame-ancestors" in headers["Content-Security-Policy"]
    assert headers["X-Content-Type-Options"] == "nosniff"


def test_an_allowed_origin_passes_the_preflight_and_reads_every_answer(serve, journal):
    server = serve(PETS, "--journal", journal, "--allow-origin", FRIEND)
    headers = {"Origin": FRIEND, "Sec-Fetch-Site": "cross-site"}
    wishes = {"Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "authorization,content-type"}
    preflight = server.request("OPTIONS", "sparql", None, headers | wishes)
    assert "POST" in preflight.headers["Access-Control-Allow-Methods"]
    assert all(
        name in preflight.headers["Access-Control-Allow-Headers"].lower() for name in ("authorization", "content-type")
    )
    replies = [preflight, server.update(INSERT, headers), server.query("ASK {", headers)]
    assert [reply.status // 100 for reply in replies] == [2, 2, 4]
    for reply in replies:
        assert reply.headers["Access-Control-Allow-Origin"] == FRIEND
        assert "origin" in ",".join(reply.headers.get_all("Vary")).lower()


@pytest.mark.parametrize("source", ["environment", "file"])
def test_updates_need_the_token(serve, journal, tmp_path, source):
    file = tmp_path / "token"
    file.write_text(TOKEN + "\n")
    if source == "file":
        server = serve(PETS, "--journal", journal, "--token-file", file)
    else:
        server = serve(PETS, "--journal", journal, env={"ABOX_TOKEN": TOKEN})

    def basic(credentials):
        return "Basic " + base64.b64encode(credentials.encode()).decode()

    for wrong in [None, "Bearer", f"Bearer {TOKEN[:-1]}", f"Bearer {TOKEN}x", basic(f"{TOKEN}:"), "Basic !"]:
        reply = server.update(INSERT, {"Authorization": wrong} if wrong else {})
        assert reply.error == (401, "token")
        assert reply.headers["WWW-Authenticate"]
    assert server.members("Cat") == ["tom"]
    for right in [f"Bearer {TOKEN}", f"bearer {TOKEN}", basic(f"anyone:{TOKEN}"), basic(f":{TOKEN}")]:
        assert server.update(INSERT, {"Authorization": right}).status == 200
    assert server.members("Cat") == ["kit", "tom"]
    assert TOKEN not in server.stderr + journal.read_text()


def test_a_token_file_without_a_token_is_an_error(journal, tmp_path):
    file = tmp_path / "token"
    command = ["serve", PETS, "--port", "0", "--journal", journal, "--token-file", file]
    assert abox(*command).returncode == 2
    file.write_text("\n")
    assert abox(*command).returncode == 2


def test_no_request_reads_a_file_or_opens_a_connection(live, journal, tmp_path):
    file = tmp_path / "private.ttl"
    file.write_text(PREFIXES + ":private a :Cat .")
    before = live.select(), journal.read_bytes()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        for iri in (file.as_uri(), f"http://127.0.0.1:{listener.getsockname()[1]}/private.ttl"):
            for reply in [
                live.query(f"SELECT * FROM <{iri}> {{ ?x a :Cat }}"),
                live.query(f"SELECT * {{ SERVICE <{iri}> {{ ?x a :Cat }} }}"),
                live.query(f"SELECT * {{ FILTER EXISTS {{ SERVICE SILENT <{iri}> {{ ?x a :Cat }} }} }}"),
                live.update(f"LOAD <{iri}>"),
                live.update(f"INSERT {{ ?x a :Cat }} USING <{iri}> WHERE {{ ?x a :Cat }}"),
                live.update(f"INSERT {{ ?x a :Cat }} WHERE {{ SERVICE <{iri}> {{ ?x a :Cat }} }}"),
                live.update(f"INSERT DATA {{ :o a owl:Ontology ; owl:imports <{iri}> }}"),
                live.update(f"INSERT {{ :o a owl:Ontology ; ?p <{iri}> }} WHERE {{ BIND(owl:imports AS ?p) }}"),
                live.get("api/explain", {"axiom": f"Import(<{iri}>)"}),
                live.get("api/explain", {"axiom": f"Import(<{iri}>) ClassAssertion(:Cat :tom)"}),
                live.get("api/explain", {"axiom": file}),
            ]:
                assert reply.error[0] in (400, 422), reply.text
        assert select.select([listener], [], [], 0)[0] == []
    for path in (f"page/{'../' * 12}{file}", f"page/{file}", f"page/{'..%2F' * 12}{file}"):
        assert live.get(path).status == 404
    assert (live.select(), journal.read_bytes()) == before
