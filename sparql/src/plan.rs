//! Orders the joins of a query.
//!
//! The evaluator knows no cardinalities, but it keeps the order of a lateral join and runs it as an index nested loop. So each group
//! of triple patterns and paths becomes a chain of lateral joins, which for these operands mean the same as plain ones. The next link
//! is always the one that multiplies a sample of the solutions so far the least.

use std::mem;

use abox_vocabulary::deep;
use spargebra::algebra::GraphPattern;

use crate::atom::Atom;
use crate::error::Reasoned;
use crate::graph::Graph;
use crate::sample::Sample;
use crate::{algebra, regime};

/// Rewrites `pattern`, which is evaluated for solutions like those of `sample`, and joins these with it.
pub fn order(graph: &Graph<'_>, pattern: &mut GraphPattern, sample: &mut Sample) -> Reasoned<()> {
    use GraphPattern::{Bgp, Extend, Filter, Join, Lateral, LeftJoin, Path, Union};
    if matches!(pattern, Bgp { .. } | Path { .. } | Join { .. }) {
        *pattern = deep(|| Group::new(graph, mem::take(pattern))?.chain(graph, sample))?;
        return Ok(());
    }
    // The other operators evaluate their operands without the solutions from outside.
    let passes_on = matches!(pattern, Extend { .. } | Filter { .. } | Lateral { .. } | LeftJoin { .. } | Union { .. });
    let is_sequence = matches!(pattern, Lateral { .. } | LeftJoin { .. });
    let outside = if passes_on { sample.clone() } else { Sample::new() };
    let (operands, expressions) = algebra::parts(pattern);
    let mut first: Option<Sample> = None;
    for operand in operands {
        let mut own = first.as_ref().filter(|_| is_sequence).unwrap_or(&outside).clone();
        deep(|| order(graph, operand, &mut own))?;
        first.get_or_insert(own);
    }
    let first = first.unwrap_or(outside);
    for exists in algebra::exists_in(expressions, |_| ()) {
        deep(|| order(graph, exists, &mut first.clone()))?;
    }
    if passes_on {
        *sample = first;
    }
    sample.bind(graph, pattern);
    Ok(())
}

/// The operands of a tree of joins.
#[derive(Default)]
struct Group {
    atoms: Vec<Atom>,
    others: Vec<GraphPattern>,
}

impl Group {
    fn new(graph: &Graph<'_>, pattern: GraphPattern) -> Reasoned<Self> {
        let (mut triples, mut ends) = (Vec::new(), Vec::new());
        let (mut group, mut open) = (Self::default(), vec![pattern]);
        while let Some(pattern) = open.pop() {
            match pattern {
                GraphPattern::Join { left, right } => open.extend([*right, *left]),
                GraphPattern::Bgp { patterns } => triples.extend(patterns),
                GraphPattern::Path { ref subject, ref object, .. } => {
                    ends.extend([subject.clone(), object.clone()]);
                    group.atoms.push(Atom::opaque(vec![subject.clone(), object.clone()], pattern));
                }
                other => group.others.push(other),
            }
        }
        group.others.sort_by_key(|other| !matches!(other, GraphPattern::Values { .. }));
        group.atoms.splice(..0, regime::fold(graph.meaning(), triples, &ends)?);
        Ok(group)
    }

    /// An operand that is no atom cannot be looked up. So one of them starts the chain, and each further one is joined by hashing
    /// when no atom is in reach.
    fn chain(mut self, graph: &Graph<'_>, sample: &mut Sample) -> Reasoned<GraphPattern> {
        let mut chain = None;
        while !self.atoms.is_empty() || !self.others.is_empty() {
            let in_reach = chain.is_some() && self.atoms.iter().any(|atom| sample.reaches(atom));
            chain = Some(if in_reach || self.others.is_empty() {
                let atom = self.atoms.remove(self.cheapest(graph, sample)?);
                sample.join(graph, &atom)?;
                match chain {
                    Some(left) => GraphPattern::Lateral { left: Box::new(left), right: Box::new(atom.pattern) },
                    None => atom.pattern,
                }
            } else {
                let place = self.others.iter().position(|other| sample.shares_variable(other));
                let mut other = self.others.remove(place.unwrap_or_default());
                match chain {
                    Some(left) => {
                        order(graph, &mut other, &mut Sample::new())?;
                        sample.bind(graph, &other);
                        GraphPattern::Join { left: evaluated_once(left), right: evaluated_once(other) }
                    }
                    None => order(graph, &mut other, sample).map(|()| other)?,
                }
            });
        }
        Ok(chain.unwrap_or_default())
    }

    /// The place of the atom with the least fan-out, among those in reach if there are any. One with few matches will do,
    /// if finding a better one takes a pass over all individuals.
    fn cheapest(&self, graph: &Graph<'_>, sample: &Sample) -> Reasoned<usize> {
        let mut candidates: Vec<_> =
            (0..self.atoms.len()).filter(|&place| sample.reaches(&self.atoms[place])).collect();
        if candidates.is_empty() {
            candidates.extend(0..self.atoms.len());
        }
        let mut best = (f64::INFINITY, candidates[0]);
        let (local, global): (Vec<usize>, Vec<_>) =
            candidates.iter().partition(|&&place| sample.is_local(graph, &self.atoms[place]));
        for (rank, &place) in local.iter().chain(&global).enumerate().filter(|_| candidates.len() > 1) {
            if rank == local.len() && best.0 < graph.few() as f64 {
                break;
            }
            let fan_out = sample.fan_out(graph, &self.atoms[place])?;
            if (fan_out, place) < best {
                best = (fan_out, place);
            }
        }
        Ok(best.1)
    }
}

/// A limit that no result reaches keeps the evaluator from running the pattern again for each solution of the other operand.
fn evaluated_once(pattern: GraphPattern) -> Box<GraphPattern> {
    Box::new(GraphPattern::Slice { inner: Box::new(pattern), start: 0, length: Some(usize::MAX) })
}
