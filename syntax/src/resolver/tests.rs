use abox_vocabulary::Ontology;

use super::{ResolveErrorKind, Resolver};
use crate::Loader;
use crate::blocks::with_stack;
use crate::standard::XSD;

fn ontology() -> Ontology {
    let text = r#"Prefix(:=<e:/>) Prefix(o:=<o:/>) Ontology(
        DisjointClasses(:A :B :Student :Twin o:Twin <x:/Twin> :some) AnnotationAssertion(rdfs:label :B "big cat"@en)
        ObjectPropertyAssertion(:r :a :b) DataPropertyAssertion(:p :a "1"))"#;
    Loader::new().text("owl", text).text("krss", "(instance Tom Mouse)").finish().unwrap()
}

#[test]
fn expressions_have_the_structure_of_their_precedence() {
    let ontology = ontology();
    for (text, expected) in [
        (
            "A or not B and r some A",
            "ObjectUnionOf(A ObjectIntersectionOf(ObjectComplementOf(B) ObjectSomeValuesFrom(r A)))",
        ),
        (
            ":A that <e:/r> only ('big cat' or Nothing)",
            "ObjectIntersectionOf(A ObjectAllValuesFrom(r ObjectUnionOf(B Nothing)))",
        ),
        (
            "inverse(r) min 2 and r Self",
            "ObjectIntersectionOf(ObjectMinCardinality(2 ObjectInverseOf(r) Thing) ObjectHasSelf(r))",
        ),
        ("(inverse r) value a", "ObjectHasValue(ObjectInverseOf(r) a)"),
        ("(inverse r max 1 {a, tom})", "ObjectMaxCardinality(1 ObjectInverseOf(r) ObjectOneOf(a Tom))"),
        ("r exactly 1 MOUSE", "ObjectExactCardinality(1 r Mouse)"),
        (
            "p some xsd:int[>=1, < 2.5]",
            r#"DataSomeValuesFrom(p DatatypeRestriction(int minInclusive "1"^^integer maxExclusive "2.5"^^decimal))"#,
        ),
        (
            r#"p only (not string or {-1e3f, true, "x"@EN})"#,
            r#"DataAllValuesFrom(p DataUnionOf(DataComplementOf(string) DataOneOf("-1e3"^^float "true"^^boolean "x"@en)))"#,
        ),
        (r#"p value "5"^^xsd:byte"#, r#"DataHasValue(p "5"^^byte)"#),
        ("p max 1 integer and A", "ObjectIntersectionOf(DataMaxCardinality(1 p integer) A)"),
        ("p some double[> 2]", r#"DataSomeValuesFrom(p DatatypeRestriction(double minExclusive "2"^^double))"#),
        ("p some int or string or some", "ObjectUnionOf(DataSomeValuesFrom(p DataUnionOf(int string)) some)"),
    ] {
        let expression = Resolver::new(&ontology).class_expression(text).unwrap();
        let written = ontology.names.functional(&expression).to_string();
        let noise = [XSD, "http://www.w3.org/2002/07/owl#", "e:/", "<", ">"];
        assert_eq!(noise.iter().fold(written, |text, part| text.replace(part, "")), expected);
    }
}

#[test]
fn errors_name_the_cause_and_the_near_matches() {
    let ontology = ontology();
    let resolver = Resolver::new(&ontology);
    for (text, expected) in [
        ("r some student", "unknown class `student`; did you mean Student?"),
        ("'big cats'", "unknown class `big cats`; did you mean 'big cat'?"),
        ("Twin", "the class `Twin` is ambiguous: 3 have that name; did you mean :Twin or o:Twin or <x:/Twin>?"),
        ("r", "unknown class `r` (that is an object property)"),
        ("p value a", "expected a literal; `p` is a data property, at column 9: `a`"),
        ("A B", "expected `and`, `or` or the end of the expression, at column 3: `B`"),
        ("(A and", "expected a class expression, but the text ends"),
    ] {
        assert_eq!(resolver.class_expression(text).unwrap_err().to_string(), expected);
    }
    assert_eq!(resolver.individual("nobody").unwrap_err().kind(), ResolveErrorKind::Unknown);
}

#[test]
fn a_datatype_is_known_wherever_it_stands() {
    let text = r#"Prefix(:=<e:/>) Ontology(Declaration(Datatype(:T)) SubClassOf(:A ObjectComplementOf(
        DataSomeValuesFrom(:p DataUnionOf(DataComplementOf(:U) DataOneOf("1"^^:V))))))"#;
    let ontology = Loader::new().text("test", text).finish().unwrap();
    let resolver = Resolver::new(&ontology);
    assert!(resolver.class_expression("p some (T or U or V)").is_ok());
    assert_eq!(resolver.class_expression("p some W").unwrap_err().kind(), ResolveErrorKind::Unknown);
}

#[test]
fn short_names_resolve_to_what_they_name() {
    let ontology = ontology();
    let (resolver, classes) = (Resolver::new(&ontology), &ontology.names.classes);
    let short: Vec<_> = classes.ids().map(|class| resolver.short_name(classes.name(class))).collect();
    assert_eq!(short, ["Thing", "Nothing", "A", "B", "Student", ":Twin", "o:Twin", "<x:/Twin>", ":some", "Mouse"]);
    for (class, name) in classes.ids().zip(short) {
        assert_eq!(resolver.class_expression(&name).unwrap(), abox_vocabulary::ClassExpression::Class(class));
    }
}

#[test]
fn deep_expressions_work_up_to_the_limit() {
    let ontology = ontology();
    let resolver = Resolver::new(&ontology);
    let nested = |depth| format!("{}A{}", "r some (".repeat(depth), ")".repeat(depth));
    with_stack(|| assert!(resolver.class_expression(&nested(10_000)).is_ok()));
    assert_eq!(resolver.class_expression(&nested(30_000)).unwrap_err().kind(), ResolveErrorKind::Limit);
}
