//! One run: saturates a question and the contexts below it that no earlier run has finished.

use std::collections::BinaryHeap;
use std::sync::Arc;

use abox_kb::{Cancel, Cancelled, Concept, Role, TBox};
use hashbrown::HashMap;
use smallvec::SmallVec;

use super::Saturation;
use super::context::Context;
use super::face::{Face, Limit};
use super::joins::Joins;
use super::link::{Demand, Link, Seed, Sieve, Target, unite};
use super::store::Store;

/// What a run does about a disjunction that nothing settles.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// It leaves the context open.
    Certain,
    /// It adds an alternative.
    Guessing,
}

impl Mode {
    /// A run gives up when its labels hold this many concepts.
    fn work_limit(self) -> usize {
        match self {
            Self::Certain => 1 << 23,
            Self::Guessing => 1 << 18,
        }
    }
}

#[derive(Default)]
struct Slot {
    context: Context,
    /// The contexts that have, or once had, a link to this one.
    sources: Vec<usize>,
    /// When it was last called for before its first turn.
    called: usize,
    begun: bool,
    queued: bool,
    /// The size of the label that the sources have been told of.
    announced: usize,
}

pub struct Run<'a> {
    tbox: &'a TBox,
    joins: &'a Joins,
    saturation: &'a Saturation,
    mode: Mode,
    cancel: &'a Cancel,
    /// The question comes first.
    slots: Vec<Slot>,
    seeds: HashMap<Seed, usize>,
    /// The context that was called for last goes first, so that one with many successors hears from them all at once.
    queue: BinaryHeap<(usize, usize)>,
    calls: usize,
    /// About how many concepts the labels hold.
    pub work: usize,
    sieve: Sieve,
    fillers: Vec<Concept>,
}

fn face<'s>(slots: &'s [Slot], target: Option<&'s Target>) -> Option<&'s Face> {
    target.map(|target| match target {
        Target::Local(id) => &slots[*id].context.face,
        Target::Finished(face) => &**face,
    })
}

impl<'a> Run<'a> {
    pub fn new(saturation: &'a Saturation, tbox: &'a TBox, mode: Mode, cancel: &'a Cancel) -> Self {
        let (slots, seeds, queue, sieve, fillers) = Default::default();
        let joins = saturation.joins.get_or_init(|| Joins::new(tbox));
        Self { tbox, joins, saturation, mode, cancel, slots, seeds, queue, calls: 0, work: 0, sieve, fillers }
    }

    /// The face of a question that is `known` to have some consequences, or none if that takes too much room.
    pub fn saturate(&mut self, question: Seed, known: &[Concept]) -> Result<Option<Arc<Face>>, Cancelled> {
        let root = self.start(Context::new(self.tbox, &question, known));
        // A longer question is hardly ever the seed of a successor.
        self.seeds.extend((question.len() <= 1).then_some((question, root)));
        self.schedule(root);
        while let Some((_, id)) = self.queue.pop() {
            if std::mem::take(&mut self.slots[id].queued) {
                self.slots[id].begun = true;
                self.process(id)?;
            }
            if self.work > self.mode.work_limit() {
                return Ok(None);
            }
        }
        self.mark_open();
        let store = self.store();
        let faces: Vec<_> = self.slots.drain(..).map(|slot| Arc::new(slot.context.face.finished())).collect();
        store.extend(self.seeds.drain().map(|(seed, id)| (seed, faces[id].clone())));
        Ok(faces.into_iter().next())
    }

    fn store(&self) -> &'a Store {
        match self.mode {
            Mode::Certain => &self.saturation.certain,
            Mode::Guessing => &self.saturation.guessed,
        }
    }

    /// The context that an earlier run has made of a seed. One that is settled for certain needs no guess.
    fn finished(&self, seed: &[Concept]) -> Option<Arc<Face>> {
        let certain = self.saturation.certain.get(seed);
        match self.mode {
            Mode::Certain => certain,
            Mode::Guessing => certain.filter(|face| !face.open).or_else(|| self.store().get(seed)),
        }
    }

    fn start(&mut self, mut context: Context) -> usize {
        context.face.guessed = self.mode == Mode::Guessing;
        self.work += 64 + context.face.size();
        self.slots.push(Slot { context, ..Slot::default() });
        self.slots.len() - 1
    }

    fn schedule(&mut self, id: usize) {
        if !std::mem::replace(&mut self.slots[id].queued, true) {
            self.queue.push((self.slots[id].called, id));
        }
    }

    fn face<'s>(&'s self, link: &'s Link) -> Option<&'s Face> {
        face(&self.slots, link.target.as_ref())
    }

    /// Brings one context up to date with its successors. It gives way to those that have not had a turn.
    fn process(&mut self, id: usize) -> Result<(), Cancelled> {
        let (size, calls) = (self.slots[id].context.face.size(), self.calls);
        let mut changed = false;
        loop {
            self.cancel.check()?;
            self.slots[id].context.close(self.tbox, self.joins, self.cancel)?;
            if self.slots[id].context.face.is_refuted() {
                self.slots[id].context.links.clear();
                break;
            }
            self.each_link(id, Self::find_base)?;
            if self.calls > calls {
                break;
            }
            let widened = self.each_link(id, Self::receive)?;
            if widened || !self.slots[id].context.is_closed() || self.merge_siblings(id)? {
                continue;
            }
            let moved = self.each_link(id, Self::send)?;
            if self.calls > calls {
                break;
            }
            if !moved && !self.guess(id)? {
                changed = self.weigh_limits(id)?;
                break;
            }
        }
        let slot = &mut self.slots[id];
        self.work += slot.context.face.size() - size;
        if self.calls > calls {
            self.schedule(id);
        } else if changed || slot.announced < slot.context.face.size() {
            slot.announced = slot.context.face.size();
            (0..self.slots[id].sources.len()).for_each(|place| self.schedule(self.slots[id].sources[place]));
        }
        Ok(())
    }

    /// Returns whether the context has gained an alternative.
    fn guess(&mut self, id: usize) -> Result<bool, Cancelled> {
        Ok(self.mode == Mode::Guessing && self.slots[id].context.guess(self.tbox, self.joins, self.cancel)?)
    }

    /// Applies a rule to each link of a context, and returns whether it has changed any.
    fn each_link(&mut self, id: usize, rule: impl Fn(&mut Self, usize, usize) -> bool) -> Result<bool, Cancelled> {
        (0..self.slots[id].context.links.len()).try_fold(false, |changed, place| {
            self.cancel.check()?;
            Ok(rule(self, id, place) || changed)
        })
    }

    /// Points a link at the context of its seed. A new one starts with what its old target has for certain.
    fn aim(&mut self, id: usize, place: usize) {
        let link = &self.slots[id].context.links[place];
        let target = match self.seeds.get(&link.seed) {
            Some(&local) => Target::Local(local),
            None => self.finished(&link.seed).map(Target::Finished).unwrap_or_else(|| {
                let link = &self.slots[id].context.links[place];
                let known = self.face(link).filter(|old| !old.guessed).map_or(&[][..], |old| old.label.concepts());
                let context = Context::new(self.tbox, &link.seed, known);
                self.seeds.insert(link.seed.clone(), self.slots.len());
                Target::Local(self.start(context))
            }),
        };
        if let Target::Local(local) = target {
            let slot = &mut self.slots[local];
            slot.sources.push(id);
            if !slot.begun {
                self.calls += 1;
                (slot.called, slot.queued) = (self.calls, false);
                self.schedule(local);
            }
        }
        let link = &mut self.slots[id].context.links[place];
        (link.target, link.received) = (Some(target), 0);
    }

    /// Gives a new link its base, and returns whether it was new.
    fn find_base(&mut self, id: usize, place: usize) -> bool {
        let is_new = self.slots[id].context.links[place].base.is_none();
        if is_new {
            self.aim(id, place);
            let link = &mut self.slots[id].context.links[place];
            link.base.clone_from(&link.target);
        }
        is_new
    }

    /// The universals go forward into the seed. Returns whether the link has a new target.
    ///
    /// ```text
    /// M ⊑ ∃R.N   M ⊑ ∀S.C   R ⊑ S
    /// ───────────────────────────
    ///       M ⊑ ∃R.(N ⊓ C)
    /// ```
    fn send(&mut self, id: usize, place: usize) -> bool {
        let Context { face: own, links, .. } = &mut self.slots[id].context;
        let (link, fillers) = (&mut links[place], &mut self.fillers);
        fillers.clear();
        fillers.extend_from_slice(&std::mem::take(&mut link.asked));
        let steps = &own.steps[std::mem::replace(&mut link.sent, own.steps.len())..];
        self.sieve.sift(self.tbox.roles(), link.demand.roles.iter().copied(), steps, fillers);
        let link = &self.slots[id].context.links[place];
        // Every later target has what the base has, unless that was a guess.
        if let Some(base) = face(&self.slots, link.base.as_ref()).filter(|base| !base.guessed) {
            fillers.retain(|&filler| !base.has(filler));
        }
        fillers.retain(|&filler| filler != Concept::TOP);
        if fillers.is_empty() {
            return false;
        }
        let is_outgrown =
            face(&self.slots, link.target.as_ref()).is_none_or(|it| !fillers.iter().all(|&filler| it.has(filler)));
        unite(&mut self.slots[id].context.links[place].seed, fillers);
        if is_outgrown {
            self.aim(id, place);
        }
        is_outgrown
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
        let Some(below) = face(&self.slots, link.target.as_ref()) else { return false };
        let leads_up = |wider: Role| link.demand.is_under(roles, wider.inverse());
        let concepts = &mut self.fillers;
        concepts.clear();
        let up = link.demand.roles.iter().map(|role| role.inverse());
        self.sieve.sift(roles, up, &below.steps[link.received..], concepts);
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
        own.add_all(concepts);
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
            let Some((&kept, others @ [_, ..])) = counted.split_first() else { continue };
            // The largest base is the likeliest to have the other fillers.
            let size = |at: &usize| face(&self.slots, own.links[*at].base.as_ref()).map(Face::size);
            let largest = counted.iter().copied().max_by_key(size).unwrap_or(kept);
            let links = &mut self.slots[id].context.links;
            links.swap(kept, largest);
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
