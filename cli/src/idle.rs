//! Frees the strings that a question about classes cannot depend on. Names and descriptions often take a third of the memory.
//!
//! If nothing is said of a data property but its domain, and that its values are strings, then one string tells as much as any other.

use abox_kb::{Axiom, ClassExpression, DataProperty, DataRange, Id, Ontology};
use abox_vocabulary::{LiteralRef, Literals, Slot};

const STRING: &str = "http://www.w3.org/2001/XMLSchema#string";
const PROBES: usize = 1000;

/// By data property: whether an axiom or a question may tell two of its strings apart.
fn discerned(ontology: &mut Ontology, asked: &[ClassExpression]) -> Vec<bool> {
    let mut all = vec![false; ontology.names.data_properties.len()];
    let mut note = |slot: Slot<'_>| {
        if let Slot::Data(property) = slot {
            all[property.index()] = true;
        }
    };
    let mut classes = asked.to_vec();
    for statement in &mut ontology.axioms {
        match &mut statement.axiom {
            Axiom::DataPropertyDomain(_, class) => classes.push(class.clone()),
            Axiom::DataPropertyRange(_, DataRange::Datatype(datatype)) if **datatype == *STRING => {}
            Axiom::SubDataPropertyOf(below, DataProperty::TOP) if *below != DataProperty::TOP => {}
            axiom => axiom.visit(&mut note),
        }
    }
    Axiom::EquivalentClasses(classes).visit(&mut note);
    all
}

/// Gives all such assertions one and the same value.
pub fn forget_strings(ontology: &mut Ontology, asked: &[ClassExpression]) {
    if ontology.assertions.values.is_empty() {
        return;
    }
    let (is_discerned, columns) = (discerned(ontology, asked), &mut ontology.assertions);
    // What is said of the top property holds of every value, and the bottom one has none.
    if is_discerned[DataProperty::TOP.index()] {
        return;
    }
    let is_idle = |property: DataProperty, literal: LiteralRef<'_>| {
        // A string with other characters may be malformed, which must be reported.
        let is_plain = || literal.lexical.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..0xef));
        property > DataProperty::BOTTOM && !is_discerned[property.index()] && literal.datatype == STRING && is_plain()
    };
    // The others are copied, so for a moment they take twice their room.
    let sample = || columns.values.iter().step_by(columns.values.len().div_ceil(PROBES));
    if 2 * sample().filter(|it| is_idle(it.property, columns.literals.get(it.literal))).count() < sample().len() {
        return;
    }
    let mut kept = Literals::default();
    let any = kept.push(LiteralRef { lexical: "", datatype: STRING, language: None });
    for value in &mut columns.values {
        let literal = columns.literals.get(value.literal);
        value.literal = if is_idle(value.property, literal) { any } else { kept.push(literal) };
    }
    columns.literals = kept;
}
