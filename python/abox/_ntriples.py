"""An rdflib graph as text. rdflib's own writer is several times slower, and refuses IRIs that its readers take."""

import re
from collections.abc import Iterable
from typing import Any, TypeAlias

Row: TypeAlias = tuple[str, str, str]
"""A triple, with each term as N-Triples writes it."""

_ODD_IN_IRI = re.compile(r'[\x00- <>"{}|^`\\]')
_IN_STRING = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})
_FLOATS = ("http://www.w3.org/2001/XMLSchema#float", "http://www.w3.org/2001/XMLSchema#double")
_NOT_FINITE = {"inf": "INF", "-inf": "-INF", "nan": "NaN"}


def written_iri(iri: str) -> str:
    """An IRI in its brackets."""
    return "<" + _ODD_IN_IRI.sub(lambda found: f"\\u{ord(found[0]):04X}", iri) + ">"


def written_literal(lexical: str, datatype: str | None, language: str | None) -> str:
    """A literal in its quotes. rdflib respells `INF` and `NaN` as Python does, which XML Schema does not allow."""
    if datatype and len(lexical) < 5 and str.__str__(datatype) in _FLOATS:
        lexical = _NOT_FINITE.get(str.__str__(lexical), lexical)
    suffix = f"@{language}" if language else f"^^{written_iri(datatype)}" if datatype else ""
    return f'"{str.translate(lexical, _IN_STRING)}"{suffix}'


def to_rows(graph: Any) -> tuple[list[Row], dict[str, Any]]:
    """The triples of a graph or of all graphs of a dataset, and rdflib's term for each written one."""
    from rdflib import BNode, Literal, URIRef

    # Keyed by plain strings, since rdflib's terms hash and compare in Python.
    iris: dict[str, str] = {}
    blanks: dict[str, str] = {}
    terms: dict[str, Any] = {}
    plain = str.__str__

    def written(term: Any) -> str:
        kind = type(term)
        if kind is URIRef or (kind is not Literal and isinstance(term, URIRef)):
            key = plain(term)
            if text := iris.get(key):
                return text
            text = iris[key] = written_iri(key)
        elif isinstance(term, Literal):
            text = written_literal(term, term.datatype, term.language)
        elif isinstance(term, BNode):
            text = blanks.setdefault(plain(term), f"_:b{len(blanks)}")
        else:
            raise TypeError(f"{term!r} is no RDF term")
        terms.setdefault(text, term)
        return text

    everything = (None, None, None)
    triples = graph.quads((*everything, None)) if hasattr(graph, "quads") else graph.triples(everything)
    return [(written(it[0]), written(it[1]), written(it[2])) for it in triples], terms


def joined(rows: Iterable[Row]) -> str:
    """A document with a line for each row."""
    return "".join([f"{subject} {predicate} {value} .\n" for subject, predicate, value in rows])


def to_ntriples(graph: Any) -> str:
    """The triples of a graph, or those of all graphs of a dataset. Its blank nodes are numbered."""
    return joined(to_rows(graph)[0])
