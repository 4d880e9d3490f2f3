"""The hierarchy of the object properties with their inverses, or of the data properties."""

from typing import NamedTuple

from .._knowledge_base import KnowledgeBase

_OWL = "http://www.w3.org/2002/07/owl#"
_BELOW = "<http://www.w3.org/2000/01/rdf-schema#subPropertyOf>"


class Property(NamedTuple):
    """A named property or its inverse."""

    name: str
    is_inverse: bool = False

    def __str__(self) -> str:
        return f"[ <{_OWL}inverseOf> <{self.name}> ]" if self.is_inverse else f"<{self.name}>"


class Properties:
    """Each relation is asked for when it is first needed."""

    def __init__(self, kb: KnowledgeBase, *, are_objects: bool) -> None:
        kind = "Object" if are_objects else "Data"
        hierarchy = kb.classify_properties()[0 if are_objects else 1]
        self._kb = kb
        self._directions = (False, True) if are_objects else (False,)
        self._found: dict[str, frozenset[Property]] = {}
        self._top, self._bottom = Property(f"{_OWL}top{kind}Property"), Property(f"{_OWL}bottom{kind}Property")
        self._empty = {Property(name, way) for name in hierarchy.unsatisfiable for way in self._directions}
        self._empty.add(self._bottom)
        self._all = {Property(name, way) for name in hierarchy.above for way in self._directions} | self._empty
        self._all.add(self._top)

    def _matching(self, pattern: str) -> frozenset[Property]:
        """The properties that fit where the pattern has `{}`."""
        if pattern not in self._found:
            found = set()
            for way in self._directions:
                variable = f"[ <{_OWL}inverseOf> ?p ]" if way else "?p"
                rows = self._kb.query(f"SELECT ?p {{ {pattern.replace('{}', variable)} }}")
                found.update([Property(name, way) for (name,) in rows])
            self._found[pattern] = frozenset(found & self._all)
        return self._found[pattern]

    def _above(self, it: Property) -> set[Property]:
        if it in self._empty:
            return self._all
        is_top_data = it == self._top and len(self._directions) == 1
        return {it, self._top, *(() if is_top_data else self._matching(f"{it} {_BELOW} {{}}"))}

    def _below(self, it: Property) -> set[Property]:
        return self._all if it == self._top else {it, *self._empty, *self._matching(f"{{}} {_BELOW} {it}")}

    def equivalent(self, it: Property) -> set[Property]:
        """The others that are equivalent."""
        return self._above(it) & self._below(it) - {it}

    def above(self, it: Property, direct: bool) -> set[Property]:
        """Those that are strictly above, with the top property."""
        found = self._above(it) - self._below(it)
        return found.difference(*(self.above(other, False) for other in found)) if direct else found

    def below(self, it: Property, direct: bool, bottom: bool) -> set[Property]:
        """Those that are strictly below. The bottom property counts only with `bottom`."""
        found = self._below(it) - self._above(it)
        if direct:
            found = found.difference(*(self.below(other, False, True) for other in found))
        return found if bottom else found - {self._bottom}

    def disjoint(self, it: Property, bottom: bool) -> set[Property]:
        """Those that share no pair with it. The bottom property counts only with `bottom`."""
        if it in self._empty:
            found = self._all
        else:
            found = self._empty | (
                set() if it == self._top else self._matching(f"{it} <{_OWL}propertyDisjointWith> {{}}")
            )
        return found if bottom else found - {self._bottom}
