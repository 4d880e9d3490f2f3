"""The OpenAPI description is valid, is the one that is served, and fits the real answers."""

import json
import re

import pytest
from harness import JSON, PREFIXES, ROOT
from jsonschema import Draft202012Validator
from openapi_spec_validator import OpenAPIV31SpecValidator
from test_routes import QUESTIONS

SPEC = json.loads((ROOT / "cli/src/serve/openapi.json").read_text())


def resolved(part):
    if "$ref" not in part:
        return part
    _, _, kind, name = part["$ref"].split("/")
    return SPEC["components"][kind][name]


def closed(part):
    """The schemas allow members that a later version adds. This copy allows none, so that none goes undescribed."""
    if isinstance(part, list):
        return [closed(each) for each in part]
    if not isinstance(part, dict):
        return part
    copy = {key: closed(value) for key, value in part.items()}
    return {"additionalProperties": False, **copy} if part.get("type") == "object" and "properties" in part else copy


def assert_described(method, path, reply):
    response = resolved(SPEC["paths"]["/" + path][method]["responses"][str(reply.status)])
    schema = response["content"][reply.media_type]["schema"]
    body = reply.json if reply.media_type.endswith("json") else reply.text
    Draft202012Validator(closed({**schema, "components": SPEC["components"]})).validate(body)


def test_it_is_valid_and_served(pets):
    OpenAPIV31SpecValidator(SPEC).validate()
    assert pets.get("openapi.json").ok == SPEC


def test_it_has_the_routes_and_the_errors_of_the_manual():
    manual = (ROOT / "docs/server.md").read_text()
    routes = re.findall(r"^\| `(sparql|api/[\w-]+|openapi\.json)` \|(.*?)\|", manual, re.MULTILINE)
    assert {"/" + route for route, _ in routes} == set(SPEC["paths"])
    for route, cell in routes:
        described = {resolved(each)["name"] for each in SPEC["paths"]["/" + route]["get"].get("parameters", [])}
        assert described == set(re.findall(r"`(\w+)`", cell)) - {"update"}, route
    kinds = re.findall(r"`([\w-]+)`", " ".join(re.findall(r"^\| \d[\d, ]+\|(.*?)\|", manual, re.MULTILINE)))
    assert set(kinds) == set(SPEC["components"]["schemas"]["Error"]["properties"]["error"]["enum"])


@pytest.mark.parametrize(
    ("route", "parameters"),
    [
        *QUESTIONS,
        ("instances", {"class": "Pet", "limit": 1}),
        ("instances", {"class": "Pet and"}),
        ("types", {"individual": "tom"}),
        ("types", {"individual": "nobody"}),
        ("explain", {"axiom": "SubClassOf(:Cat :Pet)"}),
        ("explain", {"class": "Ghost", "format": "html"}),
    ],
    ids=str,
)
def test_the_routes_fit(pets, route, parameters):
    assert_described("get", "api/" + route, pets.get("api/" + route, parameters))


def test_the_endpoint_fits(pets, live):
    for query in ("SELECT * { ?s ?p ?o }", "ASK {}", "CONSTRUCT WHERE { ?x a :Cat }", "ASK {"):
        for headers in ({}, JSON, {"Accept": "text/csv, application/rdf+xml"}):
            assert_described("get", "sparql", pets.get("sparql", {"query": PREFIXES + query}, headers))
    assert_described("get", "sparql", pets.get("sparql"))
    for server, data in ((live, ":kit a :Cat"), (live, ":tom a :Dog"), (live, ":tom a"), (pets, ":kit a :Cat")):
        assert_described("post", "sparql", server.update(f"INSERT DATA {{ {data} }}"))
