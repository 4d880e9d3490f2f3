import datetime
import inspect
import tempfile

import owlready2 as owl
import owlready2_ontologies as examples
import pytest
from owlready2 import Imp, Thing
from owlready2_ontologies import attributes, build, classes, contents, roles

import abox
from abox.owlready2 import sync_reasoner, sync_reasoner_hermit, sync_reasoner_pellet

INFERENCES = "http://inferrences/"


@pytest.fixture
def onto():
    return owl.World().get_ontology("http://example.org/o#")


def one(writer):
    return build(writer).get_ontology(f"http://example.org/{writer.__name__}#")


def everything(x):
    sync_reasoner_pellet(x, infer_property_values=True, infer_data_property_values=True, debug=0)


@pytest.mark.parametrize("ours", [sync_reasoner, sync_reasoner_hermit, sync_reasoner_pellet])
def test_arguments_are_owlreadys(ours):
    def arguments(function):
        return [(it.name, it.default) for it in inspect.signature(function).parameters.values()]

    assert arguments(ours) == arguments(getattr(owl, ours.__name__))


def test_loaded_objects_change_class(capsys):
    onto = one(examples.definitions)
    soup, fishy = onto.soup, onto.Fishy
    sync_reasoner(onto.world)
    assert soup.__class__ is fishy and soup.is_a == [fishy]
    assert fishy.__bases__ == (onto.Meaty,)
    assert "Reparenting definitions.soup" in capsys.readouterr().err


def test_default_world(monkeypatch):
    onto = one(examples.domains)
    monkeypatch.setattr(owl, "default_world", onto.world)
    sync_reasoner(debug=0)
    assert onto.ann.is_a == [onto.Teacher]


@pytest.mark.parametrize("way", ["world", "ontology", "with", "with and ontology", "list"])
def test_target(way):
    onto = one(examples.domains)
    world, other = onto.world, onto.world.get_ontology("http://example.org/other#")
    if way.startswith("with"):
        with other:
            sync_reasoner(world if way == "with" else onto, debug=0)
    else:
        sync_reasoner({"world": world, "ontology": other, "list": [onto]}[way], debug=0)
    triple = onto.ann.storid, owl.rdf_type, onto.Teacher.storid
    holders = [it.base_iri for it in world.ontologies.values() if it._has_obj_triple_spo(*triple)]
    assert holders == [INFERENCES if way in ("world", "list") else other.base_iri]
    assert not world.graph.has_write_lock()


def test_list_leaves_out_the_other_ontologies_and_worlds():
    world, other = build(examples.domains, examples.cases), build(examples.domains)
    before = contents(other)
    sync_reasoner([world.get_ontology("http://example.org/domains#")], debug=0)
    assert [it.name for it in world["http://example.org/domains#ann"].is_a] == ["Teacher"]
    assert "Dog" not in str(world["http://example.org/cases#rex"].is_a)
    assert contents(other) == before


def test_imports_are_in_the_world_already(caplog):
    imported = one(examples.domains)
    onto = imported.world.get_ontology("http://example.org/o#")
    onto.imported_ontologies.append(imported)
    sync_reasoner(onto, debug=0)
    assert imported.ann.is_a == [imported.Teacher]
    assert not caplog.records


def test_bad_arguments(onto):
    with pytest.raises(TypeError):
        sync_reasoner("o.owl")
    for ontologies in ([], [onto, one(examples.cases)]):
        with pytest.raises(ValueError):
            sync_reasoner(ontologies)


@pytest.mark.parametrize("sync", [sync_reasoner, sync_reasoner_pellet])
def test_inconsistency(sync):
    onto = one(examples.unsatisfiable)
    onto.fern.is_a.append(onto.Animal)
    before = contents(onto.world)
    with onto, pytest.raises(owl.OwlReadyInconsistentOntologyError, match="fern"):
        sync(onto.world, debug=2)
    assert contents(onto.world) == before
    onto.fern.is_a.remove(onto.Animal)
    sync(onto.world, debug=0)
    assert set(onto.world.inconsistent_classes()) - {owl.Nothing} == {onto.Both, onto.Worse}
    assert owl.Nothing in onto.Worse.equivalent_to


def test_refusal(onto):
    with onto:
        (A,) = classes("A")
        (r,) = roles("r", owl.TransitiveProperty)
        r.domain = [A]
        A.is_a.append(r.max(1))
        it = Thing("it", r=[Thing("other")])
    with pytest.raises(owl.OwlReadyJavaError) as raised:
        sync_reasoner(onto, debug=0)
    assert isinstance(raised.value.__cause__, abox.UnsupportedError)
    sync_reasoner(onto, debug=0, ignore_unsupported_datatypes=True)
    assert it.is_a == [A]


def test_equivalents_of_thing_stay_in_their_world(onto):
    with onto:
        A, All = classes("A All")
        All.equivalent_to = [A | owl.Not(A)]
        it = Thing("it")
    sync_reasoner(onto, debug=0)
    assert Thing in All.equivalent_to and All not in Thing.equivalent_to
    assert it.is_a == [All] and A.is_a == [Thing]


def test_properties_keep_their_characteristics(onto):
    with onto:
        (top,) = roles("top")
        (same,) = roles("same", owl.SymmetricProperty)
        same.equivalent_to = roles("below", top)
        (empty,) = roles("empty")
        empty.domain = [owl.Nothing]
        classes("A")[0].is_a.append(empty.max(1))
    for _ in range(2):
        sync_reasoner(onto, debug=0)
        assert set(same.is_a) == {top, owl.SymmetricProperty}
        assert [it.name for it in empty.equivalent_to] == ["bottomObjectProperty"]


def test_values_that_were_read_are_read_again():
    onto = one(examples.transitivity)
    assert (onto.key.inside, onto.room.holds) == ([onto.box], [onto.box])
    sync_reasoner(onto, debug=0)
    assert onto.key.inside == [onto.box]
    sync_reasoner(onto, infer_property_values=True, debug=0)
    assert set(onto.key.inside) == {onto.box, onto.room} and set(onto.room.holds) == {onto.box, onto.key}
    onto = one(examples.arithmetic)
    assert onto.first.total is None
    everything(onto)
    assert (onto.first.total, onto.first.tag, onto.second.total) == (7.5, "ab-x", 8)


def test_a_second_call_adds_only_what_is_new():
    world = build(*examples.WITHOUT_RULES, *examples.WITH_RULES)
    everything(world)
    sync_reasoner(world, debug=0)
    size, before = len(world.graph), contents(world)
    everything(world)
    sync_reasoner(world, debug=0)
    assert (len(world.graph), contents(world)) == (size, before)
    onto = world.get_ontology("http://example.org/facets#")
    late = onto.Person("late", age=99)
    sync_reasoner(world, debug=0)
    assert late.is_a == [onto.Senior]


def test_literals_come_back_as_they_were(onto):
    given = [0.1 + 0.2, 1e-30, 1e22, float("inf"), -(2**63), False, "", "a\r\n\t\\'\"\U0001f600"]
    given += [owl.locstr("a", "en"), owl.locstr("a", "de"), datetime.datetime(2020, 1, 2, 3), datetime.date(2020, 1, 2)]
    with onto:
        attributes("below", *attributes("above"))
        it = Thing("it", below=given)
    everything(onto)
    assert sorted(map(repr, it.above)) == sorted(map(repr, given))


def test_a_fraction_does_not_contradict_itself(onto):
    with onto:
        attributes("whole third", owl.FunctionalProperty)
        Imp().set_as_rule("whole(?x, ?n), divide(?t, ?n, 3) -> third(?x, ?t)")
        it = Thing("it", whole=1)
    for _ in range(2):
        everything(onto)
        assert onto.third[it] == [1 / 3]


@pytest.mark.parametrize("base", ["http://example.org/o#", "relative.owl#"])
def test_names_that_are_no_iris(base):
    onto = owl.World().get_ontology(base)
    with onto:
        (A,) = classes("A")
        roles("r")[0].domain = [A]
        it = Thing('Jo "é" <Doe>', r=[Thing(0)])
    sync_reasoner(onto, debug=0)
    assert it.is_a == [A]


def test_a_world_on_disk(tmp_path):
    world = owl.World(filename=str(tmp_path / "world.sqlite3"))
    with world.get_ontology("http://example.org/o#"):
        examples.definitions()
    sync_reasoner(world, debug=0)
    world.save()
    world.close()
    world = owl.World(filename=str(tmp_path / "world.sqlite3"))
    assert [it.name for it in world["http://example.org/o#Fishy"].instances(world)] == ["soup"]


def test_keep_tmp_file(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    sync_reasoner(build(examples.domains), debug=0, keep_tmp_file=True)
    assert abox.load(*tmp_path.iterdir()).types("ann") == ["http://example.org/domains#Teacher"]


def closed_owners(onto, count, close):
    with onto:
        Owner, Cat, Dog, CatLover = classes("Owner Cat Dog CatLover")
        (owns,) = roles("owns")
        CatLover.equivalent_to = [Owner & owns.only(Cat)]
        owners = [Owner(f"owner{n}", owns=[(Dog if n % 2 else Cat)(f"pet{n}")]) for n in range(count)]
        close(owners)
    sync_reasoner(onto, debug=0)
    assert set(CatLover.instances()) == set(owners[::2])


def test_thousands_of_closed_individuals(onto):
    closed_owners(onto, 1000, lambda owners: [owl.close_world(it) for it in owners])


def test_a_closed_class_of_thousands(onto):
    closed_owners(onto, 1000, lambda _: owl.close_world(onto.Owner))
