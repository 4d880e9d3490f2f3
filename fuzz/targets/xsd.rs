//! Literals, facets and patterns. A line is a literal, `datatype text`, or a restriction, `datatype facet datatype text`.

#![no_main]

use abox_datatypes::{Datatypes, Value, ValueSet};
use abox_kb::{DataRange, Literal};

fn iri(local: &str) -> Box<str> {
    let namespace = match local {
        "PlainLiteral" | "XMLLiteral" | "langString" | "langRange" => "1999/02/22-rdf-syntax-ns",
        "real" | "rational" => "2002/07/owl",
        _ => "2001/XMLSchema",
    };
    format!("http://www.w3.org/{namespace}#{local}").into()
}

fn literal(text: &str) -> Option<Literal> {
    let (datatype, lexical) = text.split_once(' ')?;
    Some(Literal { lexical: lexical.into(), datatype: iri(datatype), language: None })
}

fn restriction(line: &str) -> Option<ValueSet> {
    let (datatype, rest) = line.split_once(' ')?;
    let (facet, rest) = rest.split_once(' ')?;
    Datatypes::default().value_set(&DataRange::Restriction(iri(datatype), vec![(iri(facet), literal(rest)?)])).ok()
}

fn value(line: &str) -> Option<Value> {
    let literal = literal(line)?;
    let value = Value::parse(literal.borrowed());
    assert_eq!(value.is_ok(), Value::validate(literal.borrowed()).is_ok());
    value.ok()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let lines = || text.split('\n').take(4);
    let sets: Vec<ValueSet> = lines().filter_map(restriction).collect();
    let common = sets.iter().fold(ValueSet::all(), |common, set| common.intersection(set));
    for value in lines().filter_map(value).chain(common.as_singleton()) {
        assert_eq!(common.contains(&value), sets.iter().all(|set| set.contains(&value)));
        assert_ne!(common.contains(&value), common.complement().contains(&value));
        assert!(ValueSet::singleton(value.clone()).contains(&value));
    }
    std::hint::black_box(common.is_empty());
});
