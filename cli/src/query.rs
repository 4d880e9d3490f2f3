//! The `query` command, and the formats of SPARQL results.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, iter};

use abox_kb::{Ontology, Settings};
use abox_precompletion::Reasoner;
use abox_sparql::oxrdf::vocab::xsd;
use abox_sparql::oxrdf::{Term, Triple, Variable};
use abox_sparql::{Error, Query, Results};
use abox_syntax::{KeepAnnotations, Loader, Resolver};
use oxttl::{NTriplesSerializer, TurtleSerializer};
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
use tracing::info_span;

use crate::args::{Input, Options};
use crate::commands::warn_of;
use crate::destination::Destination;
use crate::failure::{Failure, Status};
use crate::output::{Format, no_such_form, printable};
use crate::workers::Workers;

/// A longer entry does not widen its column, but only pushes the rest of its own row aside.
const WIDEST_COLUMN: usize = 72;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// A file with a SELECT, ASK or CONSTRUCT query, or - for standard input
    #[arg(long, value_name = "FILE")]
    sparql: PathBuf,
}

pub fn run(
    args: &'static Args,
    options: &'static Options,
    settings: Settings,
    format: Format,
    destination: Destination,
) -> Result<Status, Failure> {
    let workers = Workers::start(options.threads, options.timeout, settings.cancel.clone())?;
    // A mistake in the query is reported before any time goes into loading.
    let query = workers.run(None, || read(&args.sparql))??;
    let format = fitting(format, &query, options)?;

    let progress = settings.progress.clone();
    let (ontology, results) = workers.run(Some(&progress), move || answer(&query, args, options, settings))??;
    let results = &*Box::leak(Box::new(results));
    progress.begin("writing");
    destination.write(|out| {
        workers.run(options.output.is_some().then_some(&progress), move || {
            let (_phase, mut out) = (info_span!("write").entered(), BufWriter::with_capacity(1 << 16, out));
            write(format, results, ontology, &mut out)?;
            out.flush()
        })
    })?;
    Ok(if matches!(results, Results::Boolean(false)) { Status::No } else { Status::Yes })
}

fn read(path: &Path) -> Result<Query, Failure> {
    let text = if path.as_os_str() == "-" { io::read_to_string(io::stdin()) } else { fs::read_to_string(path) };
    Query::parse(&text.map_err(|error| Failure::file(path, error))?).map_err(|error| match error.place() {
        Some((line, column)) => Failure::at(format_args!("{}:{line}:{column}", path.display()), error),
        None => Failure::file(path, error),
    })
}

/// The format for this kind of query.
fn fitting(format: Format, query: &Query, options: &Options) -> Result<Format, Failure> {
    let is_default = options.format.is_none() && options.output.as_deref().and_then(Format::of_file).is_none();
    let refuse = |kind, all| Err(Failure::new(Status::BadInput, format_args!("{kind} writes {all}, but not {format}")));
    match (query.is_construct(), format) {
        (true, Format::Text) => Ok(Format::Turtle),
        (true, _) if is_default => Ok(Format::NTriples),
        (true, Format::Turtle | Format::NTriples) => Ok(format),
        (true, _) => refuse("a CONSTRUCT query", "turtle or ntriples"),
        (false, Format::Turtle | Format::NTriples) => refuse("a SELECT or ASK query", "text, tsv, csv, json or xml"),
        (false, _) => Ok(format),
    }
}

/// The knowledge base and the reasoner live until the process ends.
fn answer(
    query: &Query,
    args: &Args,
    options: &Options,
    settings: Settings,
) -> Result<(&'static Ontology, Results), Failure> {
    let progress = settings.progress.clone();
    let loader = options.loader(&settings.cancel).progress(progress.clone()).keep_annotations(KeepAnnotations::All);
    let ontology = info_span!("read").in_scope(|| args.input.files.iter().fold(loader, Loader::file).finish())?;
    let ontology = &*Box::leak(Box::new(Arc::new(ontology)));
    let (engine, failure) = (options.engine.clone(), |error| Failure::reasoning(&error, ontology));
    let reasoner = info_span!("prepare")
        .in_scope(|| Reasoner::new(Arc::clone(ontology), settings, move |tbox, settings| engine.build(tbox, settings)));
    let reasoner = Box::leak(Box::new(reasoner.map_err(failure)?));
    warn_of(reasoner.ignored(), ontology);
    progress.begin("querying");
    match query.evaluate(reasoner) {
        Ok(results) => Ok((ontology, results)),
        Err(Error::Reasoner(error)) => Err(failure(error)),
        Err(error) => Err(Failure::file(&args.sparql, error)),
    }
}

fn write(format: Format, results: &Results, ontology: &Ontology, out: &mut impl Write) -> io::Result<()> {
    let standard = || {
        Ok(QueryResultsSerializer::from_format(match format {
            Format::Tsv => QueryResultsFormat::Tsv,
            Format::Csv => QueryResultsFormat::Csv,
            Format::Json => QueryResultsFormat::Json,
            Format::Xml => QueryResultsFormat::Xml,
            _ => return Err(no_such_form(format)),
        }))
    };
    match (results, format) {
        (Results::Graph(triples), Format::Turtle) => write_turtle(triples, ontology, out),
        (Results::Graph(triples), _) => {
            let mut writer = NTriplesSerializer::new().for_writer(out);
            triples.iter().try_for_each(|triple| writer.serialize_triple(triple))
        }
        (Results::Boolean(holds), Format::Text) => writeln!(out, "{holds}"),
        (Results::Boolean(holds), _) => writeln!(standard()?.serialize_boolean_to_writer(out, *holds)?),
        (Results::Solutions { variables, rows }, Format::Text) => write_table(variables, rows, ontology, out),
        (Results::Solutions { variables, rows }, _) => {
            let mut writer = standard()?.serialize_solutions_to_writer(out, variables.clone())?;
            for row in rows {
                writer.serialize(variables.iter().zip(row).filter_map(|(name, term)| Some((name, term.as_ref()?))))?;
            }
            let out = writer.finish()?;
            if matches!(format, Format::Json | Format::Xml) { writeln!(out) } else { Ok(()) }
        }
    }
}

/// Uses the prefixes of the knowledge base.
fn write_turtle(triples: &[Triple], ontology: &Ontology, out: &mut impl Write) -> io::Result<()> {
    let serializer = ontology.prefixes.iter().fold(TurtleSerializer::new(), |serializer, (name, iri)| {
        serializer.clone().with_prefix(&**name, &**iri).unwrap_or(serializer)
    });
    let mut writer = serializer.for_writer(out);
    triples.iter().try_for_each(|triple| writer.serialize_triple(triple))?;
    writer.finish().map(drop)
}

/// For people: short names in aligned columns.
fn write_table(
    variables: &[Variable],
    rows: &[Vec<Option<Term>>],
    ontology: &Ontology,
    out: &mut impl Write,
) -> io::Result<()> {
    let resolver = Resolver::new(ontology);
    let entry = |term: &Term| match term {
        Term::NamedNode(iri) => printable(&resolver.short_name(iri.as_str())),
        Term::Literal(literal) if literal.language().is_none() && literal.datatype() != xsd::STRING => {
            printable(literal.value())
        }
        _ => printable(&term.to_string()),
    };
    let header: Vec<_> = variables.iter().map(Variable::to_string).collect();
    let body: Vec<Vec<_>> =
        rows.iter().map(|row| row.iter().map(|term| term.as_ref().map(entry).unwrap_or_default()).collect()).collect();
    let width = |column: usize| {
        let lengths = iter::once(&header).chain(&body).map(|row| row[column].chars().count());
        lengths.max().unwrap_or_default().min(WIDEST_COLUMN)
    };
    let widths: Vec<_> = (0..header.len()).map(width).collect();
    let rule = widths.iter().map(|&width| "-".repeat(width)).collect();
    for row in [&header, &rule].into_iter().chain(&body) {
        let line: String = row.iter().zip(&widths).map(|(entry, &width)| format!("{entry:width$}  ")).collect();
        writeln!(out, "{}", line.trim_end())?;
    }
    writeln!(out, "({} {})", rows.len(), if rows.len() == 1 { "row" } else { "rows" })
}
