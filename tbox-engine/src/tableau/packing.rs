//! A quick way to solve most [`Program`]s: first fit, as in bin packing.
//!
//! Each at-least restriction gets successors of its own while the at-most restrictions have room, and then shares those of
//! the others. Such successors ask little and seldom clash, and the largest kinds, which can be exponentially many, are never
//! listed. A failure proves nothing.

use super::program::{Kind, Plan, Program, bits};

/// A solution, if first fit finds one. A restriction that finds no place goes first in the next attempt.
pub fn pack(program: &Program) -> Option<Plan> {
    let limits = program.active & !program.at_least;
    if bits(limits).any(|bit| program.bounds[bit] < 0) {
        return None;
    }
    let mut order: Vec<usize> = bits(program.active & program.at_least).collect();
    for _ in 0..=order.len() {
        let mut packing = Packing { program, limits, room: program.bounds.clone(), plan: vec![(limits, i128::MAX)] };
        match order.iter().position(|&bit| !packing.place(bit)) {
            None => return Some(program.relax(packing.plan.into_iter().skip(1).filter(|part| part.1 > 0).collect())),
            Some(0) => break,
            Some(failed) => order[..=failed].rotate_right(1),
        }
    }
    None
}

struct Packing<'a> {
    program: &'a Program,
    /// The bits of the at-most restrictions.
    limits: Kind,
    /// By bit of an at-most restriction: how many more successors it allows.
    room: Vec<i128>,
    /// The first part is the endless supply of elements that are no successors yet.
    plan: Plan,
}

impl Packing<'_> {
    /// Finds the successors of one at-least restriction, and returns whether there are enough.
    fn place(&mut self, at_least: usize) -> bool {
        let mut missing = self.program.bounds[at_least];
        for host in 0..self.plan.len() {
            while missing > 0
                && self.plan[host].1 > 0
                && let Some(kind) = self.extend(self.plan[host].0, at_least)
            {
                let (former, available) = self.plan[host];
                let count = bits(former & !kind).map(|bit| self.room[bit]).fold(missing.min(available), i128::min);
                bits(former & !kind).for_each(|bit| self.room[bit] -= count);
                self.plan[host].1 -= count;
                self.plan.push((kind, count));
                missing -= count;
            }
        }
        missing <= 0
    }

    /// A kind that serves one more restriction. It avoids what it did where there is no room, and elsewhere if it can.
    fn extend(&self, former: Kind, at_least: usize) -> Option<Kind> {
        let spare: Kind = bits(former & self.limits).filter(|&bit| self.room[bit] > 0).map(|bit| 1 << bit).sum();
        let least = Some(former & !spare | 1 << at_least).filter(|&kind| self.program.allows(kind))?;
        Some(bits(spare).fold(least, |kind, bit| kind | Kind::from(self.program.allows(kind | 1 << bit)) << bit))
    }
}
