"""Brings the Python objects that are loaded up to date. Owlready builds the others from the quadstore on demand."""

import sys
from typing import Any

import owlready2

from ._inferences import Inferences
from ._store import Added

_CHARACTERISTICS = {
    owlready2.FunctionalProperty,
    owlready2.InverseFunctionalProperty,
    owlready2.TransitiveProperty,
    owlready2.SymmetricProperty,
    owlready2.AsymmetricProperty,
    owlready2.ReflexiveProperty,
    owlready2.IrreflexiveProperty,
}


def update(world: Any, found: Inferences, added: Added, debug: int) -> None:
    """Changes no triple."""
    # All worlds share owl:Thing and its like, so what holds in one must not be put on them.
    loaded = {storid: it for storid, it in list(world._entities.items()) if it.namespace.world is world}
    with owlready2.LOADING:
        for taxonomy, kind in ((found.classes, owlready2.ThingClass), (found.properties, owlready2.PropertyClass)):
            for storid, others in taxonomy.equivalents.items():
                if isinstance(entity := loaded.get(storid), kind):
                    _equate(entity, _entities(world, others, kind), debug)
            for storid, parents in taxonomy.parents.items():
                if isinstance(entity := loaded.get(storid), kind):
                    _reparent(entity, _most_specific(_entities(world, parents, kind)), debug)
        classes: dict[tuple[int, ...], list[Any]] = {}
        for storid, types in found.types.items():
            if isinstance(entity := loaded.get(storid), owlready2.Thing):
                if (key := tuple(types)) not in classes:
                    classes[key] = _most_specific(_entities(world, types, owlready2.ThingClass))
                _reparent(entity, classes[key], debug)
    _forget_values(world, loaded, added)


def _entities(world: Any, storids: list[int], kind: type) -> list[Any]:
    return [entity for entity in map(world._get_by_storid, storids) if isinstance(entity, kind)]


def _most_specific(parents: list[Any]) -> list[Any]:
    """Of two equivalents, one may be a Python subclass of the other, and Python cannot always inherit from both."""
    return [it for it in parents if not any(it in other.__mro__[1:] for other in parents)]


def _equate(entity: Any, others: list[Any], debug: int) -> None:
    equivalents = entity.equivalent_to
    equivalents._indirect = None
    for other in others:
        if other not in equivalents:
            equivalents._append(other)
            if debug:
                print(f"* abox * {entity} is equivalent to {other}", file=sys.stderr)


def _reparent(entity: Any, parents: list[Any], debug: int) -> None:
    """Replaces the named parents. Class expressions and the characteristics of a property stay."""
    old = list(entity.is_a)
    new = [it for it in old if isinstance(it, owlready2.Construct) or it in parents or it in _CHARACTERISTICS]
    new += [it for it in parents if it not in new]
    if parents and new != old:
        entity.is_a.reinit(new)
        if debug:
            before, after = ([it for it in each if not isinstance(it, owlready2.Construct)] for each in (old, new))
            print(f"* abox * Reparenting {entity}: {before} => {after}", file=sys.stderr)


def _forget_values(world: Any, loaded: dict[int, Any], added: Added) -> None:
    """An individual keeps the values that were read from it as attributes, and reads them again if those are gone."""
    subjects = {(s, p) for s, p, _ in added.edges if s in loaded} | {it for it in added.values if it[0] in loaded}
    objects = {(o, p) for _, p, o in added.edges if o in loaded}
    properties = {p: world._get_by_storid(p) for p in {p for _, p in subjects | objects}}
    for pairs, forwards in ((subjects, True), (objects, False)):
        for storid, p in pairs:
            entity, prop = loaded[storid], properties[p]
            if isinstance(entity, owlready2.Thing) and isinstance(prop, owlready2.PropertyClass):
                inverse = getattr(prop, "_inverse_property", None)
                same, opposite = (prop, inverse) if forwards else (inverse, prop)
                if same:
                    vars(entity).pop(same._python_name, None)
                if opposite:
                    vars(entity).pop(f"INVERSE_{opposite._python_name}", None)
