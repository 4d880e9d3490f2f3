"""The reasoner's answers as owlapy's objects."""

from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

from owlapy.iri import IRI
from owlapy.owl_datatype import OWLDatatype
from owlapy.owl_literal import OWLLiteral

from .._answers import Literal

Entity = TypeVar("Entity")

_XSD = "http://www.w3.org/2001/XMLSchema#"
_OTHER_INTEGERS = {"long", "short", "byte", "unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte"}


def iri(text: str) -> IRI:
    """Split as `IRI.create` does, which refuses an IRI with no slash."""
    cut = 1 + max(map(text.rfind, "/:#"))
    return IRI(text[:cut], text[cut:]) if cut else IRI(text, "", is_file_path=True)


def literal(found: Literal) -> OWLLiteral:
    """owlapy has no language tags, and no numbers of some integer types."""
    make: Any = OWLLiteral
    name = found.datatype.removeprefix(_XSD)
    if found.language or name == "string":
        arguments: tuple[object, ...] = (found.lexical,)
    elif name == "boolean":
        arguments = (found.lexical.strip() in ("true", "1"),)
    elif name in _OTHER_INTEGERS:
        arguments = (int(found.lexical),)
    else:
        arguments = (found.lexical, OWLDatatype(iri(found.datatype)))
    made: OWLLiteral = make(*arguments)
    return made


class Entities(dict[str, frozenset[Entity]], Generic[Entity]):
    """The entity of each IRI, alone in a set.

    owlapy's entities hash in Python, which would take longer than the reasoning. A union of sets reuses their hashes.
    """

    def __init__(self, kind: Callable[[IRI], Entity]) -> None:
        self._kind = kind

    def __missing__(self, name: str) -> frozenset[Entity]:
        return self.setdefault(name, frozenset([self._kind(iri(name))]))

    def of(self, names: Iterable[str]) -> frozenset[Entity]:
        """The entities with these IRIs."""
        return frozenset[Entity]().union(*map(self.__getitem__, names))
