"""The rules of OWL 2 RL for the triples to which the direct semantics gives no meaning."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from .._ntriples import Row
from . import _vocabulary as v


class AnnotationRules:
    """What a graph says of its properties, be they annotation properties or not."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self._above: dict[str, list[str]] = defaultdict(list)
        self._domains: dict[str, list[str]] = defaultdict(list)
        self._ranges: dict[str, list[str]] = defaultdict(list)
        tables = {v.SUB_PROPERTY: self._above, v.EQUIVALENT_PROPERTY: self._above}
        tables |= {v.DOMAIN: self._domains, v.RANGE: self._ranges}
        for s, p, o in rows:
            if p in tables and o[0] != '"':
                tables[p][s].append(o)
                if p == v.EQUIVALENT_PROPERTY:
                    self._above[o].append(s)

    def close(self, stated: set[Row], entailed: set[Row], logical: set[str]) -> set[Row]:
        """What follows from the annotations among `stated`, and for the properties that are not `logical`."""
        same: dict[str, list[str]] = defaultdict(list)
        feeding = {name for name, above in self._above.items() if not logical.issuperset(above)}
        pending = [row for row in stated - entailed if not v.is_structure(row[1])]
        for row in entailed:
            if row[1] == v.SAME_AS:
                same[row[0]].append(row[2])
            if row[1] in feeding:
                pending.append(row)
        found: set[Row] = set()
        while pending:
            for row in self._consequences(pending.pop(), same):
                if row not in found and row not in entailed and row not in stated:
                    found.add(row)
                    pending.append(row)
        return found

    def _consequences(self, row: Row, same: dict[str, list[str]]) -> Iterator[Row]:
        """The rules prp-spo1, prp-eqp, prp-dom, prp-rng, eq-rep-s and eq-rep-o."""
        s, p, o = row
        yield from ((s, above, o) for above in self._above.get(p, ()) if above[0] == "<")
        yield from ((s, v.TYPE, domain) for domain in self._domains.get(p, ()) if not v.is_structure(domain))
        if o[0] != '"':
            yield from ((o, v.TYPE, range_) for range_ in self._ranges.get(p, ()) if _is_class(range_))
        if p != v.SAME_AS:
            yield from ((other, p, o) for other in same.get(s, ()))
            yield from ((s, p, other) for other in same.get(o, ()))


def _is_class(range_: str) -> bool:
    return not v.is_structure(range_) and not range_.startswith("<http://www.w3.org/2001/XMLSchema#")
