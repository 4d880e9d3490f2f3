//! The way from a context to the context of a successor.

use std::sync::Arc;

use abox_kb::{Concept, Id, RBox, Role, TBox};
use smallvec::{SmallVec, smallvec};

use super::face::Face;

/// A sorted set of concepts, which names a context.
pub type Seed = SmallVec<[Concept; 4]>;

/// Adds concepts to a sorted set.
pub fn unite(set: &mut Seed, concepts: &[Concept]) {
    set.extend_from_slice(concepts);
    set.sort_unstable();
    set.dedup();
}

/// What existentials that share a successor ask of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Demand {
    pub roles: SmallVec<[Role; 4]>,
    pub fillers: Seed,
}

impl Demand {
    #[inline]
    pub fn is_under(&self, roles: &RBox, wider: Role) -> bool {
        self.roles.iter().any(|&role| roles.is_sub(role, wider))
    }
}

#[derive(Clone, Debug)]
pub enum Target {
    /// A context of the run in progress.
    Local(usize),
    Finished(Arc<Face>),
}

/// The way to `copies` successors that are alike.
///
/// It first leads to the context of one filler alone, its *base*, which all links with that filler share. What the base lacks
/// goes into the seed of another context only once the source has heard all that the base has to say. So few contexts are made
/// for seeds that are about to grow.
#[derive(Debug)]
pub struct Link {
    pub demand: Demand,
    pub copies: u32,
    pub base: Option<Target>,
    /// The filler of the base, and what has been asked of the successors that the base lacks.
    pub seed: Seed,
    /// What has been asked of the successors since the seed was last brought up to date.
    pub asked: Seed,
    /// A context of a part of the seed that has all of it.
    pub target: Option<Target>,
    /// How many of the source's steps have been tried on the link.
    pub sent: usize,
    /// How many of the target's steps have been tried on the way back.
    pub received: usize,
}

impl Link {
    pub fn new(tbox: &TBox, copies: u32, role: Role, filler: Concept) -> Self {
        let demand = Demand { roles: smallvec![role], fillers: smallvec![filler] };
        let seed = if filler == Concept::TOP { Seed::new() } else { smallvec![filler] };
        let asked = Seed::from_slice(tbox.domain(role.inverse()));
        Self { demand, copies, base: None, seed, asked, target: None, sent: 0, received: 0 }
    }

    /// Adds a role, and returns whether that is news.
    pub fn widen(&mut self, tbox: &TBox, role: Role) -> bool {
        let is_new = !self.demand.is_under(tbox.roles(), role);
        if is_new {
            self.demand.roles.push(role);
            (self.sent, self.received) = (0, 0);
            self.asked.extend_from_slice(tbox.domain(role.inverse()));
        }
        is_new
    }

    pub fn absorb(&mut self, tbox: &TBox, demand: &Demand) {
        for &role in &demand.roles {
            self.widen(tbox, role);
        }
        unite(&mut self.demand.fillers, &demand.fillers);
        self.asked.extend_from_slice(&demand.fillers);
    }
}

/// Picks the steps that cross an edge, at one look for each.
#[derive(Debug, Default)]
pub struct Sieve {
    /// By role: whether the edge has it. All are false between two uses.
    passes: Vec<bool>,
}

impl Sieve {
    /// Appends the fillers of the steps that go over an edge with these roles.
    pub fn sift(
        &mut self,
        rbox: &RBox,
        roles: impl Iterator<Item = Role> + Clone,
        steps: &[(Role, Concept)],
        fillers: &mut Vec<Concept>,
    ) {
        if steps.is_empty() {
            return;
        }
        self.mark(rbox, roles.clone(), true);
        fillers.extend(steps.iter().filter(|step| self.passes.get(step.0.index()) == Some(&true)).map(|step| step.1));
        self.mark(rbox, roles, false);
    }

    fn mark(&mut self, rbox: &RBox, roles: impl Iterator<Item = Role>, passes: bool) {
        roles.flat_map(|role| rbox.supers(role)).for_each(|role| {
            if self.passes.len() <= role.index() {
                self.passes.resize(rbox.count().max(role.index() + 1), false);
            }
            self.passes[role.index()] = passes;
        });
    }
}
