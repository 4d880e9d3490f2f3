//! Answers a SPARQL query, and describes the service.

use std::io;

use abox_api::{Error, Version};
use abox_sparql::{Query, Results, Term};
use hyper::StatusCode;
use oxrdf::vocab::rdf;
use oxrdfxml::RdfXmlSerializer;

use super::negotiate::{choose, essence};
use super::refusal::Refusal;
use super::reply::Reply;
use crate::format::Format;
use crate::output::{self, results};

type Offer = (&'static str, Format);

const TABLES: &[Offer] = &[
    ("application/sparql-results+json", Format::Json),
    ("application/sparql-results+xml", Format::Xml),
    ("text/csv; charset=utf-8", Format::Csv),
    ("text/tab-separated-values; charset=utf-8", Format::Tsv),
    ("application/json", Format::Json),
    ("application/xml", Format::Xml),
];
const GRAPHS: &[Offer] = &[
    ("text/turtle; charset=utf-8", Format::Turtle),
    ("application/n-triples", Format::NTriples),
    ("application/rdf+xml", Format::Xml),
    ("text/plain; charset=utf-8", Format::NTriples),
];

fn negotiate(accept: &str, offers: &[Offer]) -> Result<Offer, Refusal> {
    choose(accept, offers).ok_or_else(|| {
        let all = Vec::from_iter(offers.iter().map(|offer| essence(offer.0))).join(", ");
        Refusal::new(StatusCode::NOT_ACCEPTABLE, "request", format_args!("these results come as {all}"))
    })
}

/// XML cannot hold every character, nor every predicate.
fn unwritable(error: io::Error) -> Refusal {
    Refusal::new(StatusCode::NOT_ACCEPTABLE, "request", format_args!("{error}; ask for another format"))
}

pub fn answer(version: &Version, text: &str, accept: &str) -> Result<Reply, Refusal> {
    let query = Query::parse_quickly(text).map_err(|error| Refusal::from(Error::parsing(&error)).about("query"))?;
    let offer = negotiate(accept, if query.is_construct() { GRAPHS } else { TABLES })?;
    let (reasoner, lexicon) = (&version.reasoner, version.lexicon());
    let refusal = |error| Refusal::from(Error::querying(&error, reasoner.ontology()));
    if !query.is_select() {
        return write(&query.evaluate_with(reasoner, lexicon).map_err(refusal)?, offer, version);
    }
    let mut failure = None;
    let written = query.stream_with(reasoner, lexicon, |variables, rows| {
        let rows = rows.map_while(|row| row.map_err(|error| failure = Some(error)).ok());
        Reply::written(offer.0, |out| results::write_rows(offer.1, variables, rows.map(Ok), out))
    });
    failure.map_or(written, Err).map_err(refusal)?.map_err(unwritable)
}

fn write(found: &Results, (content_type, format): Offer, version: &Version) -> Result<Reply, Refusal> {
    let written = Reply::written(content_type, |out| match (found, format) {
        (Results::Graph(triples), Format::Xml) => {
            let mut writer = RdfXmlSerializer::new().for_writer(output::WellFormed::new(out));
            triples.iter().try_for_each(|terms| writer.serialize_triple(results::triple(terms)?))?;
            writer.finish().map(drop)
        }
        _ => results::write(format, found, version.reasoner.ontology(), out),
    });
    written.map_err(unwritable)
}

/// The SPARQL 1.1 Service Description of the endpoint at `url`.
pub fn describe(version: &Version, url: &str, takes_updates: bool, accept: &str) -> Result<Reply, Refusal> {
    let own = |name| Term::Iri(format!("http://www.w3.org/ns/sparql-service-description#{name}").into());
    let w3c = |name| Term::Iri(format!("http://www.w3.org/ns/{name}").into());
    let mut said = vec![
        (Term::Iri(rdf::TYPE.as_str().into()), own("Service")),
        (own("endpoint"), Term::Iri(url.into())),
        (own("defaultEntailmentRegime"), w3c("entailment/OWL-Direct".into())),
        (own("defaultSupportedEntailmentProfile"), w3c("owl-profile/DL".into())),
        (own("supportedLanguage"), own("SPARQL11Query")),
    ];
    said.extend(takes_updates.then(|| (own("supportedLanguage"), own("SPARQL11Update"))));
    let formats =
        "SPARQL_Results_JSON SPARQL_Results_XML SPARQL_Results_CSV SPARQL_Results_TSV Turtle N-Triples RDF_XML";
    said.extend(formats.split(' ').map(|format| (own("resultFormat"), w3c(format!("formats/{format}")))));
    let triples = said.into_iter().map(|(predicate, object)| [Term::BlankNode("service".into()), predicate, object]);
    write(&Results::Graph(triples.collect()), negotiate(accept, GRAPHS)?, version)
}
