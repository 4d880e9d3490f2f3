"""The questions, the changes and the tables."""

import doctest
import gzip
import logging
import pickle
import re
import subprocess
import sys
from pathlib import Path

import polars
import pyarrow
import pytest
import rdflib

import abox

ROOT = Path(__file__).parents[2]
INTEGER = "http://www.w3.org/2001/XMLSchema#integer"


def x(names):
    return [f"http://x/{name}" for name in names.split()]


def rows(table):
    return sorted(" ".join(getattr(it, "lexical", it) for it in row).replace("http://x/", "") for row in table)


def test_questions_about_individuals(kb):
    assert kb.is_consistent()
    assert kb.instances("Pet") == kb.instances("http://x/Pet") == x("rex thomas tom")
    assert kb.instances("not Pet") == [] and kb.instances("not Pet", closed_world=True) == x("ann")
    assert [kb.ask("tom", "Pet"), kb.ask("tom", "Dog"), kb.ask("rex", "Dog")] == [True, False, None]
    assert kb.ask("rex", "Dog", closed_world=True) is False
    assert kb.types("http://x/tom") == x("Cat Pet") and kb.types(":tom", direct=True) == x("Cat")
    seven = [abox.Literal("7", INTEGER)]
    assert kb.facts("'<Ann>'") == abox.Facts(
        {"http://x/owns": x("thomas tom")}, dict.fromkeys(x("age number"), seven), []
    )
    assert kb.entails("<http://x/ann> a <http://x/Owner> .") and not kb.entails("<http://x/rex> a <http://x/Cat> .")


def test_questions_about_the_schema(kb):
    assert kb.is_satisfiable("Cat") and not kb.is_satisfiable("Cat and Dog")
    assert kb.classify().above["http://x/Cat"] == x("Pet") and kb.classify().unsatisfiable == x("Chimera Cub")
    assert kb.classify(new=True).above["http://x/Cat"] == []
    assert kb.classify_properties()[1].nearest["http://x/age"] == x("number")
    assert kb.position("Cat or Dog") == abox.Position(x("Cat Dog"), [], x("Pet"))
    assert kb.disjoint_classes()["http://x/Cat"] == x("Dog")
    broken = kb.unsatisfiable_classes()
    assert list(broken.roots) == x("Chimera") and broken.derived == x("Cub")


def test_tables(kb):
    assert rows(kb.realize(direct=True, new=True)) == ["ann Owner", "rex Pet", "thomas Cat"]
    assert rows(kb.edges("owns")) == ["ann owns thomas", "ann owns tom"]
    assert rows(kb.edges(new=True)) == ["ann owns thomas", "thomas ownedBy ann", "tom ownedBy ann"]
    assert rows(kb.values()) == ["ann age 7", "ann number 7"] and rows(kb.values("age", new=True)) == []
    assert rows(kb.equalities()) == ["thomas tom", "tom thomas"]
    assert len(kb.realize()) == len(kb.realize().column("class")) == 6
    with pytest.raises(abox.UnknownNameError):
        kb.edges("http://x/age")


def test_sparql_and_arrow(kb):
    assert kb.query("ASK { <http://x/rex> a <http://x/Pet> }") is True
    assert list(kb.query("SELECT * { <http://x/rex> a <http://x/Pet> }")) == [()]
    assert rows(kb.query("CONSTRUCT WHERE { ?a <http://x/age> ?b }")) == ["ann age 7"]
    table = kb.query(
        "PREFIX : <http://x/> SELECT ?a ?n { VALUES ?a { :ann :rex } OPTIONAL { ?a :age ?n } } ORDER BY ?a"
    )
    assert list(table) == [("http://x/ann", abox.Literal("7", INTEGER)), ("http://x/rex", None)]
    expected = {"a": x("ann rex"), "n": ["7", None]}
    assert pyarrow.table(table).to_pydict() == table.to_polars().to_dict(as_series=False) == expected
    assert list(table.to_pandas()["a"]) == expected["a"] and "<td>7</td>" in table._repr_html_()
    assert polars.DataFrame(kb.values("age", new=True)).shape == (0, 3)


def test_explanations_show_as_pictures(kb):
    [why] = kb.explain("ann", "Owner")
    assert {(axiom.file, axiom.line) for axiom in why.axioms} >= {("pets.ofn", 4), ("pets.ofn", 7)}
    page = kb.explain("ann", "Owner")._repr_html_()
    assert "<figure><svg" in page and "<Ann>" not in page and "owns</text>" in page
    assert len(kb.explain(cls="Cub", max=None)) == 1 and kb.explain() == kb.explain("rex", "Cat") == []
    [(axiom, reasons)] = kb.explain_axioms("<http://x/tom> a <http://x/Pet> .")
    assert axiom.manchester == "tom Type Pet" and len(reasons[0].axioms) == 2
    assert kb.why_not("tom", "Pet") is None and "<svg" in kb.why_not("rex", "Cat")._repr_html_()


def test_changes_are_all_or_nothing(kb):
    dog = "<http://x/tom> a <http://x/Dog> ."
    with pytest.raises(abox.InconsistentError) as refused:
        kb.add("<http://x/bob> a <http://x/Cat> .", dog)
    assert kb.instances("Cat") == x("thomas tom")
    [cat] = [axiom for axiom in refused.value.explanation.axioms if axiom.manchester == "tom Type Cat"]
    changed = kb.change(add=[dog], retract=[cat], track_types=True)
    assert (changed.added, changed.retracted) == (1, 1) and tuple(x("tom Cat")) in changed.lost
    graph = rdflib.Graph().parse(data=dog)
    assert kb.retract(graph).retracted == 1 and len(kb.retract(dog).absent) == 1 and kb.add(graph).added == 1
    assert str(pickle.loads(pickle.dumps(refused.value))) == str(refused.value)


def test_every_kind_of_source(pets, tmp_path):
    file = tmp_path / "pets (1).ofn"
    file.write_text(pets.content)
    graph = rdflib.Graph().parse(
        data='<http://x/bob> <http://x/owns> [ a <http://x/Dog> ; <http://x/n> "\\"\\n"@en ] .'
    )
    for source in [file, str(file), tmp_path, pets.content, gzip.compress(pets.content.encode())]:
        assert abox.load(source, graph, syntax="functional").instances("Owner") == x("ann bob")
    with pytest.raises(TypeError):
        abox.load(7)


def test_errors_carry_their_place(kb, pets):
    with pytest.raises(abox.ParseError) as error:
        abox.load(abox.Text("Ontology(\n\nSubClassOf(<e:a>))", "bad.ofn"))
    assert (error.value.file, error.value.line) == ("bad.ofn", 3)
    with pytest.raises(abox.ReadError, match="missing.owl"):
        abox.load("missing.owl")
    with pytest.raises(abox.UnknownNameError, match="did you mean Dog") as error:
        kb.instances("Cat or Dgo")
    assert error.value.column == 8
    broken = abox.load(pets, "<http://x/tom> a <http://x/Dog> .")
    for question in [lambda: broken.instances("Cat"), broken.realize, broken.edges]:
        with pytest.raises(abox.InconsistentError):
            question()
    assert len(broken.explain()[0].axioms) == 3
    for options in [{"engine": "none"}, {"syntax": "none"}, {"without": ["none"]}, {"threads": 0}, {"timeout": -1}]:
        with pytest.raises(ValueError):
            abox.load(pets, **options)
    with pytest.raises(TypeError, match="unique_names"):
        abox.load(pets, unique=True)


def test_warnings_are_logged(kb, caplog):
    assert kb.types("http://x/nobody") == []
    [record] = caplog.records
    assert (record.name, record.levelno) == ("abox", logging.WARNING) and "nobody" in record.getMessage()


def test_engines_by_name(pets):
    ready = [it.name for it in abox.engines() if it.state == "ready" and it.name in ("auto", "tableau")]
    assert [abox.load(pets, engine=name).instances("Owner") for name in ready] == [x("ann")] * 2


def test_many_aboxes_against_one_schema(pets):
    schema = abox.Schema(pets)
    assert [schema.check(f"<http://x/{name}> a <http://x/Dog> .") for name in ("rex", "tom", "rex")] == [
        True,
        False,
        True,
    ]


def test_the_command():
    def run(*words):
        return subprocess.run([sys.executable, "-m", "abox", *words], cwd=ROOT, capture_output=True, text=True)

    assert "iokaste" in run("instances", "examples/oedipus.ofn", "--class", "TragicParent").stdout
    assert run("check", "missing.owl").returncode == 2


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_first_example_of_a_page_runs(page, capsys):
    exec(re.search(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)[1], {})
    assert "tom" in capsys.readouterr().out


def test_the_docstring():
    assert doctest.testmod(abox) == (0, 3)
