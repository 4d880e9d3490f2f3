//! The formats of an answer.

use std::ffi::OsStr;
use std::fmt;
use std::path::Path;

use clap::ValueEnum;

use crate::failure::Failure;

/// The extensions of what is read but never written. Rows in such a file would mislead.
const UNWRITTEN: &[&str] =
    &["owl", "rdf", "rdfs", "owx", "omn", "krss", "jsonld", "n3", "nq", "trig", "gz", "xz", "zst"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For people: short names, trees and diagnostics (.txt)
    Text,
    /// For programs: tab-separated rows of full IRIs (.tsv)
    Tsv,
    /// For programs: one JSON object (.json)
    Json,
    /// SPARQL results as comma-separated values, for `query` (.csv)
    Csv,
    /// SPARQL results in XML, for `query` (.xml)
    Xml,
    /// One self-contained page with graphs, for `explain` (.html)
    Html,
    /// RDF in Turtle, for `realize`, `classify` and `query` (.ttl)
    Turtle,
    /// RDF in N-Triples, for `realize`, `classify` and `query` (.nt)
    #[value(name = "ntriples")]
    NTriples,
    /// OWL functional syntax, for `realize` and `classify` (.ofn)
    Functional,
}

impl Format {
    /// The format that `--format` or else the extension of `--output` asks for. It must be one of `all`.
    pub fn asked_for(flag: Option<Self>, output: Option<&Path>, all: &[Self]) -> Result<Option<Self>, Failure> {
        let extension = output.and_then(Path::extension).and_then(OsStr::to_str);
        let extension = extension.unwrap_or_default().to_ascii_lowercase();
        let (format, place, name) = match (flag, Self::of_extension(&extension)) {
            (Some(format), _) => (Some(format), "--format", format.to_string()),
            (None, None) if !UNWRITTEN.contains(&&*extension) => return Ok(None),
            (None, format) => (format, "--output", format!(".{extension} files")),
        };
        if format.is_some_and(|format| all.contains(&format)) {
            return Ok(format);
        }
        let all = all.iter().map(Self::to_string).collect::<Vec<_>>().join(", ");
        Err(Failure::at(place, format_args!("this command does not write {name}; its formats are {all}")))
    }

    /// The format of rows if none is asked for.
    pub fn usual(terminal: bool) -> Self {
        if terminal { Self::Text } else { Self::Tsv }
    }

    fn of_extension(extension: &str) -> Option<Self> {
        Some(match extension {
            "txt" => Self::Text,
            "tsv" => Self::Tsv,
            "json" | "srj" => Self::Json,
            "csv" => Self::Csv,
            "xml" | "srx" => Self::Xml,
            "html" | "htm" => Self::Html,
            "ttl" => Self::Turtle,
            "nt" => Self::NTriples,
            "ofn" => Self::Functional,
            _ => return None,
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}
