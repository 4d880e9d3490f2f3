//! The results of a SPARQL query.

use std::borrow::Borrow;
use std::cell::RefCell;
use std::io::{self, BufWriter, Write};
use std::iter;
use std::time::{Duration, Instant};

use abox_kb::Ontology;
use abox_sparql::{Results, Term};
use abox_syntax::Resolver;
use oxrdf::vocab::xsd;
use oxrdf::{NamedOrBlankNodeRef, TermRef, TripleRef, Variable};
use oxttl::{NTriplesSerializer, TurtleSerializer};
use sparesults::{QueryResultsFormat, QueryResultsSerializer};

use super::xml::WellFormed;
use super::{Format, no_such_form, printable};

/// A longer entry does not widen its column, but only pushes the rest of its own row aside.
const WIDEST_COLUMN: usize = 72;
/// A row that comes this long after the last flush is not kept back in the buffer.
const FLUSH_AFTER: Duration = Duration::from_millis(50);

pub fn write(format: Format, results: &Results, ontology: &Ontology, out: &mut impl Write) -> io::Result<()> {
    let out = &mut BufWriter::with_capacity(1 << 16, out);
    match (results, format) {
        (Results::Graph(triples), _) => write_triples(format, triples.iter().map(Ok), ontology, out),
        (Results::Boolean(holds), Format::Text) => writeln!(out, "{holds}"),
        (Results::Boolean(holds), _) => writeln!(standard(format)?.serialize_boolean_to_writer(&mut *out, *holds)?),
        (Results::Solutions { variables, rows, .. }, Format::Text) => write_table(variables, rows, ontology, out),
        (Results::Solutions { variables, rows, .. }, _) => write_rows(format, variables, rows.iter().map(Ok), out),
        _ => Err(no_such_form(format)),
    }?;
    out.flush()
}

fn standard(format: Format) -> io::Result<QueryResultsSerializer> {
    Ok(QueryResultsSerializer::from_format(match format {
        Format::Tsv => QueryResultsFormat::Tsv,
        Format::Csv => QueryResultsFormat::Csv,
        Format::Json => QueryResultsFormat::Json,
        Format::Xml => QueryResultsFormat::Xml,
        _ => return Err(no_such_form(format)),
    }))
}

/// Writes each row as it comes, in a standard format. An error leaves the document unfinished, or empty if no row came before it.
pub fn write_rows(
    format: Format,
    names: &[String],
    rows: impl Iterator<Item = io::Result<impl AsRef<[Option<Term>]>>>,
    out: &mut impl Write,
) -> io::Result<()> {
    let out = &mut BufWriter::with_capacity(1 << 16, out);
    match format {
        Format::Xml => write_solutions(format, names, rows, &mut WellFormed::new(&mut *out)),
        _ => write_solutions(format, names, rows, out),
    }?;
    out.flush()
}

fn write_solutions(
    format: Format,
    names: &[String],
    mut rows: impl Iterator<Item = io::Result<impl AsRef<[Option<Term>]>>>,
    out: &mut impl Write,
) -> io::Result<()> {
    let (first, out) = (rows.next().transpose()?, RefCell::new(out));
    let variables: Vec<_> = names.iter().map(Variable::new_unchecked).collect();
    let mut writer = standard(format)?.serialize_solutions_to_writer(Shared(&out), variables.clone())?;
    let mut flushed = None::<Instant>;
    for row in first.map(Ok).into_iter().chain(rows) {
        let row = row?;
        let entries = variables.iter().zip(row.as_ref());
        writer.serialize(entries.filter_map(|(name, term)| Some((name, term.as_ref()?.as_rdf()))))?;
        if flushed.is_none_or(|time| time.elapsed() > FLUSH_AFTER) {
            Shared(&out).flush()?;
            flushed = Some(Instant::now());
        }
    }
    let mut out = writer.finish()?;
    if matches!(format, Format::Json | Format::Xml) { writeln!(out) } else { Ok(()) }
}

/// A writer that can be flushed while a serializer holds it.
struct Shared<'a, W>(&'a RefCell<W>);

impl<W: Write> Write for Shared<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.borrow_mut().flush()
    }
}

pub fn triple(terms: &[Term; 3]) -> io::Result<TripleRef<'_>> {
    let (subject, predicate, object): (NamedOrBlankNodeRef, _, _) = match terms.each_ref().map(Term::as_rdf) {
        [TermRef::NamedNode(subject), TermRef::NamedNode(predicate), object] => (subject.into(), predicate, object),
        [TermRef::BlankNode(subject), TermRef::NamedNode(predicate), object] => (subject.into(), predicate, object),
        _ => return Err(io::Error::other("a result is no RDF triple")),
    };
    Ok(TripleRef { subject, predicate, object })
}

/// Writes the triples as they come. Turtle has the prefixes of the knowledge base.
pub fn write_triples(
    format: Format,
    mut triples: impl Iterator<Item = io::Result<impl Borrow<[Term; 3]>>>,
    ontology: &Ontology,
    out: &mut impl Write,
) -> io::Result<()> {
    let out = &mut BufWriter::with_capacity(1 << 16, out);
    match format {
        Format::Turtle => {
            let serializer = ontology.prefixes.iter().fold(TurtleSerializer::new(), |serializer, (name, iri)| {
                serializer.clone().with_prefix(&**name, &**iri).unwrap_or(serializer)
            });
            let mut writer = serializer.for_writer(&mut *out);
            triples.try_for_each(|terms| writer.serialize_triple(triple(terms?.borrow())?))?;
            writer.finish().map(drop)
        }
        Format::NTriples => {
            let mut writer = NTriplesSerializer::new().for_writer(&mut *out);
            triples.try_for_each(|terms| writer.serialize_triple(triple(terms?.borrow())?))
        }
        _ => Err(no_such_form(format)),
    }?;
    out.flush()
}

/// For people: short names in aligned columns.
fn write_table(
    variables: &[String],
    rows: &[Vec<Option<Term>>],
    ontology: &Ontology,
    out: &mut impl Write,
) -> io::Result<()> {
    let resolver = Resolver::new(ontology);
    let entry = |term: &Term| match term.as_rdf() {
        TermRef::NamedNode(iri) => printable(&resolver.short_name(iri.as_str())),
        TermRef::Literal(literal) if literal.language().is_none() && literal.datatype() != xsd::STRING => {
            printable(literal.value())
        }
        _ => printable(&term.to_string()),
    };
    let header: Vec<_> = variables.iter().map(|name| format!("?{name}")).collect();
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
