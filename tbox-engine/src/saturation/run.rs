//! One run: saturates a question and the contexts below it that no earlier run has finished.

use std::collections::BinaryHeap;
use std::sync::Arc;

use abox_kb::{Cancel, Cancelled, Concept, Role, TBox};
use hashbrown::HashMap;
use smallvec::SmallVec;

use super::Store;
use super::context::{Context, Demand, Face, Limit, Link, Seed, Target};

/// A run gives up when its labels hold this many concepts.
const WORK_LIMIT: usize = 1 << 23;

#[derive(Default)]
struct Slot {
    context: Context,
    /// The contexts that have, or once had, a link to this one.
    sources: Vec<usize>,
    queued: bool,
}

pub struct Run<'a> {
    tbox: &'a TBox,
    store: &'a Store,
    cancel: &'a Cancel,
    /// The question comes first.
    slots: Vec<Slot>,
    seeds: HashMap<Seed, usize>,
    /// The youngest context goes first, so that one with many successors hears from them all at once.
    queue: BinaryHeap<usize>,
    work: usize,
}

impl<'a> Run<'a> {
    pub fn new(tbox: &'a TBox, store: &'a Store, cancel: &'a Cancel) -> Self {
        Self { tbox, store, cancel, slots: Vec::new(), seeds: HashMap::new(), queue: BinaryHeap::new(), work: 0 }
    }

    /// The face of a sorted question, or none if that takes too much room. It is stored too if `keep` is set.
    pub fn saturate(mut self, question: &[Concept], keep: bool) -> Result<Option<Arc<Face>>, Cancelled> {
        self.start(question, keep);
        while let Some(id) = self.queue.pop() {
            self.slots[id].queued = false;
            self.process(id)?;
            if self.work > WORK_LIMIT {
                return Ok(None);
            }
        }
        self.mark_open();
        let faces: Vec<Arc<Face>> = self.slots.into_iter().map(|slot| Arc::new(slot.context.face)).collect();
        self.store.extend(self.seeds.into_iter().map(|(seed, id)| (seed, faces[id].clone())));
        Ok(faces.into_iter().next())
    }

    fn start(&mut self, seed: &[Concept], keep: bool) -> usize {
        let id = self.slots.len();
        self.slots.push(Slot { context: Context::new(self.tbox, seed), ..Slot::default() });
        if keep {
            self.seeds.insert(seed.into(), id);
        }
        self.work += 64 + seed.len();
        self.schedule(id);
        id
    }

    fn schedule(&mut self, id: usize) {
        if !std::mem::replace(&mut self.slots[id].queued, true) {
            self.queue.push(id);
        }
    }

    fn face<'s>(&'s self, link: &'s Link) -> Option<&'s Face> {
        link.target.as_ref().map(|target| match target {
            Target::Local(id) => &self.slots[*id].context.face,
            Target::Finished(face) => &**face,
        })
    }

    /// Brings one context up to date with its successors.
    fn process(&mut self, id: usize) -> Result<(), Cancelled> {
        let context = &self.slots[id].context;
        let (size, mut changed) = (context.face.label.len(), !context.is_closed());
        loop {
            self.cancel.check()?;
            self.slots[id].context.close(self.tbox, self.cancel)?;
            if self.slots[id].context.face.is_refuted() {
                self.slots[id].context.links.clear();
                break;
            }
            self.merge_siblings(id)?;
            let mut again = false;
            for place in 0..self.slots[id].context.links.len() {
                self.cancel.check()?;
                self.send(id, place);
                again |= self.receive(id, place);
            }
            if !again && self.slots[id].context.is_closed() && !self.merge_siblings(id)? {
                changed |= self.weigh_limits(id)?;
                break;
            }
        }
        let growth = self.slots[id].context.face.label.len() - size;
        self.work += growth;
        if changed || growth > 0 {
            (0..self.slots[id].sources.len()).for_each(|place| self.schedule(self.slots[id].sources[place]));
        }
        Ok(())
    }

    /// The universals go forward into the seed, and the link is pointed at the seed's context.
    ///
    /// ```text
    /// M ⊑ ∃R.N   M ⊑ ∀S.C   R ⊑ S
    /// ───────────────────────────
    ///       M ⊑ ∃R.(N ⊓ C)
    /// ```
    fn send(&mut self, id: usize, place: usize) {
        let Context { face, links, .. } = &mut self.slots[id].context;
        let link = &mut links[place];
        let passing = face.steps[link.sent..].iter().filter(|step| link.demand.is_under(self.tbox.roles(), step.0));
        let fillers: SmallVec<[Concept; 16]> = passing.map(|step| step.1).collect();
        link.sow(fillers);
        link.sent = face.steps.len();
        if link.target.is_some() {
            return;
        }
        let target = self.store.get(&link.seed).map(Target::Finished);
        let seed = link.seed.clone();
        let target = target.unwrap_or_else(|| {
            let local = self.seeds.get(&seed).copied().unwrap_or_else(|| self.start(&seed, true));
            self.slots[local].sources.push(id);
            Target::Local(local)
        });
        self.slots[id].context.links[place].target = Some(target);
    }

    /// What a successor asks of its predecessor. Returns whether the link has gained a role.
    ///
    /// ```text
    /// M ⊑ ∃R.N   N ⊑ ∀S.C   R⁻ ⊑ S      M ⊑ ∃R.N   N ⊑ ∃T.K   N ⊑ ≤ 1 S.B   R⁻ ⊑ S   T ⊑ S   M ⊑ B   K ⊑ B
    /// ────────────────────────────      ──────────────────────────────────────────────────────────────────
    ///            M ⊑ C                                      M ⊑ K   M ⊑ ∃(R ⊓ T⁻).N
    /// ```
    fn receive(&mut self, id: usize, place: usize) -> bool {
        let (tbox, roles) = (self.tbox, self.tbox.roles());
        let own = &self.slots[id].context;
        let link = &own.links[place];
        let Some(below) = self.face(link) else { return false };
        let leads_up = |wider: Role| link.demand.is_under(roles, wider.inverse());
        let returning = below.steps[link.received..].iter().filter(|step| leads_up(step.0));
        let mut concepts: SmallVec<[Concept; 16]> = returning.map(|step| step.1).collect();
        let mut gained = SmallVec::<[Role; 4]>::new();
        for limit in &below.limits {
            if let Some(sole) = &limit.sole
                && leads_up(limit.role)
                && own.face.has(limit.qualifier)
            {
                concepts.extend_from_slice(&sole.fillers);
                gained.extend(sole.roles.iter().map(|role| role.inverse()));
            }
        }
        let clashes = |&role: &Role| link.demand.roles.iter().any(|&other| roles.are_disjoint(role, other));
        if below.is_refuted() || link.demand.roles.iter().any(clashes) {
            concepts.push(Concept::BOTTOM);
        }
        let received = below.steps.len();
        let own = &mut self.slots[id].context;
        own.links[place].received = received;
        own.add_all(&concepts);
        gained.retain(|role| own.links[place].widen(tbox, *role));
        gained.iter().for_each(|&role| own.add_all(tbox.domain(role)));
        !gained.is_empty()
    }

    /// Whether the link leads to one successor, which a `≤ 1` restriction is known to count.
    fn is_sole(&self, limit: &Limit, link: &Link) -> bool {
        limit.bound == 1
            && link.copies == 1
            && link.demand.is_under(self.tbox.roles(), limit.role)
            && (limit.qualifier == Concept::TOP || self.face(link).is_some_and(|face| face.has(limit.qualifier)))
    }

    /// Returns whether any links were merged.
    ///
    /// ```text
    /// M ⊑ ∃R.N   M ⊑ ∃T.K   M ⊑ ≤ 1 S.B   R ⊑ S   T ⊑ S   N ⊑ B   K ⊑ B
    /// ─────────────────────────────────────────────────────────────────
    ///                      M ⊑ ∃(R ⊓ T).(N ⊓ K)
    /// ```
    fn merge_siblings(&mut self, id: usize) -> Result<bool, Cancelled> {
        let before = self.slots[id].context.links.len();
        for limit in 0..self.slots[id].context.face.limits.len() {
            self.cancel.check()?;
            let own = &self.slots[id].context;
            let counted = (0..own.links.len()).filter(|&at| self.is_sole(&own.face.limits[limit], &own.links[at]));
            let counted: SmallVec<[usize; 8]> = counted.collect();
            let links = &mut self.slots[id].context.links;
            let Some((&kept, others @ [_, ..])) = counted.split_first() else { continue };
            let mut joint = Demand::default();
            for &place in others.iter().rev() {
                let gone = links.swap_remove(place).demand;
                joint.roles.extend(gone.roles);
                joint.fillers.extend(gone.fillers);
            }
            links[kept].absorb(self.tbox, &joint);
        }
        Ok(self.slots[id].context.links.len() < before)
    }

    /// Notes which successors each at-most restriction counts, and returns whether a predecessor can tell the difference.
    fn weigh_limits(&mut self, id: usize) -> Result<bool, Cancelled> {
        let mut changed = false;
        for place in 0..self.slots[id].context.face.limits.len() {
            self.cancel.check()?;
            let own = &self.slots[id].context;
            let (limit, mut sole, mut load) = (&own.face.limits[place], None, 0);
            for link in own.links.iter().filter(|link| link.demand.is_under(self.tbox.roles(), limit.role)) {
                if self.is_sole(limit, link) {
                    sole = Some(link.demand.clone());
                } else if !self.face(link).is_some_and(|face| face.lacks(self.tbox, limit.qualifier)) {
                    load += u64::from(link.copies);
                }
            }
            let limit = &mut self.slots[id].context.face.limits[place];
            changed |= limit.sole != sole;
            (limit.sole, limit.load) = (sole, load);
        }
        Ok(changed)
    }

    /// Whether the successor may have no room left for its predecessor `above`.
    fn may_crowd(&self, above: &Face, link: &Link, below: &Face) -> bool {
        below.limits.iter().any(|limit| {
            let unmerged = u64::from(limit.sole.is_some() && !above.has(limit.qualifier));
            limit.load + unmerged >= u64::from(limit.bound)
                && link.demand.is_under(self.tbox.roles(), limit.role.inverse())
                && !above.lacks(self.tbox, limit.qualifier)
        })
    }

    /// Marks the contexts that have an unsettled one at or below them.
    fn mark_open(&mut self) {
        let is_open = |run: &Self, id: usize| {
            let own = &run.slots[id].context;
            let is_doubtful = |link| run.face(link).is_none_or(|low| low.open || run.may_crowd(&own.face, link, low));
            own.is_unsettled(run.tbox) || own.links.iter().any(is_doubtful)
        };
        let mut found: Vec<usize> = (0..self.slots.len()).filter(|&id| is_open(self, id)).collect();
        found.iter().for_each(|&id| self.slots[id].context.face.open = true);
        while let Some(id) = found.pop() {
            for source in std::mem::take(&mut self.slots[id].sources) {
                let Context { face, links, .. } = &mut self.slots[source].context;
                if !face.open && links.iter().any(|link| matches!(link.target, Some(Target::Local(to)) if to == id)) {
                    face.open = true;
                    found.push(source);
                }
            }
        }
    }
}
