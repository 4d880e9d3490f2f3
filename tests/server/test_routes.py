"""The JSON routes answer what the commands do."""

import pytest
from harness import EX, PETS, PREFIXES, answer

QUESTIONS = [
    ("ask", {"individual": "ann", "class": "Owner"}),
    ("ask", {"individual": "'Tom the cat'", "class": "Dog"}),
    ("ask", {"individual": f"<{EX}bob>", "class": "Owner"}),
    ("ask", {"individual": "bob", "class": "not Owner", "closed_world": "true"}),
    ("hierarchy", {}),
    ("hierarchy", {"direct": "true"}),
    ("hierarchy", {"properties": "true", "direct": "false"}),
    ("explain", {}),
    ("explain", {"individual": "ann", "class": "Owner"}),
    ("explain", {"individual": "ann", "class": "not Cat", "max": "all"}),
    ("explain", {"individual": "bob", "class": "Owner"}),
    ("explain", {"class": "Ghost", "max": "2"}),
    ("explain", {"unsatisfiable": "true"}),
    ("why-not", {"individual": "bob", "class": "Owner"}),
    ("why-not", {"individual": "tom", "class": "Dog"}),
    ("why-not", {"individual": "ann", "class": "Owner"}),
]
COMMANDS = {"hierarchy": ["classify"], "why-not": ["explain", "--why-not"]}


def flags(parameters):
    for name, value in parameters.items():
        if value != "false":
            yield "--" + name.replace("_", "-") + ("" if value == "true" else f"={value}")


@pytest.mark.parametrize(("route", "parameters"), QUESTIONS, ids=str)
def test_a_route_answers_as_its_command(pets, route, parameters):
    reply = pets.get("api/" + route, parameters)
    assert reply.media_type == "application/json"
    assert reply.ok == answer(*COMMANDS.get(route, [route]), PETS, *flags(parameters))


@pytest.mark.parametrize(
    "parameters",
    [
        {"class": "Pet"},
        {"class": "Ghost"},
        {"class": "likes some (Cat or Dog)"},
        {"class": "age some xsd:integer[> 2]"},
        {"class": "Person and not Owner", "closed_world": "true"},
    ],
    ids=str,
)
def test_instances(pets, parameters):
    found = answer("instances", PETS, *flags(parameters))["instances"]
    assert pets.get("api/instances", parameters).ok == {"total": len(found), "instances": found}


def test_pages_of_instances_make_up_the_whole(pets):
    def page(**where):
        found = pets.get("api/instances", {"class": "owl:Thing", **where}).ok
        assert found["total"] == 4
        return found["instances"]

    assert page(limit=3) + page(offset=3, limit=3) == page() == page(offset=0, limit=2**63 - 1)
    assert page(offset=1) == page()[1:]
    assert page(offset=99) == page(limit=0) == []


@pytest.mark.parametrize("direct", ["true", "false"])
def test_types(pets, direct):
    expected = answer("realize", PETS, *flags({"direct": direct}))["individuals"]
    assert len(expected) == 4
    for each in expected:
        assert pets.get("api/types", {"individual": f"<{each['individual']}>", "direct": direct}).ok == each


def test_an_axiom_is_explained(pets, tmp_path):
    axiom = f"ObjectPropertyAssertion(<{EX}likes> <{EX}ann> <{EX}tom>)"
    file = tmp_path / "claim.ofn"
    file.write_text(f"Ontology({axiom})")
    (expected,) = answer("explain", PETS, "--axioms", file)["conclusions"]
    assert expected["explanations"]
    assert pets.get("api/explain", {"axiom": axiom}).ok == expected


@pytest.mark.parametrize(("route", "individual"), [("explain", "ann"), ("why-not", "bob")])
def test_html_has_the_picture(pets, route, individual):
    reply = pets.get("api/" + route, {"individual": individual, "class": "Owner", "format": "html"})
    assert (reply.status, reply.media_type) == (200, "text/html")
    assert "<svg" in reply.text and individual in reply.text


@pytest.mark.parametrize(
    ("route", "parameters", "kind", "culprit"),
    [
        ("instances", {}, "request", "class"),
        ("instances", {"class": "Pet and"}, "syntax", "class"),
        ("instances", {"class": "Pett"}, "name", "class"),
        ("instances", {"class": "Pet", "limit": "-1"}, "request", "limit"),
        ("instances", {"class": "Pet", "closed_world": "perhaps"}, "request", "closed_world"),
        ("types", {"individual": "nobody"}, "name", "individual"),
        ("ask", {"class": "Pet"}, "request", "individual"),
        ("explain", {"class": "Ghost", "max": "0"}, "request", "max"),
        ("explain", {"axiom": "SubClassOf("}, "syntax", "axiom"),
        ("why-not", {"individual": "bob", "class": "Owner", "format": "pdf"}, "request", "format"),
    ],
    ids=str,
)
def test_an_error_names_its_parameter(pets, route, parameters, kind, culprit):
    reply = pets.get("api/" + route, parameters)
    assert reply.error == (400, kind)
    assert reply.json["parameter"] == culprit


def test_only_get_is_taken(pets):
    assert pets.request("POST", "api/hierarchy", "").error == (405, "request")


def test_the_routes_follow_updates(live):
    def seen():
        return (
            live.get("api/instances", {"class": "Owner"}).ok["total"],
            EX + "Owner" in live.get("api/types", {"individual": "bob"}).ok["types"],
            live.get("api/ask", {"individual": "bob", "class": "Owner"}).ok["answer"],
        )

    assert seen() == (1, False, "unknown")
    live.change("INSERT DATA { :bob :owns :kit . :kit a :Cat ; rdfs:label 'Little one' }")
    assert seen() == (2, True, "yes")
    assert live.get("api/types", {"individual": "'Little one'", "direct": "true"}).ok["types"] == [EX + "Cat"]
    live.change("DELETE DATA { :bob :owns :kit . :kit a :Cat ; rdfs:label 'Little one' }")
    assert seen() == (1, False, "unknown")
    assert live.get("api/types", {"individual": "kit"}).error == (400, "name")


def test_an_inconsistent_knowledge_base_is_explained_and_mended(serve, journal, tmp_path):
    clash = tmp_path / "clash.ttl"
    clash.write_text(PREFIXES + ":tom a :Dog . :rex a :Cat .")
    server = serve(PETS, clash, "--journal", journal)
    assert server.get("api/instances", {"class": "Pet"}).error == (409, "inconsistent")
    assert server.query("ASK { :tom a :Cat }").error == (409, "inconsistent")
    assert server.get("api/explain", {"max": "all"}).ok == answer("explain", PETS, clash, "--max", "all")
    assert server.update("INSERT DATA { :kit a :Cat }").error == (409, "inconsistent")
    assert server.change("DELETE DATA { :tom a :Dog }") == (0, 1, 0)
    server.close()
    server = serve(PETS, clash, "--journal", journal)
    assert server.change("DELETE DATA { :rex a :Cat }") == (0, 1, 0)
    assert server.members("Pet") == ["rex", "tom"]
