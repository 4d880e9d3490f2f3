"""The answers that are more than a list of IRIs."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias


class Literal(NamedTuple):
    """A data value, as it was written."""

    lexical: str
    datatype: str
    language: str | None = None


Term: TypeAlias = str | Literal
"""An IRI, a blank node that starts with `_:`, or a literal."""


@dataclass(frozen=True)
class Facts:
    """All that is entailed of one individual, but for its classes."""

    related: dict[str, list[str]]
    """By object property: the named individuals that it is related to."""
    values: dict[str, list[Literal]]
    """By data property: its values."""
    same_as: list[str]
    """Its other names."""


@dataclass(frozen=True)
class Hierarchy:
    """The entailed inclusions between named classes or properties, without the top and the bottom one."""

    above: dict[str, list[str]]
    """For each satisfiable one, the others that include it, with its equivalents."""
    nearest: dict[str, list[str]]
    """For each satisfiable one, its equivalents and its parents."""
    unsatisfiable: list[str]
    """Those that are empty in every model."""


@dataclass(frozen=True)
class Position:
    """The satisfiable named classes around an expression, without owl:Thing."""

    below: list[str]
    equivalent: list[str]
    above: list[str]


@dataclass(frozen=True)
class Changed:
    """What a change did."""

    added: int
    """How many axioms, annotations and declarations of individuals were new."""
    retracted: int
    """How many were there, and are retracted."""
    absent: list[str]
    """The retractions that did nothing because that was never asserted, in functional syntax."""
    gained: list[tuple[str, str]]
    """Each individual with each named class that it has gained. It is empty without `track_types`."""
    lost: list[tuple[str, str]]
    """The same for the classes that were lost."""


@dataclass(frozen=True)
class EngineInfo:
    """An engine that can be chosen by name."""

    name: str
    logic: str
    state: str
    """`ready`, `needs-server` or `unavailable`."""
    note: str
    """What it is, or why it cannot run."""
