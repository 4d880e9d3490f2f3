"""The cut itself, without a cluster: many more knowledge bases, with each part in a bin of its own."""

import os
import random
from contextlib import suppress

import pytest
from random_knowledge import LOGICS, Drawing, document

import abox
from abox import _native

FIRST, COUNT = int(os.environ.get("SEED", "0")), int(os.environ.get("CASES", "40"))


def rows_of_parts(schema, files, cls, direct, options, out):
    """The rows, or None for no model, and the number of parts."""
    divider = _native.Divider([("schema", schema, False)], cls, _native.Options(**options))
    groups = list(enumerate([[], *([file] for file in files)]))
    findings, _ = divider.merge([divider.survey(own, group, divider.merge([])[0], 1)[0] for group, own in groups])
    surveys = [divider.survey(own, group, findings, 1) for group, own in groups]
    stars, _ = _native.contract(_native.meet([survey[2][0] for survey in surveys], 1), 1)
    sizes, _, routes = _native.pack(_native.resolve(stars, [survey[3][0] for survey in surveys], 1), 1)
    pieces = [divider.pieces(own, group, findings, [(0, routes[group][0])]) for group, own in groups if group in routes]
    rows = []
    for key in [(0, number) for number in range(len(sizes))]:
        if not divider.reason([each[key] for each in pieces if key in each], direct, out):
            return None, len(sizes)
        rows += [tuple(line.split("\t")) for line in out.read_text().splitlines()]
    return sorted(rows), len(sizes)


@pytest.mark.parametrize("logic", LOGICS)
def test_the_parts_apart_give_the_answer_of_the_whole(tmp_path, logic):
    files, split = [tmp_path / f"{number}.ofn" for number in range(3)], 0
    for seed in range(FIRST, FIRST + COUNT):
        drawing = Drawing(random.Random(f"parts {logic} {seed}"), logic)
        schema, options = drawing.schema(), {"unique_names": seed % 5 == 4, "threads": 1}
        for file, text in zip(files, drawing.files(3), strict=True):
            file.write_text(text)
        cls = [None, None, "r some A or inverse u some (s some Thing)", "t min 2 or s only B"][seed % 4]
        direct = seed % 4 == 1
        kb, expected = abox.load(schema, *files, **options), None
        if kb.is_consistent():
            expected = [(it,) for it in kb.instances(cls)] if cls else sorted(kb.realize(direct=direct))
        found, parts = rows_of_parts(schema, files, cls, direct, options, tmp_path / "rows")
        assert found == expected, seed
        split += parts > 2 and bool(expected)
    assert split > COUNT // 5


TURTLE = """@prefix : <http://x/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
"""
DOMAIN, EVERYTHING = ":p rdfs:domain :C .", "owl:Thing rdfs:subClassOf :C ."


def both_answers(tmp_path, texts, **options):
    """Those of one process, and of the parts or else their refusal. A text that ends in a full stop is Turtle."""
    schema, *data = [TURTLE + text if text.endswith(".") else document([text]) for text in texts]
    files = [tmp_path / str(number) for number in range(len(data))]
    for file, text in zip(files, data, strict=True):
        file.write_text(text)
    kb = abox.load(schema, *files, **options)
    whole = sorted(kb.realize()) if kb.is_consistent() else None
    try:
        return whole, rows_of_parts(schema, files, None, False, options, tmp_path / "rows")[0]
    except abox.UnsupportedError as refusal:
        return whole, str(refusal)


@pytest.mark.parametrize(
    "texts",
    [
        [
            "SubClassOf(:A ObjectHasValue(:r :o)) ObjectPropertyRange(:r :C)"
            " SubObjectPropertyOf(ObjectPropertyChain(:s :t) :r)",
            "ClassAssertion(:A :a) ObjectPropertyAssertion(:s :b :o)",
        ],
        ["SubClassOf(ObjectHasValue(:r _:b) :C) ObjectPropertyAssertion(:r :a _:b)"],
        [DOMAIN, ":a :p :b .", ":b :q 1 .", ":b :q :a ."],
        [DOMAIN + ":D a owl:Class .", ":D :p :b . :a :p :b ."],
        [DOMAIN, ":file a owl:Ontology; :p :b . :a :p :b ."],
        [DOMAIN + ":D a owl:Class; :p :b .", ":a :p :b ."],
        [DOMAIN + ":p a owl:ObjectProperty .", ":D :p :b .", ":a a :D ."],
    ],
)
def test_the_parts_apart_give_the_rows_of_the_whole(tmp_path, texts):
    whole, parts = both_answers(tmp_path, texts)
    assert whole and parts == whole


@pytest.mark.parametrize(
    "texts",
    [
        [DOMAIN, ':a :p "x" .'],
        [":p a owl:FunctionalProperty .", 'DataPropertyAssertion(:p :a "x") DataPropertyAssertion(:p :a "y")'],
        [EVERYTHING, ":a a [owl:onProperty :p; owl:maxCardinality 1] .", ":a :p 1, 2 ."],
        [DOMAIN, ":D :p :b .", ":a a :D ."],
        [EVERYTHING, ":O :p :b .", ":O a owl:Ontology ."],
        [EVERYTHING + ":q a rdf:Property .", ":q :p :b ."],
        [DOMAIN + ":D a owl:Class; :p :b .", "ObjectPropertyAssertion(:p :a :b)"],
        [DOMAIN + ":D a owl:Class; :p :b .", ":D a owl:NamedIndividual ."],
        [":p rdfs:subPropertyOf rdfs:label; rdfs:range :E .", ":a a :E; :p :b ."],
        [EVERYTHING + ":O :p 2 .", ":O a owl:Ontology .", ":p a owl:ObjectProperty ."],
    ],
)
def test_what_the_files_together_would_say_otherwise_is_refused(tmp_path, texts):
    _, refusal = both_answers(tmp_path, texts)
    assert "<http://x/p>" in refusal and "declare it in the schema" in refusal


def test_an_assertion_outside_owl_is_refused_or_left_out_as_by_one_process(tmp_path):
    texts = [DOMAIN + ":p a owl:ObjectProperty .", ':a :p "x" . :b :p :a .']
    assert both_answers(tmp_path, texts, ignore_unsupported=True) == ([("http://x/b", "http://x/C")],) * 2
    with pytest.raises(abox.UnsupportedError, match="but has a literal as its value"):
        rows_of_parts(TURTLE + texts[0], [tmp_path / "0"], None, False, {}, tmp_path / "rows")


UNDECLARED = [
    *(f":{p} {fact} ." for p in "pq" for fact in ["rdfs:domain :C", "rdfs:range :E", "a owl:FunctionalProperty"]),
    ":p rdfs:subPropertyOf :q .",
    ":q rdfs:subPropertyOf rdfs:label .",
    EVERYTHING,
]
ANYWHERE = [
    *(f"{s} :{p} {o} ." for s in [":a", ":D", ":O"] for p in "pq" for o in [":b", ":D", "1", "2"]),
    *[":a a :D .", ":D a owl:Class .", ":D a :E .", ":O a owl:Ontology ."] * 2,
    ":p a owl:ObjectProperty .",
    ":q a owl:DatatypeProperty .",
    ":a a [owl:onProperty :q; owl:maxCardinality 1] .",
]


def test_undeclared_properties_give_the_rows_of_the_whole_or_a_refusal(tmp_path):
    answered = 0
    for seed in range(FIRST, FIRST + 5 * COUNT):
        draw = random.Random(f"undeclared {seed}")
        texts = [" ".join(draw.sample(ANYWHERE, draw.randint(1, 2))) for _ in range(3)]
        texts[0] += " " + " ".join(draw.sample(UNDECLARED, 2))
        with suppress(abox.UnsupportedError):
            whole, parts = both_answers(tmp_path, texts)
            assert parts == whole or isinstance(parts, str), texts
            answered += parts == whole
    assert answered > COUNT // 2
