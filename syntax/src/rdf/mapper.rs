//! Runs the mapping from triples to axioms, and reports what is left over.

use abox_vocabulary::{Axiom, Declared, Ontology, Origin, Sources, Statement};
use hashbrown::HashSet;

use super::entities::Entities;
use super::graph::{Graph, Kind, Nodes};
use super::inverses::Inverses;
use super::misuse::{Declarations, Misuse};
use super::structure::{Entry, Structure};
use super::vocabulary::Node;
use super::{assertions, axioms, drafts, kinds, reification, shapes};
use crate::LoadError;
use crate::context::Context;

/// How many leftover triples the warning shows.
const SHOWN: usize = 5;

/// Why triples give no expression or axiom.
pub(super) enum Failure {
    /// They are incomplete, ambiguous or cyclic.
    Malformed,
    /// They have a meaning, but not in OWL 2 DL. The text says why.
    Foreign(String),
    /// They are past a size limit. The text says which.
    Limit(String),
}

pub(super) type Mapped<T> = Result<T, Failure>;

/// Builds expressions and axioms from the structure.
pub(super) struct Mapper<'a, 'n> {
    pub structure: &'a Structure,
    pub entities: Entities<'n>,
    pub inverses: Inverses,
    pub misuse: Misuse<'a>,
    /// The blank nodes of the expressions that are being built, one within the other.
    pub open: HashSet<Node>,
    /// How many more operands may be built. An expression is copied wherever its blank node is used, so a few triples
    /// can stand for a tree of exponential size.
    pub allowance: usize,
}

/// Adds the graph's axioms to the ontology. Returns a warning if some triples of the vocabulary form none.
pub(super) fn map(
    mut graph: Graph,
    ontology: &mut Ontology,
    context: &mut Context,
) -> Result<Option<String>, LoadError> {
    drafts::modernise(&mut graph);
    reification::add_unstated(&mut graph, context.keep_annotations);
    let Graph { mut nodes, plain, mut individuals, structure, annotations, literals, .. } = graph;
    let structure = Structure::new(structure, literals);
    individuals.iter().for_each(|&node| nodes.mark(node, Kind::INDIVIDUAL));
    kinds::declare(&mut nodes, &structure, ontology, context);
    kinds::infer_classes(&mut nodes, &structure, &plain);
    kinds::infer_properties(&mut nodes, &structure, &plain);
    share_declarations(&nodes, context, &mut ontology.declared);
    let inverses = Inverses::new(&structure, &nodes);
    let declarations = &Declarations::new(&structure, &nodes, ontology);
    let misuse = Misuse { declarations, structure: &structure, sources: &ontology.sources };

    let mut entities = Entities::new(nodes, &mut ontology.names);
    individuals.retain(|&node| !entities.nodes.is(node, Kind::VARIABLE));
    for node in individuals {
        ontology.declared.individual(entities.individual(node));
    }
    let allowance = (1 << 21) + 16 * structure.entries.len();
    let mut mapper = Mapper { structure: &structure, entities, inverses, misuse, open: HashSet::new(), allowance };
    let (mut statements, malformed) = mapper.statements(&ontology.sources, context)?;
    let mut entities = mapper.entities;
    shapes::take_lists(&structure, &plain, &entities.nodes);

    let keep = context.keep_annotations;
    let notes = &mut ontology.annotations;
    notes.extend(annotations.iter().filter_map(|t| assertions::annotation(t, &entities.nodes, &structure.literals)));
    let columns = &mut ontology.assertions;
    statements.extend(assertions::map(plain, &mut entities, columns, notes, keep, misuse, &context.cancel)?);
    let warning = leftovers(malformed, &structure, &entities.nodes, &ontology.sources);
    drop(entities);

    statements.sort_by_key(|statement| statement.origin);
    statements.into_iter().for_each(|Statement { axiom, origin, .. }| ontology.add(axiom, origin));
    Ok(warning)
}

/// Tells the context of the entities that the ontology has no table for, and later readers of what is undeclared.
fn share_declarations(nodes: &Nodes, context: &mut Context, declared: &mut Declared) {
    for node in nodes.names.ids().filter(|&node| !nodes.is(node, Kind::BLANK | Kind::RESERVED)) {
        if nodes.is(node, Kind::LOGICAL | Kind::PROPERTY) && !nodes.is(node, Kind::DECLARED) {
            declared.undeclared.push(nodes.name(node).into());
            if nodes.is(node, Kind::LOGICAL) && nodes.is(node, Kind::CONSTRAINED) {
                declared.guessed.push(nodes.name(node).into());
            }
        }
        if nodes.is(node, Kind::DATATYPE) {
            context.datatypes.insert(nodes.name(node).into());
        }
        if nodes.is(node, Kind::VARIABLE) {
            context.variables.insert(nodes.name(node).into());
        }
        if nodes.is(node, Kind::ANNOTATION_PROPERTY) {
            context.annotation_properties.insert(nodes.name(node).into());
        }
    }
}

impl<'a> Mapper<'a, '_> {
    /// The axioms, and the main triples of those that are malformed.
    fn statements(
        &mut self,
        sources: &Sources,
        context: &Context,
    ) -> Result<(Vec<Statement>, Vec<&'a Entry>), LoadError> {
        let (mut statements, mut malformed) = (Vec::new(), Vec::new());
        let mut found = Vec::new();
        for entry in &self.structure.entries {
            context.cancel.check()?;
            let origin = entry.triple.origin;
            match axioms::map(self, entry, &mut found) {
                Ok(()) => {}
                Err(Failure::Malformed) => malformed.push(entry),
                Err(Failure::Foreign(reason)) => {
                    entry.take();
                    let text = self.structure.show(entry.triple, &self.entities.nodes).into();
                    found.push(Axiom::Foreign { text, reason: reason.into() });
                }
                Err(Failure::Limit(message)) => {
                    let (file, line) = sources.resolve(origin).unwrap_or_default();
                    return Err(LoadError::limit(file, message).at(line.into(), 1));
                }
            }
            statements.extend(found.drain(..).map(|axiom| Statement::new(axiom, origin)));
        }
        Ok((statements, malformed))
    }
}

/// The warning about the triples that are part of no axiom. The main triples of malformed axioms come first.
fn leftovers(mut malformed: Vec<&Entry>, structure: &Structure, nodes: &Nodes, sources: &Sources) -> Option<String> {
    for entry in &malformed {
        entry.take();
    }
    let mut unused: Vec<&Entry> = structure.entries.iter().filter(|entry| !entry.is_used()).collect();
    malformed.sort_by_key(|entry| entry.triple.origin);
    unused.sort_by_key(|entry| entry.triple.origin);
    let count = malformed.len() + unused.len();
    let mut warning = match count {
        0 => return None,
        1 => "1 triple of OWL vocabulary forms no axiom and is left out:".to_owned(),
        _ => format!("{count} triples of OWL vocabulary form no axiom and are left out:"),
    };
    let place = |origin: Origin| sources.resolve(origin).map(|(file, line)| format!("{file}:{line}: "));
    for Entry { triple, .. } in malformed.into_iter().chain(unused).take(SHOWN) {
        warning += &format!("\n  {}{}", place(triple.origin).unwrap_or_default(), structure.show(*triple, nodes));
    }
    if count > SHOWN {
        warning += &format!("\n  and {} more", count - SHOWN);
    }
    Some(warning)
}
