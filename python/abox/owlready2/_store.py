"""Writes the inferences that the quadstore lacks, in bulk."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import owlready2

from ._inferences import Inferences


class Added(NamedTuple):
    """The property values that were new."""

    edges: list[tuple[int, int, int]]
    values: list[tuple[int, int]]
    """Just the subjects and the properties."""


def write(world: Any, target: Any, found: Inferences) -> Added:
    """Adds to the target each triple that no ontology of the world has."""
    graph, c = world.graph, target.graph.c
    db = graph.db
    changes = db.total_changes
    for p, related in (
        (owlready2.rdfs_subclassof, found.classes.parents),
        (owlready2.owl_equivalentclass, found.classes.equivalents),
        (owlready2.rdfs_subpropertyof, found.properties.parents),
        (owlready2.owl_equivalentproperty, found.properties.equivalents),
        (owlready2.rdf_type, found.types),
    ):
        pairs = {(s, o) for s, objects in related.items() for o in objects}
        _insert(db, c, ((s, p, o) for s, o in sorted(pairs - _stated(db, p, {o for _, o in pairs}))))
    edges = _new_edges(world, found.edges)
    _insert(db, c, edges)
    db.executemany(
        f"""INSERT OR IGNORE INTO datas SELECT {c}, ?1, ?2, ?3, ?4 WHERE NOT EXISTS (
        SELECT 1 FROM datas INDEXED BY index_datas_sp WHERE s = ?1 AND p = ?2 AND o = ?3
        AND (d = ?4 OR typeof(d) != 'text' AND typeof(?4) != 'text'))""",
        found.values,
    )
    # Owlready's queries rely on statistics, which it renews after this many additions.
    graph.nb_added_triples += db.total_changes - changes
    if graph.nb_added_triples > 1000:
        graph.analyze()
    return Added(edges, [(s, p) for s, p, _, _ in found.values])


def _insert(db: Any, c: int, triples: Iterable[tuple[int, int, int]]) -> None:
    db.executemany(f"INSERT OR IGNORE INTO objs VALUES ({c}, ?, ?, ?)", triples)


def _stated(db: Any, p: int, objects: set[int]) -> set[tuple[int, int]]:
    """The subject and the object of each triple with this property and one of these objects."""
    among = ", ".join(map(str, objects))
    return set(db.execute(f"SELECT s, o FROM objs WHERE o IN ({among}) AND p = {p}")) if objects else set()


def _new_edges(world: Any, edges: list[tuple[int, int, int]]) -> list[tuple[int, int, int]]:
    """Leaves out what is stated, either way round: Owlready reads an inverse property's triples by itself."""
    if not edges:
        return []
    inverses: dict[int, int] = {}
    properties = {p for _, p, _ in edges}
    for p in properties:
        if inverse := getattr(world._get_by_storid(p), "_inverse_property", None):
            inverses[p] = inverse.storid
    among = ", ".join(map(str, properties | set(inverses.values())))
    stated = set(world.graph.db.execute(f"SELECT s, p, o FROM objs NOT INDEXED WHERE p IN ({among})"))
    return [(s, p, o) for s, p, o in edges if (s, p, o) not in stated and (o, inverses.get(p), s) not in stated]
