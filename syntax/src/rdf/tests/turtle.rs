use abox_vocabulary::{Cancel, Origin};

use super::{assert_axioms, lines, read, read_turtle};
use crate::blocks::Blocks;
use crate::rdf::RdfFormat::Turtle;
use crate::rdf::graph::Graph;
use crate::rdf::turtle::{self, Directives};
use crate::{KeepAnnotations, LoadError, LoadErrorKind, Loader};

/// Statements that a careless cut, or a careless fast path, would misread.
const TRICKY: &str = r#"<http://e/a> <http://e/p> <http://e/b> .
<http://e/a> <http://e/d> "tab\t"@en-GB . # a comment .

<http://e/\u0061> <http://e/d> "1"^^<http://e/T>.
@base <http://e/> . @prefix : <http://one/> .
:a :d """first .
<http://e/no> <http://e/p> <http://e/triple> .
@prefix : <http://wrong/> .
last""" ; # .
   :p <relative> .
PREFIX : <http://two/>
:a :p :b .
<http://e/a> <http://e/p> <relative> .
<http://e/a> <http://e/p> <http://e/c>
  , <http://e/é> ."#;

#[test]
fn turtle_is_read_with_its_lines_and_prefixes() {
    let (mut ontology, _) = read(Turtle, TRICKY).unwrap();
    assert_eq!(lines(&ontology), [1, 2, 4, 9, 10, 12, 13, 14, 15]);
    assert_eq!(ontology.prefixes.last(), Some(&("".into(), "http://two/".into())));
    let long = "first .\n<http://e/no> <http://e/p> <http://e/triple> .\n@prefix : <http://wrong/> .\nlast";
    let expected = format!(
        "ObjectPropertyAssertion(:p :a :b) DataPropertyAssertion(:d :a \"tab\t\"@en-gb)
         DataPropertyAssertion(:d :a \"1\"^^:T) DataPropertyAssertion(<http://one/d> <http://one/a> \"{long}\")
         ObjectPropertyAssertion(<http://one/p> <http://one/a> :relative)
         ObjectPropertyAssertion(<http://two/p> <http://two/a> <http://two/b>)
         ObjectPropertyAssertion(:p :a :relative) ObjectPropertyAssertion(:p :a :c) ObjectPropertyAssertion(:p :a :é)"
    );
    assert_axioms(&mut ontology, &expected);
}

/// The names and the plain triples, with their ids and lines.
fn in_blocks(text: &str, size: usize) -> Result<String, LoadError> {
    let (cancel, mut graph) = (&Cancel::default(), Graph::default());
    let grammar = turtle::Turtle { blank_prefix: "_:", cancel, quads: false };
    let input = &mut text.as_bytes();
    Blocks::new(input, "test", Origin::default()).of_size(size).parse(
        &grammar,
        Directives::new(None),
        cancel,
        |batch| {
            assert!(graph.merge(&batch, KeepAnnotations::All));
            Ok(())
        },
    )?;
    let names: Vec<_> = graph.nodes.names.ids().map(|node| graph.nodes.name(node)).collect();
    let literals = graph.plain.values.iter().map(|triple| graph.plain.literals.get(triple.object.literal().unwrap()));
    Ok(format!("{names:?} {:?} {:?} {:?}", graph.plain.edges, graph.plain.values, literals.collect::<Vec<_>>()))
}

#[test]
fn neither_cuts_nor_threads_change_the_result() {
    for text in [format!("{TRICKY}\n").repeat(3), TRICKY.replace('\n', "\r\n")] {
        let whole = in_blocks(&text, 1 << 20).unwrap();
        for threads in [1, 4] {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                (1..200).for_each(|size| assert_eq!(in_blocks(&text, size).unwrap(), whole, "{size}"));
            });
        }
    }
}

#[test]
fn a_turtle_error_has_its_place() {
    for (fault, column, text) in [
        ("<a:é> <a:p> oops .\n<a:a> <a:p> <a:b> .", 13, "oops ."),
        ("<a:a> <a:p> [ <a:q>\n", 1, "<a:a> <a:p> [ <a:q>"),
        ("<a:a> <a:p> <a:b .\n<a:c> .", 1, "<a:a> <a:p> <a:b ."),
    ] {
        for size in [8, 100, 1 << 20] {
            let error = in_blocks(&format!("{TRICKY}\n{fault}"), size).unwrap_err();
            assert_eq!((error.line(), error.column(), error.text()), (Some(16), Some(column), Some(text)), "{error}");
        }
    }
}

#[test]
fn a_string_of_many_lines_is_read() {
    let text = "line .\n".repeat(200_000);
    let (ontology, _) = read_turtle(&format!(":a :d '''{text}''' .")).unwrap();
    assert_eq!(ontology.assertions.literals.get(ontology.assertions.values[0].literal).lexical, text);
}

#[test]
fn imports_are_found_among_the_files() {
    let importing = super::turtle(":one a owl:Ontology; owl:imports :v2 .");
    let imported = super::turtle(":two a owl:Ontology; owl:versionIRI :v2 .");
    assert_eq!(Loader::new().text("one", &importing).finish().unwrap_err().kind(), LoadErrorKind::Import);
    assert!(Loader::new().text("one", &importing).text("two", &imported).finish().is_ok());
}
