"""The entailed triples of an rdflib graph, in place of owlrl's `DeductiveClosure(OWLRL_Semantics).expand(graph)`."""

from typing import TYPE_CHECKING as _TYPE_CHECKING

import rdflib as _rdflib

from .._options import Options as _Options
from ._closure import closure as _closure
from ._terms import Terms as _Terms

if _TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["expand"]


def expand(graph: _rdflib.Graph, into: _rdflib.Graph | None = None, **options: "Unpack[_Options]") -> int:
    """Adds the triples that a graph entails and lacks, and returns how many those are.

    They are the named classes, the edges, the values and the `owl:sameAs` of each individual, named or blank, and the
    hierarchies of the named classes and properties. Tautologies, such as `x a owl:Thing`, are left out. Each term is
    the graph's own object, and a value that is stated is not added again in another spelling.

    As in OWL 2 RL, keys and rules apply to blank nodes too, unless `unique_names` is set. Annotations follow
    `owl:sameAs`, and the super-properties, domains and ranges of their properties.

    Args:
        graph: A graph, or a dataset whose graphs are read as one. Its default graph gets the new triples.
        into: A graph that gets the new triples instead.
        options: Those of `abox.load`. An import that is not found gives a warning, unless they say otherwise.

    Raises:
        InconsistentError: if the graph has no model. No graph changes then, nor on any other `abox.Error`.
        UnsupportedError: if an axiom is outside OWL 2 DL.
    """
    if not isinstance(graph, _rdflib.Graph) or not isinstance(into, _rdflib.Graph | None):
        raise TypeError("expected an rdflib graph")
    options.setdefault("ignore_missing_imports", not options.get("ignore_imports"))
    terms = _Terms(graph, name_blanks=not options.get("unique_names"))
    term = terms.term
    triples = [(term(s), term(p), term(o)) for s, p, o in _closure(terms, options)]
    add = (graph if into is None else into).add
    for triple in triples:
        add(triple)
    return len(triples)
