//! Many ABoxes against one compiled schema.

use abox_kb::{Cancel, Settings};
use abox_precompletion::{Batch, Error};
use abox_syntax::Loader;
use abox_tbox_engine::EngineChoice;
use abox_tests::{Case, random_case};

use crate::logics::{SHIF, SROIQD};
use crate::support::reasoner;

fn case(axioms: &[String]) -> Case {
    Case { axioms: axioms.to_vec(), questions: Vec::new() }
}

fn batch(schema: &[String]) -> Batch {
    Batch::new(case(schema).load().ontology, Settings::default(), |tbox, settings| {
        EngineChoice::default().build(tbox, settings)
    })
    .unwrap()
}

fn check(batch: &Batch, axioms: &[String], cancel: &Cancel) -> Result<bool, Error> {
    batch.check(cancel, |ontology| {
        Loader::new().text("abox", &case(axioms).to_string()).finish_into(ontology).unwrap();
        Ok(())
    })
}

#[test]
fn each_abox_gets_the_answer_that_it_gets_alone() {
    let is_assertion = |axiom: &String| axiom.contains("Assertion(") || axiom.contains("Individual");
    let mut consistent = [0, 0];
    for (seed, logic) in (0..15).flat_map(|seed| [(seed, SHIF), (seed, SROIQD)]) {
        let mut schema = random_case(logic, seed).axioms;
        schema.retain(|axiom| !is_assertion(axiom));
        let shared = batch(&schema);
        for other in 100..110 {
            let mut abox = random_case(logic, other).axioms;
            abox.retain(is_assertion);
            let alone = reasoner(&case(&[schema.clone(), abox.clone()].concat()).load().ontology, &Settings::default());
            let alone = alone.map(|reasoner| reasoner.is_consistent()).ok();
            assert_eq!(check(&shared, &abox, &Cancel::default()).ok(), alone, "seeds {seed} and {other}");
            alone.into_iter().for_each(|answer| consistent[usize::from(answer)] += 1);
        }
    }
    assert!(consistent.iter().all(|&count| count > 10), "{consistent:?}");
}

#[test]
fn nothing_of_one_abox_reaches_the_next() {
    let shared = batch(&["SubClassOf(:A ObjectSomeValuesFrom(:r ObjectHasValue(:s :o)))".into()]);
    let answer = |text: &str| check(&shared, &[format!("ClassAssertion(:A :a) {text}")], &Cancel::default()).unwrap();
    assert!(!answer("ClassAssertion(ObjectAllValuesFrom(ObjectInverseOf(:s) owl:Nothing) :o)"));
    assert!(answer(""));
    assert!(!answer("SubClassOf(:A owl:Nothing)"));
    assert!(answer("DataPropertyAssertion(:new :a \"1\") ClassAssertion(DataMaxCardinality(1 :new) :a)"));
    assert!(!answer("DataPropertyAssertion(:new :a \"1\") ClassAssertion(DataMaxCardinality(0 :new) :a)"));
    assert!(!answer("ClassAssertion(ObjectAllValuesFrom(owl:topObjectProperty ObjectComplementOf(:A)) :b)"));
    assert!(answer(""));
}

#[test]
fn a_cancelled_check_stops_no_other() {
    let (shared, abox, cancel) = (batch(&[]), ["ClassAssertion(:A :a)".to_owned()], Cancel::default());
    cancel.cancel();
    assert_eq!(check(&shared, &abox, &cancel), Err(Error::Cancelled));
    assert_eq!(check(&shared, &abox, &Cancel::default()), Ok(true));
}
