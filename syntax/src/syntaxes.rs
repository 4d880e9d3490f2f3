//! The syntaxes that can be prescribed.

use crate::rdf::RdfFormat;
use crate::sniff::Syntax;

/// A syntax that [`Loader::syntax`](crate::Loader::syntax) can prescribe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DocumentSyntax {
    /// The OWL 2 functional-style syntax.
    Functional,
    /// The Manchester syntax.
    Manchester,
    /// KRSS.
    Krss,
    /// OWL/XML.
    OwlXml,
    /// RDF/XML.
    RdfXml,
    /// Turtle.
    Turtle,
    /// N-Triples.
    NTriples,
    /// TriG. All graphs are merged.
    TriG,
    /// N-Quads. All graphs are merged.
    NQuads,
    /// JSON-LD. All graphs are merged.
    JsonLd,
}

impl DocumentSyntax {
    /// Every syntax.
    pub const ALL: &[Self] = &[
        Self::Functional,
        Self::Manchester,
        Self::Krss,
        Self::OwlXml,
        Self::RdfXml,
        Self::Turtle,
        Self::NTriples,
        Self::TriG,
        Self::NQuads,
        Self::JsonLd,
    ];

    /// Its name on a command line.
    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub(crate) fn reader(self) -> Syntax {
        self.row().1
    }

    fn row(self) -> (&'static str, Syntax) {
        match self {
            Self::Functional => ("functional", Syntax::Functional),
            Self::Manchester => ("manchester", Syntax::Manchester),
            Self::Krss => ("krss", Syntax::Krss),
            Self::OwlXml => ("owlxml", Syntax::OwlXml),
            Self::RdfXml => ("rdfxml", Syntax::Rdf(RdfFormat::RdfXml)),
            Self::Turtle => ("turtle", Syntax::Rdf(RdfFormat::Turtle)),
            Self::NTriples => ("ntriples", Syntax::Rdf(RdfFormat::Turtle)),
            Self::TriG => ("trig", Syntax::Rdf(RdfFormat::Turtle)),
            Self::NQuads => ("nquads", Syntax::Rdf(RdfFormat::NQuads)),
            Self::JsonLd => ("jsonld", Syntax::Rdf(RdfFormat::JsonLd)),
        }
    }
}
