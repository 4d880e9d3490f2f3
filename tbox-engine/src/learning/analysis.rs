//! From a conflict to a clause (first unique implication point), and from a literal back to the assumptions behind it.

use std::cmp::Reverse;

use abox_kb::Concept;

use super::activity::Activity;
use super::clauses::Clauses;
use super::trail::{ASSUMED, Conflict, Reason, Trail, variable};

/// A clause that rests on more consequences of the assumptions than this names the assumptions instead, if they are fewer.
const ASSUMED_LIMIT: usize = 4;

/// A set of assigned variables. It never takes in those of level 0, which need no explanation.
#[derive(Debug, Default)]
struct Seen {
    flags: Vec<bool>,
    members: Vec<Concept>,
}

impl Seen {
    fn has(&self, literal: Concept) -> bool {
        self.flags[variable(literal)]
    }

    fn insert(&mut self, literal: Concept, trail: &Trail) -> bool {
        let new = !self.has(literal) && trail.level_of(literal) > 0;
        if new {
            self.flags[variable(literal)] = true;
            self.members.push(literal);
        }
        new
    }

    fn clear(&mut self) {
        self.members.drain(..).for_each(|literal| self.flags[variable(literal)] = false);
    }
}

#[derive(Debug, Default)]
pub struct Analysis {
    seen: Seen,
}

impl Analysis {
    pub fn grow(&mut self, concepts: usize) {
        self.seen.flags.resize(concepts / 2, false);
    }

    /// The assumptions from which true literals follow. None of them may depend on a decision.
    pub fn assumptions(&mut self, literals: &[Concept], clauses: &mut Clauses, trail: &Trail) -> Vec<Concept> {
        for &literal in literals {
            self.seen.insert(literal, trail);
        }
        let (mut found, mut next) = (Vec::new(), 0);
        while let Some(&literal) = self.seen.members.get(next) {
            next += 1;
            match trail.reason(literal) {
                Reason::Given => found.push(literal),
                reason => clauses.premises(literal, reason, |premise| _ = self.seen.insert(premise, trail)),
            }
        }
        self.seen.clear();
        found
    }

    /// The assumptions behind a conflict that depends on no decision.
    pub fn core(&mut self, conflict: Conflict, clauses: &mut Clauses, trail: &Trail) -> Vec<Concept> {
        let mut literals = vec![!conflict.literal];
        clauses.premises(conflict.literal, conflict.reason, |premise| literals.push(premise));
        let mut core = self.assumptions(&literals, clauses, trail);
        core.extend(matches!(conflict.reason, Reason::Given).then_some(conflict.literal));
        core
    }

    /// The clause that a conflict above the assumptions teaches, by falling level. Only its first literal is of the present
    /// level.
    pub fn learn(
        &mut self,
        conflict: Conflict,
        clauses: &mut Clauses,
        trail: &Trail,
        activity: &mut Activity,
    ) -> Vec<Concept> {
        let mut pending = 0;
        let mut note = |seen: &mut Seen, pending: &mut usize, literal| {
            if seen.insert(literal, trail) && trail.level_of(literal) > ASSUMED {
                activity.bump(literal);
                *pending += usize::from(trail.level_of(literal) == trail.level());
            }
        };
        note(&mut self.seen, &mut pending, !conflict.literal);
        clauses.premises(conflict.literal, conflict.reason, |premise| note(&mut self.seen, &mut pending, premise));
        let mut causes = Vec::new();
        for &literal in trail.literals().iter().rev() {
            if self.seen.has(literal) {
                pending -= 1;
                if pending == 0 {
                    causes.push(literal);
                    break;
                }
                clauses.premises(literal, trail.reason(literal), |premise| note(&mut self.seen, &mut pending, premise));
            }
        }
        for place in 0..self.seen.members.len() {
            let literal = self.seen.members[place];
            if (ASSUMED + 1..trail.level()).contains(&trail.level_of(literal)) && !self.absorb(literal, clauses, trail)
            {
                causes.push(literal);
            }
        }
        let mut assumed = self.seen.members.clone();
        assumed.retain(|&literal| trail.level_of(literal) == ASSUMED);
        self.seen.clear();
        if assumed.len() > ASSUMED_LIMIT {
            let assumptions = self.assumptions(&assumed, clauses, trail);
            assumed = std::cmp::min_by_key(assumed, assumptions, Vec::len);
        }
        causes.sort_by_key(|&literal| Reverse(trail.level_of(literal)));
        causes.into_iter().chain(assumed).map(|literal| !literal).collect()
    }

    /// Minimisation: whether the literal follows from the other causes and the assumptions. If so, its premises stand in
    /// for it.
    fn absorb(&mut self, literal: Concept, clauses: &mut Clauses, trail: &Trail) -> bool {
        let reason = trail.reason(literal);
        let mut follows = !matches!(reason, Reason::Given);
        clauses.premises(literal, reason, |premise| {
            follows &= self.seen.has(premise) || trail.level_of(premise) <= ASSUMED;
        });
        if follows {
            clauses.premises(literal, reason, |premise| _ = self.seen.insert(premise, trail));
        }
        follows
    }
}
