"""The way from a graph's terms to the reasoner's, and back to the very same objects."""

import math
import re
import struct
from collections.abc import Hashable, Iterable, Iterator
from datetime import date, time
from decimal import Decimal
from typing import Any

import rdflib

from .._answers import Literal
from .._ntriples import Row, to_rows, written_iri, written_literal
from ._vocabulary import TYPE, is_structure

_XSD = "http://www.w3.org/2001/XMLSchema#"
_STRINGS = {_XSD + name for name in ("string", "normalizedString", "token", "language", "Name", "NCName", "NMTOKEN")}
_PLAIN = "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral"
_ABSOLUTE = re.compile(r"<[A-Za-z][A-Za-z0-9+.-]*:")


def _value(literal: rdflib.Literal) -> Hashable:
    """What all spellings of one value share."""
    lexical, datatype, value = str(literal), str(literal.datatype or _XSD + "string"), literal.value
    if datatype == _PLAIN:
        return tuple(part.lower() if place == 2 else part for place, part in enumerate(lexical.rpartition("@")))
    if datatype in _STRINGS:
        return lexical, "@", (literal.language or "").lower()
    if isinstance(value, float):
        is_single = datatype == _XSD + "float" and math.fabs(value) < 3.4e38
        return datatype, struct.pack("f" if is_single else "d", value)
    if isinstance(value, bool | bytes):
        return datatype, value
    if isinstance(value, int | Decimal):
        return value
    if isinstance(value, date | time) and datatype != _XSD + "date":
        return datatype.removesuffix("Stamp"), value.isoformat()
    return datatype, lexical


def _blank_individuals(rows: list[Row], terms: Iterable[str]) -> set[str]:
    """The blank nodes that are no expression, list or axiom."""
    blanks = {term for term in terms if term[0] == "_"}
    return blanks - {s for s, p, o in rows if s in blanks and is_structure(o if p == TYPE else p)}


class Terms:
    """The rows of a graph, and the objects that their terms stand for."""

    def __init__(self, graph: rdflib.Graph, *, name_blanks: bool) -> None:
        """With `name_blanks` each blank individual gets a name, so that keys and rules apply to it."""
        rows, terms = to_rows(graph)
        names = {term: f"<abox-relative:{term[1:]}" for term in terms if term[0] == "<" and not _ABSOLUTE.match(term)}
        if name_blanks:
            names.update({blank: f"<abox-blank:{blank[2:]}>" for blank in _blank_individuals(rows, terms)})
        if names:
            rows = [(names.get(s, s), names.get(p, p), names.get(o, o)) for s, p, o in rows]
            terms = {names.get(text, text): term for text, term in terms.items()}
        self.rows = rows
        self._terms = terms
        self._names: dict[str, str] = {}
        self._values = {text: _value(term) for text, term in terms.items() if text[0] == '"'}
        self._spellings = {value: text for text, value in self._values.items()}
        self._stated = {(s, p, self._values[o]): o for s, p, o in rows if o[0] == '"'}
        self._own = {(s, value): text for (s, _, value), text in self._stated.items()}

    def names(self, column: list[str]) -> Iterator[str]:
        """The reasoner's IRIs and blank nodes, as the rows have them."""
        for name in set(column).difference(self._names):
            is_blank = name.startswith("_:")
            text = self._names[name] = name.replace("_:f1.", "_:", 1) if is_blank else written_iri(name)
            if text not in self._terms:
                self._terms[text] = rdflib.BNode() if is_blank else rdflib.URIRef(name)
        return map(self._names.__getitem__, column)

    def spelt(self, subject: str, property_: str, literal: Literal) -> Row:
        """A row with a value of the reasoner, in the graph's nearest spelling of it."""
        text = written_literal(*literal)
        if text not in self._values:
            datatype = None if literal.language or literal.datatype == _XSD + "string" else literal.datatype
            term = rdflib.Literal(literal.lexical, literal.language, datatype, normalize=False)
            self._terms[text], self._values[text] = term, _value(term)
        value = self._values[text]
        found = self._stated.get((subject, property_, value)) or self._own.get((subject, value))
        return subject, property_, found or self._spellings.get(value, text)

    def stated(self) -> set[Row]:
        """The rows, with one spelling of a value that a subject has twice."""
        values = [(s, p, text) for (s, p, _), text in self._stated.items()]
        return {row for row in self.rows if row[2][0] != '"'}.union(values)

    def new(self, rows: set[Row]) -> list[Row]:
        """The rows sorted, without those that just respell a stated or an earlier one."""
        seen, found = set(self._stated), []
        for row in sorted(rows):
            if row[2][0] == '"':
                key = row[0], row[1], self._values[row[2]]
                if key in seen:
                    continue
                seen.add(key)
            found.append(row)
        return found

    def term(self, text: str) -> Any:
        """rdflib's term. One that the graph lacks is of the reserved vocabulary."""
        found = self._terms.get(text)
        return self._terms.setdefault(text, rdflib.URIRef(text[1:-1])) if found is None else found
