"""Questions that are short to write, and take far longer than any test."""

from itertools import combinations

NUMBERS = " ".join(map(str, range(200)))
PRODUCT = " ".join(f"VALUES ?{name} {{ {NUMBERS} }}" for name in "abcde")
TRIPLES = " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(7))

COUNT = f"SELECT (COUNT(*) AS ?n) {{ {PRODUCT} }}"
QUERIES = {
    "count of values": COUNT,
    "order of values": f"SELECT * {{ {PRODUCT} }} ORDER BY DESC(?e) LIMIT 1",
    "filter of values": f"ASK {{ {PRODUCT} FILTER(?a + ?b + ?c + ?d + ?e < 0) }}",
    "count of triples": f"SELECT (COUNT(*) AS ?n) {{ {TRIPLES} }}",
}
UPDATE = f"INSERT {{ :late :age ?n }} WHERE {{ {COUNT} }}"

HOLES = range(13)
PIGEONS = range(len(HOLES) + 1)


def pigeonhole(folder):
    """A file in which `Crowded` is empty only because 14 pigeons do not fit in 13 holes."""
    lines = ["Declaration(Class(:Crowded))"]
    for pigeon in PIGEONS:
        lines.append(f"SubClassOf(:Crowded ObjectUnionOf({' '.join(f':P{pigeon}in{hole}' for hole in HOLES)}))")
    for hole in HOLES:
        lines += [f"DisjointClasses(:P{a}in{hole} :P{b}in{hole})" for a, b in combinations(PIGEONS, 2)]
    file = folder / "pigeons.ofn"
    file.write_text("Prefix(:=<http://example.org/>)\nOntology(\n" + "\n".join(lines) + "\n)\n")
    return file
