//! The `query` command.

use std::io;
use std::path::{Path, PathBuf};

use abox_kb::Settings;
use abox_precompletion::Reasoner;
use abox_sparql::{Error, Query, Results};

use crate::args::Options;
use crate::destination::{Destination, Sink};
use crate::failure::{Failure, Status};
use crate::format::Format;
use crate::output::results;
use crate::workers::Workers;
use crate::{documents, input, keep};

pub fn run(
    files: &'static [PathBuf],
    sparql: &'static Path,
    options: &'static Options,
    settings: Settings,
    asked_for: Option<Format>,
    destination: Destination,
    workers: &Workers,
) -> Result<Status, Failure> {
    // A mistake in the query is reported before any time goes into loading.
    let query = workers.run_quietly(|| read(sparql))?;
    let format = fitting(asked_for, &query, destination.is_terminal())?;
    let reasoner = workers.run(move || {
        let documents = documents::read::<Failure>(
            options.builder(files, settings).only_labels(false),
            options.journal.as_deref(),
        )?;
        Ok(&keep(documents.check()?.version()).reasoner)
    })?;
    // The columns of a table are as wide as their entries, so it needs all rows first.
    if query.is_construct() || (query.is_select() && format != Format::Text) {
        return destination
            .write(workers, move |out| stream(&query, sparql, reasoner, format, out))
            .map(|()| Status::Yes);
    }
    workers.progress.begin("querying");
    let found = keep(workers.run(move || query.evaluate(reasoner).map_err(|error| failure(error, sparql, reasoner)))?);
    destination.write(workers, move |out| results::write(format, found, reasoner.ontology(), out))?;
    Ok(Status::of_answer(*found != Results::Boolean(false)))
}

fn read(path: &Path) -> Result<Query, Failure> {
    Query::parse(&input::text(path)?).map_err(|error| {
        let place = error.place().map(|(line, column)| format!(":{line}:{column}")).unwrap_or_default();
        let status = if error.is_limit() { Status::Limit } else { Status::BadInput };
        Failure::new(status, format_args!("{}{place}: {}", input::name(path), error.message()))
    })
}

/// The format for this kind of query.
fn fitting(asked_for: Option<Format>, query: &Query, terminal: bool) -> Result<Format, Failure> {
    let refuse =
        |kind, all, format| Err(Failure::new(Status::BadInput, format_args!("{kind} writes {all}, but not {format}")));
    match (query.is_construct(), asked_for) {
        (true, None) => Ok(if terminal { Format::Turtle } else { Format::NTriples }),
        (true, Some(Format::Text)) => Ok(Format::Turtle),
        (true, Some(format @ (Format::Turtle | Format::NTriples))) => Ok(format),
        (true, Some(format)) => refuse("a CONSTRUCT query", "turtle or ntriples", format),
        (false, Some(format @ (Format::Turtle | Format::NTriples))) => {
            refuse("a SELECT or ASK query", "text, tsv, csv, json or xml", format)
        }
        (false, _) => Ok(asked_for.unwrap_or(Format::usual(terminal))),
    }
}

/// Writes the rows of a SELECT, or the triples of a CONSTRUCT, while it is evaluated.
fn stream(query: &Query, sparql: &Path, reasoner: &Reasoner, format: Format, out: &mut Sink) -> io::Result<()> {
    let abort = |error| failure(error, sparql, reasoner).in_writing();
    reasoner.settings().progress.begin("querying");
    let written = if query.is_construct() {
        query.stream_triples(reasoner, |triples| {
            results::write_triples(format, triples.map(|triple| triple.map_err(abort)), reasoner.ontology(), out)
        })
    } else {
        query.stream(reasoner, |variables, rows| {
            results::write_rows(format, variables, rows.map(|row| row.map_err(abort)), out)
        })
    };
    written.map_err(abort)?
}

fn failure(error: Error, sparql: &Path, reasoner: &Reasoner) -> Failure {
    match error {
        Error::Reasoner(error) => Failure::reasoning(&error, reasoner.ontology()),
        error => Failure::at(input::name(sparql), error),
    }
}
