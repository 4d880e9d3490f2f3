//! The rows of `realize --properties`, for any way to write a name.

use std::io::{self, Write};

use abox_kb::{Individual, Names};
use abox_precompletion::Facts;

use super::rows;
use crate::facts::AllFacts;

const SAME_AS: &str = "http://www.w3.org/2002/07/owl#sameAs";

/// One row for each fact. `row` is given the subject, the property and the object.
pub fn write(
    all: &AllFacts,
    names: &Names,
    out: &mut (impl Write + Send),
    row: impl Fn(&str, &str, Object<'_>, &mut String) + Sync,
) -> io::Result<()> {
    let format = |(subject, facts): &(Individual, Facts), text: &mut String| {
        let (subject, named) = (names.individuals.name(*subject), |other| Object::Name(names.individuals.name(other)));
        for &(property, other) in &facts.related {
            row(subject, names.properties.name(property), named(other), text);
        }
        for (property, literal) in &facts.values {
            let literal = names.functional(literal).to_string();
            // N-Triples differs from the functional syntax only in that it leaves this datatype out.
            let literal = literal.strip_suffix("^^<http://www.w3.org/2001/XMLSchema#string>").unwrap_or(&literal);
            row(subject, names.data_properties.name(*property), Object::Literal(literal), text);
        }
        facts.same_as.iter().for_each(|&other| row(subject, SAME_AS, named(other), text));
    };
    all.write(|batch| rows::write(out, batch.len(), |index, text| format(&batch[index], text)))
}

/// The object of a fact.
pub enum Object<'a> {
    Name(&'a str),
    /// In N-Triples syntax.
    Literal(&'a str),
}
