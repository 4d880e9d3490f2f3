#!/usr/bin/env python3
"""Realizes a LUBM knowledge base as it is, and with axioms beyond SHIF added to its schema."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

import measure

LUBM = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#"
AXIOMS = {
    "hasValue": "EquivalentClasses(:Local ObjectHasValue(:memberOf <http://www.Department0.University0.edu>))",
    "max 1": "SubClassOf(:GraduateStudent ObjectMaxCardinality(1 :advisor :Professor))",
    "chain": "SubObjectPropertyOf(ObjectPropertyChain(:memberOf :subOrganizationOf) :memberOf)",
    "numeric range": "EquivalentClasses(:Adult ObjectIntersectionOf(:Person "
    'DataSomeValuesFrom(:age DatatypeRestriction(xsd:integer xsd:minInclusive "18"^^xsd:integer))))',
}


def rows(abox: Path, lubm: Path, runs: int) -> Iterator[list[object]]:
    """The time of each variant, and its ratio to the plain one."""
    variants = {"nothing": [], **{name: [axiom] for name, axiom in AXIOMS.items()}, "all four": list(AXIOMS.values())}
    plain = None
    with tempfile.TemporaryDirectory() as folder:
        extra = Path(folder) / "extra.ofn"
        for name, axioms in variants.items():
            extra.write_text("\n".join([f"Prefix(:=<{LUBM}>)", "Ontology(", *axioms, ")"]))
            done = measure.median([abox, "realize", lubm, extra, "--format", "tsv"], runs)
            plain = plain or done.seconds
            yield [name, f"{done.rows:,}", f"{done.seconds:.2f}", f"{done.seconds / plain:.2f}"]


if __name__ == "__main__":
    options = measure.parser(__doc__)
    options.add_argument("lubm", type=Path, help="LUBM's schema and data in one file")
    args = options.parse_args()
    measure.table(["Added", "Rows", "Seconds", "Ratio"], rows(args.abox, args.lubm, args.runs))
