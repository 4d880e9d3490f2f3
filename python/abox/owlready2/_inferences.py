"""The reasoner's answers, in Owlready's ids."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .. import _native
from . import _export, _literals

_OWL = "http://www.w3.org/2002/07/owl#"


class Wanted(NamedTuple):
    """What a call asks for."""

    pellet: bool
    """Owlready's Pellet leaves the properties alone, and makes the unsatisfiable classes equivalent to each other."""
    edges: bool
    values: bool


@dataclass
class Taxonomy:
    """Of classes, or of properties."""

    parents: dict[int, list[int]] = field(default_factory=dict)
    """For each that has any but the top one. Parents come before their children."""
    equivalents: dict[int, list[int]] = field(default_factory=dict)


@dataclass
class Inferences:
    """All that goes into the world, some of which is there already."""

    classes: Taxonomy = field(default_factory=Taxonomy)
    properties: Taxonomy = field(default_factory=Taxonomy)
    types: dict[int, list[int]] = field(default_factory=dict)
    """The most specific classes of each named individual."""
    edges: list[tuple[int, int, int]] = field(default_factory=list)
    values: list[tuple[int, int, str | int | float, str | int]] = field(default_factory=list)


class _Ids(dict[str, int]):
    """Owlready's id of each IRI."""

    def __init__(self, world: Any) -> None:
        super().__init__(world.graph.db.execute("SELECT iri, storid FROM resources"))
        self._world = world

    def __missing__(self, iri: str) -> int:
        storid: int = self._world._abbreviate(_export.name(iri))
        self[iri] = storid
        return storid

    def of(self, iris: Iterable[str]) -> Iterator[int]:
        """The ids of many."""
        return map(self.__getitem__, iris)


def infer(kb: _native.KnowledgeBase, world: Any, wanted: Wanted) -> Inferences:
    """Asks every question before any triple is written, so that an error or Ctrl-C leaves no half of an answer."""
    ids, found = _Ids(world), Inferences()
    _classify(kb, ids, wanted, found.classes)
    if not wanted.pellet:
        for (above, nearest, empty), kind in zip(kb.classify_properties(False), ("Object", "Data"), strict=True):
            _place(above, nearest, set(), ids, found.properties)
            if empty:
                _equate([*ids.of(empty), ids[f"{_OWL}bottom{kind}Property"]], found.properties)
    table = kb.realize(True, False, False)
    for individual, cls in zip(ids.of(table.column(0)), ids.of(table.column(1)), strict=True):
        found.types.setdefault(individual, []).append(cls)
    thing = [ids[f"{_OWL}Thing"]]
    for individual in ids.of(kb.instances(f"<{_OWL}Thing>", False)):
        found.types.setdefault(individual, thing)
    if wanted.edges:
        table = kb.edges([], True, False)
        found.edges = list(zip(ids.of(table.column(0)), ids.of(table.column(1)), ids.of(table.column(2)), strict=True))
    if wanted.values:
        found.values = list(_values(kb.values([], True, False), world, ids))
    return found


def _classify(kb: _native.KnowledgeBase, ids: _Ids, wanted: Wanted, taxonomy: Taxonomy) -> None:
    above, nearest, unsatisfiable = kb.classify(False)
    # Only a class that includes all the others can be equivalent to owl:Thing.
    candidates = set(above)
    for name, others in above.items():
        candidates.intersection_update([name, *others])
        if not candidates:
            break
    universal = set(kb.position(f"<{_OWL}Thing>", True, False)[1]) if candidates else set()
    _place(above, nearest, universal, ids, taxonomy)
    if universal:
        _equate([*ids.of(sorted(universal)), ids[f"{_OWL}Thing"]], taxonomy)
    nothing = ids[f"{_OWL}Nothing"]
    if unsatisfiable and wanted.pellet:
        _equate([*ids.of(unsatisfiable), nothing], taxonomy)
    else:
        taxonomy.equivalents.update((storid, [nothing]) for storid in ids.of(unsatisfiable))


def _place(
    above: dict[str, list[str]], nearest: dict[str, list[str]], universal: set[str], ids: _Ids, taxonomy: Taxonomy
) -> None:
    """Tells the parents in `nearest` from the equivalents, which list each other."""
    for name in sorted(nearest, key=lambda name: len(above[name])):
        for other in nearest[name]:
            if other not in universal:
                relation = taxonomy.equivalents if name in nearest.get(other, ()) else taxonomy.parents
                relation.setdefault(ids[name], []).append(ids[other])


def _equate(group: list[int], taxonomy: Taxonomy) -> None:
    for one in group:
        taxonomy.equivalents[one] = [other for other in group if other != one]


def _values(table: _native.Table, world: Any, ids: _Ids) -> Iterator[tuple[int, int, str | int | float, str | int]]:
    known: dict[object, _literals.Stored] = {}
    for s, p, literal in zip(ids.of(table.column(0)), ids.of(table.column(1)), table.column(2), strict=True):
        if literal not in known:
            known[literal] = _literals.stored(world, *literal)
        value, datatype = known[literal]
        if literal[1] == _literals.RATIONAL:
            _literals.exact_values(world)[s, p, value] = f'"{literal[0]}"^^<{_literals.RATIONAL}>'
        yield s, p, value, datatype
