"""Between literals and the quadstore's values, where numbers are SQLite's own."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

import owlready2

_XSD = "http://www.w3.org/2001/XMLSchema#"
_OWL = "http://www.w3.org/2002/07/owl#"
_FLOATING = (f"{_XSD}double", f"{_XSD}float")
RATIONAL = f"{_OWL}rational"

Stored = tuple[str | int | float, str | int]
"""A value, and its datatype or `@language`."""


def exact_values(world: Any) -> dict[tuple[int, int, object], str]:
    """By subject, property and stored float: the inferred fraction that it stands for, in N-Triples.

    Owlready has no fractions. A later call must read the fraction, or a functional property would have two values.
    """
    found: dict[tuple[int, int, object], str] = vars(world).setdefault("_abox_exact_values", {})
    return found


def real(value: float, datatype: str | None) -> str:
    """A float in N-Triples. Owlready stores Python's as `xsd:decimal`, which has no exponent and no infinity."""
    if math.isinf(value):
        return f'"{"-" * (value < 0)}INF"^^<{datatype if datatype in _FLOATING else _FLOATING[0]}>'
    if datatype in _FLOATING:
        return f'"{value!r}"^^<{datatype}>'
    return f'"{Decimal(repr(value)):f}"^^<{_XSD + "decimal" if datatype in (None, _OWL + "real") else datatype}>'


def stored(world: Any, lexical: str, datatype: str, language: str | None) -> Stored:
    """A literal as Owlready stores it. A number that SQLite would round stays text, which Owlready reads too."""
    if language:
        return lexical, f"@{language}"
    if datatype == RATIONAL:
        return float(Fraction(lexical)), world._abbreviate(f"{_XSD}decimal")
    storid = world._abbreviate(datatype)
    kind = owlready2.base._universal_abbrev_2_datatype.get(storid)
    if kind is int and len(lexical) < 21 and -(2**63) <= int(lexical) < 2**63:
        return int(lexical), storid
    if kind is float:
        number = float(lexical)
        if not math.isnan(number) and (datatype in _FLOATING or Decimal(repr(number)) == Decimal(lexical)):
            return number, storid
    if kind is bool:
        return ("true" if lexical in ("true", "1") else "false"), storid
    return lexical, storid
