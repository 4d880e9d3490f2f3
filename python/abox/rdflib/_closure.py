"""The rows that follow from those of a graph."""

from collections.abc import Iterator
from itertools import repeat

from .. import _native
from .._ntriples import Row, joined
from .._options import Options, native_options
from . import _vocabulary as v
from ._annotations import AnnotationRules
from ._terms import Terms


def closure(terms: Terms, options: Options) -> list[Row]:
    """The entailed rows that are not stated, sorted.

    The reasoner starts again as long as annotations give it something new, which in most graphs they never do.
    """
    settings, rules, stated = native_options(options), AnnotationRules(terms.rows), terms.stated()
    derived: set[Row] = set()
    declarations: set[Row] = set()
    while True:
        text = joined(terms.rows) + joined(derived | declarations)
        kb = _native.KnowledgeBase([("graph", text, True)], settings)
        entailed = _facts(kb, terms)
        objects, data = kb.classify_properties(False)
        edges, values = (set(terms.names([*above, *empty])) for above, _, empty in (objects, data))
        logical = edges | values
        known = stated | derived
        # An undeclared property of a class is read as an annotation. Declared, it has all the meaning of its axioms.
        unread = {p for _, p, _ in known - entailed}
        missing = {(p, v.TYPE, v.OBJECT_PROPERTY) for p in unread & edges}
        missing |= {(p, v.TYPE, v.DATA_PROPERTY) for p in unread & values}
        missing -= declarations | stated
        found = rules.close(known, entailed, logical)
        derived |= found
        declarations |= missing
        if not missing and not any(p in logical or p in (v.TYPE, v.SAME_AS) for _, p, _ in found):
            break
    classes, _, unsatisfiable = kb.classify(False)
    entailed.update(_inclusions(terms, classes, v.SUB_CLASS, v.EQUIVALENT_CLASS))
    entailed.update(zip(terms.names(unsatisfiable), repeat(v.SUB_CLASS), repeat(v.NOTHING)))
    for above, _, _ in (objects, data):
        entailed.update(_inclusions(terms, above, v.SUB_PROPERTY, v.EQUIVALENT_PROPERTY))
    return terms.new((entailed | derived) - stated)


def _facts(kb: _native.KnowledgeBase, terms: Terms) -> set[Row]:
    def column(table: _native.Table, place: int) -> Iterator[str]:
        return terms.names(table.column(place))

    types, edges = kb.realize(False, False, True), kb.edges((), False, True)
    values, same = kb.values((), False, True), kb.equalities(False, True)
    facts = set(zip(column(types, 0), repeat(v.TYPE), column(types, 1)))
    facts.update(zip(column(edges, 0), column(edges, 1), column(edges, 2), strict=True))
    facts.update(map(terms.spelt, column(values, 0), column(values, 1), values.column(2)))
    facts.update(zip(column(same, 0), repeat(v.SAME_AS), column(same, 1)))
    return facts


def _inclusions(terms: Terms, hierarchy: dict[str, list[str]], below: str, equivalent: str) -> Iterator[Row]:
    above = dict(zip(terms.names(list(hierarchy)), (set(terms.names(it)) for it in hierarchy.values()), strict=True))
    for name, others in above.items():
        for other in others:
            yield name, below, other
            if name in above.get(other, ()):
                yield name, equivalent, other
