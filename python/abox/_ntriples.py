"""An rdflib graph as text. rdflib's own writer is several times slower, and refuses IRIs that its readers take."""

import re
from typing import Any

_ODD_IN_IRI = re.compile(r'[\x00- <>"{}|^`\\]')
_IN_STRING = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})


def _iri(iri: str) -> str:
    return "<" + _ODD_IN_IRI.sub(lambda found: f"\\u{ord(found[0]):04X}", iri) + ">"


def to_ntriples(graph: Any) -> str:
    """The triples of a graph, or those of all graphs of a dataset. Its blank nodes are numbered."""
    from rdflib import BNode, Literal, URIRef

    # Keyed by plain strings, since rdflib's terms hash and compare in Python.
    iris: dict[str, str] = {}
    blanks: dict[str, str] = {}
    plain = str.__str__

    def written(term: Any) -> str:
        kind, key = type(term), plain(term)
        if kind is URIRef or (kind is not Literal and isinstance(term, URIRef)):
            return iris.get(key) or iris.setdefault(key, _iri(key))
        if isinstance(term, Literal):
            suffix = f"@{term.language}" if term.language else f"^^{written(term.datatype)}" if term.datatype else ""
            return f'"{key.translate(_IN_STRING)}"{suffix}'
        if isinstance(term, BNode):
            return blanks.setdefault(key, f"_:b{len(blanks)}")
        raise TypeError(f"{term!r} is no RDF term")

    everything = (None, None, None)
    triples = graph.quads((*everything, None)) if hasattr(graph, "quads") else graph.triples(everything)
    return "".join([f"{written(it[0])} {written(it[1])} {written(it[2])} .\n" for it in triples])
