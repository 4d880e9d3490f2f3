//! The ⊔ rule: tries one alternative of a violated clause.

use std::cmp::Reverse;

use abox_kb::{Concept, Form, Individual};
use smallvec::SmallVec;

use super::trail::{ClauseRef, Lit};
use super::{Clash, Mood, Search, cost};
use crate::fact::{Fact, Literal};
use crate::model::Overlay;
use crate::violations::Crowd;

/// A clause with more alternatives than this is ranked once. After that they are tried in turn.
const WIDE: usize = 256;
/// This many witnesses are tried out, to find the one that displaces the fewest others.
const PROBED: usize = 4;

impl Search<'_> {
    /// Tries one alternative of a crowd. A choice needs no clause; only a clash does.
    pub(super) fn thin_out(&mut self, crowd: &Crowd) -> Clash {
        let is_free = |&literal: &Literal| self.value(literal).is_none();
        let listed = crowd.literals.iter().copied().filter(is_free).min_by_key(|&literal| cost(self.view(), literal));
        let Some(alternative) = listed.or_else(|| crowd.others(self.base).find(is_free)) else {
            return self.require(&crowd.literals.iter().copied().chain(crowd.others(self.base)).collect::<Vec<_>>());
        };
        let lit = self.worker.trail.lit(alternative);
        self.try_alternative(lit);
        None
    }

    /// Tries the most promising alternative of a clause on the agenda.
    pub(super) fn branch(&mut self, clause: ClauseRef) -> Clash {
        let trail = &self.worker.trail;
        let lits = trail.clause(clause);
        if let Some((_, start)) = self.cursor.filter(|cursor| cursor.0 == clause) {
            let mut places = (start..lits.len()).chain(0..start);
            let Some(place) = places.find(|&place| trail.value(lits[place]) != Some(false)) else {
                return Some(clause);
            };
            self.cursor = Some((clause, place));
            match trail.value(lits[place]) {
                Some(_) => self.worker.agenda.drop_choice(),
                None => self.try_alternative(lits[place]),
            }
            return None;
        }
        // The check that asked for a merge is due again, and will see that the two are equal by other ways.
        let is_met = |&lit: &Lit| match trail.literal(lit) {
            _ if trail.value(lit) == Some(true) => true,
            Literal { fact: Fact::Same(first, second), holds: true } => self.view().are_equal(first, second),
            _ => false,
        };
        if lits.iter().any(is_met) {
            self.worker.agenda.drop_choice();
            return None;
        }
        let free = || lits.iter().copied().filter(|&lit| trail.value(lit).is_none());
        let Some(first) = free().next() else { return Some(clause) };
        if free().all(|lit| lit == first) {
            self.worker.trail.assign(first, Some(clause));
            return None;
        }
        let (is_wide, free): (_, SmallVec<[Lit; 8]>) = (lits.len() > WIDE, free().collect());
        let mut ranked: SmallVec<[_; 8]> = free.into_iter().map(|lit| (self.rank(lit), lit)).collect();
        ranked.sort_by_key(|alternative| alternative.0);
        let (trail, best) = (&self.worker.trail, ranked[0].1);
        if is_wide {
            self.cursor = trail.clause(clause).iter().position(|&lit| lit == best).map(|place| (clause, place));
        }
        let is_witness = |&lit: &Lit| matches!(trail.literal(lit).fact, Fact::Takes(..));
        let witnesses: SmallVec<[Lit; PROBED]> =
            ranked.iter().map(|it| it.1).take_while(is_witness).take(PROBED).collect();
        if witnesses.len() > 1 && !is_wide && self.mood != Mood::Restoring {
            return self.probe(&witnesses);
        }
        self.try_alternative(best);
        None
    }

    /// The lower, the sooner.
    fn rank(&mut self, lit: Lit) -> (Reverse<u32>, u8) {
        let (trail, literal) = (&self.worker.trail, self.worker.trail.literal(lit));
        let activity = if self.restarts.any() { trail.activity(lit).to_bits() } else { 0 };
        let restores = || self.base.view(&Overlay::default()).holds(literal.fact) == literal.holds;
        let cost = match literal.fact {
            _ if self.mood == Mood::Restoring && restores() => return (Reverse(u32::MAX), cost(self.view(), literal)),
            Fact::Same(first, second) if literal.holds => self.cost_of_merge(first, second),
            _ => cost(self.view(), literal),
        };
        (Reverse(activity), cost)
    }

    /// Once a search merges, it rather merges two more that are alike than takes a link back.
    fn cost_of_merge(&mut self, first: Individual, second: Individual) -> u8 {
        let (tbox, view) = (self.base.tbox(), self.base.view(&self.worker.overlay));
        let lacked = |from, by| view.label(from).iter().filter(move |&concept| !view.label(by).contains(concept));
        let is_limit = |concept| matches!(tbox.form(concept), Form::AtMost(..));
        let limits_differ = lacked(first, second).chain(lacked(second, first)).any(is_limit);
        let (mut both, added) =
            (view.label(first).to_owned(), SmallVec::<[Concept; 16]>::from_iter(lacked(second, first)));
        self.worker.rules.close(tbox, &mut both, &added);
        match both.borrowed().contains(Concept::BOTTOM) {
            true => 13,
            false if self.mood == Mood::Merging && !limits_differ => 7,
            false => 12,
        }
    }

    /// Takes the first of the alternatives that costs no link, or else the one that costs the fewest.
    fn probe(&mut self, alternatives: &[Lit]) -> Clash {
        let (level, mut best) = (self.worker.trail.level(), (usize::MAX, alternatives[0]));
        for &lit in alternatives {
            self.try_alternative(lit);
            let clash = self.propagate();
            let is_lost_link = |flip: &Literal| !flip.holds && !matches!(flip.fact, Fact::Member(..));
            let lost = self.worker.trail.latest_flips().filter(is_lost_link).count();
            if clash.is_some() || self.worker.trail.level() <= level || lost == 0 {
                self.is_probing = clash.is_some();
                return clash;
            }
            best = std::cmp::min_by_key(best, (lost, lit), |alternative| alternative.0);
            self.backtrack(level);
        }
        self.choose(best.1);
        None
    }

    fn try_alternative(&mut self, lit: Lit) {
        self.worker.counts.alternatives += 1;
        self.choose(lit);
    }
}
