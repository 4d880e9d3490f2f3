"""The cut itself, without a cluster: many more knowledge bases, with each part in a bin of its own."""

import os
import random

import pytest
from random_knowledge import LOGICS, Drawing

import abox
from abox import _native

FIRST, COUNT = int(os.environ.get("SEED", "0")), int(os.environ.get("CASES", "40"))


def rows_of_parts(schema, files, cls, options, out):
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
        if not divider.reason([each[key] for each in pieces if key in each], False, out):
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
        kb, expected = abox.load(schema, *files, **options), None
        if kb.is_consistent():
            expected = [(it,) for it in kb.instances(cls)] if cls else sorted(kb.realize())
        found, parts = rows_of_parts(schema, files, cls, options, tmp_path / "rows")
        assert found == expected, seed
        split += parts > 2 and bool(expected)
    assert split > COUNT // 5
