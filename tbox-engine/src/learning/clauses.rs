//! The clauses, their two watched literals, and forgetting. Every clause holds of every element of every model.

use std::cmp::Reverse;

use abox_kb::{Concept, Id};
use abox_vocabulary::id;
use smallvec::SmallVec;

use super::trail::{Conflict, Reason, Trail};

id!(
    /// A place in [`Clauses`]. It is used again once its clause is forgotten.
    pub ClauseId
);

/// Where a clause comes from, which says when it may be forgotten.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The normal form. It is never forgotten.
    Axiom,
    /// A demand, with which it is forgotten.
    Demand,
    /// A conflict or a failed successor. `glue` is the number of decision levels in it.
    Learned { glue: u32 },
}

#[derive(Debug)]
struct Clause {
    /// The first two are watched.
    literals: SmallVec<[Concept; 4]>,
    origin: Origin,
    /// The round of forgetting in which it last helped.
    used: u32,
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    clause: ClauseId,
    /// Another literal of the clause. While it is true the clause is not looked at.
    blocker: Concept,
}

#[derive(Debug, Default)]
pub struct Clauses {
    clauses: Vec<Clause>,
    /// By concept: the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    /// The clauses that are not axioms, oldest first.
    derived: Vec<ClauseId>,
    free: Vec<ClauseId>,
    learned: usize,
    round: u32,
}

impl Clauses {
    pub fn grow(&mut self, concepts: usize) {
        self.watches.resize_with(concepts, Vec::new);
    }

    /// How many literals the clauses of [`Origin::Learned`] hold. Both their memory and the time to propagate go by that.
    pub fn learned(&self) -> usize {
        self.learned
    }

    /// Adds a clause of two or more distinct literals, and watches the first two.
    pub fn add(&mut self, literals: &[Concept], origin: Origin) -> ClauseId {
        let new = Clause { literals: literals.into(), origin, used: self.round };
        let clause = self.free.pop().unwrap_or(ClauseId::from_index(self.clauses.len()));
        match self.clauses.get_mut(clause.index()) {
            Some(place) => *place = new,
            None => self.clauses.push(new),
        }
        self.watches[literals[0].index()].push(Watch { clause, blocker: literals[1] });
        self.watches[literals[1].index()].push(Watch { clause, blocker: literals[0] });
        self.derived.extend((origin != Origin::Axiom).then_some(clause));
        self.learned += if matches!(origin, Origin::Learned { .. }) { literals.len() } else { 0 };
        clause
    }

    /// Calls `visit` on the true literals from which `reason` derives `literal`.
    #[inline]
    pub fn premises(&mut self, literal: Concept, reason: Reason, mut visit: impl FnMut(Concept)) {
        match reason {
            Reason::Given => {}
            Reason::Implied(premise) => visit(premise),
            Reason::Clause(clause) => {
                let clause = &mut self.clauses[clause.index()];
                clause.used = self.round;
                clause.literals.iter().filter(|&&other| other != literal).for_each(|&other| visit(!other));
            }
        }
    }

    /// Unit propagation from a literal that has become false.
    pub fn propagate(&mut self, falsified: Concept, trail: &mut Trail) -> Result<(), Conflict> {
        let mut watches = std::mem::take(&mut self.watches[falsified.index()]);
        let mut outcome = Ok(());
        watches.retain_mut(|watch| {
            if trail.is_true(watch.blocker) || outcome.is_err() {
                return true;
            }
            let literals = &mut self.clauses[watch.clause.index()].literals[..];
            if literals[0] == falsified {
                literals.swap(0, 1);
            }
            watch.blocker = literals[0];
            if trail.is_true(watch.blocker) {
                return true;
            }
            if let Some(place) = literals[2..].iter().position(|&literal| !trail.is_false(literal)) {
                literals.swap(1, place + 2);
                self.watches[literals[1].index()].push(*watch);
                return false;
            }
            outcome = trail.assign(literals[0], Reason::Clause(watch.clause));
            true
        });
        self.watches[falsified.index()] = watches;
        outcome
    }

    /// Forgets the less useful half of the learned clauses, and says how many that is. The trail must be at level 0, whose
    /// reasons are never read.
    pub fn forget_half(&mut self) -> usize {
        let mut derived = std::mem::take(&mut self.derived);
        derived.sort_by_key(|clause| match self.clauses[clause.index()] {
            Clause { origin: Origin::Learned { glue }, used, .. } => (true, Reverse(used), glue),
            _ => (false, Reverse(0), 0),
        });
        let demands = derived.partition_point(|clause| self.clauses[clause.index()].origin == Origin::Demand);
        let forgotten = derived.split_off(demands.midpoint(derived.len()));
        self.derived = derived;
        self.learned -= forgotten.iter().map(|clause| self.clauses[clause.index()].literals.len()).sum::<usize>();
        self.round = self.round.wrapping_add(1);
        self.remove(forgotten)
    }

    /// Forgets all but the axioms, and says how many clauses that is.
    pub fn forget_all(&mut self) -> usize {
        self.learned = 0;
        let forgotten = std::mem::take(&mut self.derived);
        self.remove(forgotten)
    }

    fn remove(&mut self, forgotten: Vec<ClauseId>) -> usize {
        let mut watched = Vec::new();
        for clause in &forgotten {
            watched.extend_from_slice(&std::mem::take(&mut self.clauses[clause.index()].literals)[..2]);
        }
        watched.sort_unstable();
        watched.dedup();
        for literal in watched {
            self.watches[literal.index()].retain(|watch| !self.clauses[watch.clause.index()].literals.is_empty());
        }
        self.free.extend(&forgotten);
        forgotten.len()
    }
}
