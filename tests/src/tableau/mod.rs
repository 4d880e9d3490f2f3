//! The tableau of Horrocks, Sattler and Tobies, "Reasoning with Individuals for the Description Logic SHIQ".
//!
//! Every axiom holds at every node, nothing is cached, and each choice copies the graph. Backjumping is the one
//! optimisation. The rules for nominals, self loops, chains and the top role are sound but not complete.

mod concept;
mod graph;
mod theory;

use abox_kb::{Id, Individual, Property};

use self::concept::{Concept, Form, Link};
use self::graph::{Choices, Graph, NodeId};
use self::theory::Theory;
use crate::problem::{Problem, pairs};
use crate::values;

/// The search gives up after this many rounds of rules, or with this many nodes.
const STEPS: usize = 400;
const NODES: usize = 40;

/// Whether there is a model, if that can be told within the budget.
pub fn decide(problem: &Problem) -> Option<bool> {
    let mut theory = Theory::new(&problem.axioms);
    let mut graph = Graph::default();
    for index in 0..problem.individuals.max(1) {
        let node = graph.create(None, false, 0, &theory);
        graph.add(node, theory.concepts.intern(Form::Nominal(Individual::from_index(index), true)), 0);
    }
    theory.members.iter().for_each(|&(a, concept)| graph.add(a.index(), concept, 0));
    theory.edges.iter().for_each(|&(a, role, b)| graph.connect(a.index(), Link::Role(role), b.index(), 0, &theory));
    let mut search = Search { theory, steps: 0 };
    match search.explore(graph, 0) {
        Err(_) => Some(false),
        Ok(End::Complete) if !search.theory.refutes_only => Some(true),
        Ok(_) => None,
    }
}

/// A branch that has not clashed.
enum End {
    Complete,
    OutOfBudget,
}

#[derive(Clone, Copy)]
enum Alternative {
    Add(NodeId, Concept),
    Merge(NodeId, NodeId),
}

/// Given `why`, one of the alternatives holds.
struct Choice {
    why: Choices,
    alternatives: Vec<Alternative>,
}

struct Search {
    theory: Theory,
    steps: usize,
}

impl Search {
    /// The error is a clash, with the choices that it rests on.
    fn explore(&mut self, mut graph: Graph, level: u32) -> Result<End, Choices> {
        let Choice { why, alternatives } = loop {
            self.steps += 1;
            if self.steps > STEPS || graph.live().len() > NODES || level == Choices::BITS {
                return Ok(End::OutOfBudget);
            }
            let version = graph.version;
            let choice = self.round(&mut graph)?;
            match choice {
                _ if graph.version != version => {}
                Some(choice) => break choice,
                None if self.at_least_rule(&mut graph) => {}
                None => return Ok(End::Complete),
            }
        };
        let (this, mut reasons) = (1 << level, why);
        for alternative in alternatives {
            let mut branch = graph.clone();
            match self.take(&mut branch, alternative, why | this).and_then(|()| self.explore(branch, level + 1)) {
                Err(clash) if clash & this != 0 => reasons |= clash & !this,
                result => return result,
            }
        }
        Err(reasons)
    }

    fn take(&self, graph: &mut Graph, alternative: Alternative, why: Choices) -> Result<(), Choices> {
        match alternative {
            Alternative::Add(x, concept) => graph.add(x, concept, why),
            Alternative::Merge(x, y) => graph.merge(x, y, why, &self.theory)?,
        }
        Ok(())
    }

    /// Applies the rules that create no node and leave no choice. Returns the first choice that it came across.
    fn round(&mut self, graph: &mut Graph) -> Result<Option<Choice>, Choices> {
        let mut first = None;
        for x in graph.live() {
            self.edge_rules(graph, x)?;
            let mut choices = Vec::from_iter(self.value_rule(graph, x)?);
            for (concept, why) in graph.label(x) {
                choices.extend(self.concept_rule(graph, x, concept, why)?);
            }
            for choice in choices {
                match choice.alternatives[..] {
                    [] => return Err(choice.why),
                    [only @ Alternative::Add(..)] => self.take(graph, only, choice.why)?,
                    // A merge removes nodes, so the round ends with it.
                    [only] => return self.take(graph, only, choice.why).map(|()| None),
                    _ => first = first.or(Some(choice)),
                }
            }
        }
        Ok(first)
    }

    fn concept_rule(
        &mut self,
        graph: &mut Graph,
        x: NodeId,
        concept: Concept,
        why: Choices,
    ) -> Result<Option<Choice>, Choices> {
        if let Some(other) = graph.has(x, !concept) {
            return Err(why | other);
        }
        match *self.theory.concepts.form(concept) {
            Form::And(ref operands) => operands.iter().for_each(|&operand| graph.add(x, operand, why)),
            Form::Or(ref operands) => return Ok(or_rule(graph, x, operands, why)),
            Form::AtMost(0, link, filler) => self.all_rule(graph, x, link, filler, why),
            Form::AtMost(n, link, filler) => return Ok(at_most_rule(graph, x, (n, link, filler), why)),
            Form::Loop(role, true) => graph.connect(x, Link::Role(role), x, why, &self.theory),
            Form::Loop(role, false) => {
                if let Some(edge) = graph.nodes[x].edges.get(&(Link::Role(role), x)) {
                    return Err(why | edge);
                }
            }
            Form::Nominal(_, true) => {
                let twin = (0..x).find_map(|y| Some((y, graph.has(y, concept)?)));
                let merge = |(y, other)| Choice { why: why | other, alternatives: vec![Alternative::Merge(x, y)] };
                return Ok(twin.map(merge));
            }
            Form::Name(..) | Form::Nominal(..) | Form::Values(_) | Form::AtLeast(..) => {}
        }
        Ok(None)
    }

    /// The ∀-rule and the ∀+-rule, for `≤ 0 link.excluded`.
    fn all_rule(&mut self, graph: &mut Graph, x: NodeId, link: Link, excluded: Concept, why: Choices) {
        graph.neighbours(x, link).into_iter().for_each(|(y, edge)| graph.add(y, !excluded, why | edge));
        for transitive in self.theory.transitive.clone() {
            if self.theory.above(transitive).contains(&link) {
                let onward = self.theory.concepts.intern(Form::AtMost(0, transitive, excluded));
                graph.neighbours(x, transitive).into_iter().for_each(|(y, edge)| graph.add(y, onward, why | edge));
            }
        }
    }

    /// Disjoint links, chains and the top role.
    fn edge_rules(&self, graph: &mut Graph, x: NodeId) -> Result<(), Choices> {
        let theory = &self.theory;
        for &(first, second) in &theory.disjoint {
            for (y, why) in graph.neighbours(x, first) {
                if let Some(other) = graph.nodes[x].edges.get(&(second, y)) {
                    return Err(why | other);
                }
            }
        }
        for (chain, sup) in &theory.chains {
            let mut ends = vec![(x, 0)];
            for &role in chain {
                let step = |(y, why)| graph.neighbours(y, Link::Role(role)).into_iter().map(move |(z, e)| (z, why | e));
                ends = ends.into_iter().flat_map(step).collect();
            }
            ends.into_iter().for_each(|(y, why)| graph.connect(x, Link::Role(*sup), y, why, theory));
        }
        if theory.uses_top {
            // An object has `⊤` in its label, with the choices that its existence rests on.
            for y in graph.live() {
                if let (Some(here), Some(there)) =
                    (graph.has(x, theory.universal[0]), graph.has(y, theory.universal[0]))
                {
                    graph.connect(x, Link::Role(Property::TOP.role()), y, here | there, theory);
                }
            }
        }
        Ok(())
    }

    /// A value lies in one region. Two values of one node are the same if that region has a single member.
    fn value_rule(&mut self, graph: &Graph, x: NodeId) -> Result<Option<Choice>, Choices> {
        if !graph.nodes[x].is_value {
            return Ok(None);
        }
        let regions = |y| {
            graph.label(y).into_iter().fold((values::EVERY, 0), |(regions, all), (concept, why)| {
                let &Form::Values(allowed) = self.theory.concepts.form(concept) else { return (regions, all) };
                (regions & allowed, all | why)
            })
        };
        let (here, why) = regions(x);
        match here.count_ones() {
            0 => Err(why),
            1 if here & values::INFINITE != 0 => Ok(None),
            1 => {
                let siblings =
                    (0..x).filter(|&y| graph.nodes[y].is_value && graph.nodes[y].parent == graph.nodes[x].parent);
                let twin = siblings.map(|y| (y, regions(y))).find(|(_, (there, _))| *there == here);
                Ok(twin
                    .map(|(y, (_, other))| Choice { why: why | other, alternatives: vec![Alternative::Merge(x, y)] }))
            }
            _ => {
                let lowest = self.theory.concepts.values(1 << here.trailing_zeros());
                Ok(Some(Choice { why, alternatives: vec![Alternative::Add(x, lowest), Alternative::Add(x, !lowest)] }))
            }
        }
    }

    /// Meets the first at-least restriction that is not met, if there is one.
    fn at_least_rule(&self, graph: &mut Graph) -> bool {
        for x in graph.unblocked() {
            for (concept, why) in graph.label(x) {
                let &Form::AtLeast(n, link, filler) = self.theory.concepts.form(concept) else { continue };
                let present: Vec<_> = graph.fillers(x, link, filler).into_iter().map(|(y, _)| y).collect();
                if !has_distinct(graph, &present, n) {
                    let is_value = matches!(link, Link::Data(_));
                    let new: Vec<_> = (0..n).map(|_| graph.create(Some(x), is_value, why, &self.theory)).collect();
                    for &y in &new {
                        graph.add(y, filler, why);
                        graph.connect(x, link, y, why, &self.theory);
                    }
                    pairs(&new).for_each(|(&y, &z)| graph.distinguish(y, z, why));
                    return true;
                }
            }
        }
        false
    }
}

/// The ⊔-rule. Operands whose complement is in the label are not offered.
fn or_rule(graph: &Graph, x: NodeId, operands: &[Concept], why: Choices) -> Option<Choice> {
    if operands.iter().any(|&operand| graph.has(x, operand).is_some()) {
        return None;
    }
    let mut choice = Choice { why, alternatives: Vec::new() };
    for &operand in operands {
        match graph.has(x, !operand) {
            Some(refuted) => choice.why |= refuted,
            None => choice.alternatives.push(Alternative::Add(x, operand)),
        }
    }
    Some(choice)
}

/// The ≤-rule: of n + 1 fillers, two are the same. With fewer, the choose-rule.
fn at_most_rule(graph: &Graph, x: NodeId, (n, link, filler): (u32, Link, Concept), why: Choices) -> Option<Choice> {
    if let Some(too_many) = graph.fillers(x, link, filler).get(..=n as usize) {
        let alternatives = pairs(too_many).map(|(y, z)| Alternative::Merge(y.0, z.0)).collect();
        return Some(Choice { why: too_many.iter().fold(why, |all, each| all | each.1), alternatives });
    }
    graph.neighbours(x, link).into_iter().find_map(|(y, edge)| or_rule(graph, y, &[!filler, filler], why | edge))
}

/// Whether `n` of the nodes are pairwise distinct.
fn has_distinct(graph: &Graph, nodes: &[NodeId], n: u32) -> bool {
    n == 0
        || nodes.iter().enumerate().any(|(index, &x)| {
            let later = nodes[index + 1..].iter().copied().filter(|y| graph.nodes[x].distinct.contains_key(y));
            has_distinct(graph, &later.collect::<Vec<_>>(), n - 1)
        })
}
