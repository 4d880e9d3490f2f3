//! The files that a journal belongs to, known by their content.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::Path;
use std::time::SystemTime;

use abox_kb::Ontology;
use oxrdf::LiteralRef;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::VERSION;
use crate::failure::Failure;

const ROW: &str = "H input \"";

struct Input {
    digest: String,
    name: String,
}

/// In the order in which they were read.
pub struct Inputs(Vec<Input>);

impl Inputs {
    /// The reading of `ontology` has `started` then.
    pub fn of(ontology: &Ontology, journal: &Path, started: SystemTime) -> Result<Self, Failure> {
        let own = fs::canonicalize(journal).map_err(|error| Failure::file(journal, error))?;
        let input = |name: &str| match fs::canonicalize(name) {
            Ok(path) if path == own => {
                Err(Failure::file(journal, "is also an input; name another file as the journal"))
            }
            Ok(path) if path.is_file() => Ok(Input {
                digest: digest(&path, started).map_err(|error| Failure::at(name, error))?,
                name: name.into(),
            }),
            _ => Err(Failure::at(name, "a journal goes with regular files only, which can be read again")),
        };
        Vec::from_iter(ontology.sources.names()).into_par_iter().map(input).collect::<Result<_, _>>().map(Self)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn header(&self) -> String {
        let row = |Input { digest, name }: &Input| {
            format!("H input {} .\n", LiteralRef::new_simple_literal(&format!("{digest} {name}")))
        };
        self.0.iter().map(row).fold(VERSION.into(), |header, row| header + &row)
    }

    /// The place of each input among the `rows` of a header, counted from 1.
    pub fn places_in(&self, rows: &[String], journal: &Path) -> Result<Vec<usize>, Failure> {
        fn recorded(row: &str) -> Option<(&str, &str)> {
            row.strip_prefix(ROW)?.strip_suffix("\" .\n")?.split_once(' ')
        }
        let Some(recorded) = rows.iter().map(|row| recorded(row)).collect::<Option<Vec<_>>>() else {
            return Err(Failure::file(
                journal,
                "the journal is damaged: its header is malformed; restore it from a backup",
            ));
        };
        let mut open = Vec::from_iter(0..recorded.len());
        let mut take =
            |input: &Input| Some(open.remove(open.iter().position(|&at| recorded[at].0 == input.digest)?) + 1);
        let places = Vec::from_iter(self.0.iter().map(&mut take));
        let stranger = places.iter().position(Option::is_none).map(|at| &*self.0[at].name);
        let cause = match (stranger, open.first().map(|&at| recorded[at].1)) {
            (None, None) => return Ok(places.into_iter().flatten().collect()),
            (Some(name), None) => format!("{name} was no input when the journal was begun"),
            (None, Some(name)) => format!("{name} was an input when the journal was begun, and is missing"),
            (Some(name), Some(_)) => format!("{name} has changed since the journal was begun, or was no input then"),
        };
        Err(Failure::file(journal, format_args!("{cause}; give the files as they were, or begin a new journal")))
    }
}

fn digest(path: &Path, started: SystemTime) -> io::Result<String> {
    let mut hasher = Sha256::new();
    io::copy(&mut BufReader::with_capacity(1 << 18, File::open(path)?), &mut hasher)?;
    if (started..=SystemTime::now()).contains(&fs::metadata(path)?.modified()?) {
        return Err(io::Error::other("the file has changed while it was read; try again"));
    }
    Ok(format!("sha256:{:x}", hasher.finalize()))
}
