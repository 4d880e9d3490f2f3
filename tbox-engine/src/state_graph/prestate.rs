//! The tree of prestates below one existential, searched depth first for a special node that suits the parent state.

use abox_kb::{Cancel, Concept, EngineError, Form, Role, TBox};

use super::agenda::{Agenda, Bookmark, Branching};
use super::lemmas::Lemmas;
use super::nogoods::{Nogoods, Refuted};
use super::trail::{Clash, Trail};
use super::{Options, backjump, require_shi};
use crate::tableau::Burdens;

/// The state above a tree of prestates.
#[derive(Clone, Copy)]
pub struct Parent<'a> {
    /// Sorted.
    pub label: &'a [Concept],
    /// The role that leads down from it.
    pub role: Role,
}

impl Parent<'_> {
    pub fn has_all(self, concepts: &[Concept]) -> bool {
        concepts.iter().all(|&concept| self.has(concept))
    }

    fn has(self, concept: Concept) -> bool {
        self.label.binary_search(&concept).is_ok()
    }

    /// What a concept of the successor asks of this state.
    pub fn demands(self, tbox: &TBox, concept: Concept) -> impl Iterator<Item = Concept> {
        passed(tbox, concept, self.role.inverse())
    }
}

/// What a concept passes along an edge.
pub fn passed(tbox: &TBox, concept: Concept, role: Role) -> impl Iterator<Item = Concept> {
    let steps = tbox.concepts().transitions(concept).iter();
    steps.filter(move |step| tbox.roles().is_sub(role, step.0)).map(|step| step.1)
}

/// A universal of the successor, and a concept that it asks for and the parent lacks.
#[derive(Clone, Copy, Debug)]
struct Shortfall {
    universal: Concept,
    missing: Concept,
}

/// No element satisfies `core` unless its parent satisfies one of `missing`.
#[derive(Debug)]
pub struct Failure {
    /// A part of the first label.
    pub core: Vec<Concept>,
    pub missing: Vec<Concept>,
}

pub enum Outcome {
    /// The sorted label of a special node that is compatible with the parent, and that no lemma speaks against.
    Special(Vec<Concept>),
    /// Every branch is unsatisfiable or too small. There is at least one reason, and each is enough.
    Failed(Vec<Failure>),
}

#[derive(Debug, Default)]
pub struct Counts {
    pub alternatives: u64,
    pub backjumps: u64,
    pub unsat_hits: u64,
    pub sat_hits: u64,
}

/// The current branch. Only its memory outlives a tree.
#[derive(Debug, Default)]
pub struct Branch {
    trail: Trail,
    agenda: Agenda,
    burdens: Burdens,
    /// Those of the current label.
    shortfalls: Vec<Shortfall>,
    /// Those of earlier branches. The complement of each universal is given, which is sound unless the parent grows.
    excluded: Vec<Shortfall>,
}

pub struct Tree<'a> {
    pub tbox: &'a TBox,
    pub options: Options,
    pub parent: Option<Parent<'a>>,
    pub lemmas: &'a Lemmas,
    pub nogoods: &'a mut Nogoods,
    pub branch: &'a mut Branch,
    pub counts: &'a mut Counts,
}

/// Why a branch cannot go on.
enum Stop {
    Clash(Clash),
    Error(EngineError),
}

impl From<Clash> for Stop {
    fn from(clash: Clash) -> Self {
        Self::Clash(clash)
    }
}

impl<'a> Tree<'a> {
    /// Searches the tree whose first label is `seed` and the global concepts.
    pub fn search(mut self, seed: &[Concept], cancel: &Cancel) -> Result<Outcome, EngineError> {
        let mut clash = self.start(seed).err();
        loop {
            cancel.check()?;
            while let Some(concepts) = clash {
                let level = backjump::level(&self.branch.trail, &concepts);
                if level == 0 {
                    return Ok(Outcome::Failed(vec![self.failure(&concepts)]));
                }
                clash = self.branch_semantically(&concepts, level).err();
            }
            clash = match self.step() {
                Ok(Some(outcome)) => return Ok(outcome),
                Ok(None) => None,
                Err(Stop::Clash(concepts)) => Some(concepts),
                Err(Stop::Error(error)) => return Err(error),
            };
        }
    }

    fn start(&mut self, seed: &[Concept]) -> Result<(), Clash> {
        let Branch { trail, agenda, shortfalls, excluded, .. } = self.branch;
        trail.clear();
        agenda.undo(Bookmark::default());
        shortfalls.clear();
        excluded.clear();
        trail.add(&[Concept::TOP], &[])?;
        trail.add(self.tbox.global(), &[])?;
        seed.iter().try_for_each(|&concept| trail.give(concept).map(|()| trail.oblige(concept)))
    }

    fn step(&mut self) -> Result<Option<Outcome>, Stop> {
        self.propagate()?;
        let unchosen = self.branch.trail.level() == 0;
        if unchosen && self.lapse(1)? {
            return Ok(None);
        }
        if !self.branch.shortfalls.is_empty() {
            if unchosen {
                return Ok(Some(Outcome::Failed(self.too_small())));
            }
            self.exclude_shortfalls()?;
            return Ok(None);
        }
        if self.choose() || self.lapse(usize::MAX)? {
            return Ok(None);
        }
        let mut label = self.branch.trail.label().to_vec();
        label.sort_unstable();
        Ok(Some(Outcome::Special(label)))
    }

    fn propagate(&mut self) -> Result<(), Stop> {
        loop {
            let Branch { trail, agenda, .. } = self.branch;
            if let Some(&concept) = trail.label().get(agenda.done.label) {
                agenda.done.label += 1;
                self.expand(concept)?;
            } else if let Some(&concept) = trail.known().get(agenda.done.known) {
                agenda.done.known += 1;
                self.simplify(concept)?;
            } else {
                return Ok(());
            }
        }
    }

    /// Applies the rule for a concept of the label.
    fn expand(&mut self, concept: Concept) -> Result<(), Stop> {
        let (tbox, trail) = (self.tbox, &mut self.branch.trail);
        match *tbox.form(concept) {
            Form::Top | Form::Bottom | Form::NotName(_) | Form::NotOnward(..) => {}
            Form::Name(_) => {
                trail.add(tbox.unfolding(concept), &[concept])?;
                for rule in tbox.joins(concept) {
                    if rule.body.iter().all(|&premise| trail.is_obliged(premise)) {
                        trail.add(&[rule.head], &rule.body)?;
                    }
                }
            }
            Form::And(ref parts) => trail.add(parts, &[concept])?,
            Form::Or(_) => self.open(Branching::Union(concept))?,
            Form::AtLeast(1, role, _) => trail.add(tbox.domain(role), &[concept])?,
            // Labels only grow along a branch, so every special node below this one would be incompatible.
            Form::All(..) | Form::Onward(..) => {
                if let Some(parent) = self.parent {
                    let lacking = parent.demands(tbox, concept).filter(|&demand| !parent.has(demand));
                    self.branch.shortfalls.extend(lacking.map(|missing| Shortfall { universal: concept, missing }));
                }
            }
            _ => require_shi(tbox.concepts().logic([concept])).map_err(Stop::Error)?,
        }
        Ok(())
    }

    /// Local simplification: rules out the alternatives that contradict a concept that holds.
    fn simplify(&mut self, held: Concept) -> Result<(), Clash> {
        let trail = &mut self.branch.trail;
        self.nogoods.notice(held, trail).inspect_err(|_| self.counts.unsat_hits += 1)?;
        if let Form::And(parts) = self.tbox.form(held) {
            parts.iter().try_for_each(|&part| trail.infer(part, [held]))?;
        }
        (0..self.branch.agenda.narrowed_by(held).len())
            .try_for_each(|place| self.narrow(self.branch.agenda.narrowed_by(held)[place]))
    }

    fn alternatives(&self, branching: Branching) -> &'a [Concept] {
        match branching {
            Branching::Lapsed(lemma) => &self.lemmas.get(lemma).alternatives,
            Branching::Union(union) => match self.tbox.form(union) {
                Form::Or(parts) => parts,
                _ => &[],
            },
        }
    }

    fn open(&mut self, branching: Branching) -> Result<(), Clash> {
        let alternatives = self.alternatives(branching);
        if alternatives.iter().any(|&alternative| self.branch.trail.is_obliged(alternative)) {
            return Ok(());
        }
        for &alternative in alternatives.iter().filter(|&&alternative| self.nogoods.refutes(alternative)) {
            self.branch.trail.infer(!alternative, [])?;
        }
        self.branch.agenda.push(branching, alternatives);
        self.narrow(branching)
    }

    /// Takes the last alternative that is left.
    fn narrow(&mut self, branching: Branching) -> Result<(), Clash> {
        let (alternatives, trail) = (self.alternatives(branching), &mut self.branch.trail);
        let mut left = alternatives.iter().copied().filter(|&alternative| !trail.holds(!alternative));
        let (last, None) = (left.next(), left.next()) else { return Ok(()) };
        let premises = match &branching {
            Branching::Union(union) => std::slice::from_ref(union),
            Branching::Lapsed(lemma) => &self.lemmas.get(*lemma).premises,
        };
        let refuted = alternatives.iter().filter(|&&other| Some(other) != last).map(|&other| !other);
        let last = last.unwrap_or(Concept::BOTTOM);
        trail.infer(last, premises.iter().copied().chain(refuted)).map(|()| trail.oblige(last))
    }

    /// Puts an alternative of the oldest open branching into the label, if there is such a branching.
    fn choose(&mut self) -> bool {
        while let Some(branching) = self.branch.agenda.next() {
            let alternatives = self.alternatives(branching).iter().copied();
            let Branch { trail, agenda, burdens, .. } = self.branch;
            if alternatives.clone().any(|alternative| trail.is_obliged(alternative)) {
                agenda.done.branchings += 1;
                continue;
            }
            // Narrowing has left two alternatives at least.
            let left = alternatives.filter(|&alternative| !trail.holds(!alternative));
            let best = left.min_by_key(|&alternative| (!trail.holds(alternative), burdens.of(self.tbox, alternative)));
            let best = best.unwrap_or(Concept::BOTTOM);
            if trail.holds(best) {
                trail.oblige(best);
            } else {
                self.counts.alternatives += 1;
                trail.choose(best, agenda.mark());
            }
            return true;
        }
        false
    }

    /// If the label is known to be too small, its special node lapses into an or-node over the alternatives. Only lemmas
    /// with at most `widest` alternatives count.
    fn lapse(&mut self, widest: usize) -> Result<bool, Clash> {
        let mut lapsed = false;
        for place in 0..self.branch.trail.label().len() {
            for &id in self.lemmas.about(self.branch.trail.label()[place]) {
                let (lemma, trail) = (self.lemmas.get(id), &self.branch.trail);
                if lemma.alternatives.len() <= widest
                    && lemma.premises.iter().all(|&premise| trail.is_obliged(premise))
                    && !lemma.alternatives.iter().any(|&alternative| trail.is_obliged(alternative))
                {
                    lapsed = true;
                    self.open(Branching::Lapsed(id))?;
                }
            }
        }
        Ok(lapsed)
    }

    fn undo(&mut self, level: usize) {
        if let Some(mark) = self.branch.trail.undo(level) {
            self.branch.agenda.undo(mark);
        }
        self.branch.shortfalls.clear();
    }

    /// Goes back to the earliest prestate where the clash leaves just one concept to blame, and adds its complement.
    fn branch_semantically(&mut self, clash: &[Concept], level: usize) -> Result<(), Clash> {
        let trail = &self.branch.trail;
        let core =
            if self.options.backjumping { backjump::core(trail, clash, level) } else { backjump::whole_branch(trail) };
        let Some((&culprit, rest)) = core.split_first() else { return Err(core) };
        let target = rest.first().map_or(0, |&concept| trail.level_of(concept));
        self.counts.backjumps += u64::from(target + 1 < trail.level());
        self.counts.alternatives += 1;
        self.undo(target);
        let outcome = self.branch.trail.infer(!culprit, rest.iter().copied());
        if self.options.unsat_cache && self.options.backjumping {
            self.nogoods.insert(core, Refuted::Prestate);
        }
        outcome
    }

    /// Leaves the branches that are incompatible for the same reason as this one.
    fn exclude_shortfalls(&mut self) -> Result<(), Clash> {
        let shortfalls = std::mem::take(&mut self.branch.shortfalls);
        self.undo(0);
        self.branch.excluded.extend(&shortfalls);
        shortfalls.iter().try_for_each(|shortfall| self.branch.trail.give(!shortfall.universal))
    }

    /// The shortfalls that every branch has.
    fn too_small(&mut self) -> Vec<Failure> {
        self.branch.shortfalls.sort_by_key(|shortfall| shortfall.missing);
        self.branch.shortfalls.dedup_by_key(|shortfall| shortfall.missing);
        let failure = |shortfall: &Shortfall| {
            let mut failure = self.failure(&[shortfall.universal]);
            failure.missing.push(shortfall.missing);
            failure
        };
        self.branch.shortfalls.iter().map(failure).collect()
    }

    fn failure(&self, concepts: &[Concept]) -> Failure {
        let (mut core, mut missing) = (Vec::new(), Vec::new());
        for root in backjump::roots(&self.branch.trail, concepts) {
            match self.branch.excluded.iter().find(|shortfall| !shortfall.universal == root) {
                Some(shortfall) => missing.push(shortfall.missing),
                None => core.push(root),
            }
        }
        Failure { core, missing }
    }
}
