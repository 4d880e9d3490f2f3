"""The questions, and the changes."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _native
from ._answers import Changed, Facts, Hierarchy, Literal, Position
from ._explanations import Axiom, Counterexample, Explanation, Explanations, Incoherence
from ._options import Options, native_options
from ._sources import Source, document, text
from ._table import Table

if TYPE_CHECKING:
    from typing_extensions import Unpack


def load(*sources: Source, **options: "Unpack[Options]") -> "KnowledgeBase":
    """Reads files, folders, texts and rdflib graphs, in any order and any mix of syntaxes, as one knowledge base.

    An inconsistent knowledge base is no error here. `Options` lists the keywords.

    Raises:
        ReadError, ParseError: if a document cannot be read.
        UnsupportedError: if an axiom is outside OWL 2 DL.
    """
    return KnowledgeBase(_native.KnowledgeBase([document(source) for source in sources], native_options(options)))


def _count(most: int | None) -> int:
    if most is not None and most < 1:
        raise ValueError("max must be positive, or None for all")
    return sys.maxsize if most is None else most


def _explanations(found: list[list[Axiom]]) -> Explanations:
    return Explanations(map(Explanation, found))


def _items(items: Iterable[Source | Axiom]) -> list[tuple[str, str] | Axiom]:
    if isinstance(items, str | bytes) or hasattr(items, "triples"):
        raise TypeError("expected a list of documents, not one")
    return [item if isinstance(item, Axiom) else text(item) for item in items]


class KnowledgeBase:
    """A knowledge base that `load` has read. It answers many questions from many threads, and takes changes.

    A class is an expression in Manchester syntax. A name is an IRI, `<IRI>`, `prefix:name`, a local name or a
    `'quoted label'`. An IRI that is new to the knowledge base gets a warning, and costs a new consistency check.

    Every question but those about consistency and entailment raises `InconsistentError` if there is no model. Each
    call releases the GIL, and Ctrl-C stops it.
    """

    __slots__ = ("_native",)

    def __init__(self, native: _native.KnowledgeBase) -> None:
        self._native = native

    def __repr__(self) -> str:
        return f"<abox.KnowledgeBase, {'consistent' if self.is_consistent() else 'inconsistent'}>"

    def is_consistent(self) -> bool:
        """Whether the knowledge base has a model."""
        return self._native.is_consistent()

    def instances(self, cls: str, *, closed_world: bool = False) -> list[str]:
        """The named individuals that are in the class in every model, sorted.

        With `closed_world` the class is read as a database would: what is not entailed is false.
        """
        return self._native.instances(cls, closed_world)

    def ask(self, individual: str, cls: str, *, closed_world: bool = False) -> bool | None:
        """True if the individual is in the class in every model, False if it is in none, and else None."""
        return self._native.ask(individual, cls, closed_world)

    def types(self, individual: str, *, direct: bool = False) -> list[str]:
        """The named classes of an individual but for owl:Thing, or just the most specific ones, sorted."""
        return self._native.types(individual, direct)

    def facts(self, individual: str) -> Facts:
        """The edges, the values and the other names of an individual."""
        related, values, same_as = self._native.facts(individual)
        return Facts(related, {name: [Literal(*it) for it in found] for name, found in values.items()}, same_as)

    def is_satisfiable(self, cls: str) -> bool:
        """Whether the class has an instance in some model."""
        return self._native.is_satisfiable(cls)

    def entails(self, axioms: Source) -> bool:
        """Whether the axioms of a document hold together in every model. A `str` is the document itself."""
        return self._native.entails(text(axioms)[1])

    def realize(self, *, direct: bool = False, new: bool = False) -> Table[tuple[str, str]]:
        """Each named individual with each of its named classes but for owl:Thing.

        `direct` keeps the most specific classes, and `new` leaves out what an axiom states outright.
        """
        return Table(self._native.realize(direct, new, False))

    def edges(self, *properties: str, new: bool = False) -> Table[tuple[str, str, str]]:
        """Each entailed subject, object property and object, for some properties or for all."""
        return Table(self._native.edges(properties, new, False))

    def values(self, *properties: str, new: bool = False) -> Table[tuple[str, str, Literal]]:
        """Each entailed subject, data property and value, for some properties or for all."""
        return Table(self._native.values(properties, new, False))

    def equalities(self, *, new: bool = False) -> Table[tuple[str, str]]:
        """Each pair of names of one individual, in both orders."""
        return Table(self._native.equalities(new, False))

    def classify(self, *, new: bool = False) -> Hierarchy:
        """The hierarchy of the named classes. `new` leaves out what an axiom states outright."""
        return Hierarchy(*self._native.classify(new))

    def classify_properties(self, *, new: bool = False) -> tuple[Hierarchy, Hierarchy]:
        """The hierarchies of the named object properties and of the data properties."""
        objects, data = self._native.classify_properties(new)
        return Hierarchy(*objects), Hierarchy(*data)

    def position(self, cls: str, *, direct: bool = False, new: bool = False) -> Position:
        """The named classes below, equal to and above an expression, or just the nearest."""
        return Position(*self._native.position(cls, direct, new))

    def disjoint_classes(self, *, new: bool = False) -> dict[str, list[str]]:
        """For each satisfiable named class that has any, those that are disjoint from it."""
        return self._native.disjoint_classes(new)

    def unsatisfiable_classes(self) -> Incoherence:
        """The named classes that can have no instance, with an explanation of each root."""
        roots, derived = self._native.unsatisfiable_classes()
        return Incoherence({root: Explanation(axioms) for root, axioms in roots.items()}, derived)

    def explain(self, individual: str | None = None, cls: str | None = None, *, max: int | None = 1) -> Explanations:
        """Up to `max` reasons why the individual is in the class, or all of them for None.

        With just `cls` they say why that is unsatisfiable, and with neither why the knowledge base is inconsistent.
        """
        if individual is not None and cls is None:
            raise TypeError("give the class too, or cls= alone")
        return _explanations(self._native.explain(individual, cls, _count(max)))

    def explain_axioms(self, axioms: Source, *, max: int | None = 1) -> list[tuple[Axiom, Explanations]]:
        """Each axiom of a document, with up to `max` reasons why it follows. A `str` is the document itself."""
        found = self._native.explain_axioms(text(axioms)[1], _count(max))
        return [(axiom, _explanations(reasons)) for axiom, reasons in found]

    def why_not(self, individual: str, cls: str) -> Counterexample | None:
        """Why the individual need not be in the class, and None if it must."""
        found = self._native.why_not(individual, cls)
        return found and Counterexample(*found)

    def query(self, sparql: str) -> Any:
        """The results of a SPARQL query over the entailed facts.

        An ASK gives a `bool`. A SELECT gives a `Table` of `Term`s, with None for what is unbound, and a CONSTRUCT
        one with the columns subject, predicate and object.
        """
        found = self._native.query(sparql)
        return found if isinstance(found, bool) else Table(found)

    def add(self, *documents: Source | Axiom) -> Changed:
        """Adds all that some documents say. A `str` is the document itself, and its blank nodes are new.

        Raises:
            InconsistentError: with an `explanation`, if the result would have no model. Nothing changes then.
        """
        return self.change(add=documents)

    def retract(self, *documents: Source | Axiom) -> Changed:
        """Retracts all that some documents say, or the axioms of an explanation. Only those match blank nodes."""
        return self.change(retract=documents)

    def change(
        self, *, add: Iterable[Source | Axiom] = (), retract: Iterable[Source | Axiom] = (), track_types: bool = False
    ) -> Changed:
        """Retracts and then adds, all or nothing. Each question sees the state before it or after it.

        `track_types` finds the classes that individuals have gained and lost.
        """
        return Changed(*self._native.change(_items(add), _items(retract), track_types))
