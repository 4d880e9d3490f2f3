"""An engine of your own, in Python. It is for teaching: each question takes the GIL."""

from collections.abc import Collection
from typing import Protocol

from ._native import Concept as Concept
from ._native import Role as Role
from ._native import TBox as TBox


class Engine(Protocol):
    """Decides concept satisfiability with respect to one `TBox`, in the logic SHI.

    Give `load` the class, or any function from a `TBox` to an engine, as `engine`. An exception of the engine comes
    out of the call that led to the question.
    """

    def satisfiable(self, question: frozenset[Concept], /) -> bool | Collection[Concept]:
        """True if some element of some model of the TBox satisfies all the concepts.

        Otherwise False, or better a *core*: a subset of the question that is unsatisfiable already.
        """
        ...
