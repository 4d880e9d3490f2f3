"""The worlds that abox leaves, beside those that Owlready's own HermiT and Pellet leave."""

import owlready2
import pytest
from owlready2_ontologies import WITH_RULES, WITHOUT_RULES, build, contents

import abox.owlready2


def compare(writers, function, **arguments):
    ours, theirs = build(*writers), build(*writers)
    before = contents(ours)
    getattr(abox.owlready2, function)(ours, debug=0, **arguments)
    getattr(owlready2, function)(theirs, debug=0, **arguments)
    assert contents(ours) == contents(theirs)
    assert contents(ours) != before


def pellet(writers):
    compare(writers, "sync_reasoner_pellet", infer_property_values=True, infer_data_property_values=True)


def test_all_in_one_world_as_hermit():
    compare(WITHOUT_RULES, "sync_reasoner")


def test_all_in_one_world_as_pellet():
    pellet(WITHOUT_RULES + WITH_RULES)


@pytest.mark.slow
@pytest.mark.parametrize("writer", WITHOUT_RULES)
def test_each_as_hermit(writer):
    compare([writer], "sync_reasoner_hermit", infer_property_values=True)


@pytest.mark.slow
@pytest.mark.parametrize("writer", WITH_RULES)
def test_each_as_pellet(writer):
    pellet([writer])
