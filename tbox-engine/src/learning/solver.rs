//! Local learning: the conflict-driven search for the label of one node.
//!
//! A node's concepts are assumptions, and all else that the solver knows holds of every element. So one solver serves
//! all nodes in turn, and what it learns at one it keeps for the others.

use abox_kb::{Cancel, Cancelled, Concept, TBox};
use abox_vocabulary::{Counter, Stats};

use super::activity::Activity;
use super::analysis::Analysis;
use super::clauses::{Clauses, Origin};
use super::label::{Demands, Label, Lemma};
use super::normal_form::NormalForm;
use super::trail::{ASSUMED, Conflict, Reason, Trail};

/// The conflicts between two restarts, in units of the Luby sequence.
const RESTART_UNIT: u64 = 100;
/// There is room for this many demands in the place of one learned literal. Demands are seldom visited.
const DEMANDS_PER_LITERAL: usize = 8;

/// What the search of one node finds.
pub enum Outcome {
    /// See [`Solver::label`].
    Labelled,
    /// These assumptions contradict each other.
    Refuted(Vec<Concept>),
}

/// The counts since they were last reported.
#[derive(Debug, Default)]
struct Tally {
    decisions: u64,
    backjumps: u64,
    forgotten: usize,
}

/// How many learned literals are kept. The limit rises a little whenever it is reached, without which a question could
/// learn and forget the same clauses for ever. The next question starts from the base again.
#[derive(Debug, Default)]
struct Room {
    base: usize,
    limit: usize,
}

impl Room {
    fn is_outgrown_by(&mut self, count: usize) -> bool {
        let outgrown = count > self.limit;
        if outgrown {
            self.limit += self.base.div_ceil(128);
        }
        outgrown
    }
}

#[derive(Debug, Default)]
pub struct Solver {
    trail: Trail,
    clauses: Clauses,
    normal_form: NormalForm,
    activity: Activity,
    analysis: Analysis,
    label: Label,
    demands: Demands,
    demand_count: usize,
    /// The TBox has no model.
    inconsistent: bool,
    room: Room,
    tally: Tally,
}

impl Solver {
    /// Starts a question, with room for so many learned literals.
    pub fn start(&mut self, room: usize) {
        self.room = Room { base: room, limit: room };
    }

    pub fn report(&mut self, stats: &Stats) {
        let Tally { decisions, backjumps, forgotten } = std::mem::take(&mut self.tally);
        stats.add(Counter::EngineAlternatives, decisions);
        stats.add(Counter::EngineBackjumps, backjumps);
        stats.add(Counter::Forgotten, forgotten as u64);
    }

    /// The label that the last search found.
    pub fn label(&self) -> &[Concept] {
        self.label.concepts()
    }

    /// The assumptions that force a concept of the label, unless it depends on a decision.
    pub fn forced_by(&mut self, concept: Concept) -> Option<Vec<Concept>> {
        (self.trail.level_of(concept) <= ASSUMED)
            .then(|| self.analysis.assumptions(&[concept], &mut self.clauses, &self.trail))
    }

    /// Forgets everything that was learned.
    pub fn forget_all(&mut self) {
        self.trail.clear();
        self.demands.clear();
        self.demand_count = 0;
        self.tally.forgotten += self.clauses.forget_all();
    }

    pub fn add_lemma(&mut self, tbox: &TBox, lemma: &Lemma) {
        if self.room.is_outgrown_by(self.demand_count / DEMANDS_PER_LITERAL) {
            self.forget_all();
        }
        let mut origin = Origin::Learned { glue: 0 };
        if !lemma.alternatives.is_empty() {
            self.demands.entry(lemma.existential).or_default().push(lemma.clone());
            self.demand_count += 1;
            origin = Origin::Demand;
        }
        self.add_clause(tbox, lemma.literals(), origin);
    }

    /// Leaves the node, and adds a clause that holds of every element.
    fn add_clause(&mut self, tbox: &TBox, literals: impl Iterator<Item = Concept>, origin: Origin) {
        self.leave_node(tbox);
        let mut literals: Vec<Concept> = literals.filter(|&literal| !self.trail.is_false(literal)).collect();
        literals.sort_unstable();
        literals.dedup();
        match literals[..] {
            [] => self.inconsistent = true,
            [only] => self.assert(only),
            _ => _ = self.clauses.add(&literals, origin),
        }
    }

    /// Looks for a label that holds the `seeds`, and does not contradict the `bounds`.
    pub fn solve(
        &mut self,
        tbox: &TBox,
        seeds: &[Concept],
        bounds: &[Concept],
        cancel: &Cancel,
    ) -> Result<Outcome, Cancelled> {
        self.leave_node(tbox);
        self.activity.start_node();
        let (mut restarts, mut conflicts) = (Luby::default(), 0);
        while !self.inconsistent {
            cancel.check()?;
            let mut step = self.normal_form.propagate(tbox, &mut self.clauses, &mut self.trail);
            if step.is_ok() {
                step = if self.trail.level() < ASSUMED {
                    self.assume(seeds, bounds)
                } else if conflicts >= restarts.term * RESTART_UNIT {
                    conflicts = 0;
                    restarts.advance();
                    self.backtrack(if self.clauses.learned() > self.room.limit { 0 } else { ASSUMED });
                    Ok(())
                } else if let Some(literal) = self.next_decision(tbox, seeds) {
                    self.tally.decisions += 1;
                    self.trail.open_level();
                    self.trail.assign(literal, Reason::Given)
                } else if let Some(clash) = self.label.data_clash(tbox, cancel)? {
                    self.add_clause(
                        tbox,
                        clash.into_iter().map(|restriction| !restriction),
                        Origin::Learned { glue: 0 },
                    );
                    Ok(())
                } else {
                    return Ok(Outcome::Labelled);
                };
            }
            while let Err(conflict) = step {
                if self.trail.level() <= ASSUMED {
                    self.inconsistent |= self.trail.level() == 0;
                    return Ok(Outcome::Refuted(self.analysis.core(conflict, &mut self.clauses, &self.trail)));
                }
                conflicts += 1;
                step = self.backjump(conflict);
            }
        }
        Ok(Outcome::Refuted(Vec::new()))
    }

    /// Goes back to level 0, and makes room for the concepts that have been made since.
    fn leave_node(&mut self, tbox: &TBox) {
        self.backtrack(0);
        // Another thread may be between a concept and its complement.
        let concepts = tbox.concepts().count().next_multiple_of(2);
        self.trail.grow(concepts);
        self.clauses.grow(concepts);
        self.normal_form.grow(concepts);
        self.activity.grow(concepts);
        self.analysis.grow(concepts);
        self.label.grow(concepts);
        self.assert(Concept::TOP);
    }

    /// Makes a literal true at level 0.
    fn assert(&mut self, literal: Concept) {
        self.inconsistent |= self.trail.assign(literal, Reason::Given).is_err();
    }

    fn assume(&mut self, seeds: &[Concept], bounds: &[Concept]) -> Result<(), Conflict> {
        if self.room.is_outgrown_by(self.clauses.learned()) {
            self.tally.forgotten += self.clauses.forget_half();
        }
        self.trail.open_level();
        seeds.iter().chain(bounds).try_for_each(|&literal| self.trail.assign(literal, Reason::Given))
    }

    fn next_decision(&mut self, tbox: &TBox, seeds: &[Concept]) -> Option<Concept> {
        self.activity.pick(&self.trail).or_else(|| {
            if self.label.concepts().is_empty() {
                [Concept::TOP].iter().chain(seeds).for_each(|&seed| self.label.add(seed));
            }
            self.label.extend(tbox, &self.trail, &self.demands)
        })
    }

    /// Learns from a conflict, and goes back to the level at which the new clause is a unit.
    fn backjump(&mut self, conflict: Conflict) -> Result<(), Conflict> {
        let literals = self.analysis.learn(conflict, &mut self.clauses, &self.trail, &mut self.activity);
        self.activity.decay();
        let level = literals.get(1).map_or(0, |&second| self.trail.level_of(second));
        let glue =
            literals.chunk_by(|&one, &next| self.trail.level_of(one) == self.trail.level_of(next)).count() as u32;
        self.tally.backjumps += u64::from(level.max(ASSUMED) + 1 < self.trail.level());
        self.backtrack(level);
        let reason = match literals.len() {
            1 => Reason::Given,
            _ => Reason::Clause(self.clauses.add(&literals, Origin::Learned { glue })),
        };
        self.trail.assign(literals[0], reason)
    }

    fn backtrack(&mut self, level: u32) {
        self.label.clear();
        self.trail.backtrack(level, |literal| self.activity.release(literal));
    }
}

/// The sequence 1, 1, 2, 1, 1, 2, 4, … of Luby, Sinclair and Zuckerman.
struct Luby {
    run: u64,
    term: u64,
}

impl Default for Luby {
    fn default() -> Self {
        Self { run: 1, term: 1 }
    }
}

impl Luby {
    fn advance(&mut self) {
        if self.term == 1 << self.run.trailing_zeros() {
            *self = Self { run: self.run + 1, term: 1 };
        } else {
            self.term *= 2;
        }
    }
}
