"""Small ontologies, each written into the one that is given, and what a world holds after reasoning."""

from collections.abc import Callable
from typing import Any

import owlready2 as owl
from owlready2 import AllDifferent, AllDisjoint, ConstrainedDatatype, Imp, Not, OneOf, Thing

_STRING = "http://www.w3.org/2001/XMLSchema#string"
_PLAIN = "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral"


def classes(names: str, *parents: Any) -> list[Any]:
    return [type(Thing)(name, parents or (Thing,), {}) for name in names.split()]


def roles(names: str, *parents: Any) -> list[Any]:
    return [type(owl.ObjectProperty)(name, (owl.ObjectProperty, *parents), {}) for name in names.split()]


def attributes(names: str, *parents: Any) -> list[Any]:
    return [type(owl.DataProperty)(name, (owl.DataProperty, *parents), {}) for name in names.split()]


def definitions() -> None:
    Dish, Food, Meaty, Fishy = classes("Dish Food Meaty Fishy")
    (Flesh,) = classes("Flesh", Food)
    (Fish,) = classes("Fish", Flesh)
    (has,) = roles("has")
    Meaty.equivalent_to = [Dish & has.some(Flesh)]
    Fishy.equivalent_to = [Dish & has.some(Fish)]
    Dish("soup", has=[Fish("cod")])
    Dish("stew", has=[Flesh("beef")])
    Thing("stone")


def equivalences() -> None:
    Top, A, B, C = classes("Top A B C")
    (r,) = roles("r")
    A.equivalent_to = [Top & r.some(C)]
    B.equivalent_to = [r.some(C) & Top]
    classes("Below", A)[0]("a")
    B("b")


def unsatisfiable() -> None:
    Plant, Animal = classes("Plant Animal")
    AllDisjoint([Plant, Animal])
    classes("Worse", *classes("Both", Plant, Animal))
    Plant("fern")


def domains() -> None:
    Teacher, Course = classes("Teacher Course")
    (teaches,) = roles("teaches")
    teaches.domain, teaches.range = [Teacher], [Course]
    Thing("ann", teaches=[Thing("logic")])


def cases() -> None:
    (Pet,) = classes("Pet")
    Cat, Dog = classes("Cat Dog", Pet)
    Pet.is_a.append(Cat | Dog)
    Pet("rex").is_a.append(Not(Cat))
    Thing("some").is_a.append(Cat | Dog)


def counting() -> None:
    Person, Busy = classes("Person Busy")
    (child,) = roles("child")
    Busy.equivalent_to = [Person & child.min(2, Person)]
    a, b, c = map(Person, "abc")
    AllDifferent([a, b])
    Person("sure", child=[a, b])
    Person("unsure", child=[a, c])


def equality() -> None:
    Doctor, Pilot = classes("Doctor Pilot")
    (mother,) = roles("mother", owl.FunctionalProperty)
    kid = Thing("kid", mother=Doctor("ann"))
    kid.is_a.append(mother.value(Pilot("annie")))


def nominals() -> None:
    Colour, Warm, Sunny = classes("Colour Warm Sunny")
    (tint,) = roles("tint")
    red, amber = Colour("red"), Colour("amber")
    Warm.equivalent_to = [OneOf([red, amber])]
    Sunny.equivalent_to = [tint.some(Warm)]
    Thing("sky", tint=[amber])


def transitivity() -> None:
    (inside,) = roles("inside", owl.TransitiveProperty)
    (holds,) = roles("holds")
    holds.inverse_property = inside
    Thing("key", inside=[Thing("box", inside=[Thing("room")])])


def chains() -> None:
    parent, brother, uncle = roles("parent brother uncle")
    uncle.property_chain.append(owl.PropertyChain([parent, brother]))
    classes("Nephew")[0].equivalent_to = [uncle.some(Thing)]
    Thing("tom", parent=[Thing("sue", brother=[Thing("bob")])])


def facets() -> None:
    Person, Adult, Senior = classes("Person Adult Senior")
    (age,) = attributes("age", owl.FunctionalProperty)
    Adult.equivalent_to = [Person & age.some(ConstrainedDatatype(int, min_inclusive=18))]
    Senior.equivalent_to = [Person & age.some(ConstrainedDatatype(int, min_inclusive=65))]
    for years in (7, 18, 70):
        Person(f"aged{years}", age=years)


def closed() -> None:
    Owner, Cat, Dog, CatLover = classes("Owner Cat Dog CatLover")
    (owns,) = roles("owns")
    CatLover.equivalent_to = [Owner & owns.only(Cat)]
    Owner("ann", owns=[Cat("tib")])
    Owner("bob", owns=[Dog("rex")])
    owl.close_world(Owner, [owns])


def subproperties() -> None:
    (knows,) = roles("knows")
    (likes,) = roles("likes", knows)
    roles("fancies")[0].equivalent_to = [likes]
    (name,) = attributes("called")
    attributes("alias")[0].equivalent_to = attributes("nick", name)


def rules() -> None:
    Person, _ = classes("Person Elder")
    roles("sire sibling aunt")
    attributes("years", owl.FunctionalProperty)
    Imp().set_as_rule("sire(?x, ?y), sibling(?y, ?z) -> aunt(?x, ?z)")
    Imp().set_as_rule("Person(?x), years(?x, ?n), greaterThan(?n, 60) -> Elder(?x)")
    Person("kid", years=3, sire=[Person("dad", years=61, sibling=[Person("sis")])])


def arithmetic() -> None:
    (Order,) = classes("Order")
    attributes("price amount total code tag", owl.FunctionalProperty)
    Imp().set_as_rule("price(?x, ?p), amount(?x, ?n), multiply(?t, ?p, ?n) -> total(?x, ?t)")
    Imp().set_as_rule('code(?x, ?c), stringConcat(?t, ?c, "-x") -> tag(?x, ?t)')
    Order("first", price=2.5, amount=3, code="ab")
    Order("second", price=4, amount=2)


def values() -> None:
    (note,) = attributes("note")
    attributes("remark", note)
    Thing("it", remark=[7, 2.5, True, "text", owl.locstr("chat", "fr")])


WITHOUT_RULES = [
    *(definitions, equivalences, unsatisfiable, domains, cases, counting, equality),
    *(nominals, transitivity, chains, facets, closed, subproperties),
]
WITH_RULES = [rules, arithmetic, values]


def build(*writers: Callable[[], None]) -> Any:
    """A world with an ontology for each writer."""
    world = owl.World()
    for write in writers:
        with world.get_ontology(f"http://example.org/{write.__name__}#"):
            write()
    return world


def contents(world: Any) -> set[tuple[Any, ...]]:
    """The triples between names, and the named parents of each Python object.

    HermiT mentions an arbitrary one of several equivalents, so the least IRI stands for them all.
    """
    iris = dict(world.graph.execute("SELECT storid, iri FROM resources"))
    names = dict(iris)
    for storid in iris:
        for same in (owl.owl_equivalentclass, owl.owl_equivalentproperty):
            group = [iris[it] for it in world._get_obj_triples_transitive_sym(storid, same) if it > 0]
            names[storid] = min([names[storid], *group])
    found: set[tuple[Any, ...]] = {("name", iris[it], names[it]) for it in iris if iris[it] != names[it]}
    for s, p, o in world.graph.execute("SELECT s, p, o FROM objs WHERE s > 0 AND o > 0").fetchall():
        # HermiT at times adds owl:Thing beside a more specific class.
        if (p, o) != (owl.rdf_type, owl.owl_thing) or world._get_by_storid(s).is_a == [Thing]:
            found.add((names[s], iris[p], names[o]))
    for s, p, o, d in world.graph.execute("SELECT s, p, o, d FROM datas WHERE s > 0").fetchall():
        # Pellet calls the string that a built-in makes an rdf:PlainLiteral, which is the same value.
        found.add((iris[s], iris[p], o, _STRING if iris.get(d) == _PLAIN else iris.get(d, d)))
    for entity in (*world.classes(), *world.individuals()):
        parents = (it for it in entity.is_a if not isinstance(it, owl.Construct) and it is not Thing)
        found.update(("is_a", names[entity.storid], names[it.storid]) for it in parents)
    return found
