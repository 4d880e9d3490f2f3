//! One ontology in every syntax, as tools and editors save it.

use std::io::Write;

use abox_vocabulary::Ontology;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::Loader;

const KRSS: &str = include_str!("samples/pets.krss");
const SAMPLES: &[&str] = &[
    include_str!("samples/pets.ofn"),
    include_str!("samples/pets.omn"),
    include_str!("samples/pets.owx"),
    include_str!("samples/pets.rdf"),
    include_str!("samples/pets.ttl"),
    include_str!("samples/pets.trig"),
    include_str!("samples/pets.nt"),
    include_str!("samples/pets.nq"),
    include_str!("samples/pets.jsonld"),
];

fn read(bytes: &[u8]) -> Ontology {
    Loader::new().bytes("sample.owl", bytes).finish().unwrap_or_else(|error| panic!("{error}"))
}

/// Each axiom and its line.
fn axioms(ontology: &Ontology) -> Vec<(String, u32)> {
    let line = |origin| ontology.sources.resolve(origin).unwrap().1;
    let mut axioms: Vec<_> =
        ontology.statements().map(|s| (ontology.names.functional(&s.axiom).to_string(), line(s.origin))).collect();
    axioms.sort();
    axioms
}

#[test]
fn every_syntax_says_the_same() {
    let summary = |text: &str| {
        let ontology = read(text.as_bytes());
        let axioms: Vec<_> = axioms(&ontology).into_iter().map(|axiom| axiom.0).collect();
        (axioms, ontology.annotations, ontology.declared.ontologies)
    };
    let expected = summary(SAMPLES[0]);
    assert_eq!((expected.0.len(), expected.1.len(), expected.2.len()), (4, 1, 1));
    for sample in SAMPLES {
        assert_eq!(summary(sample), expected, "{sample}");
    }
}

#[test]
fn encodings_line_ends_and_compression_change_neither_axioms_nor_lines() {
    let utf_16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let gzip = |bytes: &[u8]| {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap()
    };
    for sample in SAMPLES.iter().chain([&KRSS]) {
        let expected = axioms(&read(sample.as_bytes()));
        for line_end in ["\n", "\r\n", "\r", " \t\n"] {
            for mark in ["", "\u{feff}", "\u{feff}\u{feff}"] {
                let text = [mark, sample.replace('\n', line_end).trim_end()].concat();
                let little = utf_16(&text, u16::to_le_bytes);
                for bytes in [text.as_bytes(), &little, &utf_16(&text, u16::to_be_bytes), &gzip(&little)] {
                    assert_eq!(axioms(&read(bytes)), expected, "{text:?}");
                }
            }
        }
    }
}

#[test]
fn a_code_page_is_never_guessed() {
    for sample in SAMPLES.iter().chain([&KRSS]) {
        let (before, after) = sample.rsplit_once('ë').unwrap();
        let bytes = [before.as_bytes(), b"\xEB", after.as_bytes()].concat();
        let error = Loader::new().bytes("sample.owl", &bytes).finish().unwrap_err();
        assert_eq!(error.line(), Some(before.lines().count() as u64), "{error}");
        assert!(error.message().to_uppercase().contains("UTF-8"), "{error}");
    }
}
