//! Which disjunct to try first. No answer depends on it.

use abox_kb::{Concept, Form, Id, TBox};
use hashbrown::HashMap;
use smallvec::SmallVec;

use super::node::scatter;

/// An estimate looks at this many concepts.
const HORIZON: usize = 32;
/// The estimates start afresh when there are this many.
const CAPACITY: usize = 1 << 18;
/// The rankings start afresh when there are this many.
const RANKINGS: usize = 64;

/// Estimates of how much a concept obliges to.
#[derive(Debug, Default)]
pub struct Burdens {
    estimates: HashMap<Concept, u32>,
    /// By disjunction and seed.
    rankings: HashMap<(Concept, u64), Vec<Concept>>,
}

impl Burdens {
    /// The estimate, blurred unless the seed is 0. It is the same at every node, so that labels repeat and block.
    pub fn varied(&mut self, tbox: &TBox, concept: Concept, seed: u64) -> u64 {
        let burden = u64::from(self.of(tbox, concept));
        if seed == 0 { burden } else { (burden + 8) * (1 + scatter(scatter(seed) ^ concept.index() as u64) % 16) }
    }

    /// The parts of a disjunction, the lightest first.
    pub fn ranked(&mut self, tbox: &TBox, disjunction: Concept, parts: &[Concept], seed: u64) -> &[Concept] {
        let key = (disjunction, seed);
        if !self.rankings.contains_key(&key) {
            if self.rankings.len() >= RANKINGS {
                self.rankings.clear();
            }
            let mut ranking = parts.to_vec();
            ranking.sort_by_cached_key(|&part| self.varied(tbox, part, seed));
            self.rankings.insert(key, ranking);
        }
        &self.rankings[&key]
    }

    /// Negated names are the lightest, then universals. Anything else weighs what it unfolds to.
    pub fn of(&mut self, tbox: &TBox, concept: Concept) -> u32 {
        match *tbox.form(concept) {
            Form::Name(_) | Form::And(_) | Form::AtLeast(..) => {}
            ref form => return own_weight(form),
        }
        if self.estimates.len() > CAPACITY {
            self.estimates.clear();
        }
        *self.estimates.entry(concept).or_insert_with(|| estimate(tbox, concept))
    }
}

fn own_weight(form: &Form) -> u32 {
    match form {
        Form::NotName(_) | Form::NotOnward(..) | Form::NotNominal(_) | Form::NotSelfLoop(_) => 0,
        Form::All(..) | Form::Onward(..) | Form::DataAtMost(..) => 1,
        Form::AtMost(..) => 2,
        Form::Or(_) => 6,
        Form::AtLeast(..) => 16,
        Form::Nominal(_) => 32,
        _ => 3,
    }
}

fn estimate(tbox: &TBox, concept: Concept) -> u32 {
    let mut reached = SmallVec::<[Concept; HORIZON]>::from_elem(concept, 1);
    let (mut next, mut weight) = (0, 0);
    while let Some(&concept) = reached.get(next) {
        next += 1;
        let form = tbox.form(concept);
        weight += own_weight(form);
        let parts = match form {
            Form::And(parts) => parts,
            Form::AtLeast(_, _, filler) => std::slice::from_ref(filler),
            _ => tbox.unfolding(concept),
        };
        for &part in parts.iter().take(HORIZON) {
            if reached.len() < HORIZON && part != Concept::TOP && !reached.contains(&part) {
                reached.push(part);
            }
        }
    }
    weight
}
