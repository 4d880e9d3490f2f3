use abox_vocabulary::{
    Class, ClassExpression as C, DataProperty, DataRange, Id, Individual, Literal, Ontology, Property,
};
use fastrand::Rng;

use super::{ManchesterWriter, TokenKind};
use crate::standard::{RDF, RDFS_LITERAL, XSD};
use crate::{Loader, Resolver};

fn load(axioms: &str) -> Ontology {
    Loader::new().text("test", &format!("Prefix(:=<e:/>) Prefix(o:=<o:/>) Ontology({axioms})")).finish().unwrap()
}

#[test]
fn every_axiom_has_a_line() {
    for (axiom, expected) in [
        ("SubClassOf(:A ObjectUnionOf(:B ObjectHasSelf(:r)))", "A SubClassOf B or (r Self)"),
        ("EquivalentClasses(:A :B)", "A EquivalentTo B"),
        ("DisjointClasses(:A :B :C)", "DisjointClasses: A, B, C"),
        ("DisjointUnion(:A :B :C)", "A DisjointUnionOf B, C"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r ObjectInverseOf(:s)) :t)", "r o inverse s SubPropertyOf t"),
        ("EquivalentObjectProperties(:r :s :t)", "EquivalentProperties: r, s, t"),
        ("DisjointObjectProperties(:r :s)", "r DisjointWith s"),
        ("InverseObjectProperties(:r :s)", "r InverseOf s"),
        ("ObjectPropertyDomain(:r :A)", "r Domain A"),
        ("ObjectPropertyRange(:r :A)", "r Range A"),
        ("FunctionalObjectProperty(:r)", "Functional: r"),
        ("InverseFunctionalObjectProperty(:r)", "InverseFunctional: r"),
        ("ReflexiveObjectProperty(:r)", "Reflexive: r"),
        ("IrreflexiveObjectProperty(:r)", "Irreflexive: r"),
        ("SymmetricObjectProperty(:r)", "Symmetric: r"),
        ("AsymmetricObjectProperty(:r)", "Asymmetric: r"),
        ("TransitiveObjectProperty(:r)", "Transitive: r"),
        ("SubDataPropertyOf(:p :q)", "p SubPropertyOf q"),
        ("EquivalentDataProperties(:p :q)", "p EquivalentTo q"),
        ("DisjointDataProperties(:p :q :u)", "DisjointProperties: p, q, u"),
        ("DataPropertyDomain(:p :A)", "p Domain A"),
        (
            r#"DataPropertyRange(:p DatatypeRestriction(xsd:int xsd:minExclusive "1"^^xsd:integer))"#,
            "p Range xsd:int[> 1]",
        ),
        ("FunctionalDataProperty(:p)", "Functional: p"),
        ("DatatypeDefinition(:d DataComplementOf(xsd:int))", "d EquivalentTo not xsd:int"),
        ("HasKey(:A (:r) (:p :q))", "A HasKey r, p, q"),
        ("SameIndividual(:a :b)", "a SameAs b"),
        ("DifferentIndividuals(:a :b :c)", "DifferentIndividuals: a, b, c"),
        ("ClassAssertion(ObjectMaxCardinality(1 :r) :a)", "a Type r max 1"),
        ("ObjectPropertyAssertion(:r :a :b)", "a r b"),
        ("NegativeObjectPropertyAssertion(:r :a :b)", "not (a r b)"),
        (r#"DataPropertyAssertion(:p :a "x"@en)"#, r#"a p "x"@en"#),
        (r#"NegativeDataPropertyAssertion(:p :a "5"^^xsd:byte)"#, r#"not (a p "5"^^xsd:byte)"#),
    ] {
        let ontology = load(axiom);
        let phrase = ManchesterWriter::new(&ontology).axiom(&ontology.statements().next().unwrap().axiom);
        assert_eq!(phrase.to_string(), expected);
        assert_eq!(phrase.tokens().map(|token| token.1).collect::<String>(), expected);
    }
}

const NAMES: &str = r#"
    DisjointClasses(:A :Or :Not :Value :some :Twin o:Twin :C1 :C2 :C3 :BigCat <e:/a(b)>) ObjectPropertyAssertion(:r :a :b)
    ObjectPropertyAssertion(:inverse :a :not) DataPropertyAssertion(:p :a "1")
    AnnotationAssertion(rdfs:label :C1 "chat"@fr) AnnotationAssertion(rdfs:label :C1 "it's a \\ cat"@en-GB)
    AnnotationAssertion(rdfs:label :C2 "shared") AnnotationAssertion(rdfs:label :C3 "shared")
    AnnotationAssertion(rdfs:label :BigCat "big cat") AnnotationAssertion(rdfs:label :r "eats")"#;

#[test]
fn a_label_stands_in_where_it_is_unique_and_says_more() {
    let ontology = load(NAMES);
    let writer = ManchesterWriter::new(&ontology);
    assert_eq!(["e:/C1", "e:/C2", "e:/BigCat"].map(|iri| writer.name(iri)), [r"'it\'s a \\ cat'", "C2", "BigCat"]);
    let phrase = writer.class_expression(&Resolver::new(&ontology).class_expression("r min 2").unwrap());
    let tokens: Vec<_> = phrase.tokens().filter(|token| token.0 != TokenKind::Other).collect();
    assert_eq!(tokens, [(TokenKind::Name, "'eats'"), (TokenKind::Keyword, "min"), (TokenKind::Literal, "2")]);
}

fn literal(rng: &mut Rng) -> Literal {
    let lexical =
        rng.choice(["1", "-1.5", "1e3", "2f", "INF", "NaNf", "true", "", "a \"b\"\n\\", "1e"]).unwrap().into();
    match rng.choice(["integer", "decimal", "double", "float", "boolean", "string", "@"]).unwrap() {
        "@" => Literal { lexical, datatype: format!("{RDF}langString").into(), language: Some("en".into()) },
        local => Literal { lexical, datatype: format!("{XSD}{local}").into(), language: None },
    }
}

fn range(rng: &mut Rng, depth: usize) -> DataRange {
    let facet = |rng: &mut Rng| {
        let local = rng.choice(["minInclusive", "maxInclusive", "minExclusive", "maxExclusive", "pattern"]).unwrap();
        (format!("{XSD}{local}").into(), literal(rng))
    };
    match rng.u8(..if depth == 0 { 4 } else { 7 }) {
        0 => DataRange::Datatype(RDFS_LITERAL.into()),
        1 => DataRange::Datatype(format!("{XSD}int").into()),
        2 => {
            let datatype = rng.choice(["int", "double", "float", "gYear"]).unwrap();
            DataRange::Restriction(format!("{XSD}{datatype}").into(), vec![facet(rng), facet(rng)])
        }
        3 => DataRange::OneOf(vec![literal(rng), literal(rng)]),
        4 => DataRange::Not(range(rng, depth - 1).into()),
        5 => DataRange::And(vec![range(rng, depth - 1), range(rng, depth - 1)]),
        _ => DataRange::Or(vec![range(rng, depth - 1), range(rng, depth - 1)]),
    }
}

fn expression(rng: &mut Rng, classes: usize, depth: usize) -> C {
    let role = Property::from_index(rng.usize(..4)).role();
    let role = if rng.bool() { role } else { role.inverse() };
    let (a, p, n) = (Individual::from_index(rng.usize(..3)), DataProperty::from_index(2), rng.u32(..3));
    let kind = if depth == 0 { 0 } else { rng.u8(..18) };
    let mut inner = || expression(rng, classes, depth - 1);
    match kind {
        0 => C::Class(Class::from_index(rng.usize(..classes))),
        1 => C::Not(inner().into()),
        2 => C::And(vec![inner(), inner()]),
        3 => C::Or(vec![inner(), inner(), inner()]),
        4 => C::OneOf(vec![a, a]),
        5 => C::Some(role, inner().into()),
        6 => C::All(role, inner().into()),
        7 => C::HasValue(role, a),
        8 => C::HasSelf(role),
        9 => C::Min(n, role, inner().into()),
        10 => C::Max(n, role, inner().into()),
        11 => C::Exactly(n, role, inner().into()),
        12 => C::DataSome(p, range(rng, 2).into()),
        13 => C::DataAll(p, range(rng, 2).into()),
        14 => C::DataHasValue(p, literal(rng).into()),
        15 => C::DataMin(n, p, range(rng, 2).into()),
        16 => C::DataMax(n, p, range(rng, 2).into()),
        _ => C::DataExactly(n, p, range(rng, 2).into()),
    }
}

#[test]
fn class_expressions_read_back_as_they_were() {
    let ontology = load(NAMES);
    let (writer, resolver, mut rng) = (ManchesterWriter::new(&ontology), Resolver::new(&ontology), Rng::with_seed(1));
    for round in 0..3000 {
        let expression = expression(&mut rng, ontology.names.classes.len(), 1 + round % 3);
        let text = writer.class_expression(&expression).to_string();
        assert_eq!(resolver.class_expression(&text).map_err(|error| error.to_string()), Ok(expression), "{text}");
    }
}

#[test]
fn a_deep_expression_needs_no_deep_stack() {
    let ontology = load("");
    let deep = (0..100_000).fold(C::And(Vec::new()), |inner, _| C::Not(inner.into()));
    let text = ManchesterWriter::new(&ontology).class_expression(&deep).to_string();
    assert_eq!(text, format!("{}Thing{}", "not (".repeat(100_000), ")".repeat(100_000)));
    // Its destructor does recurse.
    std::mem::forget(deep);
}
