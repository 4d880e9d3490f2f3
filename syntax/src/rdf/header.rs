//! Tells which ontology an RDF document is, among those that it mentions.

use hashbrown::HashSet;

use super::graph::{Kind, Nodes, Triple};
use super::vocabulary as v;
use crate::context::{Context, Import};

/// Notes the ontology IRI, the version IRI and the imports of a document with these triples.
///
/// A document has one header, but may type any number of nodes as ontologies. The header is the first of them that the
/// document does not import. One that has imports or a version IRI goes before one that has neither.
pub(super) fn record(triples: &[Triple], nodes: &Nodes, file: &str, context: &mut Context) {
    let is_relevant = |triple: &&Triple| match triple.predicate {
        v::TYPE => triple.object.node() == Some(v::ONTOLOGY),
        predicate => predicate == v::IMPORTS || predicate == v::VERSION_IRI,
    };
    let triples: Vec<_> = triples.iter().filter(is_relevant).collect();
    let pairs = |predicate| {
        let stated = triples.iter().filter(move |triple| triple.predicate == predicate);
        stated.filter_map(|triple| Some((triple.subject, triple.object.node()?)))
    };
    let links = pairs(v::IMPORTS).chain(pairs(v::VERSION_IRI));
    let mentioned: HashSet<_> = links.filter(|(own, other)| own != other).map(|(_, other)| other).collect();
    let header = triples.iter().min_by_key(|triple| (mentioned.contains(&triple.subject), triple.predicate == v::TYPE));
    let header = header.map(|triple| triple.subject);

    let iri = |node| (!nodes.is(node, Kind::BLANK)).then(|| Box::from(nodes.name(node)));
    let versions = pairs(v::VERSION_IRI).filter(|&(own, _)| Some(own) == header).map(|(_, version)| version);
    context.ontology_iris.extend(header.into_iter().chain(versions).filter_map(iri));
    let described = triples.iter().map(|triple| triple.subject).chain(pairs(v::VERSION_IRI).map(|pair| pair.1));
    context.described.extend(described.filter_map(iri).map(|iri| Import { file: file.into(), iri }));
    let imports = pairs(v::IMPORTS).filter_map(|(_, other)| iri(other));
    context.imports.extend(imports.map(|iri| Import { file: file.into(), iri }));
}
