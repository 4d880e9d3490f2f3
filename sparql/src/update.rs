//! An update, from its text to the triples that it deletes and inserts.

use abox_precompletion::Reasoner;
use hashbrown::HashMap;
use oxrdf::{BlankNode, BlankNodeRef, NamedNodeRef, Term, TermRef};
use spareval::{QueryResults, QuerySolution};
use spargebra::term::{GraphNamePattern, GroundTermPattern, NamedNodePattern, Quad, TermPattern, TriplePattern};
use spargebra::{GraphUpdateOperation, SparqlParser};

use crate::extent::Extent;
use crate::mentions::Mentions;
use crate::query::{DEFAULT_GRAPH, ONE_GRAPH, examine, plan_and_run};
use crate::{Error, Lexicon, ParseError, Patch, patch, results, terms};

const IMPORTS: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#imports");

/// One operation of an update.
#[doc(hidden)]
pub struct Operation {
    delete: Vec<TriplePattern>,
    insert: Vec<TriplePattern>,
    matching: Option<(spargebra::Query, Mentions)>,
}

/// Names the blank nodes that an update brings.
#[doc(hidden)]
pub struct NewNodes {
    prefix: String,
    count: usize,
}

impl NewNodes {
    /// Each label is `prefix` and a number.
    pub fn new(prefix: String) -> Self {
        Self { prefix, count: 0 }
    }

    fn next(&mut self) -> BlankNode {
        self.count += 1;
        BlankNode::new_unchecked(format!("{}{}", self.prefix, self.count - 1))
    }
}

impl Operation {
    /// Reads an update, and hands its operations to `run` with enough stack for them.
    pub fn read_all<T>(text: &str, run: impl FnOnce(Vec<Self>) -> T) -> Result<T, ParseError> {
        let text = text.trim_start_matches('\u{feff}');
        Extent::of(text)?.require_quick()?.with_stack(|| {
            let update = SparqlParser::new().parse_update(text).map_err(|error| ParseError::syntax(&error))?;
            let read = |operation| Self::new(operation, &update.base_iri);
            Ok(run(update.operations.into_iter().map(read).collect::<Result<_, _>>()?))
        })
    }

    fn new(operation: GraphUpdateOperation, base: &Option<oxiri::Iri<String>>) -> Result<Self, ParseError> {
        let (mut delete, mut insert, mut matching) = (Vec::new(), Vec::new(), None);
        match operation {
            GraphUpdateOperation::InsertData { data } => {
                for Quad { subject, predicate, object, graph_name } in data {
                    insert.push(template(subject, predicate, object, graph_name)?);
                }
            }
            GraphUpdateOperation::DeleteData { data } => {
                for quad in data {
                    delete.push(template(quad.subject, quad.predicate, Term::from(quad.object), quad.graph_name)?);
                }
            }
            GraphUpdateOperation::DeleteInsert { using: Some(_), .. } => {
                return Err(ParseError::unsupported("USING or WITH", ONE_GRAPH));
            }
            GraphUpdateOperation::DeleteInsert { delete: old, insert: new, pattern, .. } => {
                for quad in old {
                    delete.push(template(loosen(quad.subject), quad.predicate, loosen(quad.object), quad.graph_name)?);
                }
                for quad in new {
                    insert.push(template(quad.subject, quad.predicate, quad.object, quad.graph_name)?);
                }
                let mut query = spargebra::Query::Select { dataset: None, pattern: *pattern, base_iri: base.clone() };
                let mentions = examine(&mut query)?;
                matching = Some((query, mentions));
            }
            GraphUpdateOperation::Load { .. } => {
                return Err(ParseError::unsupported("LOAD", "send the triples with INSERT DATA"));
            }
            _ => return Err(ParseError::unsupported("CLEAR, CREATE or DROP", ONE_GRAPH)),
        }
        Ok(Self { delete, insert, matching })
    }

    /// Whether its triples depend on the knowledge base.
    pub fn has_where(&self) -> bool {
        self.matching.is_some()
    }

    /// What it does to the knowledge base. `lexicon` is called only for a WHERE.
    pub fn patch<'a>(
        self,
        reasoner: &Reasoner,
        lexicon: impl FnOnce() -> &'a Lexicon,
        new_nodes: &mut NewNodes,
    ) -> Result<Patch, Error> {
        let (delete, insert) = (&self.delete, &self.insert);
        let mut filling = Filling { delete, insert, new_nodes, made: HashMap::new(), patch: Patch::default() };
        match self.matching {
            None => filling.fill(None)?,
            Some((query, mentions)) => plan_and_run(query, &mentions, reasoner, lexicon(), |results, check| {
                let QueryResults::Solutions(mut solutions) = results else { return Ok(()) };
                solutions
                    .try_for_each(|row| check().and_then(|()| filling.fill(Some(&row.map_err(results::failed)?))))?;
                check()
            })?,
        }
        Ok(filling.patch)
    }
}

fn template(
    subject: impl Into<TermPattern>,
    predicate: impl Into<NamedNodePattern>,
    object: impl Into<TermPattern>,
    graph: impl Into<GraphNamePattern>,
) -> Result<TriplePattern, ParseError> {
    let triple = TriplePattern { subject: subject.into(), predicate: predicate.into(), object: object.into() };
    match graph.into() {
        GraphNamePattern::DefaultGraph => Ok(triple),
        GraphNamePattern::NamedNode(name) if name == DEFAULT_GRAPH => Ok(triple),
        _ => Err(ParseError::unsupported("GRAPH", ONE_GRAPH)),
    }
}

fn loosen(term: GroundTermPattern) -> TermPattern {
    match term {
        GroundTermPattern::NamedNode(iri) => iri.into(),
        GroundTermPattern::Literal(literal) => literal.into(),
        GroundTermPattern::Variable(variable) => variable.into(),
    }
}

/// Puts solutions into the templates.
struct Filling<'a> {
    delete: &'a [TriplePattern],
    insert: &'a [TriplePattern],
    new_nodes: &'a mut NewNodes,
    /// The names of the blank nodes that the WHERE has made.
    made: HashMap<BlankNode, BlankNode>,
    patch: Patch,
}

impl Filling<'_> {
    fn fill(&mut self, solution: Option<&QuerySolution>) -> Result<(), Error> {
        // The blank nodes of a template are new for each solution.
        let own = &mut HashMap::new();
        for template in self.delete {
            let line = self.line(template, solution, own)?;
            self.patch.deleted.extend(line);
        }
        for template in self.insert {
            let line = self.line(template, solution, own)?;
            self.patch.inserted.extend(line);
        }
        Ok(())
    }

    /// Nothing if a variable is unbound, or the terms make no triple.
    fn line(
        &mut self,
        TriplePattern { subject, predicate, object }: &TriplePattern,
        solution: Option<&QuerySolution>,
        own: &mut HashMap<BlankNode, BlankNode>,
    ) -> Result<Option<String>, Error> {
        let (predicate, mut line) = (TermPattern::from(predicate.clone()), String::new());
        for (place, pattern) in [subject, &predicate, object].into_iter().enumerate() {
            let (term, names): (TermRef<'_>, _) = match pattern {
                TermPattern::NamedNode(iri) => (iri.into(), &mut *own),
                TermPattern::Literal(literal) => (literal.into(), &mut *own),
                TermPattern::BlankNode(node) => (node.into(), &mut *own),
                TermPattern::Variable(variable) => match solution.and_then(|solution| solution.get(variable)) {
                    Some(term) => (term.as_ref(), &mut self.made),
                    None => return Ok(None),
                },
            };
            let term = match (place, term) {
                (0 | 1, TermRef::Literal(_)) | (1, TermRef::BlankNode(_)) => return Ok(None),
                (1, TermRef::NamedNode(IMPORTS)) => {
                    return Err(Error::Query("an update cannot change owl:imports".into()));
                }
                (_, TermRef::BlankNode(node)) => match terms::asserted_label(node) {
                    Some(label) => BlankNodeRef::new_unchecked(label).into(),
                    None => (&*names.entry(node.into_owned()).or_insert_with(|| self.new_nodes.next())).into(),
                },
                _ => term,
            };
            patch::append(term, &mut line);
        }
        Ok(Some(line + "."))
    }
}
