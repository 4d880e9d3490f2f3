"""A fast, complete OWL 2 DL reasoner for large ABoxes.

>>> import abox
>>> kb = abox.load("Prefix(:=<e:>) Ontology(SubClassOf(:Cat :Pet) ClassAssertion(:Cat :tom))")
>>> kb.instances("Pet")
['e:tom']

Names go in as IRIs or as the commands take them, classes in Manchester syntax, and IRIs come out as `str`.
Warnings go to the logger `abox`.
"""

from ._answers import Changed, EngineInfo, Facts, Hierarchy, Literal, Position, Term
from ._engine import Concept, Engine, Role, TBox
from ._errors import (
    EngineError,
    Error,
    InconsistentError,
    LimitError,
    ParseError,
    ReadError,
    UnknownNameError,
    UnsupportedError,
)
from ._explanations import Axiom, Counterexample, Explanation, Explanations, Incoherence
from ._knowledge_base import KnowledgeBase, load
from ._native import __version__
from ._options import Options, engines
from ._schema import Schema
from ._sources import Source, Text
from ._table import Table

__all__ = [
    "Axiom",
    "Changed",
    "Concept",
    "Counterexample",
    "Engine",
    "EngineError",
    "EngineInfo",
    "Error",
    "Explanation",
    "Explanations",
    "Facts",
    "Hierarchy",
    "Incoherence",
    "InconsistentError",
    "KnowledgeBase",
    "LimitError",
    "Literal",
    "Options",
    "ParseError",
    "Position",
    "ReadError",
    "Role",
    "Schema",
    "Source",
    "TBox",
    "Table",
    "Term",
    "Text",
    "UnknownNameError",
    "UnsupportedError",
    "__version__",
    "engines",
    "load",
]
