//! Unknown datatypes, and those of XML Schema that OWL 2 lacks.

use crate::Folder;

#[track_caller]
fn checks(cases: &[&str], status: i32, verdict: &str) {
    for axioms in cases {
        println!("{axioms}");
        Folder::new().ontology("kb.ofn", axioms).run("check kb.ofn").gives(status, &[verdict]);
    }
}

#[track_caller]
fn entails(axioms: &str, conclusions: &[(&str, bool)]) {
    for &(conclusion, holds) in conclusions {
        let folder = Folder::new().ontology("kb.ofn", axioms).ontology("goal.ofn", conclusion);
        let run = folder.run("entails kb.ofn --axioms goal.ofn");
        assert_eq!(run.status, i32::from(!holds), "{conclusion}: {run:#?}");
    }
}

#[test]
fn an_unknown_datatype_causes_no_clash_that_a_reading_avoids() {
    let cases = [
        r#"DataPropertyRange(:p :t) DataPropertyAssertion(:p :a "x")"#,
        r#"DataPropertyRange(:p DataComplementOf(:t)) DataPropertyAssertion(:p :a "x") DataPropertyAssertion(:p :a "x"^^:u)"#,
        r#"DataPropertyRange(:p xsd:int) DataPropertyAssertion(:p :a "x"^^:t)"#,
        r#"FunctionalDataProperty(:p) DataPropertyAssertion(:p :a "1"^^:t) DataPropertyAssertion(:p :a "01"^^:t)
           DataPropertyAssertion(:p :a "1"^^xsd:int)"#,
        r#"DataPropertyAssertion(:p :a "1"^^:t) NegativeDataPropertyAssertion(:p :a "01"^^:t)"#,
        "ClassAssertion(DataMinCardinality(1000 :p DataIntersectionOf(:t :u xsd:int)) :a)",
        r#"HasKey(owl:Thing () (:p)) DifferentIndividuals(:a :b)
           DataPropertyAssertion(:p :a "1"^^:t) DataPropertyAssertion(:p :b "01"^^:t)"#,
    ];
    checks(&cases, 0, "consistent");
}

#[test]
fn a_clash_in_every_reading_is_found() {
    let cases = [
        "ClassAssertion(DataSomeValuesFrom(:p DataIntersectionOf(:t DataComplementOf(:t))) :a)",
        r#"DataPropertyRange(:p DataComplementOf(:t)) DataPropertyAssertion(:p :a "x"^^:t)"#,
        r#"DataPropertyAssertion(:p :a "1"^^:t) NegativeDataPropertyAssertion(:p :a "1"^^:t)"#,
        r#"DataPropertyRange(:p :t) DataPropertyRange(:q DataComplementOf(:t))
           DataPropertyAssertion(:p :a "x") DataPropertyAssertion(:q :a "x")"#,
        r#"DataPropertyRange(:p xsd:int) DataPropertyRange(:q xsd:string)
           DataPropertyAssertion(:p :a "x"^^:t) DataPropertyAssertion(:q :a "x"^^:t)"#,
        r#"DisjointDataProperties(:p :q) DataPropertyAssertion(:p :a "x"^^:t) DataPropertyAssertion(:q :a "x"^^:t)"#,
        "ClassAssertion(DataMinCardinality(2 :p :t) :a) ClassAssertion(DataSomeValuesFrom(:p DataComplementOf(:t)) :a)
         DataPropertyRange(:p xsd:boolean)",
        r#"ClassAssertion(DataMinCardinality(3 :p DataOneOf("x"^^:t "y"^^:t)) :a)"#,
        r#"HasKey(owl:Thing () (:p)) DifferentIndividuals(:a :b)
           DataPropertyAssertion(:p :a "1"^^:t) ClassAssertion(DataHasValue(:p "1"^^:t) :b)"#,
    ];
    checks(&cases, 1, "inconsistent");
}

#[test]
fn only_what_holds_in_every_reading_is_entailed() {
    let axioms = r#"DataPropertyAssertion(:p :a "1"^^:t) DataPropertyAssertion(:p :a "01"^^:t) DataPropertyAssertion(:q :a "y")
        DataPropertyRange(:r :t) DataPropertyRange(:s xsd:string) DataPropertyRange(:f :u) FunctionalDataProperty(:f)
        DataPropertyAssertion(:f :a "2"^^:t) DataPropertyAssertion(:f :a "x")"#;
    entails(
        axioms,
        &[
            ("ClassAssertion(DataSomeValuesFrom(:p :t) :a)", true),
            ("ClassAssertion(DataSomeValuesFrom(:f DataIntersectionOf(:t :u xsd:string)) :a)", true),
            ("ClassAssertion(DataMinCardinality(2 :p) :a)", false),
            ("ClassAssertion(DataSomeValuesFrom(:p DataComplementOf(xsd:int)) :a)", false),
            ("ClassAssertion(DataSomeValuesFrom(:q DataComplementOf(:t)) :a)", false),
            ("ClassAssertion(DataSomeValuesFrom(:q :t) :a)", false),
            ("SubClassOf(DataSomeValuesFrom(:r rdfs:Literal) DataSomeValuesFrom(:r :t))", true),
            (r#"SubClassOf(DataHasValue(:p "1"^^:t) DataSomeValuesFrom(:p :t))"#, true),
            ("DisjointDataProperties(:r :s)", false),
            ("DataPropertyRange(:s DataComplementOf(:t))", false),
        ],
    );
}

#[test]
fn instances_are_not_read_off_unknown_literals() {
    let axioms = r#"EquivalentClasses(:Two DataMinCardinality(2 :p)) EquivalentClasses(:Typed DataSomeValuesFrom(:p :t))
        EquivalentClasses(:Other DataSomeValuesFrom(:p DataComplementOf(:t))) SubClassOf(:Fixed DataHasValue(:q "k"^^:t))
        DataPropertyAssertion(:p :a "1"^^:t) DataPropertyAssertion(:p :a "01"^^:t)
        DataPropertyAssertion(:p :b "1") DataPropertyAssertion(:p :b "01") ClassAssertion(:Fixed :c)"#;
    let folder = Folder::new().ontology("kb.ofn", axioms);
    folder.run("realize kb.ofn").gives(0, &["a Typed", "b Two", "c Fixed"]).says("<http://x/t> is unknown");
    folder.run("instances kb.ofn --class p~min~2").gives(0, &["b"]);
    assert!(folder.run("realize kb.ofn --properties").out.contains(r#""k"^^<http://x/t>"#));
}

#[test]
fn a_datatype_whose_definition_is_ignored_is_unknown() {
    let axioms = r#"DatatypeDefinition(:t DatatypeRestriction(xsd:decimal xsd:fractionDigits "2"^^xsd:int))
        EquivalentClasses(:Odd DataSomeValuesFrom(:p DataComplementOf(:t))) DataPropertyRange(:q :t)
        DataPropertyAssertion(:p :a "1.5"^^xsd:decimal) DataPropertyAssertion(:q :b "2.5"^^xsd:decimal)"#;
    Folder::new().ontology("kb.ofn", axioms).run("realize kb.ofn --ignore-unsupported").gives(0, &[]);
}

#[test]
fn the_other_datatypes_of_xml_schema_have_their_meaning() {
    let axioms = r#"DataPropertyAssertion(:n :a "5"^^xsd:int) DataPropertyAssertion(:id :a "k"^^xsd:ID)
        DataPropertyAssertion(:list :a " k  l "^^xsd:IDREFS) DataPropertyAssertion(:any :a "5"^^xsd:anySimpleType)
        DataPropertyAssertion(:name :a "u:k"^^xsd:QName) DataPropertyAssertion(:name :a "v:k"^^xsd:QName)"#;
    entails(
        axioms,
        &[
            (
                "ClassAssertion(DataSomeValuesFrom(:n DataIntersectionOf(xsd:anyAtomicType xsd:anySimpleType xsd:anyType)) :a)",
                true,
            ),
            (r#"DataPropertyAssertion(:id :a "k")"#, true),
            ("ClassAssertion(DataSomeValuesFrom(:id DataIntersectionOf(xsd:IDREF xsd:ENTITY xsd:NMTOKENS)) :a)", true),
            (r#"DataPropertyAssertion(:list :a "k l"^^xsd:NMTOKENS)"#, true),
            ("ClassAssertion(DataSomeValuesFrom(:list xsd:anySimpleType) :a)", true),
            ("ClassAssertion(DataSomeValuesFrom(:list xsd:string) :a)", false),
            ("ClassAssertion(DataSomeValuesFrom(:any xsd:anySimpleType) :a)", true),
            ("ClassAssertion(DataSomeValuesFrom(:any DataComplementOf(xsd:int)) :a)", false),
            ("ClassAssertion(DataSomeValuesFrom(:name DataComplementOf(xsd:int)) :a)", true),
            ("ClassAssertion(DataMinCardinality(2 :name) :a)", false),
        ],
    );
    checks(&[r#"DataPropertyRange(:p xsd:ID) DataPropertyAssertion(:p :a "two words")"#], 1, "inconsistent");
}

#[test]
fn strings_count_wherever_something_tells_them_apart() {
    let names = r#"DataPropertyAssertion(:name :a "x") DataPropertyAssertion(:name :a "y") DataPropertyAssertion(:name :b "x")"#;
    let run = |axioms: &str, line: &str| Folder::new().ontology("k.ofn", &format!("{names} {axioms}")).run(line);
    assert_eq!(run("DataPropertyDomain(:name :A)", "instances k.ofn --class A").out.lines().count(), 2);
    assert_eq!(run("", "instances k.ofn --class name~min~2").out, "http://x/a\n");
    for axioms in [
        "FunctionalDataProperty(:name)",
        "SubDataPropertyOf(:name :id) FunctionalDataProperty(:id)",
        "HasKey(owl:Thing () (:name)) DifferentIndividuals(:a :b)",
        "DataPropertyDomain(:name DataMaxCardinality(1 :name))",
        r#"NegativeDataPropertyAssertion(:name :b "x")"#,
        "DataPropertyRange(:name xsd:integer)",
    ] {
        assert_eq!(run(axioms, "check k.ofn").status, 1, "{axioms}");
    }
}
