//! What the fuzz targets share.

use abox_kb::Ontology;
use abox_syntax::{DocumentSyntax, KeepAnnotations, Loader, ManchesterWriter};

/// A loader that keeps everything and looks for no other file.
pub fn loader() -> Loader {
    Loader::new().ignore_imports(true).keep_annotations(KeepAnnotations::All)
}

/// Reads a document, and shows the error if there is one.
pub fn read(syntax: Option<DocumentSyntax>, bytes: &[u8]) -> Option<Ontology> {
    let loader = syntax.into_iter().fold(loader(), Loader::syntax);
    loader.bytes("input", bytes).finish().map_err(|error| assert!(!error.to_string().is_empty())).ok()
}

/// The axioms in functional syntax.
pub fn axioms(ontology: &Ontology) -> Vec<String> {
    ontology.statements().map(|statement| ontology.names.functional(&statement.axiom).to_string()).collect()
}

/// Reads a document, and checks that each axiom has a line and can be written.
pub fn read_and_write(syntax: Option<DocumentSyntax>, bytes: &[u8]) {
    let Some(ontology) = read(syntax, bytes) else { return };
    let writer = ManchesterWriter::new(&ontology);
    for (statement, text) in ontology.statements().zip(axioms(&ontology)) {
        assert!(ontology.sources.resolve(statement.origin).is_some(), "{text}");
        std::hint::black_box(writer.axiom(&statement.axiom));
    }
}
