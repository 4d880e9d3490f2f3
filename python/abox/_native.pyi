import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Literal, TypeAlias, final

__all__ = [
    "Axiom",
    "Concept",
    "Divider",
    "KnowledgeBase",
    "Options",
    "Role",
    "Schema",
    "TBox",
    "Table",
    "__version__",
    "command",
    "contract",
    "engines",
    "meet",
    "pack",
    "picture",
    "resolve",
]
__version__: str

_Document: TypeAlias = Path | tuple[str, bytes] | tuple[str, str, bool]
_Lists: TypeAlias = dict[str, list[str]]
_Hierarchy: TypeAlias = tuple[_Lists, _Lists, list[str]]
_Pairs: TypeAlias = list[tuple[str, str]]
_Items: TypeAlias = Sequence[tuple[str, str] | Axiom]

def command(arguments: Sequence[str]) -> int: ...
def engines() -> list[tuple[str, str, str, str]]: ...
def meet(nodes: Sequence[bytes], shards: int) -> list[bytes]: ...
def contract(links: Sequence[bytes], shards: int) -> tuple[list[bytes], bool]: ...
def resolve(links: Sequence[bytes], weights: Sequence[bytes], shards: int) -> list[bytes]: ...
def pack(weights: Sequence[bytes], capacity: int) -> tuple[list[int], int, dict[int, tuple[bytes, list[int]]]]: ...
def picture(certain: Sequence[Axiom], possible: Sequence[Axiom]) -> str: ...

@final
class Axiom:
    """An axiom, of the knowledge base or of an answer."""

    @property
    def functional(self) -> str:
        """In functional syntax, with full IRIs."""
    @property
    def manchester(self) -> str:
        """In Manchester syntax, with short names, for people."""
    @property
    def file(self) -> str | None:
        """Its document."""
    @property
    def line(self) -> int | None:
        """Its line there, counted from 1."""
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Role:
    """An object property or its inverse."""

    @property
    def inverse(self) -> Role:
        """The same edges, the other way round."""
    def is_below(self, other: Role) -> bool:
        """Whether each edge of this role is one of the other."""
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Concept:
    """A concept in negation normal form."""

    @property
    def kind(self) -> Literal["top", "bottom", "name", "not", "and", "or", "some", "all"]:
        """Its outermost constructor. `not` is the complement of a name."""
    @property
    def parts(self) -> list[Concept]:
        """The operands of `and` and `or`, the name under `not`, or the filler of `some` and `all`."""
    @property
    def role(self) -> Role | None:
        """The role of `some` and `all`."""
    @property
    def transitions(self) -> list[tuple[Role, Concept]]:
        """What it asks of the neighbours by each role. For `all` this covers transitive roles too."""
    def __invert__(self) -> Concept:
        """Its complement."""
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class TBox:
    """A compiled schema."""

    @property
    def everywhere(self) -> list[Concept]:
        """The concepts that every element satisfies."""
    def rules(self, concept: Concept) -> list[tuple[list[Concept], Concept]]:
        """The rules with this concept in their body. An element with all of a body satisfies the head."""
    def domain(self, role: Role) -> list[Concept]:
        """The concepts that an element satisfies if an edge of the role leaves it."""

@final
class Options:
    def __new__(
        cls,
        *,
        syntax: str | None = None,
        catalog: str | os.PathLike[str] | None = None,
        ignore_imports: bool = False,
        ignore_missing_imports: bool = False,
        ignore_unsupported: bool = False,
        unique_names: bool = False,
        journal: str | os.PathLike[str] | None = None,
        engine: str | Callable[[TBox], object] | None = None,
        without: Sequence[str] = ...,
        threads: int | None = None,
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> Options: ...

@final
class Table:
    def names(self) -> list[str]: ...
    def count(self) -> int: ...
    def column(self, place: int, most: int | None = None) -> list[Any]: ...
    def arrow(self) -> tuple[object, object]: ...

@final
class Schema:
    def __new__(cls, documents: Sequence[_Document], options: Options) -> Schema: ...
    def check(self, document: _Document) -> bool: ...
    def load(self, document: _Document) -> KnowledgeBase: ...

@final
class Divider:
    def __new__(cls, documents: Sequence[_Document], class_: str | None, options: Options) -> Divider: ...
    def merge(self, findings: Sequence[bytes]) -> tuple[bytes, bool]: ...
    def causes(self, findings: bytes, properties: Sequence[str]) -> list[str]: ...
    def survey(
        self, files: Sequence[Path], group: int, findings: bytes, shards: int
    ) -> tuple[bytes, list[str], list[bytes], list[bytes]]: ...
    def pieces(
        self, files: Sequence[Path], group: int, findings: bytes, routes: Sequence[tuple[int, bytes]]
    ) -> dict[tuple[int, int], bytes]: ...
    def reason(self, pieces: Sequence[bytes], direct: bool, rows: Path | None) -> bool: ...

@final
class KnowledgeBase:
    def __new__(cls, documents: Sequence[_Document], options: Options) -> KnowledgeBase: ...
    def is_consistent(self) -> bool: ...
    def instances(self, class_: str, closed_world: bool) -> list[str]: ...
    def ask(self, individual: str, class_: str, closed_world: bool) -> bool | None: ...
    def types(self, individual: str, direct: bool) -> list[str]: ...
    def facts(self, individual: str) -> tuple[_Lists, dict[str, list[tuple[str, str, str | None]]], list[str]]: ...
    def is_satisfiable(self, class_: str) -> bool: ...
    def entails(self, document: str) -> bool: ...
    def realize(self, direct: bool, new: bool, anonymous: bool) -> Table: ...
    def edges(self, properties: Sequence[str], new: bool, anonymous: bool) -> Table: ...
    def values(self, properties: Sequence[str], new: bool, anonymous: bool) -> Table: ...
    def equalities(self, new: bool, anonymous: bool) -> Table: ...
    def classify(self, new: bool) -> _Hierarchy: ...
    def classify_properties(self, new: bool) -> tuple[_Hierarchy, _Hierarchy]: ...
    def position(self, class_: str, direct: bool, new: bool) -> tuple[list[str], list[str], list[str]]: ...
    def disjoint_classes(self, new: bool) -> _Lists: ...
    def unsatisfiable_classes(self) -> tuple[dict[str, list[Axiom]], list[str]]: ...
    def explain(self, individual: str | None, class_: str | None, max: int) -> list[list[Axiom]]: ...
    def explain_axioms(self, document: str, max: int) -> list[tuple[Axiom, list[list[Axiom]]]]: ...
    def why_not(self, individual: str, class_: str) -> tuple[list[Axiom], list[Axiom], bool, bool, bool] | None: ...
    def query(self, sparql: str) -> bool | Table: ...
    def change(self, add: _Items, retract: _Items, track_types: bool) -> tuple[int, int, list[str], _Pairs, _Pairs]: ...
