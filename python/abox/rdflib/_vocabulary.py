"""The reserved terms, as N-Triples writes them."""

RDF = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "<http://www.w3.org/2000/01/rdf-schema#"
OWL = "<http://www.w3.org/2002/07/owl#"
RESERVED = (RDF, RDFS, OWL, "<http://www.w3.org/2003/11/swrl#", "<http://www.w3.org/2006/12/owl")

TYPE = f"{RDF}type>"
SUB_CLASS = f"{RDFS}subClassOf>"
SUB_PROPERTY = f"{RDFS}subPropertyOf>"
DOMAIN = f"{RDFS}domain>"
RANGE = f"{RDFS}range>"
EQUIVALENT_CLASS = f"{OWL}equivalentClass>"
EQUIVALENT_PROPERTY = f"{OWL}equivalentProperty>"
SAME_AS = f"{OWL}sameAs>"
NOTHING = f"{OWL}Nothing>"
OBJECT_PROPERTY = f"{OWL}ObjectProperty>"
DATA_PROPERTY = f"{OWL}DatatypeProperty>"
ANNOTATION_PROPERTY = f"{OWL}AnnotationProperty>"

OF_INDIVIDUALS = frozenset(
    [f"{RDF}value>", SAME_AS]
    + [f"{RDFS}{name}>" for name in ("label", "comment", "seeAlso", "isDefinedBy", "member")]
    + [
        f"{OWL}{name}>"
        for name in ("differentFrom", "versionInfo", "deprecated", "Thing", "Nothing", "NamedIndividual")
    ]
)
"""The reserved properties and classes that an individual may have."""


def is_structure(term: str) -> bool:
    """Whether a property or a class belongs to the way in which RDF writes axioms."""
    return term.startswith(RESERVED) and term not in OF_INDIVIDUALS
