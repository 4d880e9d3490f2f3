//! The formats, and which of them each command writes.

use std::fmt;
use std::path::Path;

use clap::ValueEnum;

use crate::args::{Action, Command, Options};
use crate::failure::Failure;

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
    #[value(alias = "ttl")]
    Turtle,
    /// RDF in N-Triples, for `realize`, `classify` and `query` (.nt)
    #[value(name = "ntriples", aliases = ["n-triples", "nt"])]
    NTriples,
    /// OWL functional syntax, for `realize` and `classify` (.ofn)
    #[value(alias = "ofn")]
    Functional,
}

impl Format {
    /// The formats that a command writes.
    fn all_of(action: &Action) -> &'static [Self] {
        use Format::*;
        match action {
            Action::Reason(Command::Realize { .. } | Command::Classify { .. }) => {
                &[Text, Tsv, Json, Turtle, NTriples, Functional]
            }
            Action::Reason(Command::Explain { .. }) => &[Text, Tsv, Json, Html],
            Action::Query(_) => &[Text, Tsv, Json, Csv, Xml, Turtle, NTriples],
            _ => &[Text, Tsv, Json],
        }
    }

    /// The format that `--format` or else the extension of `--output` asks for, if the command writes it.
    pub fn choose(action: &Action, options: &Options, terminal: bool) -> Result<Self, Failure> {
        let (format, place) = match (options.format, options.output.as_deref().and_then(Self::of_file)) {
            (Some(format), _) => (format, "--format"),
            (None, Some(format)) => (format, "the extension of --output"),
            (None, None) => return Ok(if terminal { Self::Text } else { Self::Tsv }),
        };
        let all = Self::all_of(action);
        if all.contains(&format) {
            return Ok(format);
        }
        let all = all.iter().map(Self::to_string).collect::<Vec<_>>().join(", ");
        Err(Failure::at(place, format_args!("this command does not write {format}; its formats are {all}")))
    }

    pub fn of_file(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Self::Text,
            "tsv" => Self::Tsv,
            "json" | "srj" => Self::Json,
            "csv" => Self::Csv,
            "xml" | "srx" | "rdf" | "owl" | "owx" => Self::Xml,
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
