//! Names and Manchester class expressions, as people type them. What is read must be written so that it reads the same.

#![no_main]

use std::sync::LazyLock;

use abox_kb::Ontology;
use abox_syntax::{ManchesterWriter, Resolver};

const SIGNATURE: &str = r#"Prefix(:=<e:/>) Prefix(o:=<o:#>) Ontology(
    DisjointClasses(:A :B :Student :Twin o:Twin :some :猫) AnnotationAssertion(rdfs:label :B "big cat"@en)
    ObjectPropertyAssertion(:r :a _:b) DataPropertyAssertion(:p :a "1") DatatypeDefinition(:T xsd:int))"#;

static ONTOLOGY: LazyLock<Ontology> =
    LazyLock::new(|| abox_fuzz::loader().text("owl", SIGNATURE).text("krss", "(instance Tom Mouse)").finish().unwrap());
static RESOLVER: LazyLock<Resolver> = LazyLock::new(|| Resolver::new(&ONTOLOGY));
static WRITER: LazyLock<ManchesterWriter> = LazyLock::new(|| ManchesterWriter::new(&ONTOLOGY));

libfuzzer_sys::fuzz_target!(|text: &str| {
    drop(RESOLVER.individual(text).map_err(|error| error.to_string()));
    if let Ok(expression) = RESOLVER.class_expression(text).map_err(|error| error.to_string()) {
        let written = WRITER.class_expression(&expression).to_string();
        assert_eq!(RESOLVER.class_expression(&written).ok(), Some(expression), "{written}");
    }
});
