//! What a search leaves to the next, beside the caches.

use abox_kb::{Concept, Form};
use hashbrown::HashMap;

use super::expansion::Expansion;
use super::lemmas::Lemmas;
use super::node::FactId;

#[derive(Debug, Default)]
pub struct Experience {
    pub lemmas: Lemmas,
    /// By at-least restriction: how often it has lately had a part in a clash.
    activity: HashMap<Concept, u32>,
}

impl Experience {
    pub fn activity(&self, at_least: Concept) -> u32 {
        self.activity.get(&at_least).copied().unwrap_or(0)
    }

    /// Notes the at-least restrictions in a clash.
    pub fn blame(&mut self, ex: &Expansion, clash: &[FactId]) {
        for concept in clash.iter().map(|&fact| ex.graph.concept(fact)) {
            if let Form::AtLeast(..) = ex.tbox.form(concept) {
                let activity = self.activity.entry(concept).or_default();
                *activity = activity.saturating_add(1);
            }
        }
    }

    /// Lets the clashes so far weigh less than those to come.
    pub fn fade(&mut self) {
        self.activity.retain(|_, activity| {
            *activity /= 2;
            *activity > 0
        });
    }
}
