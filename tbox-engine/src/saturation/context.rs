//! A context: what follows for any element that satisfies a set of concepts, its *seed*.

use std::sync::Arc;

use abox_kb::data::{self, Outcome};
use abox_kb::{Cancel, Cancelled, Concept, Form, RBox, Role, TBox};
use hashbrown::HashSet;
use smallvec::{SmallVec, smallvec};

pub type Seed = SmallVec<[Concept; 4]>;

/// Adds concepts to a sorted set, and returns whether it has grown.
fn unite(set: &mut Seed, concepts: impl Iterator<Item = Concept>) -> bool {
    let before = set.len();
    for concept in concepts {
        if set[..before].binary_search(&concept).is_err() {
            set.push(concept);
        }
    }
    let grown = set.len() > before;
    if grown {
        set.sort_unstable();
        set.dedup();
    }
    grown
}

/// What existentials that share a successor ask of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Demand {
    pub roles: SmallVec<[Role; 4]>,
    pub fillers: Seed,
}

impl Demand {
    pub fn is_under(&self, roles: &RBox, wider: Role) -> bool {
        self.roles.iter().any(|&role| roles.is_sub(role, wider))
    }
}

/// An at-most restriction, with the successors that take up its room.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limit {
    pub bound: u32,
    pub role: Role,
    pub qualifier: Concept,
    /// The successor that `≤ 1` is known to count. A predecessor that it counts too is that successor.
    pub sole: Option<Demand>,
    /// How many other successors it may count.
    pub load: u64,
}

impl Limit {
    fn taken(&self) -> u64 {
        self.load + u64::from(self.sole.is_some())
    }

    /// Whether it holds even if it counts a predecessor too.
    pub fn has_room(&self) -> bool {
        self.taken() < u64::from(self.bound)
    }
}

/// All that a predecessor sees of a context.
#[derive(Debug, Default)]
pub struct Face {
    pub label: HashSet<Concept>,
    /// The transitions of the universals in the label.
    pub steps: Vec<(Role, Concept)>,
    pub limits: Vec<Limit>,
    /// Something here or below is unsettled, so the contexts may not describe a model.
    pub open: bool,
}

impl Face {
    /// Whether the label has one of the concepts, which are sorted. It walks the shorter of the two.
    fn has_any(&self, concepts: &[Concept]) -> bool {
        if concepts.len() > 8 * self.label.len() {
            return self.label.iter().any(|concept| concepts.binary_search(concept).is_ok());
        }
        concepts.iter().any(|&concept| self.has(concept))
    }

    pub fn has(&self, concept: Concept) -> bool {
        concept == Concept::TOP || self.label.contains(&concept)
    }

    pub fn is_refuted(&self) -> bool {
        self.label.contains(&Concept::BOTTOM)
    }

    /// Whether the contexts from here on describe a model.
    pub fn is_complete(&self) -> bool {
        !self.open && !self.is_refuted()
    }

    pub fn sorted_label(&self) -> Vec<Concept> {
        let mut label: Vec<Concept> = self.label.iter().copied().collect();
        label.sort_unstable();
        label
    }

    /// Whether the concept is false in the model that the contexts describe. It has no nominal, and no name that is not derived.
    pub fn lacks(&self, tbox: &TBox, concept: Concept) -> bool {
        self.has(!concept)
            || matches!(tbox.form(concept), Form::Name(_) | Form::Onward(..) | Form::Nominal(_)) && !self.has(concept)
    }
}

#[derive(Clone, Debug)]
pub enum Target {
    /// A context of the run in progress.
    Local(usize),
    Finished(Arc<Face>),
}

/// The way to `copies` successors that are alike.
#[derive(Debug, Default)]
pub struct Link {
    pub demand: Demand,
    pub copies: u32,
    /// Sorted. It only grows.
    pub seed: Seed,
    /// The context of `seed`, or none if the seed has grown since.
    pub target: Option<Target>,
    /// How many of the source's steps have been tried on the link.
    pub sent: usize,
    /// How many of the target's steps have been tried on the way back.
    pub received: usize,
}

impl Link {
    pub fn sow(&mut self, concepts: impl IntoIterator<Item = Concept>) {
        if unite(&mut self.seed, concepts.into_iter().filter(|&concept| concept != Concept::TOP)) {
            (self.target, self.received) = (None, 0);
        }
    }

    /// Adds a role, and returns whether that is news.
    pub fn widen(&mut self, tbox: &TBox, role: Role) -> bool {
        let is_new = !self.demand.is_under(tbox.roles(), role);
        if is_new {
            self.demand.roles.push(role);
            (self.sent, self.received) = (0, 0);
            self.sow(tbox.domain(role.inverse()).iter().copied());
        }
        is_new
    }

    pub fn absorb(&mut self, tbox: &TBox, demand: &Demand) {
        for &role in &demand.roles {
            self.widen(tbox, role);
        }
        unite(&mut self.demand.fillers, demand.fillers.iter().copied());
        self.sow(demand.fillers.iter().copied());
    }
}

#[derive(Debug, Default)]
pub struct Context {
    pub face: Face,
    pub links: Vec<Link>,
    /// The concepts of the label whose rules have yet to be applied.
    pending: Vec<Concept>,
    /// The disjunctions of which no disjunct is in the label.
    disjunctions: Vec<Concept>,
    loops: Vec<Role>,
    /// How many steps have been tried on the loops.
    looped: usize,
    data: Vec<Concept>,
    data_solved: usize,
}

impl Context {
    pub fn new(tbox: &TBox, seed: &[Concept]) -> Self {
        let mut context = Self::default();
        context.face.label.reserve(48);
        context.add_all(seed);
        context.add_all(tbox.global());
        context
    }

    pub fn add(&mut self, concept: Concept) {
        if concept != Concept::TOP && self.face.label.insert(concept) {
            self.pending.push(concept);
        }
    }

    pub fn add_all(&mut self, concepts: &[Concept]) {
        concepts.iter().for_each(|&concept| self.add(concept));
    }

    pub fn is_closed(&self) -> bool {
        self.pending.is_empty()
    }

    /// Applies the rules that stay within one element.
    pub fn close(&mut self, tbox: &TBox, cancel: &Cancel) -> Result<(), Cancelled> {
        while !self.is_closed() {
            while let Some(concept) = self.pending.pop() {
                cancel.check()?;
                self.apply(tbox, concept);
            }
            self.narrow(tbox);
            self.follow_loops(tbox);
            if self.is_closed() {
                self.solve_data(tbox, cancel)?;
            }
        }
        Ok(())
    }

    fn apply(&mut self, tbox: &TBox, concept: Concept) {
        if self.face.has(!concept) {
            self.add(Concept::BOTTOM);
        }
        self.add_all(tbox.unfolding(concept));
        for rule in tbox.joins(concept) {
            if rule.body.iter().all(|&premise| premise == concept || self.face.has(premise)) {
                self.add(rule.head);
            }
        }
        match *tbox.form(concept) {
            Form::And(ref parts) => self.add_all(parts),
            Form::Or(_) => self.disjunctions.push(concept),
            Form::All(..) | Form::Onward(..) => self.face.steps.extend(tbox.concepts().transitions(concept)),
            Form::AtLeast(copies, role, filler) => {
                self.add_all(tbox.domain(role));
                let mut link = Link { copies, ..Link::default() };
                link.absorb(tbox, &Demand { roles: smallvec![role], fillers: smallvec![filler] });
                self.links.push(link);
            }
            Form::AtMost(bound, role, qualifier) => {
                self.face.limits.push(Limit { bound, role, qualifier, sole: None, load: 0 });
            }
            Form::SelfLoop(role) => {
                self.loops.extend([role, role.inverse()]);
                self.looped = 0;
                self.add_all(tbox.domain(role));
                self.add_all(tbox.domain(role.inverse()));
            }
            Form::DataAtLeast(_, property, _) => {
                self.data.push(concept);
                self.add_all(tbox.data_domain(property));
            }
            Form::DataAtMost(..) => self.data.push(concept),
            Form::Nominal(_) | Form::At(..) => self.face.open = true,
            _ => {}
        }
    }

    /// Unit propagation.
    fn narrow(&mut self, tbox: &TBox) {
        let mut disjunctions = std::mem::take(&mut self.disjunctions);
        disjunctions.retain(|&disjunction| {
            let Form::Or(parts) = tbox.form(disjunction) else { return false };
            if self.face.has_any(parts) {
                return false;
            }
            let mut open = parts.iter().copied().filter(|&part| !self.face.has(!part));
            let (first, None) = (open.next(), open.next()) else { return true };
            self.add(first.unwrap_or(Concept::BOTTOM));
            false
        });
        self.disjunctions = disjunctions;
    }

    fn loops_under(&self, tbox: &TBox, wider: Role) -> bool {
        self.loops.iter().any(|&role| tbox.roles().is_sub(role, wider))
    }

    fn follow_loops(&mut self, tbox: &TBox) {
        while !self.loops.is_empty()
            && let Some(&(role, filler)) = self.face.steps.get(self.looped)
        {
            self.looped += 1;
            if self.loops_under(tbox, role) {
                self.add(filler);
            }
        }
    }

    fn solve_data(&mut self, tbox: &TBox, cancel: &Cancel) -> Result<(), Cancelled> {
        if std::mem::replace(&mut self.data_solved, self.data.len()) < self.data.len() {
            let restrictions: Vec<_> = self.data.iter().filter_map(|&c| tbox.concepts().restriction(c)).collect();
            if let Outcome::Unsatisfiable { .. } = data::solve(tbox.data_roles(), &restrictions, &[], cancel)? {
                self.add(Concept::BOTTOM);
            }
        }
        Ok(())
    }

    /// Whether the saturated context has an unsettled matter of its own, whatever its neighbours are.
    pub fn is_unsettled(&self, tbox: &TBox) -> bool {
        let face = &self.face;
        let is_open = |&disjunction: &Concept| match tbox.form(disjunction) {
            Form::Or(parts) => !parts.iter().any(|&part| face.lacks(tbox, !part)),
            _ => false,
        };
        let may_overflow = |limit: &Limit| limit.taken() > u64::from(limit.bound) || self.loops_under(tbox, limit.role);
        let bans_a_loop = |&c: &Concept| matches!(*tbox.form(c), Form::NotSelfLoop(r) if self.loops_under(tbox, r));
        face.open
            || self.disjunctions.iter().any(is_open)
            || face.limits.iter().any(may_overflow)
            || self.loops.iter().any(|&role| tbox.roles().has_disjoint(role))
            || !self.loops.is_empty() && face.label.iter().any(bans_a_loop)
    }
}
