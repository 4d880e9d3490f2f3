//! Counting by arithmetic. The successors that at-least restrictions ask for are never made one by one.
//!
//! An integer [`Program`] says how many successors of each kind are needed beside the *fixed* neighbours: the parent,
//! nominals and plain successors. One *proxy* of each kind is assumed. A blockable subtree can be copied at will, so it
//! stands for all of them. A proxy that clashes rules out every kind with the traits that the clash used. A proxy that turns
//! out to be a nominal becomes a fixed neighbour. A proxy that the last solution does not use is no part of the model.

use abox_kb::{Concept, Form};

use super::choices::{is_stranger, tell_apart};
use super::expansion::{Choice, Expansion, Number, Step, Stop, numbers};
use super::node::{Claim, FactId, NodeId, Shelf, Trait};
use super::packing::pack;
use super::program::{Halt, Kind, Plan, Program, bits, includes};

/// What a cluster needs next.
enum Verdict {
    Met,
    Choose(Vec<Choice>),
    Clash(Vec<FactId>),
}

/// Takes one step towards meeting the deferred restrictions of a node. Returns false if there are too many cases.
pub fn count(ex: &mut Expansion, node: NodeId) -> Step<bool> {
    let mut proxies: Vec<NodeId> = ex.graph.edges(node).map(|edge| edge.to).collect();
    proxies.retain(|&other| ex.graph[other].is_proxy_of(node));
    proxies.sort_unstable();
    proxies.dedup();
    let spelled_out = ex.graph[node].state.spelled_out as usize;
    let mut waiting: Vec<Number> = numbers(ex.tbox, &ex.graph, node, Shelf::Deferred).skip(spelled_out).collect();
    while let Some(first) = waiting.pop() {
        ex.cancel.check()?;
        match Cluster::gather(ex, node, &proxies, first, &mut waiting).verdict() {
            Ok(Verdict::Met) => {}
            Ok(Verdict::Choose(choices)) => return choices.into_iter().try_for_each(|it| ex.choose(it)).map(|()| true),
            Ok(Verdict::Clash(facts)) => return Err(Stop::Clash(facts)),
            Err(Halt::Cancelled(cancelled)) => return Err(cancelled.into()),
            Err(Halt::TooLarge) => return Ok(false),
        }
    }
    ex.graph.update(node, |state| state.counted = true);
    Ok(true)
}

/// Restrictions of one node that have to be solved together.
struct Cluster<'a> {
    ex: &'a Expansion<'a>,
    node: NodeId,
    proxies: &'a [NodeId],
    /// By bit: the at-least restrictions, then the at-most restrictions.
    restrictions: Vec<Number>,
    at_least: usize,
    fixed: Vec<NodeId>,
}

/// What is known of the kinds that cannot exist.
struct Lack {
    fact: FactId,
    kind: Kind,
    /// It holds only of successors other than the fixed neighbours.
    relative: bool,
}

impl<'a> Cluster<'a> {
    /// Takes from `waiting` the restrictions that share an at-most restriction with `first`, directly or not.
    fn gather(
        ex: &'a Expansion,
        node: NodeId,
        proxies: &'a [NodeId],
        first: Number,
        waiting: &mut Vec<Number>,
    ) -> Self {
        let (graph, roles) = (&ex.graph, ex.tbox.roles());
        let serves = |proxy, at_least: &Number| {
            graph.link(roles, node, at_least.role, proxy).is_some() && graph[proxy].has(at_least.filler)
        };
        let meet = |at_least: &Number, at_most: &Number| {
            roles.is_sub(at_least.role, at_most.role)
                || proxies.iter().any(|&p| serves(p, at_least) && graph.link(roles, node, at_most.role, p).is_some())
        };
        let mut others: Vec<Number> = numbers(ex.tbox, graph, node, Shelf::AtMost).collect();
        let (mut at_least, mut at_most, mut next) = (vec![first], Vec::new(), 0);
        while let Some(&member) = at_least.get(next) {
            next += 1;
            for limit in others.extract_if(.., |limit| meet(&member, limit)) {
                at_least.extend(waiting.extract_if(.., |other| meet(other, &limit)));
                at_most.push(limit);
            }
        }
        // A blockable parent that is not counted is left out, so that the node does not lean on it.
        let concerns = |role, among: &[Number]| among.iter().any(|number| roles.is_sub(role, number.role));
        let is_loose = |other| graph[node].state.parent == Some(other) && !graph[other].is_nominal();
        let edges = graph.edges(node).filter(|edge| {
            (concerns(edge.role, &at_most) || concerns(edge.role, &at_least) && !is_loose(edge.to))
                && !graph[edge.to].is_proxy_of(node)
                && !is_stranger(graph, node, edge.to)
        });
        let mut fixed: Vec<NodeId> = edges.map(|edge| edge.to).collect();
        fixed.sort_unstable();
        fixed.dedup();
        Self { ex, node, proxies, at_least: at_least.len(), restrictions: [at_least, at_most].concat(), fixed }
    }

    fn edge(&self, bit: usize, other: NodeId) -> Option<FactId> {
        self.ex.graph.link(self.ex.tbox.roles(), self.node, self.restrictions[bit].role, other)
    }

    /// Whether `other` is known to count towards a restriction.
    fn counts(&self, bit: usize, other: NodeId) -> bool {
        self.edge(bit, other).is_some() && self.ex.graph[other].has(self.restrictions[bit].filler)
    }

    /// The fact by which `other` does not count towards a restriction.
    fn excluded(&self, bit: usize, other: NodeId) -> Option<FactId> {
        let Number { role, filler, .. } = self.restrictions[bit];
        self.ex.graph.exclusion(self.node, role, filler, other)
    }

    fn kind_where(&self, has_bit: impl Fn(usize) -> bool) -> Kind {
        (0..self.restrictions.len()).filter(|&bit| has_bit(bit)).map(|bit| 1 << bit).sum()
    }

    fn kind_of(&self, proxy: NodeId) -> Kind {
        self.kind_where(|bit| match bit < self.at_least {
            true => self.counts(bit, proxy),
            false => self.edge(bit, proxy).is_none() || self.excluded(bit, proxy).is_some(),
        })
    }

    fn trait_of(&self, bit: usize) -> Trait {
        let Number { role, filler, .. } = self.restrictions[bit];
        if bit < self.at_least { Trait::Serves(role, filler) } else { Trait::Avoids(role, filler) }
    }

    /// The refuted proxies that concern this cluster. Restrictions with the same role and filler share a trait, and any
    /// bit for it will do.
    fn lacks(&self) -> Vec<Lack> {
        let (graph, mut lacks) = (&self.ex.graph, Vec::new());
        for &fact in graph[self.node].shelf(Shelf::Lacks) {
            let Claim::Lacks(traits) = graph[fact].claim else { continue };
            let (mut kinds, mut relative): (Vec<Kind>, bool) = (vec![0], false);
            for &lacking in graph.traits(traits) {
                if let Trait::Apart(other) = lacking {
                    kinds.retain(|_| self.fixed.contains(&other));
                    relative = true;
                } else {
                    let same = self.kind_where(|bit| self.trait_of(bit) == lacking);
                    kinds = kinds.into_iter().flat_map(|kind| bits(same).map(move |bit| kind | 1 << bit)).collect();
                }
            }
            lacks.extend(kinds.into_iter().map(|kind| Lack { fact, kind, relative }));
        }
        lacks
    }

    /// The program for the successors beside `fixed`, of which `counts` tells what each takes off the bounds.
    fn program(&self, lacks: &[Lack], fixed: &[NodeId], counts: impl Fn(usize, NodeId) -> bool) -> Program {
        let bound = |(bit, number): (usize, &Number)| {
            i128::from(number.bound) - fixed.iter().filter(|&&other| counts(bit, other)).count() as i128
        };
        let refuted = lacks.iter().filter(|lack| !lack.relative || !fixed.is_empty()).map(|lack| lack.kind);
        Program {
            bounds: self.restrictions.iter().enumerate().map(bound).collect(),
            at_least: self.kind_where(|bit| bit < self.at_least),
            active: self.kind_where(|_| true),
            impossible: self.contradictions().chain(refuted).collect(),
        }
    }

    /// The kinds that need no trial: serving `≥ n R.(C ⊓ D)` rules out avoiding `≤ m S.C`, if `R ⊑ S`.
    fn contradictions(&self) -> impl Iterator<Item = Kind> {
        let tbox = self.ex.tbox;
        let is_counted = move |served: &Number, limit: &Number| {
            tbox.roles().is_sub(served.role, limit.role)
                && ([Concept::TOP, served.filler].contains(&limit.filler)
                    || matches!(tbox.form(served.filler), Form::And(parts) if parts.contains(&limit.filler)))
        };
        let limits = self.at_least..self.restrictions.len();
        let pairs = (0..self.at_least).flat_map(move |served| limits.clone().map(move |limit| (served, limit)));
        pairs
            .filter(move |&(served, limit)| is_counted(&self.restrictions[served], &self.restrictions[limit]))
            .map(|(served, limit)| 1 << served | 1 << limit)
    }

    fn verdict(&self) -> Result<Verdict, Halt> {
        let cancel = self.ex.cancel;
        if self.restrictions.len() > Kind::BITS as usize {
            return Err(Halt::TooLarge);
        }
        if let Some(choice) = self.undecided_qualifier() {
            return Ok(Verdict::Choose(vec![choice]));
        }
        let lacks = self.lacks();
        let program = self.program(&lacks, &self.fixed, |bit, other| self.counts(bit, other));
        let present: Vec<Kind> = self.proxies.iter().map(|&proxy| self.kind_of(proxy)).collect();
        let packed = pack(&program).map(|plan| self.realise(&plan, &present));
        if matches!(packed, Some(Verdict::Met)) || program.solve_with(&present, cancel)?.is_some() {
            return Ok(Verdict::Met);
        }
        if let Some(verdict) = packed {
            return Ok(verdict);
        }
        match program.solve_exactly(cancel)? {
            Some(plan) => Ok(self.realise(&plan, &present)),
            None => self.explain(&lacks, &program),
        }
    }

    /// The choose rule, for the fixed neighbours.
    fn undecided_qualifier(&self) -> Option<Choice> {
        (self.at_least..self.restrictions.len()).find_map(|bit| {
            let (graph, filler) = (&self.ex.graph, self.restrictions[bit].filler);
            let mut counted = self.fixed.iter().filter(|&&other| self.edge(bit, other).is_some());
            let undecided = counted.find(|&&other| !graph[other].has(filler) && !graph[other].has(!filler));
            undecided.map(|&other| Choice::Concept(other, !filler))
        })
    }

    /// The proxies that a plan still lacks.
    fn realise(&self, plan: &Plan, present: &[Kind]) -> Verdict {
        let missing = plan.iter().filter(|part| !present.iter().any(|&kind| includes(kind, part.0)));
        let proxy = |&(kind, _): &(Kind, i128)| {
            let apart = self.fixed.iter().map(|&other| Trait::Apart(other));
            Choice::Proxy(self.node, bits(kind).map(|bit| self.trait_of(bit)).chain(apart).collect())
        };
        let proxies: Vec<Choice> = missing.map(proxy).collect();
        if proxies.is_empty() { Verdict::Met } else { Verdict::Choose(proxies) }
    }

    /// When new successors cannot meet the restrictions, a fixed neighbour has to serve one more, or two have to merge.
    fn explain(&self, lacks: &[Lack], failed: &Program) -> Result<Verdict, Halt> {
        let cancel = self.ex.cancel;
        let alone = self.program(lacks, &[], |_, _| false);
        if self.fixed.is_empty() || alone.solve(cancel)?.is_none() {
            return Ok(Verdict::Clash(self.premises(lacks, alone.core(cancel)?, false)));
        }
        let may_serve = |bit, other| bit < self.at_least && self.excluded(bit, other).is_none();
        let hopeful = self.program(lacks, &self.fixed, |bit, other| may_serve(bit, other) || self.counts(bit, other));
        if hopeful.solve(cancel)?.is_some() {
            // The two programs differ within every core of the failed one.
            let mut pairs =
                bits(failed.core(cancel)?).flat_map(|bit| self.fixed.iter().map(move |&other| (bit, other)));
            let (bit, other) =
                pairs.find(|&(bit, other)| may_serve(bit, other) && !self.counts(bit, other)).ok_or(Halt::TooLarge)?;
            let Number { role, filler, .. } = self.restrictions[bit];
            return Ok(Verdict::Choose(vec![Choice::Link(self.node, role, filler, other)]));
        }
        let core = hopeful.core(cancel)?;
        let mut why = self.premises(lacks, core, true);
        for bit in bits(core) {
            if bit < self.at_least {
                why.extend(self.fixed.iter().filter_map(|&other| self.excluded(bit, other)));
                continue;
            }
            let counted: Vec<NodeId> = self.fixed.iter().copied().filter(|&other| self.counts(bit, other)).collect();
            if let Some(merge) = tell_apart(self.ex, &counted, &mut why).map_err(Halt::Cancelled)? {
                return Ok(Verdict::Choose(vec![merge]));
            }
            let filler = self.restrictions[bit].filler;
            why.extend(counted.iter().flat_map(|&n| [self.edge(bit, n), self.ex.graph[n].fact(filler)]).flatten());
        }
        Ok(Verdict::Clash(why))
    }

    /// The restrictions in `core` and the refuted proxies that concern just them.
    fn premises(&self, lacks: &[Lack], core: Kind, relative: bool) -> Vec<FactId> {
        let used = lacks.iter().filter(|lack| includes(core, lack.kind) && (relative || !lack.relative));
        bits(core).map(|bit| self.restrictions[bit].fact).chain(used.map(|lack| lack.fact)).collect()
    }
}
