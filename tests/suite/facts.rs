//! The facts about individuals and the property hierarchies are just what `entails` finds.

use abox_datatypes::Value;
use abox_kb::{Axiom, DataProperty, Id, Individual, Literal, Property, Role, Settings};
use abox_precompletion::{Error, Reasoner};
use abox_tests::{Case, Feature, Loaded};

use crate::agreement::for_all;
use crate::logics;
use crate::support::{patiently, reasoner};

/// Every value that a random knowledge base can force.
fn literals() -> impl Iterator<Item = Literal> {
    let integers = ["0", "1", "2", "3"].map(|number| (number, "integer"));
    integers.into_iter().chain([("a", "string"), ("true", "boolean"), ("false", "boolean")]).map(|(lexical, name)| {
        Literal {
            lexical: lexical.into(),
            datatype: format!("http://www.w3.org/2001/XMLSchema#{name}").into(),
            language: None,
        }
    })
}

/// Each assertion and inclusion, with whether it is listed.
fn listed(reasoner: &Reasoner) -> Result<Vec<(Axiom, bool)>, Error> {
    let (names, mut claims) = (&reasoner.ontology().names, Vec::new());
    let individuals: Vec<Individual> = names.individuals.ids().collect();
    let (properties, data_properties) = (|| names.properties.ids().skip(2), || names.data_properties.ids().skip(2));
    for role in (4..2 * names.properties.len()).map(Role::from_index) {
        for (&a, related) in individuals.iter().zip(reasoner.related_of_each(&individuals, role)?) {
            assert!(related.is_sorted_by(|first, second| first < second));
            claims.extend(
                individuals.iter().map(|&b| (Axiom::ObjectPropertyAssertion(role, a, b), related.contains(&b))),
            );
        }
    }
    for (&a, same) in individuals.iter().zip(reasoner.same_as_of_each(&individuals)?) {
        claims.extend(individuals.iter().map(|&b| (Axiom::SameIndividual(vec![a, b]), same.contains(&b) != (a == b))));
    }
    for property in data_properties() {
        for (&a, values) in individuals.iter().zip(reasoner.values_of_each(&individuals, property)?) {
            let count = |of: &Literal| {
                values.iter().filter(|it| Value::parse(it.borrowed()) == Value::parse(of.borrowed())).count()
            };
            for literal in literals().chain(values.iter().cloned()) {
                claims.push((Axiom::DataPropertyAssertion(property, a, literal.clone()), count(&literal) == 1));
            }
        }
    }
    let taxonomy = reasoner.classify_properties()?;
    for sub in properties() {
        for sup in properties().chain([Property::BOTTOM]).filter(|&sup| sup != sub) {
            let below = !taxonomy.object.is_satisfiable(sub) || taxonomy.object.superproperties(sub).contains(&sup);
            claims.push((Axiom::SubObjectPropertyOf(vec![sub.role()], sup.role()), below));
        }
    }
    for sub in data_properties() {
        for sup in data_properties().chain([DataProperty::BOTTOM]).filter(|&sup| sup != sub) {
            let below = !taxonomy.data.is_satisfiable(sub) || taxonomy.data.superproperties(sub).contains(&sup);
            claims.push((Axiom::SubDataPropertyOf(sub, sup), below));
        }
    }
    Ok(claims)
}

fn agrees(case: &Loaded) -> Result<(), String> {
    let settings = Settings::default();
    let fault = patiently(&settings.cancel, || {
        let reasoner = reasoner(&case.ontology, &settings)?;
        for (axiom, is_listed) in if reasoner.is_consistent() { listed(&reasoner)? } else { Vec::new() } {
            if reasoner.entails(&axiom)? != is_listed {
                return Ok(Some(format!("listed is {is_listed} for {}", case.ontology.names.functional(&axiom))));
            }
        }
        Ok(None)
    });
    fault.map_err(|error: Error| error.to_string())?.map_or(Ok(()), Err)
}

#[test]
fn random_facts_are_the_entailed_ones() {
    let logics: [&[Feature]; 6] =
        [logics::SHIF, logics::SHOIQ, logics::SRIQ, logics::SROIQ, logics::SHQD, logics::SROIQD];
    logics.into_iter().for_each(|logic| for_all(logic, 4000..4100, agrees));
}

fn load(axioms: &str, questions: &str) -> Loaded {
    Case { axioms: vec![axioms.into()], questions: vec![questions.into()] }.load()
}

fn entails(axioms: &str, questions: &str) -> Result<bool, Error> {
    let case = load(axioms, questions);
    let reasoner = reasoner(&case.ontology, &Settings::default())?;
    reasoner.require_consistent()?;
    reasoner.entails_all(&case.questions)
}

#[test]
fn paths_lead_through_anonymous_elements() {
    let chain = "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)";
    for (axioms, fact) in [
        ("ClassAssertion(ObjectSomeValuesFrom(:r owl:Thing) :a) InverseObjectProperties(:r :s)", ":a :a"),
        ("ClassAssertion(ObjectSomeValuesFrom(:r ObjectHasValue(:s :b)) :a)", ":a :b"),
        (
            "ClassAssertion(ObjectSomeValuesFrom(ObjectInverseOf(:s) ObjectHasValue(ObjectInverseOf(:r) :a)) :b)",
            ":a :b",
        ),
    ] {
        let axioms = format!("{chain} {axioms}");
        assert_eq!(entails(&axioms, &format!("ObjectPropertyAssertion(:t {fact})")), Ok(true));
        assert_eq!(agrees(&load(&axioms, "")), Ok(()));
    }
}

#[test]
fn a_restriction_can_force_many_values() {
    let range = r#"DatatypeRestriction(xsd:integer xsd:minInclusive "1"^^xsd:int xsd:maxInclusive "100"^^xsd:int)"#;
    for (bound, forced) in [(99, 0), (100, 100)] {
        let case = load(&format!("ClassAssertion(DataMinCardinality({bound} :d {range}) :a)"), "");
        let facts = reasoner(&case.ontology, &Settings::default()).unwrap().facts(Individual::from_index(0)).unwrap();
        assert_eq!(facts.values.len(), forced);
    }
}

/// Each knowledge base entails the conclusion with the further axiom, and not without it.
fn turns_on(cases: &[[&str; 3]]) {
    for [axioms, further, conclusion] in cases {
        assert_eq!(entails(axioms, conclusion), Ok(false), "{axioms} {conclusion}");
        assert_eq!(entails(&format!("{axioms} {further}"), conclusion), Ok(true), "{further} {conclusion}");
    }
}

#[test]
fn decides_axioms_about_data() {
    turns_on(&[
        [
            "DataPropertyDomain(:d DataMinCardinality(2 :e xsd:boolean))",
            "DataPropertyRange(:d xsd:boolean)",
            "SubDataPropertyOf(:d :e)",
        ],
        [
            "SubDataPropertyOf(:d :e) DataPropertyDomain(:e DataSomeValuesFrom(:d rdfs:Literal))",
            "FunctionalDataProperty(:e)",
            "EquivalentDataProperties(:d :e)",
        ],
        [
            r#"DataPropertyDomain(:d ObjectOneOf(:a)) DataPropertyAssertion(:e :a "x") DataPropertyAssertion(:d :a "x")"#,
            "FunctionalDataProperty(:d)",
            "SubDataPropertyOf(:d :e)",
        ],
        [
            "DataPropertyRange(:d owl:real) DataPropertyRange(:e DataComplementOf(owl:rational))",
            "DataPropertyRange(:d xsd:int)",
            "DisjointDataProperties(:d :e)",
        ],
        [
            "",
            "DatatypeDefinition(:T DataIntersectionOf(xsd:nonNegativeInteger xsd:nonPositiveInteger))",
            r#"DatatypeDefinition(:T DataOneOf("0.0"^^xsd:decimal))"#,
        ],
    ]);
}

#[test]
fn decides_keys() {
    turns_on(&[
        ["", "InverseFunctionalObjectProperty(:r)", "HasKey(:A (:r) (:d))"],
        ["HasKey(:B () (:e)) SubClassOf(:A :B)", "SubDataPropertyOf(:d :e)", "HasKey(:A () (:d))"],
        [
            "HasKey(:B () (:d)) SubClassOf(:A DataAllValuesFrom(:d xsd:int))",
            "DataPropertyDomain(:d :B)",
            "HasKey(:A () (:d))",
        ],
        [
            r#"SubClassOf(:A ObjectOneOf(:a :b)) FunctionalDataProperty(:d) DataPropertyAssertion(:d :a "x")"#,
            r#"DataPropertyAssertion(:d :b "y")"#,
            "HasKey(:A () (:d))",
        ],
        ["DisjointDataProperties(:d :e)", "HasKey(:A () (:e))", "HasKey(:A () (:d :e))"],
    ]);
    let (case, mut settings) = (load("SubClassOf(:A ObjectOneOf(:a :b))", "HasKey(:A (:r) ())"), Settings::default());
    settings.unique_names = true;
    assert_eq!(reasoner(&case.ontology, &settings).unwrap().entails_all(&case.questions), Ok(false));
}

#[test]
fn anonymous_individuals_are_shared_variables() {
    let apart = "ClassAssertion(ObjectSomeValuesFrom(:r :A) :a) ClassAssertion(ObjectSomeValuesFrom(:r :B) :a)";
    let functional = "FunctionalObjectProperty(:r)";
    turns_on(&[
        [apart, functional, "ObjectPropertyAssertion(:r :a _:x) ClassAssertion(:A _:x) ClassAssertion(:B _:x)"],
        [apart, functional, "ObjectPropertyAssertion(:r _:y _:x) ClassAssertion(:A _:x) ClassAssertion(:B _:x)"],
    ]);
    let cycle = "ObjectPropertyAssertion(:r _:x _:y) ObjectPropertyAssertion(:s _:x _:y)";
    assert!(matches!(entails(apart, cycle), Err(Error::Unsupported(_))));
}

#[test]
fn a_defined_datatype_has_no_literals() {
    let axioms = r#"DatatypeDefinition(:T xsd:int) DataPropertyAssertion(:d :a "1"^^:T)"#;
    assert!(matches!(entails(axioms, ""), Err(Error::BadLiteral(_))));
}
