//! The rules with several premises, each under its rarest one.
//!
//! A name near the top of a hierarchy is in most labels, and a premise of many rules. Those rules are looked at only where
//! their rarest premise has come, and then wait in that label for the others.

use abox_kb::{Concept, Id, TBox};
use abox_tbox::Table;

/// A rule, by its place in the TBox, with its second rarest premise.
#[derive(Clone, Copy, Debug)]
pub struct Join {
    pub rule: u32,
    pub second: Concept,
}

#[derive(Debug)]
pub struct Joins(Table<Join>);

impl Joins {
    pub fn new(tbox: &TBox) -> Self {
        let long = || (0..).zip(tbox.rules()).filter(|(_, rule)| rule.body.len() > 1);
        let mut uses = vec![0_u32; tbox.compiled()];
        long().flat_map(|(_, rule)| &rule.body).for_each(|premise| uses[premise.index()] += 1);
        let (mut joins, mut body) = (Vec::new(), Vec::new());
        for (number, rule) in long() {
            body.clear();
            body.extend_from_slice(&rule.body);
            body.sort_unstable_by_key(|premise: &Concept| uses[premise.index()]);
            joins.push((body[0], Join { rule: number, second: body[1] }));
        }
        Self(Table::new(&joins))
    }

    /// The rules whose rarest premise is the concept.
    #[inline]
    pub fn of(&self, concept: Concept) -> &[Join] {
        self.0.row(concept)
    }
}
