//! Instance checks over a large ABox: load once, then ask many questions.
//!
//! Run it with `cargo run --release -p abox-examples --example instance_checks`.

use std::error::Error;

use abox_kb::{Axiom, ClassExpression, Ontology, Origin, Settings};
use abox_precompletion::{Reasoner, Verdict};
use abox_syntax::{Loader, Resolver};
use abox_tbox_engine::EngineChoice;

/// A suspect part is cracked or corroded. Nothing says which, but either way whatever contains it must be recalled.
const SCHEMA: &str = "
    Prefix: : <http://example.org/>
    ObjectProperty: contains  Characteristics: Transitive
    Class: Cracked
    Class: Corroded
    Class: Suspect  SubClassOf: Cracked or Corroded
    Class: Recalled  EquivalentTo: (contains some Cracked) or (contains some Corroded)
    Class: Car  DisjointWith: Suspect";

/// Each car contains an engine, which contains a pump. One pump in a thousand is suspect.
fn fleet(cars: usize) -> Result<Ontology, Box<dyn Error>> {
    let mut ontology = Loader::new().text("schema", SCHEMA).finish()?;
    let contains = ontology.names.properties.intern("http://example.org/contains").role();
    let [is_car, is_suspect] = ["http://example.org/Car", "http://example.org/Suspect"]
        .map(|iri| ClassExpression::Class(ontology.names.classes.intern(iri)));
    for number in 0..cars {
        let [car, engine, pump] = ["car", "engine", "pump"]
            .map(|kind| ontology.names.individuals.intern(&format!("http://example.org/{kind}{number}")));
        let mut assert = |axiom| ontology.add(axiom, Origin::default());
        assert(Axiom::ClassAssertion(is_car.clone(), car));
        assert(Axiom::ObjectPropertyAssertion(contains, car, engine));
        assert(Axiom::ObjectPropertyAssertion(contains, engine, pump));
        if number % 1000 == 0 {
            assert(Axiom::ClassAssertion(is_suspect.clone(), pump));
        }
    }
    Ok(ontology)
}

/// How many cars are recalled, and whether the first two are.
fn recalls(cars: usize) -> Result<(usize, [Verdict; 2]), Box<dyn Error>> {
    let reasoner = Reasoner::new(fleet(cars)?, Settings::default(), EngineChoice::Auto.factory())?;
    let resolver = Resolver::new(reasoner.ontology());
    let class = resolver.class_expression("Car and Recalled")?;
    let verdicts =
        [reasoner.ask(resolver.individual("car0")?, &class)?, reasoner.ask(resolver.individual("car1")?, &class)?];
    Ok((reasoner.instances(&class)?.len(), verdicts))
}

fn main() -> Result<(), Box<dyn Error>> {
    let cars = 300_000;
    let (recalled, [first, second]) = recalls(cars)?;
    println!("{recalled} of {cars} cars are recalled. car0: {first:?}. car1: {second:?}.");
    Ok(())
}

#[test]
fn finds_the_cars_with_a_suspect_pump() {
    assert_eq!(recalls(3000).unwrap(), (3, [Verdict::Yes, Verdict::Unknown]));
}
