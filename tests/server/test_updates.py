"""What an update does to the live knowledge base, and that a restart finds the same."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import EX, PETS, PREFIXES, queried


@pytest.fixture
def restart(serve, journal):
    """Kills a server, and starts one that must have the same triples."""

    def restarted(server, *files):
        before = server.select()
        server.close()
        server = serve(*(files or [PETS]), "--journal", journal)
        assert server.select() == before
        return server

    return restarted


def test_without_a_journal_nothing_changes(pets):
    assert pets.update("INSERT DATA { :kit a :Cat }").error == (403, "read-only")
    assert pets.members("Cat") == ["tom"]


def test_the_answer_counts_axioms(live, restart):
    assert live.change("INSERT DATA { :kit a :Cat ; :age 1 . :tom a :Cat }") == (2, 0, 0)
    assert live.change("DELETE DATA { :kit :age 1 . :kit a :Pet }") == (0, 1, 1)
    assert live.change("DELETE WHERE { ?x :age 99 }") == (0, 0, 0)
    assert live.change("") == (0, 0, 0)
    assert restart(live).members("Pet") == ["kit", "rex", "tom"]


def test_where_matches_what_follows_and_delete_takes_what_is_asserted(live, restart):
    assert live.change("DELETE WHERE { ?x :likes ?y }") == (0, 1, 1)
    assert live.select("SELECT ?x ?y { ?x :likes ?y }") == [("ann", "tom")]
    assert live.change("INSERT { ?x :name 'pet' } WHERE { ?x a :Pet }") == (2, 0, 0)
    assert live.change("DELETE { ?x :age ?n } INSERT { ?x :age ?m } WHERE { ?x :age ?n BIND(?n + 1 AS ?m) }") == (
        1,
        1,
        0,
    )
    assert restart(live).select("SELECT ?n { :tom :age ?n }") == [("4",)]


def test_a_template_skips_what_is_unbound_or_no_triple(live):
    update = "INSERT { ?x :name ?n . ?n :likes ?x } WHERE { ?x a :Pet OPTIONAL { ?x :age ?n } }"
    assert live.change(update) == (1, 0, 0)


@pytest.mark.parametrize(
    ("update", "cats"),
    [
        ("INSERT DATA { :kit a :Cat } ; DELETE DATA { :kit a :Cat }", ["tom"]),
        ("DELETE DATA { :tom a :Cat } ; INSERT DATA { :tom a :Cat }", ["tom"]),
        ("INSERT DATA { :tom a :Cat } ; DELETE DATA { :tom a :Cat }", []),
        ("DELETE { ?x a :Cat } INSERT { ?x a :Cat } WHERE { ?x a :Cat }", ["tom"]),
        ("INSERT DATA { :tom a :Dog } ; DELETE DATA { :tom a :Cat }", []),
        ("INSERT DATA { :bob :owns :kit } ; INSERT { ?x a :Cat } WHERE { ?x :ownedBy :bob }", ["kit", "tom"]),
        ("DELETE DATA { :ann :owns :tom } ; DELETE { ?x a :Cat } WHERE { :ann :likes ?x }", ["tom"]),
        ("INSERT DATA { :kit a :Cat } ; DELETE WHERE { ?x a :Cat } ; INSERT DATA { :zoe a :Cat }", ["zoe"]),
    ],
)
def test_operations_count_in_their_order(live, restart, update, cats):
    live.change(update)
    assert restart(live).members("Cat") == cats


@pytest.mark.parametrize(
    "update",
    [
        "INSERT DATA { :rex owl:sameAs :fido } ; DELETE DATA { :fido owl:sameAs :rex }",
        "INSERT DATA { :rex :name 'Rex'^^xsd:string } ; DELETE DATA { :rex :name 'Rex' }",
        "INSERT DATA { :rex :name 'Rex'@en-GB } ; DELETE DATA { :rex :name 'Rex'@en-gb }",
    ],
)
def test_a_later_operation_undoes_the_same_axiom_in_other_words(live, restart, update):
    before = live.select()
    live.change(update)
    assert restart(live).select() == before


@pytest.mark.parametrize(
    ("last", "status"),
    [
        ("INSERT DATA { :kit a :Dog }", 409),
        ("INSERT { ?x a :Person } WHERE { ?x a :Cat }", 409),
        ("INSERT DATA { :tom :age 4 }", 409),
        ("INSERT DATA { :kit a", 400),
        ("INSERT DATA { GRAPH :g { :kit a :Cat } }", 400),
        ("INSERT DATA { :likes a owl:TransitiveProperty, owl:FunctionalProperty }", 422),
        ("DELETE { ?r a :Cat } WHERE { ?r owl:onProperty ?p }", 422),
    ],
)
def test_a_request_is_made_wholly_or_not_at_all(live, restart, last, status):
    before = live.select()
    assert (
        live.update(f"INSERT DATA {{ :kit a :Cat, :New }} ; DELETE DATA {{ :rex a :Dog }} ; {last}").error[0] == status
    )
    assert live.select() == before
    live.change("INSERT DATA { :zoe a :Cat }")
    assert restart(live).members("Pet") == ["rex", "tom", "zoe"]


def test_a_conflict_is_explained(live):
    reply = live.update("INSERT DATA { :kit a :Cat . :tom a :Dog }")
    assert reply.error == (409, "inconsistent")
    axioms = reply.json["explanation"]["axioms"]
    assert sorted(axiom["functional"] for axiom in axioms) == [
        f"ClassAssertion(<{EX}Cat> <{EX}tom>)",
        f"ClassAssertion(<{EX}Dog> <{EX}tom>)",
        f"DisjointClasses(<{EX}Cat> <{EX}Dog>)",
    ]
    assert sum(axiom["file"] == str(PETS) for axiom in axioms) == 2
    plain = live.update("INSERT DATA { :tom a :Dog }", {"Accept": "*/*"})
    assert (plain.status, plain.media_type) == (409, "text/plain")
    assert all(word in plain.text for word in ("Tom", "Cat", "Dog", "Disjoint"))


def test_questions_see_whole_updates_and_no_update_is_lost(live, restart):
    live.change("INSERT DATA { :rex :age 3 }")

    def age_both():
        for _ in range(15):
            live.change("DELETE { ?x :age ?n } INSERT { ?x :age ?m } WHERE { ?x :age ?n BIND(?n + 1 AS ?m) }")

    def watch():
        for _ in range(40):
            (tom, rex), *others = live.select("SELECT ?a ?b { :tom :age ?a . :rex :age ?b }")
            assert tom == rex and not others

    with ThreadPoolExecutor(6) as pool:
        for task in [pool.submit(work) for work in [age_both] * 4 + [watch] * 2]:
            task.result()
    assert restart(live).select("SELECT ?x ?n { ?x :age ?n }") == [("rex", "63"), ("tom", "63")]


def test_a_label_makes_a_new_blank_node_in_each_request(live, restart):
    insert = "INSERT DATA { :bob :owns _:x . _:x a :Cat ; :age %d }"
    ages = "SELECT ?n { :bob :owns [ a :Pet ; :age ?n ] }"
    live.change(insert % 1)
    live.change(insert % 2)
    server = restart(live)
    server.change(insert % 3)
    server.change("DELETE WHERE { :bob :owns ?x . ?x a :Cat ; :age 2 }")
    assert restart(server).select(ages) == [("1",), ("3",)]


def test_a_template_makes_a_blank_node_for_each_solution(live, restart):
    live.change("INSERT { ?x :likes [ :name ?s ] } WHERE { ?x a :Pet BIND(STR(?x) AS ?s) }")
    assert restart(live).select("SELECT ?x ?s { ?x a :Pet ; :likes [ :name ?s ] }") == [("rex", "rex"), ("tom", "tom")]


def test_a_later_operation_finds_a_new_blank_node(live, restart):
    live.change(
        "INSERT DATA { [] :age 7 . [] :age 8 } ; DELETE { ?x :age 7 } INSERT { ?x :age 9 ; a :Cat } WHERE { ?x :age 7 }"
    )
    server = restart(live)
    assert server.select("SELECT ?x ?n { ?x :age ?n }") == [("_", "8"), ("_", "9"), ("tom", "3")]
    assert server.select("SELECT ?n { [] a :Cat ; :age ?n }") == [("3",), ("9",)]


RDF_XML = f"""<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="{EX}">
<Dog rdf:nodeID="x"><name>c</name></Dog> <Dog><name>d</name></Dog> </rdf:RDF>"""
FUNCTIONAL = f"""Prefix(:=<{EX}>) Ontology(ClassAssertion(:Dog _:x) DataPropertyAssertion(:name _:x "c")
ClassAssertion(:Dog _:y) DataPropertyAssertion(:name _:y "d"))"""
JSON_LD = json.dumps([{"@id": "_:x", "@type": EX + "Dog", EX + "name": "c"}, {"@type": EX + "Dog", EX + "name": "d"}])


@pytest.mark.parametrize(
    "other",
    [PREFIXES + "_:x a :Dog ; :name 'c' . [] a :Dog ; :name 'd' .", RDF_XML, FUNCTIONAL, JSON_LD],
    ids=["turtle", "rdfxml", "functional", "jsonld"],
)
def test_blank_nodes_of_the_data_keep_their_identity(serve, restart, journal, tmp_path, other):
    one, two = tmp_path / "one.ttl", tmp_path / "two"
    one.write_text(PREFIXES + "_:x a :Cat ; :name 'a' . [] a :Cat ; :name 'b' . [] a :Cat ; :name 'untouched' .")
    two.write_text(other)
    server = serve(PETS, one, two, "--journal", journal)
    server.change("INSERT { ?x :age ?n } WHERE { ?x :name ?s VALUES (?s ?n) { ('a' 1) ('b' 2) ('c' 3) ('d' 4) } }")
    moved = one.rename(tmp_path / "zzz.ttl")
    server = restart(server, two, moved, PETS)
    assert server.change("DELETE { ?x a ?c } WHERE { ?x :name ?s VALUES (?s ?c) { ('b' :Cat) ('c' :Dog) } }") == (
        0,
        2,
        0,
    )
    server = restart(server, moved, PETS, two)
    assert server.select("SELECT ?s ?n { [] :name ?s ; :age ?n }") == [("a", "1"), ("b", "2"), ("c", "3"), ("d", "4")]
    assert server.select("SELECT ?s { [] :name ?s ; a :Pet }") == [("a",), ("d",), ("untouched",)]
    assert queried(two, PETS, moved, "--journal", journal) == server.select()


def test_literals_keep_every_character(live, restart):
    texts = [
        "",
        " ",
        '"',
        "\\",
        "\\n",
        "a\nTC . # 00000000\nTX .",
        "\r\t",
        "\x7f",
        "\x85\u2028\ufeff",
        "é猫🐈",
        "_:x",
    ]
    literals = ", ".join(json.dumps(text, ensure_ascii=False) for text in texts)
    live.change(f"INSERT DATA {{ <{EX}é猫%20#x> :name {literals} }}")
    server = restart(live)
    names = f"SELECT ?s {{ <{EX}é猫%20#x> :name ?s }}"
    assert server.select(names) == sorted((text,) for text in texts)
    assert server.change(f"DELETE WHERE {{ <{EX}é猫%20#x> :name ?s }}") == (0, len(texts), 0)
    assert restart(server).select(names) == []


def test_a_label_may_have_what_a_value_may_not(live, restart):
    live.change(r"INSERT DATA { :rex rdfs:label '\u0000\u001b\b\f' }")
    assert restart(live).select("SELECT ?s { :rex rdfs:label ?s }") == [("\0\x1b\b\f",)]


def test_literals_keep_their_spelling(live, restart):
    live.change("INSERT DATA { :rex :name '07'^^xsd:int, 1.50, 1e0, '1'^^xsd:boolean, 'Rex'@en-GB }")
    server = restart(live)
    assert server.select("SELECT ?s { :rex :name ?s }") == [("07",), ("1",), ("1.50",), ("1e0",), ("Rex",)]
    assert server.change("DELETE WHERE { :rex :name ?s }") == (0, 5, 0)
    assert not restart(server).holds(":rex :name ?s")


def test_the_schema_changes(live, restart):
    live.change("INSERT DATA { :Pet rdfs:subClassOf :Animal . :feeds a owl:ObjectProperty ; rdfs:range :Fed }")
    live.change(
        "INSERT DATA { :Cat rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :feeds ; owl:hasValue :flea ] }"
    )
    live.change("DELETE DATA { :Dog rdfs:subClassOf :Pet . :Dog owl:disjointWith :Cat }")
    live.change("INSERT DATA { :tom a :Dog }")
    server = restart(live)
    assert (server.members("Animal"), server.members("Fed")) == (["tom"], ["flea"])


def test_an_expression_with_a_list_is_asserted(live, restart):
    live.change("INSERT DATA { :kit a [ a owl:Class ; owl:unionOf (:Cat :Dog) ] }")
    assert restart(live).members("Pet") == ["kit", "rex", "tom"]


def test_a_property_without_a_declaration_comes_and_goes(live, restart):
    live.change("INSERT DATA { :tom :chases :rex ; :weight 4 }")
    server = restart(live)
    assert server.holds(":tom :chases :rex ; :weight 4")
    assert server.change("DELETE DATA { :tom :chases :rex ; :weight 4 }") == (0, 2, 0)
    assert not restart(server).holds(":tom :chases|:weight ?x")


def test_a_declaration_alone_is_kept_and_decides_how_later_triples_are_read(live, restart):
    live.change("INSERT DATA { :New a owl:Class . :note a owl:AnnotationProperty . :kit a owl:NamedIndividual }")
    server = restart(live)
    assert server.holds(":New a owl:Class . :kit a owl:Thing")
    server.change("INSERT DATA { :tom :note :elsewhere }")
    server = restart(server)
    assert server.holds(":tom :note :elsewhere") and not server.holds(":elsewhere a owl:Thing")


def test_everything_can_be_deleted(live, restart):
    live.change("DELETE WHERE { ?s ?p ?o }")
    server = restart(live)
    assert not server.holds("?x a owl:Thing") and not server.holds(":Cat rdfs:subClassOf :Pet")


def test_annotations_change(live, restart):
    live.change("DELETE { ?x rdfs:label ?s } INSERT { ?x rdfs:label 'Thomas' } WHERE { ?x rdfs:label ?s }")
    live.change("INSERT DATA { :Cat rdfs:comment 'purrs' ; rdfs:seeAlso :Dog }")
    server = restart(live)
    assert server.select("SELECT ?x ?s { ?x rdfs:label|rdfs:comment|rdfs:seeAlso ?s }") == [
        ("Cat", "Dog"),
        ("Cat", "purrs"),
        ("tom", "Thomas"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        PREFIXES + ":o a owl:Ontology ; :note 'x' .",
        PREFIXES + ":Cat :note 'x' . :tom :note 'y' .",
        f'Prefix(:=<{EX}>) Ontology(AnnotationAssertion(:note :tom "x"))',
    ],
    ids=["header", "also a value", "functional"],
)
def test_an_annotation_goes_though_its_property_is_undeclared(serve, restart, journal, tmp_path, text):
    notes = tmp_path / "notes"
    notes.write_text(text)
    server = serve(PETS, notes, "--journal", journal)
    assert server.change("DELETE WHERE { ?x :note 'x' }") == (0, 1, 0)
    assert not restart(server, PETS, notes).holds("?x :note 'x'")


def test_the_inputs_are_never_written(serve, restart, journal, tmp_path):
    folder = tmp_path / "inputs"
    folder.mkdir()
    file = folder / "pets.ttl"
    file.write_bytes(PETS.read_bytes())
    written = file.stat().st_mtime_ns
    server = serve(file, "--journal", journal)
    server.change("DELETE DATA { :tom a :Cat } ; INSERT DATA { :kit a :Cat }")
    server = restart(server, file)
    server.process.terminate()
    assert server.process.wait() == 0
    assert (list(folder.iterdir()), file.read_bytes(), file.stat().st_mtime_ns) == ([file], PETS.read_bytes(), written)
