//! Number restrictions as an integer program over kinds of successor.
//!
//! A *kind* is a set of bits, one for each restriction: the successor serves that at-least restriction, or avoids that
//! at-most restriction. A further bit never harms the count, so only the largest kinds that can exist matter.

use abox_datatypes::simplex::{self, Sum};
use abox_kb::{Cancel, Cancelled};

use super::packing::pack;

/// Why there is no verdict.
#[derive(Debug)]
pub enum Halt {
    Cancelled(Cancelled),
    TooLarge,
}

pub type Kind = u64;

/// With more kinds than this, the program is given up.
const KIND_LIMIT: usize = 1024;

/// The places of the set bits.
pub fn bits(kind: Kind) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(kind), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

pub fn includes(kind: Kind, part: Kind) -> bool {
    kind & part == part
}

/// How many successors of each kind there are.
pub type Plan = Vec<(Kind, i128)>;

#[derive(Clone, Debug)]
pub struct Program {
    /// By bit: how many successors are needed, or allowed.
    pub bounds: Vec<i128>,
    /// The bits of the at-least restrictions.
    pub at_least: Kind,
    /// The bits of the restrictions that are in force.
    pub active: Kind,
    /// No successor has all the bits of one of these.
    pub impossible: Vec<Kind>,
}

impl Program {
    fn is_at_least(&self, bit: usize) -> bool {
        self.at_least >> bit & 1 == 1
    }

    /// Whether successors of this kind count towards the restriction.
    fn counts(&self, kind: Kind, bit: usize) -> bool {
        (kind >> bit & 1 == 1) == self.is_at_least(bit)
    }

    pub fn allows(&self, kind: Kind) -> bool {
        !self.impossible.iter().any(|&part| includes(kind, part))
    }

    /// A solution that uses just these kinds.
    pub fn solve_with(&self, kinds: &[Kind], cancel: &Cancel) -> Result<Option<Plan>, Halt> {
        let served = kinds.iter().fold(0, |all, kind| all | kind);
        if bits(self.active & self.at_least & !served).any(|bit| self.bounds[bit] > 0) {
            return Ok(None);
        }
        if bits(self.active & !self.at_least).any(|bit| self.bounds[bit] < 0) {
            return Ok(None);
        }
        let bound = |bit: usize| self.bounds[bit].max(0) as u64;
        let sum = |bit| {
            let terms = (0..kinds.len()).filter(|&place| self.counts(kinds[place], bit)).collect();
            let (least, most) = if self.is_at_least(bit) { (bound(bit), u64::MAX) } else { (0, bound(bit)) };
            Sum { terms, least, most }
        };
        // No kind is of use more often than the largest restriction that it serves asks for.
        let most = |&kind: &Kind| bits(kind & self.active & self.at_least).map(bound).max().unwrap_or(0);
        let (most, sums): (Vec<_>, Vec<_>) = (kinds.iter().map(most).collect(), bits(self.active).map(sum).collect());
        let counts = simplex::solve(&most, &sums, cancel).map_err(Halt::Cancelled)?;
        let plan = |counts: Vec<u64>| kinds.iter().copied().zip(counts.into_iter().map(i128::from));
        Ok(counts.map(|counts| plan(counts).filter(|part| part.1 > 0).collect()))
    }

    /// A solution, with no more bits than it needs.
    pub fn solve(&self, cancel: &Cancel) -> Result<Option<Plan>, Halt> {
        pack(self).map_or_else(|| self.solve_exactly(cancel), |plan| Ok(Some(plan)))
    }

    /// As [`Program::solve`], without trying first fit.
    pub fn solve_exactly(&self, cancel: &Cancel) -> Result<Option<Plan>, Halt> {
        Ok(self.solve_with(&self.largest_kinds(cancel)?, cancel)?.map(|plan| self.relax(plan)))
    }

    fn largest_kinds(&self, cancel: &Cancel) -> Result<Vec<Kind>, Halt> {
        let mut kinds = vec![self.active];
        for &part in &self.impossible {
            cancel.check().map_err(Halt::Cancelled)?;
            let broken: Vec<Kind> = kinds.extract_if(.., |kind| includes(*kind, part)).collect();
            // The kinds are incomparable, so the smaller ones made here can only be covered by the unbroken ones.
            let unbroken = kinds.len();
            for smaller in broken.into_iter().flat_map(|kind| bits(part).map(move |bit| kind & !(1 << bit))) {
                if smaller & self.at_least != 0 && !kinds[..unbroken].iter().any(|&kind| includes(kind, smaller)) {
                    kinds.push(smaller);
                }
            }
            if kinds.len() > KIND_LIMIT {
                return Err(Halt::TooLarge);
            }
        }
        Ok(kinds)
    }

    /// Takes from a solution the bits that it does not need.
    pub fn relax(&self, mut plan: Plan) -> Plan {
        for bit in bits(self.active) {
            let total: i128 = plan.iter().filter(|part| self.counts(part.0, bit)).map(|part| part.1).sum();
            let mut slack = (total - self.bounds[bit]).abs();
            for (kind, count) in &mut plan {
                if *kind >> bit & 1 == 1 && *count <= slack {
                    *kind &= !(1 << bit);
                    slack -= *count;
                }
            }
        }
        plan.retain(|part| part.0 & self.at_least != 0);
        plan
    }

    /// For a program without a solution, a minimal set of restrictions that has none.
    pub fn core(&self, cancel: &Cancel) -> Result<Kind, Halt> {
        let mut smaller = self.clone();
        for bit in bits(self.active) {
            smaller.active &= !(1 << bit);
            if smaller.solve(cancel)?.is_some() {
                smaller.active |= 1 << bit;
            }
        }
        Ok(smaller.active)
    }
}
