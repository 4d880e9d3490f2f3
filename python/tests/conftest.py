import pytest

import abox

PETS = """Prefix(:=<http://x/>)
Ontology(
    SubClassOf(:Cat :Pet) SubClassOf(:Dog :Pet) DisjointClasses(:Cat :Dog)
    EquivalentClasses(:Owner ObjectSomeValuesFrom(:owns :Pet)) InverseObjectProperties(:owns :ownedBy)
    SubClassOf(:Chimera ObjectIntersectionOf(:Cat :Dog)) SubClassOf(:Cub :Chimera) SubDataPropertyOf(:age :number)
    ClassAssertion(:Cat :tom) ClassAssertion(ObjectUnionOf(:Cat :Dog) :rex) SameIndividual(:tom :thomas)
    ObjectPropertyAssertion(:owns :ann :tom) DataPropertyAssertion(:age :ann "7"^^xsd:integer)
    AnnotationAssertion(rdfs:label :ann "<Ann>")
)
"""


@pytest.fixture
def pets():
    return abox.Text(PETS, "pets.ofn")


@pytest.fixture
def kb(pets):
    return abox.load(pets)
