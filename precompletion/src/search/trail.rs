//! The assignments of one search, each with its reason, and the clauses learned from its clashes.

use std::ops::{Not, Range};

use abox_vocabulary::narrow;
use hashbrown::{HashMap, HashSet};

use crate::fact::{Fact, Literal};

/// How many of the rule instances before a clash are kept.
const RETAINED: usize = 8;

/// A literal over a fact that the search has met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    #[inline]
    fn variable(self) -> usize {
        self.0 as usize >> 1
    }

    #[inline]
    fn holds(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A clause that the trail stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClauseRef {
    /// An instance of a rule. It is kept until the search goes back past the level where it was met.
    Ground {
        start: u32,
        end: u32,
    },
    Learned(u32),
}

#[derive(Debug)]
struct Variable {
    fact: Fact,
    value: Option<bool>,
    level: u32,
    /// The clause whose other literals it depends on. A choice has none.
    reason: Option<ClauseRef>,
    /// Its value differs from the one that the search started from.
    flipped: bool,
    seen: bool,
    activity: f32,
}

#[derive(Debug, Default)]
pub struct Trail {
    numbers: HashMap<Fact, u32>,
    variables: Vec<Variable>,
    assigned: Vec<Lit>,
    /// For each choice: where `assigned` and `ground` ended before it.
    levels: Vec<(usize, usize)>,
    /// The assignments before this place have reached the model.
    applied: usize,
    ground: Vec<Lit>,
    learned: Vec<Vec<Lit>>,
    /// By literal: the learned clauses that have it in one of their first two places. It may be shorter than the literals are many.
    watchers: Vec<Vec<u32>>,
    /// The rule instances among the learned clauses, sorted.
    retained: HashSet<Vec<Lit>>,
    bump: f32,
}

impl Trail {
    pub fn size(&self) -> usize {
        self.variables.len()
    }

    /// The facts that were met.
    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        self.variables.iter().map(|variable| variable.fact)
    }

    pub fn learned_count(&self) -> usize {
        self.learned.len()
    }

    /// Forgets every fact and clause.
    pub fn clear(&mut self) {
        self.assigned.clear();
        self.levels.clear();
        self.ground.clear();
        self.applied = 0;
        self.numbers.clear();
        self.variables.clear();
        self.learned.clear();
        self.retained.clear();
        self.watchers.iter_mut().for_each(Vec::clear);
        self.bump = 0.0;
    }

    #[inline]
    pub fn lit(&mut self, Literal { fact, holds }: Literal) -> Lit {
        let number = *self.numbers.entry(fact).or_insert_with(|| {
            self.variables.push(Variable {
                fact,
                value: None,
                level: 0,
                reason: None,
                flipped: false,
                seen: false,
                activity: 0.0,
            });
            narrow(self.variables.len(), "steps of the search") - 1
        });
        Lit(number << 1 | u32::from(holds))
    }

    #[inline]
    pub fn literal(&self, lit: Lit) -> Literal {
        Literal { fact: self.variables[lit.variable()].fact, holds: lit.holds() }
    }

    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.variables[lit.variable()].value.map(|value| value == lit.holds())
    }

    /// The value of a fact and the level where it got it, if it has one.
    pub fn lookup(&self, fact: Fact) -> Option<(bool, usize)> {
        let variable = &self.variables[*self.numbers.get(&fact)? as usize];
        Some((variable.value?, variable.level as usize))
    }

    pub fn activity(&self, lit: Lit) -> f32 {
        self.variables[lit.variable()].activity
    }

    /// The number of choices in force.
    pub fn level(&self) -> usize {
        self.levels.len()
    }

    pub fn level_of(&self, lit: Lit) -> usize {
        self.variables[lit.variable()].level as usize
    }

    #[inline]
    pub fn clause(&self, clause: ClauseRef) -> &[Lit] {
        match clause {
            ClauseRef::Ground { start, end } => &self.ground[start as usize..end as usize],
            ClauseRef::Learned(number) => &self.learned[number as usize],
        }
    }

    /// The clause that forced an assigned literal. That of a choice is empty.
    pub fn reason(&self, lit: Lit) -> &[Lit] {
        self.variables[lit.variable()].reason.map_or(&[], |reason| self.clause(reason))
    }

    #[inline]
    pub fn store(&mut self, lits: &[Lit]) -> ClauseRef {
        let start = narrow(self.ground.len(), "steps of the search");
        self.ground.extend_from_slice(lits);
        ClauseRef::Ground { start, end: narrow(self.ground.len(), "steps of the search") }
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, reason: Option<ClauseRef>) {
        let variable = &mut self.variables[lit.variable()];
        (variable.value, variable.level, variable.reason) = (Some(lit.holds()), self.levels.len() as u32, reason);
        self.assigned.push(lit);
    }

    pub fn choose(&mut self, lit: Lit) {
        self.levels.push((self.assigned.len(), self.ground.len()));
        self.assign(lit, None);
    }

    /// The next assignment that has not reached the model.
    #[inline]
    pub fn next_unapplied(&mut self) -> Option<Lit> {
        let lit = *self.assigned.get(self.applied)?;
        self.applied += 1;
        Some(lit)
    }

    pub fn mark_flipped(&mut self, lit: Lit) {
        self.variables[lit.variable()].flipped = true;
    }

    /// The assignments that changed the model.
    pub fn flips(&self) -> impl Iterator<Item = Literal> {
        self.assigned.iter().filter(|lit| self.variables[lit.variable()].flipped).map(|&lit| self.literal(lit))
    }

    /// Those since the latest choice.
    pub fn latest_flips(&self) -> impl Iterator<Item = Literal> {
        let latest = &self.assigned[self.levels.last().map_or(0, |level| level.0)..];
        latest.iter().filter(|lit| self.variables[lit.variable()].flipped).map(|&lit| self.literal(lit))
    }

    /// The number of assignments.
    pub fn height(&self) -> usize {
        self.assigned.len()
    }

    fn unassign(&mut self, places: Range<usize>, keep: impl Fn(&Variable) -> bool, mut undo: impl FnMut(Literal)) {
        for lit in self.assigned.drain(places).rev() {
            let variable = &mut self.variables[lit.variable()];
            if !keep(variable) {
                variable.value = None;
            }
            if std::mem::take(&mut variable.flipped) {
                undo(Literal { fact: variable.fact, holds: lit.holds() });
            }
        }
        self.applied = self.applied.min(self.assigned.len());
    }

    /// Takes back every choice after the first `level`, and hands each flip to `undo`.
    pub fn backtrack(&mut self, level: usize, undo: impl FnMut(Literal)) {
        if let Some(&(assigned, ground)) = self.levels.get(level) {
            self.levels.truncate(level);
            self.ground.truncate(ground);
            self.unassign(assigned..self.assigned.len(), |_| false, undo);
        }
    }

    /// Ends a search, and hands each flip to `undo`. What was found to hold in every model stays known, if the model that remains
    /// agrees with it.
    pub fn finish(&mut self, flips_stay: bool, mut undo: impl FnMut(Literal)) {
        self.unassign(self.applied..self.assigned.len(), |_| false, &mut undo);
        let known = |variable: &Variable| {
            variable.level == 0 && (flips_stay || !variable.flipped) && !matches!(variable.fact, Fact::Takes(..))
        };
        self.unassign(0..self.assigned.len(), known, undo);
        self.levels.clear();
        self.ground.clear();
    }

    /// Unit propagation over the learned clauses, after `lit` became true. Returns a clause that is now false.
    #[inline]
    pub fn propagate_learned(&mut self, lit: Lit) -> Option<ClauseRef> {
        let falsified = !lit;
        let mut place = 0;
        while let Some(&number) = self.watchers.get(falsified.0 as usize)?.get(place) {
            let clause = &mut self.learned[number as usize];
            let value = |lit: Lit| self.variables[lit.variable()].value.map(|value| value == lit.holds());
            if clause[0] == falsified {
                clause.swap(0, 1);
            }
            let (first, reason) = (clause[0], ClauseRef::Learned(number));
            if value(first) != Some(true) {
                if let Some(other) = (2..clause.len()).find(|&other| value(clause[other]) != Some(false)) {
                    clause.swap(1, other);
                    let watched = clause[1];
                    self.watchers[falsified.0 as usize].swap_remove(place);
                    self.watchers[watched.0 as usize].push(number);
                    continue;
                }
                if value(first) == Some(false) {
                    return Some(reason);
                }
                self.assign(first, Some(reason));
            }
            place += 1;
        }
        None
    }

    /// Follows the dependencies of a clash back to the first unique implication point of `level`, the highest in it. The result
    /// has that literal first, and one of the next highest level second.
    pub fn analyse(&mut self, clash: ClauseRef, level: usize) -> Vec<Lit> {
        self.bump = self.bump.max(1.0) * 1.05;
        if self.bump > 1e30 {
            self.variables.iter_mut().for_each(|variable| variable.activity *= 1e-30);
            self.bump = 1.0;
        }
        let (mut lemma, mut open, mut place) = (vec![Lit(0)], 0, self.assigned.len());
        let (mut next, mut pivot) = (Some(clash), None);
        while let Some(clause) = next {
            for (lit, its_level) in self.mark(clause, pivot) {
                if its_level == level { open += 1 } else { lemma.push(lit) }
            }
            place = self.last_marked(place).unwrap_or(0);
            let lit = self.assigned[place];
            (pivot, lemma[0], open) = (Some(lit), !lit, open - 1);
            next = self.variables[lit.variable()].reason.filter(|_| open > 0);
        }
        // A literal whose own reason is wholly in the lemma adds nothing to it.
        let covered = |lit: &Lit| self.variables[lit.variable()].seen || self.level_of(*lit) == 0;
        let needed = |lit: &&Lit| {
            self.variables[lit.variable()].reason.is_none_or(|reason| !self.clause(reason).iter().all(covered))
        };
        let mut short: Vec<Lit> = lemma[..1].iter().chain(lemma[1..].iter().filter(needed)).copied().collect();
        lemma.iter().for_each(|lit| self.variables[lit.variable()].seen = false);
        if let Some(highest) = (1..short.len()).max_by_key(|&place| self.level_of(short[place])) {
            short.swap(1, highest);
        }
        short
    }

    /// Keeps the last few rule instances that led to an assigned literal at its own level. An instance is otherwise met only when
    /// the model violates it, so denying the literal would not deny the choice that led to it.
    pub fn retain_reasons(&mut self, mut lit: Lit) {
        let level = self.level_of(lit);
        for _ in 0..RETAINED {
            let Some(reason) = self.variables[lit.variable()].reason else { return };
            let mut clause = self.clause(reason).to_vec();
            clause.sort_unstable();
            clause.dedup();
            let causes = || clause.iter().copied().filter(|&other| other != lit && self.level_of(other) == level);
            let Some(cause) = causes().next() else { return };
            if matches!(reason, ClauseRef::Ground { .. }) && self.retained.insert(clause.clone()) {
                clause.sort_by_key(|&other| (other != lit, other != cause));
                self.learn(clause);
            }
            lit = !cause;
        }
    }

    /// For a clash that depends on the first choice alone: the negation of every unique implication point, which holds in every
    /// model. Learning only the first would have a long chain of consequences refuted link by link, from its start each time.
    pub fn refuted_by(&mut self, clash: ClauseRef) -> Vec<Lit> {
        let (mut units, mut open, mut next) = (Vec::new(), 0, Some(clash));
        let (mut place, mut pivot) = (self.assigned.len(), None);
        while let Some(clause) = next {
            open += self.mark(clause, pivot).count();
            let Some(found) = (open > 0).then(|| self.last_marked(place)).flatten() else { break };
            let lit = self.assigned[found];
            units.extend((open == 1).then_some(!lit));
            (place, pivot, next, open) = (found, Some(lit), self.variables[lit.variable()].reason, open - 1);
        }
        units
    }

    /// Marks the literals of a clause that depend on a choice, but for `pivot`, and lists those that were not marked.
    fn mark(&mut self, clause: ClauseRef, pivot: Option<Lit>) -> impl Iterator<Item = (Lit, usize)> {
        (0..self.clause(clause).len()).filter_map(move |position| {
            let lit = self.clause(clause)[position];
            let variable = &mut self.variables[lit.variable()];
            let fresh = Some(lit) != pivot && variable.level > 0 && !std::mem::replace(&mut variable.seen, true);
            variable.activity += if fresh { self.bump } else { 0.0 };
            fresh.then_some((lit, variable.level as usize))
        })
    }

    /// Unmarks the latest marked assignment before `end`, and returns its place.
    fn last_marked(&mut self, end: usize) -> Option<usize> {
        let place = self.assigned[..end].iter().rposition(|lit| self.variables[lit.variable()].seen)?;
        self.variables[self.assigned[place].variable()].seen = false;
        Some(place)
    }

    /// That the choices in force are not all right, the latest first: what a search without dependencies knows after a clash.
    pub fn negated_choices(&self) -> Vec<Lit> {
        self.levels.iter().rev().map(|level| !self.assigned[level.0]).collect()
    }

    /// Keeps a result of [`Trail::analyse`].
    pub fn learn(&mut self, lemma: Vec<Lit>) -> ClauseRef {
        if lemma.len() < 2 {
            return self.store(&lemma);
        }
        if self.watchers.len() < 2 * self.variables.len() {
            self.watchers.resize(2 * self.variables.len(), Vec::new());
        }
        let number = narrow(self.learned.len(), "steps of the search");
        lemma[..2].iter().for_each(|lit| self.watchers[lit.0 as usize].push(number));
        self.learned.push(lemma);
        ClauseRef::Learned(number)
    }

    /// Forgets the longer half of the learned clauses, but none of two literals. No choice may be in force.
    pub fn reduce(&mut self) {
        let mut learned = std::mem::take(&mut self.learned);
        self.watchers.iter_mut().for_each(Vec::clear);
        self.retained.retain(|clause| clause.len() <= 2);
        learned.sort_by_key(Vec::len);
        learned.truncate(learned.partition_point(|lemma| lemma.len() <= 2).max(learned.len() / 2));
        learned.into_iter().for_each(|lemma| _ = self.learn(lemma));
    }
}
