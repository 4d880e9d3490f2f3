use abox_vocabulary::Axiom;

use crate::Loader;

fn axioms(documents: &[&str]) -> Vec<String> {
    let ontology = documents.iter().fold(Loader::new(), |loader, text| loader.text("test", text)).finish().unwrap();
    let written = ontology.statements().map(|statement| ontology.names.functional(&statement.axiom).to_string());
    written.map(|text| text.replace("http://www.w3.org/2002/07/owl#", "").replace(['<', '>'], "")).collect()
}

#[test]
fn concepts_and_assertions() {
    let text = "; note\n(in-knowledge-base k a) #| a #| b |# |# (define-primitive-concept P)
        (define-concept A (and (some r) (all (inv r) *BOTTOM*) (or (not P) (at-most 1 r P) (exactly 2 r))))
        (concept-instances P) (instance x P) (related x y r)";
    let definition = "EquivalentClasses(A ObjectIntersectionOf(ObjectSomeValuesFrom(r Thing) \
        ObjectAllValuesFrom(ObjectInverseOf(r) Nothing) \
        ObjectUnionOf(ObjectComplementOf(P) ObjectMaxCardinality(1 r P) ObjectExactCardinality(2 r Thing))))";
    assert_eq!(axioms(&[text]), [definition, "ClassAssertion(P x)", "ObjectPropertyAssertion(r x y)"]);
}

#[test]
fn roles_and_attributes() {
    let text = "(define-primitive-attribute f :parents (r (inv s)) :transitive nil :range C)
        (define-primitive-role r s) (signature :atomic-concepts (C) :roles (r (s :transitive t :inverse u)) :features (g))";
    let expected = [
        "SubObjectPropertyOf(f r)",
        "SubObjectPropertyOf(f ObjectInverseOf(s))",
        "ObjectPropertyRange(f C)",
        "FunctionalObjectProperty(f)",
        "SubObjectPropertyOf(r s)",
        "TransitiveObjectProperty(s)",
        "InverseObjectProperties(s u)",
        "FunctionalObjectProperty(g)",
    ];
    assert_eq!(axioms(&[text]), expected);
}

#[test]
fn case_counts_only_between_bars() {
    let written = axioms(&["(implies Cat |dog|)", "(DISJOINT CAT |CAT| |Cat| dog |dog|)"]);
    assert_eq!(written, ["SubClassOf(Cat dog)", "DisjointClasses(Cat |Cat| DOG dog)"]);
}

#[test]
fn groups_are_disjoint_across_files() {
    let written =
        axioms(&["(define-disjoint-primitive-concept A (g h) C)", "(define-disjoint-primitive-concept B (G) C)"]);
    assert_eq!(written, ["SubClassOf(A C)", "SubClassOf(B C)", "DisjointClasses(A B)"]);
}

#[test]
fn a_concrete_domain_is_foreign() {
    let ontology = Loader::new().text("test", "(implies Adult\n (min age 18))").finish().unwrap();
    assert!(
        matches!(&ontology.axioms[0].axiom, Axiom::Foreign { text, .. } if &**text == "(implies Adult (min age 18))")
    );
}

#[test]
fn an_unknown_form_is_an_error_with_its_place() {
    let error = Loader::new().text("test", "(implies a b)\n  (imply a b)").finish().unwrap_err();
    assert_eq!((error.line(), error.column(), error.text()), (Some(2), Some(3), Some("(imply a b)")));
}
