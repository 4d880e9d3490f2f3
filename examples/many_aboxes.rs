//! Many ABoxes in parallel: compile the schema once, then check each order against it.
//!
//! Run it with `cargo run --release -p abox-examples --example many_aboxes`.

use abox_kb::{Cancel, Settings};
use abox_precompletion::Batch;
use abox_syntax::Loader;
use abox_tbox_engine::EngineChoice;
use rayon::prelude::*;

type Error = Box<dyn std::error::Error + Send + Sync>;

const SCHEMA: &str = "
    Prefix: : <http://example.org/>
    ObjectProperty: hasTopping
    Class: Cheese
    Class: Meat  DisjointWith: Cheese
    Class: Ham  SubClassOf: Meat
    Class: Vegetarian  EquivalentTo: hasTopping only (not Meat)";

/// A vegetarian pizza, in Turtle. One in a hundred comes with ham.
fn order(number: usize) -> String {
    let topping = if number % 100 == 99 { "Ham" } else { "Cheese" };
    format!("@prefix : <http://example.org/> . :pizza a :Vegetarian ; :hasTopping [ a :{topping} ] .")
}

/// The numbers of the orders that contradict the schema.
fn impossible_orders(count: usize) -> Result<Vec<usize>, Error> {
    let schema = Loader::new().text("schema", SCHEMA).finish()?;
    let batch = Batch::new(schema, Settings::default(), EngineChoice::Auto.factory())?;
    let check = |number| {
        let loader = Loader::new().text("order", &order(number));
        batch.check(&Cancel::default(), |abox| Ok(loader.finish_into(abox)?))
    };
    let consistent: Vec<bool> = (0..count).into_par_iter().map(check).collect::<Result<_, Error>>()?;
    Ok((0..count).filter(|&number| !consistent[number]).collect())
}

fn main() -> Result<(), Error> {
    println!("impossible orders: {:?}", impossible_orders(1000)?);
    Ok(())
}

#[test]
fn finds_the_orders_with_ham() {
    assert_eq!(impossible_orders(200).unwrap(), [99, 199]);
}
