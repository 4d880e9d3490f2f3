//! A few solutions of what has been joined so far. They tell what each further pattern would cost.

use hashbrown::{HashMap, HashSet};
use spargebra::algebra::GraphPattern;
use spargebra::term::TermPattern;

use crate::atom::Atom;
use crate::error::Reasoned;
use crate::graph::{Graph, Pattern};
use crate::terms::Term;

/// How many solutions are kept.
const ROWS: usize = 32;
/// How many matches of one solution they are drawn from.
const MATCHES: usize = 4096;
/// The matches that are assumed for each open place of a pattern that the solutions say nothing about.
const FAN_OUT: f64 = 16.0;

/// The values of variables and of blank nodes, which are variables too.
type Row = HashMap<TermPattern, Term>;

#[derive(Clone)]
pub struct Sample {
    bound: HashSet<TermPattern>,
    /// Never empty. A row may lack a variable that is bound.
    rows: Vec<Row>,
}

impl Sample {
    /// The one solution that binds nothing.
    pub fn new() -> Self {
        Self { bound: HashSet::new(), rows: vec![Row::new()] }
    }

    /// Whether the atom can be joined without a cross product.
    pub fn reaches(&self, atom: &Atom) -> bool {
        atom.variables().next().is_none() || atom.variables().any(|variable| self.bound.contains(variable))
    }

    pub fn shares_variable(&self, pattern: &GraphPattern) -> bool {
        let mut shares = false;
        pattern.on_in_scope_variable(|variable| shares |= self.bound.contains(&TermPattern::from(variable.clone())));
        shares
    }

    /// Notes that the variables of a pattern are bound from now on. Only a table of values shows to what.
    pub fn bind(&mut self, graph: &Graph<'_>, pattern: &GraphPattern) {
        pattern.on_in_scope_variable(|variable| _ = self.bound.insert(variable.clone().into()));
        let GraphPattern::Values { variables, bindings } = pattern else { return };
        let rows = spread(bindings).zip(self.rows.iter().cycle()).map(|(values, row)| {
            let entries = variables.iter().zip(values).filter_map(|(variable, value)| {
                Some((variable.clone().into(), graph.terms.intern(value.clone()?.into())))
            });
            row.clone().into_iter().chain(entries).collect()
        });
        self.replace(rows.collect());
    }

    /// About how many matches the atom has for each solution.
    pub fn fan_out(&self, graph: &Graph<'_>, atom: &Atom) -> Reasoned<f64> {
        let mut patterns: Vec<_> = self.rows.iter().filter_map(|row| self.instantiate(graph, atom, row)).collect();
        patterns.dedup();
        if patterns.is_empty() {
            let open = atom.variables().filter(|&variable| !self.bound.contains(variable)).count();
            return Ok(if open == atom.places.len() { f64::MAX } else { FAN_OUT.powi(open as i32) });
        }
        Ok(patterns.iter().map(|&pattern| graph.estimate(pattern)).sum::<Reasoned<f64>>()? / patterns.len() as f64)
    }

    /// Whether [`Sample::fan_out`] takes no pass over all individuals.
    pub fn is_local(&self, graph: &Graph<'_>, atom: &Atom) -> bool {
        self.instantiate(graph, atom, &self.rows[0]).is_none_or(|pattern| graph.is_local(pattern))
    }

    /// Joins the solutions with the atom.
    pub fn join(&mut self, graph: &Graph<'_>, atom: &Atom) -> Reasoned<()> {
        let mut matches = Vec::new();
        for row in &self.rows {
            let triples = self.instantiate(graph, atom, row).into_iter().flat_map(|pattern| graph.triples(pattern));
            for triple in triples.take(MATCHES) {
                matches.push((row, triple?));
            }
        }
        let rows = spread(&matches)
            .map(|&(row, triple)| row.clone().into_iter().chain(atom.places.iter().cloned().zip(triple)).collect());
        self.replace(rows.collect());
        self.bound.extend(atom.variables().cloned());
        Ok(())
    }

    /// If no solution is left, the old ones still tell the fan-out of their own variables.
    fn replace(&mut self, rows: Vec<Row>) {
        if !rows.is_empty() {
            self.rows = rows;
        }
    }

    /// There is no pattern for an opaque atom, or if the row lacks a bound variable.
    fn instantiate(&self, graph: &Graph<'_>, atom: &Atom, row: &Row) -> Option<Pattern> {
        let ([subject, predicate, object], true) = (&atom.places[..], atom.is_triple) else { return None };
        let term = |place: &TermPattern| match place {
            TermPattern::NamedNode(iri) => Some(Some(graph.terms.iri(iri.as_str()))),
            TermPattern::Literal(literal) => Some(Some(graph.terms.intern(literal.clone().into()))),
            _ if self.bound.contains(place) => row.get(place).copied().map(Some),
            _ => Some(None),
        };
        Some([term(subject)?, term(predicate)?, term(object)?])
    }
}

/// At most [`ROWS`] items, evenly spaced.
fn spread<T>(items: &[T]) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(ROWS).max(1))
}
