"""The quadstore as N-Triples, which SQLite writes.

Owlready numbers each IRI in the table `resources`, and a blank node is a negative number. `objs` has the triples
between those and `datas` the triples with a literal, whose `d` is a datatype, `@language` or 0. `c` is the ontology.
"""

import re
from collections.abc import Sequence
from operator import itemgetter
from typing import Any
from urllib.parse import quote, unquote

from . import _literals

_WRAPPED = "owlready-name:"
_SCHEME = re.compile("[A-Za-z][A-Za-z0-9+.-]*:")
_ODD_NAME = """SELECT 1 FROM resources WHERE iri GLOB ? OR iri NOT GLOB '[A-Za-z]*:*'
    OR substr(iri, 1, instr(iri, ':') - 1) GLOB '*[^A-Za-z0-9+.-]*' LIMIT 1"""
_PROPOSITION = "http://www.w3.org/2000/01/rdf-schema#Proposition"
_NOT_IN_IRIS = ' <>"{}|^`\\' + "".join(map(chr, range(1, 32)))
_QUOTED = r"""replace(replace(replace(replace(o, '\', '\\'), '"', '\"'), char(10), '\n'), char(13), '\r')"""


def ntriples(world: Any, ontologies: Sequence[Any] | None) -> str:
    """The triples of some ontologies, or of all."""
    db = world.graph.db
    # Owlready lets a name hold any character, but few do, so the usual export makes no call into Python for them.
    odd = db.execute(_ODD_NAME, (f"*[{_NOT_IN_IRIS}]*",)).fetchone()
    _define_functions(world)

    def iri(column: str) -> str:
        return f"(SELECT {'abox_iri(iri)' if odd else 'iri'} FROM resources WHERE storid = {column})"

    def node(column: str) -> str:
        return f"CASE WHEN {column} < 0 THEN '_:b' || -{column} ELSE '<' || {iri(column)} || '>' END"

    literal = f"""CASE
        WHEN typeof(o) = 'real' THEN abox_real(s, p, o, {iri("d")})
        WHEN typeof(d) = 'text' THEN '"' || {_QUOTED} || '"' || d
        WHEN d = 0 THEN '"' || {_QUOTED} || '"'
        ELSE '"' || {_QUOTED} || '"^^<' || {iri("d")} || '>' END"""
    objects = values = "1" if ontologies is None else f"c IN ({', '.join(str(it.graph.c) for it in ontologies)})"
    if proposition := world._abbreviate(_PROPOSITION, False):
        # A triple term is the row number of a triple that is only quoted: of `objs`, or negated of `datas`.
        quoted = f"FROM datas WHERE d = {proposition}"
        objects += f" AND rowid NOT IN (SELECT o {quoted})"
        values += f" AND d != {proposition} AND rowid NOT IN (SELECT -o {quoted})"
    start = f"{node('s')} || ' <' || {iri('p')} || '> '"
    lines = db.execute(
        f"""SELECT {start} || {node("o")} || ' .' FROM objs WHERE {objects}
        UNION ALL SELECT {start} || {literal} || ' .' FROM datas WHERE o IS NOT NULL AND {values}"""
    )
    # A triple with the number of a destroyed entity says nothing, and comes as NULL.
    return "\n".join(filter(None, map(itemgetter(0), lines))) + "\n"


def _iri(name: str) -> str:
    """Wraps a name that is no absolute IRI, which the reader would refuse or resolve against a base."""
    return name if _SCHEME.match(name) and set(name).isdisjoint(_NOT_IN_IRIS) else _WRAPPED + quote(name, safe="/#")


def name(iri: str) -> str:
    """What Owlready calls an IRI of the export."""
    return unquote(iri.removeprefix(_WRAPPED)) if iri.startswith(_WRAPPED) else iri


def _define_functions(world: Any) -> None:
    """Once for a connection, since SQLite refuses to replace a function while a query is open."""
    db = world.graph.db
    if getattr(world, "_abox_connection", None) is db:
        return
    exact = _literals.exact_values(world)
    db.create_function("abox_iri", 1, _iri)
    db.create_function("abox_real", 4, lambda s, p, o, datatype: exact.get((s, p, o)) or _literals.real(o, datatype))
    world._abox_connection = db
