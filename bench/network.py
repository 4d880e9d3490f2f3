#!/usr/bin/env python3
"""Writes a network of devices: one connected SHIF graph of any size, whose answers need reasoning by cases."""

from __future__ import annotations

import argparse
import random
import re
import sys
from collections.abc import Iterator

FEATURES = 24

NETWORK_SCHEMA = """\
TransitiveObjectProperty(:hasPart)
SubObjectPropertyOf(:hasDirectPart :hasPart)
InverseObjectProperties(:hasDirectPart :directPartOf)
FunctionalObjectProperty(:directPartOf)
FunctionalObjectProperty(:managedBy)
SubObjectPropertyOf(:patchedBy :managedBy)
ObjectPropertyDomain(:linksTo :Device)
ObjectPropertyRange(:linksTo :Device)
ObjectPropertyRange(:managedBy :Operator)
EquivalentClasses(:Device ObjectUnionOf(:Server :Router :Sensor))
DisjointClasses(:Server :Router :Sensor)
DisjointClasses(:Device :Rack :Site :Operator :Software)
SubClassOf(:Device ObjectUnionOf(:Trusted :Untrusted))
DisjointClasses(:Trusted :Untrusted)
SubClassOf(:Trusted ObjectSomeValuesFrom(:patchedBy :Cleared))
DisjointClasses(:Cleared :Contractor)
SubClassOf(:Server ObjectSomeValuesFrom(:runs :Service))
SubClassOf(ObjectUnionOf(:Router :Sensor) ObjectSomeValuesFrom(:runs :Firmware))
SubClassOf(ObjectUnionOf(:Service :Firmware) :Software)
SubClassOf(:Firmware ObjectAllValuesFrom(ObjectInverseOf(:runs) :Flashable))
SubClassOf(:Sensor ObjectAllValuesFrom(:linksTo :Router))
SubClassOf(:Server ObjectAllValuesFrom(:linksTo ObjectUnionOf(:Router :Server)))
SubClassOf(:SecureSite :Site)
SubClassOf(:SecureSite ObjectAllValuesFrom(:hasPart ObjectComplementOf(:Untrusted)))
EquivalentClasses(:Programmable ObjectSomeValuesFrom(:runs :Software))
EquivalentClasses(:Exposed ObjectSomeValuesFrom(:hasPart :Untrusted))
EquivalentClasses(:Boundary ObjectIntersectionOf(:Trusted ObjectSomeValuesFrom(:linksTo :Untrusted)))
EquivalentClasses(:NearBoundary ObjectSomeValuesFrom(:linksTo :Boundary))
EquivalentClasses(:Core ObjectIntersectionOf(:Device ObjectComplementOf(:Sensor)))
EquivalentClasses(:Vetted ObjectSomeValuesFrom(:managedBy :Cleared))
"""


def network_schema() -> Iterator[str]:
    """The declarations and the schema axioms."""
    classes = set(re.findall(r":([A-Z]\w*)", NETWORK_SCHEMA))
    classes |= {f"{stem}{n}" for stem in ("Feature", "Policy") for n in range(FEATURES)}
    yield from (f"Declaration(Class(:{name}))\n" for name in sorted(classes))
    for name in sorted(set(re.findall(r":([a-z]\w*)", NETWORK_SCHEMA))):
        yield f"Declaration(ObjectProperty(:{name}))\n"
    yield NETWORK_SCHEMA
    for n in range(FEATURES):
        neighbour = (
            f"ObjectIntersectionOf(:Feature{(5 * n + 1) % FEATURES} {(':Core', ':Trusted', ':Flashable')[n % 3]})"
        )
        definition = f"ObjectIntersectionOf(:Feature{n} ObjectSomeValuesFrom(:linksTo {neighbour}))"
        yield f"EquivalentClasses(:Policy{n} {definition})\n"


def network(devices: int, clash: bool, seed: int = 1) -> Iterator[str]:
    """Draws a hidden world that satisfies the schema, then states a part of it."""
    rng = random.Random(seed)
    operators = devices // 10
    secure = [rng.random() < 0.1 for _ in range(devices // 100)]
    trusted = [secure[d // 100] or rng.random() < 0.5 for d in range(devices)]
    kinds = rng.choices(["Server", "Router", "Sensor"], [3, 4, 3], k=devices)
    may_link = {"Sensor": {"Router"}, "Server": {"Router", "Server"}, "Router": set(kinds)}

    yield "Prefix(:=<http://example.org/network#>)\nOntology(<http://example.org/network>\n"
    yield from network_schema()
    for operator in range(operators):  # the odd ones are contractors
        yield f"ClassAssertion(:{'Contractor' if operator % 2 and rng.random() < 0.5 else 'Operator'} :o{operator})\n"
    for site, is_secure in enumerate(secure):
        yield f"ClassAssertion(:{'SecureSite' if is_secure else 'Site'} :s{site})\n"
    for rack in range(devices // 10):
        yield f"ClassAssertion(:Rack :r{rack})\nObjectPropertyAssertion(:hasDirectPart :s{rack // 10} :r{rack})\n"
    for d in range(devices):
        yield f"ClassAssertion(:{kinds[d] if rng.random() < 0.5 else 'Device'} :d{d})\n"
        yield f"ObjectPropertyAssertion(:directPartOf :d{d} :r{d // 10})\n"
        if rng.random() < 0.4:
            yield f"ClassAssertion(:{'Trusted' if trusted[d] else 'Untrusted'} :d{d})\n"
        if rng.random() < 0.3:
            operator = rng.randrange(operators)
            yield f"ObjectPropertyAssertion(:managedBy :d{d} :o{operator & ~1 if trusted[d] else operator})\n"
        for feature in rng.sample(range(FEATURES), rng.randrange(4)):
            yield f"ClassAssertion(:Feature{feature} :d{d})\n"
        for _ in range(4):
            other = rng.randrange(devices) if rng.random() < 0.05 else (d + rng.randint(1, 5)) % devices
            if kinds[other] in may_link[kinds[d]]:
                yield f"ObjectPropertyAssertion(:linksTo :d{d} :d{other})\n"
    if clash:
        yield "ClassAssertion(ObjectComplementOf(:NearBoundary) :x)\n"
        yield "ClassAssertion(:Trusted :x1)\nClassAssertion(:Untrusted :x4)\n"
        for a, b in map(str.split, ("x x1", "x x2", "x x3", "x1 x2", "x2 x3", "x3 x4", f"x4 d{devices // 2}")):
            yield f"ObjectPropertyAssertion(:linksTo :{a} :{b})\n"
    yield ")\n"


if __name__ == "__main__":
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("devices", type=int, help="a multiple of 100")
    options.add_argument("--clash", action="store_true", help="add a contradiction that only a case split finds")
    options.add_argument("--seed", type=int, default=1)
    args = options.parse_args()
    if args.devices <= 0 or args.devices % 100:
        options.error("the number of devices must be a positive multiple of 100")
    sys.stdout.writelines(network(args.devices, args.clash, args.seed))
