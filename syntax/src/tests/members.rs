//! A member that is listed twice counts once, in every syntax.

use crate::Loader;

/// The axioms of a document, in short.
fn read(text: &str) -> String {
    let ontology = Loader::new().text("test", text).finish().unwrap();
    let mut axioms: Vec<_> = ontology.statements().map(|s| ontology.names.functional(&s.axiom).to_string()).collect();
    axioms.sort();
    axioms.join(" ").replace("<e:", "").replace(['<', '>'], "")
}

fn functional(axioms: &str) -> String {
    read(&format!("Prefix(:=<e:>) Ontology({axioms})"))
}

fn turtle(triples: &str) -> String {
    read(&format!("@prefix : <e:> . @prefix owl: <http://www.w3.org/2002/07/owl#> . {triples}"))
}

#[test]
fn every_syntax_drops_repeats() {
    let expected = "DifferentIndividuals(a b) DisjointClasses(A B) DisjointDataProperties(p q) \
        DisjointObjectProperties(r s) DisjointUnion(C A B)";
    let axioms = "DifferentIndividuals(:a :b :a) DisjointClasses(:A :B :A) DisjointDataProperties(:p :q :q)
        DisjointObjectProperties(:r :r :s) DisjointUnion(:C :A :B :B)";
    assert_eq!(functional(axioms), expected);
    let triples = "[] a owl:AllDifferent ; owl:members (:a :b :a) . [] a owl:AllDisjointClasses ; owl:members (:A :B :A) .
        [] a owl:AllDisjointProperties ; owl:members (:p :q :q) . [] a owl:AllDisjointProperties ; owl:members (:r :r :s) .
        :p a owl:DatatypeProperty . :q a owl:DatatypeProperty . :C owl:disjointUnionOf (:A :B :B) .";
    assert_eq!(turtle(triples), expected);
    let frames = "Prefix: : <e:> DifferentIndividuals: a, b, a DisjointClasses: A, B, A DisjointProperties: p, q, q
        DisjointProperties: r, r, s DataProperty: p ObjectProperty: r Class: C DisjointUnionOf: A, B, B";
    assert_eq!(read(frames), expected);
    let xml = r#"<Ontology xmlns="http://www.w3.org/2002/07/owl#"><DisjointClasses>
        <Class IRI="e:A"/><Class IRI="e:B"/><Class IRI="e:A"/></DisjointClasses></Ontology>"#;
    assert_eq!(read(xml), "DisjointClasses(A B)");
    assert_eq!(read("(disjoint A B A) (all-different C D C)"), "DifferentIndividuals(C D) DisjointClasses(A B)");
}

#[test]
fn the_order_of_operands_makes_no_other_member() {
    let some = |operands| format!("ObjectSomeValuesFrom(:r ObjectUnionOf({operands}))");
    let data = |values| format!("DataSomeValuesFrom(:p DataOneOf({values}))");
    let kept = [some(":A ObjectOneOf(:a :b)"), some(":A :B"), data(r#""x" "y""#), data(r#""x""#)].join(" ");
    let repeats = [some("ObjectOneOf(:b :a) :A :A"), data(r#""y" "x""#)].join(" ");
    let once = functional(&format!("DisjointClasses({kept} {repeats})"));
    assert_eq!(once, functional(&format!("DisjointClasses({kept})")));
    assert_eq!(once.matches("SomeValuesFrom").count(), 4);
}

#[test]
fn a_statement_about_one_thing_twice_means_what_it_says() {
    let triples = ":A owl:disjointWith :A . :a owl:differentFrom :a . :r owl:propertyDisjointWith :r .";
    assert_eq!(turtle(triples), "DifferentIndividuals(a a) DisjointClasses(A A) DisjointObjectProperties(r r)");
    let lists = "DisjointClasses(:A :A :A) DifferentIndividuals(:a :a)";
    assert_eq!(functional(lists), "DifferentIndividuals(a) DisjointClasses(A A)");
}
