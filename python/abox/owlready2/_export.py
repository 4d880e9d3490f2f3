"""The quadstore as N-Triples.

Owlready numbers each IRI in the table `resources`, and a blank node is a negative number. `objs` has the triples
between those and `datas` the triples with a literal, whose `d` is a datatype, `@language` or 0. `c` is the ontology.
SQLite filters and escapes in one scan of each table. A dictionary finds the names faster than its joins do.
"""

import re
from collections.abc import Sequence
from typing import Any
from urllib.parse import quote, unquote

import owlready2

from . import _literals

_ABSOLUTE_IRI = re.compile(r'[A-Za-z][A-Za-z0-9+.-]*:[^\x00- <>"{}|^`\\]*')
_WRAPPED = "owlready-name:"
_PROPOSITION = "http://www.w3.org/2000/01/rdf-schema#Proposition"
_ESCAPED = r"""replace(replace(replace(replace(o, '\', '\\'), '"', '\"'), char(10), '\n'), char(13), '\r')"""


class _Terms(dict[int, str]):
    """The N-Triples of each number. One that has no IRI is a blank node."""

    def __init__(self, db: Any) -> None:
        # Owlready takes any name, also one that the reader would refuse, or resolve against a base.
        super().__init__(
            (storid, f"<{iri}>" if _ABSOLUTE_IRI.fullmatch(iri) else f"<{_WRAPPED}{quote(iri, safe='/#')}>")
            for storid, iri in db.execute("SELECT storid, iri FROM resources")
        )

    def __missing__(self, storid: int) -> str:
        return f"_:b{storid}"


class _Suffixes(dict[int | str, str]):
    """What follows the closing quote of a literal, for each `d`."""

    def __init__(self, terms: _Terms) -> None:
        super().__init__({0: ""})
        self._terms = terms

    def __missing__(self, d: int | str) -> str:
        self[d] = d if isinstance(d, str) else f"^^{self._terms[d]}"
        return self[d]


def name(iri: str) -> str:
    """What Owlready calls an IRI of the export."""
    return unquote(iri.removeprefix(_WRAPPED)) if iri.startswith(_WRAPPED) else iri


def ntriples(world: Any, ontologies: Sequence[Any] | None) -> str:
    """The triples of some ontologies, or of all."""
    db = world.graph.db
    objs = datas = "1" if ontologies is None else f"c IN ({', '.join(str(it.graph.c) for it in ontologies)})"
    # Owlready has loaded the imports itself.
    objs += f" AND p != {owlready2.owl_imports}"
    if proposition := world._abbreviate(_PROPOSITION, False):
        # A triple term is the row number of a triple that is only quoted: of `objs`, or negated of `datas`.
        quoted = f"FROM datas WHERE d = {proposition}"
        objs += f" AND rowid NOT IN (SELECT o {quoted})"
        datas += f" AND d != {proposition} AND rowid NOT IN (SELECT -o {quoted})"
    terms, exact = _Terms(db), _literals.exact_values(world)
    suffixes = _Suffixes(terms)
    rows = db.execute(f"SELECT s, p, o FROM objs WHERE {objs}")
    lines = [f"{terms[s]} {terms[p]} {terms[o]} .\n" for s, p, o in rows]
    rows = db.execute(f"SELECT s, p, {_ESCAPED}, d FROM datas WHERE typeof(o) NOT IN ('real', 'null') AND {datas}")
    lines += [f'{terms[s]} {terms[p]} "{o}"{suffixes[d]} .\n' for s, p, o, d in rows]
    # SQLite would round a float to 15 digits.
    for s, p, o, d in db.execute(f"SELECT s, p, o, d FROM datas WHERE typeof(o) = 'real' AND {datas}"):
        literal = exact.get((s, p, o)) or _literals.real(o, terms[d][1:-1] if d in terms else None)
        lines.append(f"{terms[s]} {terms[p]} {literal} .\n")
    return "".join(lines)
