//! RDF terms as integers.

use std::cell::RefCell;
use std::sync::OnceLock;

use abox_datatypes::Value;
use abox_kb::{Id, Individual, Names};
use abox_vocabulary::{LiteralRef, id};
use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;
use oxrdf::{BlankNode, BlankNodeRef, Literal, NamedNode};

id!(
    /// An RDF term. The first ids are those of the individuals, and all others are given out on first use.
    pub Term
);

impl From<Individual> for Term {
    fn from(individual: Individual) -> Self {
        Self::from_index(individual.index())
    }
}

/// What goes before the name of an anonymous individual in its label. `BNODE` makes no label that starts like this.
const ASSERTED: &str = " ";

type TermSet = IndexSet<oxrdf::Term, DefaultHashBuilder>;

/// The terms that have the same ids in many queries. They come after the individuals.
#[derive(Default)]
pub struct SharedTerms {
    terms: TermSet,
    /// The first literal with each value.
    by_value: OnceLock<HashMap<Value, Term>>,
}

/// An IRI has one id, whatever kinds of entity it names.
pub struct Terms<'a> {
    names: &'a Names,
    shared: &'a SharedTerms,
    others: RefCell<TermSet>,
    /// The first literal that was seen with each value.
    by_value: RefCell<HashMap<Value, Term>>,
}

impl<'a> Terms<'a> {
    pub fn new(names: &'a Names, shared: &'a SharedTerms) -> Self {
        Self { names, shared, others: RefCell::default(), by_value: RefCell::default() }
    }

    /// Hands the terms so far on to others. It must have begun with no shared ones.
    pub fn share(self) -> SharedTerms {
        SharedTerms { terms: self.others.into_inner(), by_value: OnceLock::new() }
    }

    /// Looks at a term that is no individual.
    fn with_other<T>(&self, term: Term, look: impl FnOnce(&oxrdf::Term) -> T) -> Option<T> {
        let index = term.index().checked_sub(self.names.individuals.len())?;
        Some(match index.checked_sub(self.shared.terms.len()) {
            Some(own) => look(&self.others.borrow()[own]),
            None => look(&self.shared.terms[index]),
        })
    }

    pub fn intern(&self, term: oxrdf::Term) -> Term {
        if let oxrdf::Term::NamedNode(iri) = &term
            && let Some(individual) = self.names.individuals.get(iri.as_str())
            && !self.names.is_anonymous(individual)
        {
            return individual.into();
        }
        if let oxrdf::Term::BlankNode(node) = &term
            && let Some(individual) =
                node.as_str().strip_prefix(ASSERTED).and_then(|name| self.names.individuals.get(name))
        {
            return individual.into();
        }
        let shared = &self.shared.terms;
        let index = shared.get_index_of(&term);
        let index = index.unwrap_or_else(|| shared.len() + self.others.borrow_mut().insert_full(term).0);
        Term::from_index(self.names.individuals.len() + index)
    }

    pub fn iri(&self, iri: &str) -> Term {
        self.intern(NamedNode::new_unchecked(iri).into())
    }

    /// The IRI or the blank node with a name of the knowledge base.
    pub fn name(&self, name: &str) -> Term {
        self.intern(node(name))
    }

    pub fn literal(&self, literal: abox_kb::Literal) -> Term {
        let literal = match literal.language {
            Some(tag) => Literal::new_language_tagged_literal_unchecked(literal.lexical, tag),
            None => Literal::new_typed_literal(literal.lexical, NamedNode::new_unchecked(literal.datatype)),
        };
        self.intern(literal.into())
    }

    /// The individual that a term is.
    pub fn individual(&self, term: Term) -> Option<Individual> {
        (term.index() < self.names.individuals.len()).then(|| Individual::from_index(term.index()))
    }

    pub fn is_literal(&self, term: Term) -> bool {
        self.with_other(term, oxrdf::Term::is_literal) == Some(true)
    }

    pub fn resolve(&self, term: Term) -> oxrdf::Term {
        let individual = || node(self.names.individuals.name(Individual::from_index(term.index())));
        self.with_other(term, Clone::clone).unwrap_or_else(individual)
    }

    /// Two terms have the same key just if they are equal, or are literals with the same value.
    pub fn key(&self, term: Term) -> Term {
        let Some(value) = self.with_other(term, value_of).flatten() else { return term };
        let shared = self.shared.by_value.get_or_init(|| {
            let id = |index| Term::from_index(self.names.individuals.len() + index);
            let last_first = self.shared.terms.iter().enumerate().rev();
            last_first.filter_map(|(index, term)| Some((value_of(term)?, id(index)))).collect()
        });
        shared.get(&value).copied().unwrap_or_else(|| *self.by_value.borrow_mut().entry(value).or_insert(term))
    }
}

fn value_of(term: &oxrdf::Term) -> Option<Value> {
    let oxrdf::Term::Literal(literal) = term else { return None };
    let (lexical, datatype, language) = (literal.value(), literal.datatype().as_str(), literal.language());
    Value::parse(LiteralRef { lexical, datatype, language }).ok()
}

/// The label that a blank node of the data has in the knowledge base.
pub fn asserted_label(node: BlankNodeRef<'_>) -> Option<&str> {
    node.as_str().strip_prefix(ASSERTED)?.strip_prefix("_:")
}

fn node(name: &str) -> oxrdf::Term {
    if name.starts_with("_:") {
        BlankNode::new_unchecked([ASSERTED, name].concat()).into()
    } else {
        NamedNode::new_unchecked(name).into()
    }
}
