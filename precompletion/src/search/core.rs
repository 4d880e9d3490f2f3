//! The assumptions that a refutation rests on.

use hashbrown::HashSet;

use super::Search;
use crate::fact::Literal;

impl Search<'_> {
    /// After a refutation, some of its assumptions that no model has together.
    pub fn core(&mut self, assumptions: &[Literal]) -> HashSet<Literal> {
        let Some(&failed) = assumptions.iter().find(|&&assumption| self.value(assumption) == Some(false)) else {
            return HashSet::new();
        };
        let trail = &mut self.worker.trail;
        let (mut core, mut seen, mut open) = (HashSet::from([failed]), HashSet::new(), vec![trail.lit(failed)]);
        // Each literal here is false.
        while let Some(lit) = open.pop() {
            if trail.value(lit).is_some() && trail.level_of(lit) > 0 && seen.insert(trail.literal(lit)) {
                core.extend(trail.reason(lit).is_empty().then(|| trail.literal(!lit)));
                open.extend(trail.reason(lit).iter().filter(|&&other| other != !lit));
            }
        }
        core
    }
}
