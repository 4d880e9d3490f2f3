//! A context: what follows for any element that satisfies a set of concepts, its *seed*.

use abox_datatypes::{self as data, Outcome};
use abox_kb::{Cancel, Cancelled, Concept, Form, Role, TBox};

use super::face::{Face, Limit};
use super::joins::Joins;
use super::label::Label;
use super::link::Link;

#[derive(Debug, Default)]
pub struct Context {
    pub face: Face,
    pub links: Vec<Link>,
    /// How many concepts of the label have had their rules applied.
    applied: usize,
    /// The size of the label when it was last closed.
    closed: usize,
    /// The disjunctions of which no disjunct is in the label.
    disjunctions: Vec<Concept>,
    loops: Vec<Role>,
    /// How many steps have been tried on the loops.
    looped: usize,
    data: Vec<Concept>,
    data_solved: usize,
}

impl Context {
    /// `known` is what is already known to follow from the seed.
    pub fn new(tbox: &TBox, seed: &[Concept], known: &[Concept]) -> Self {
        let label = Label::with_capacity(100 + (seed.len() + known.len()) * 3 / 2);
        let mut context = Self { face: Face { label, ..Face::default() }, ..Self::default() };
        [seed, known, tbox.global()].into_iter().for_each(|concepts| context.add_all(concepts));
        context
    }

    #[inline]
    pub fn add(&mut self, concept: Concept) {
        self.face.label.add(concept);
    }

    pub fn add_all(&mut self, concepts: &[Concept]) {
        concepts.iter().for_each(|&concept| self.add(concept));
    }

    pub fn is_closed(&self) -> bool {
        self.closed == self.face.size()
    }

    /// Applies the rules that stay within one element, up to a clash.
    pub fn close(&mut self, tbox: &TBox, joins: &Joins, cancel: &Cancel) -> Result<(), Cancelled> {
        while !self.is_closed() {
            self.apply_all(tbox, joins, cancel)?;
            if self.face.is_refuted() {
                break;
            }
            self.closed = self.face.size();
            self.narrow(tbox);
            self.follow_loops(tbox);
            if self.is_closed() {
                self.solve_data(tbox, cancel)?;
            }
        }
        Ok(())
    }

    fn apply_all(&mut self, tbox: &TBox, joins: &Joins, cancel: &Cancel) -> Result<(), Cancelled> {
        while let Some(&concept) = self.face.label.concepts().get(self.applied).filter(|_| !self.face.is_refuted()) {
            cancel.check()?;
            self.applied += 1;
            self.apply(tbox, joins, concept);
            while let Some(rule) = self.face.label.next_woken() {
                self.join(tbox, rule);
            }
        }
        Ok(())
    }

    /// Adds an alternative of each disjunction that is false as the label stands, and returns whether there was one.
    pub fn guess(&mut self, tbox: &TBox, joins: &Joins, cancel: &Cancel) -> Result<bool, Cancelled> {
        let burden = |&part: &Concept| match tbox.form(part) {
            Form::All(..) | Form::AtMost(..) | Form::DataAtMost(..) | Form::NotSelfLoop(_) => 0,
            Form::Name(_) => 1,
            Form::Nominal(_) => 3,
            _ => 2,
        };
        let size = self.face.size();
        for place in 0..self.disjunctions.len() {
            if let Some(parts) = self.alternatives(tbox, self.disjunctions[place]) {
                let open = parts.iter().copied().filter(|&part| !self.face.has(!part));
                self.add(open.min_by_key(burden).unwrap_or(Concept::BOTTOM));
                self.apply_all(tbox, joins, cancel)?;
            }
        }
        Ok(self.face.size() > size)
    }

    /// The parts of a disjunction, if none of them is true in the model that the contexts describe.
    fn alternatives<'t>(&self, tbox: &'t TBox, disjunction: Concept) -> Option<&'t [Concept]> {
        match tbox.form(disjunction) {
            Form::Or(parts) if !parts.iter().any(|&part| self.face.lacks(tbox, !part)) => Some(parts),
            _ => None,
        }
    }

    /// Fires a rule, or has it wait for a premise.
    fn join(&mut self, tbox: &TBox, number: u32) {
        let rule = &tbox.rules()[number as usize];
        if !rule.body.iter().any(|&premise| self.face.label.awaits(premise, number)) {
            self.add(rule.head);
        }
    }

    fn apply(&mut self, tbox: &TBox, joins: &Joins, concept: Concept) {
        self.add_all(tbox.unfolding(concept));
        for join in joins.of(concept) {
            if !self.face.label.awaits(join.second, join.rule) {
                self.join(tbox, join.rule);
            }
        }
        match *tbox.form(concept) {
            Form::And(ref parts) => self.add_all(parts),
            Form::Or(_) => self.disjunctions.push(concept),
            Form::All(..) | Form::Onward(..) => self.face.steps.extend_from_slice(tbox.concepts().transitions(concept)),
            Form::AtLeast(copies, role, filler) => {
                self.add_all(tbox.domain(role));
                self.links.push(Link::new(tbox, copies, role, filler));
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
            if self.face.label.has_any(parts) {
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
        let may_overflow = |limit: &Limit| limit.taken() > u64::from(limit.bound) || self.loops_under(tbox, limit.role);
        let bans_a_loop = |&c: &Concept| matches!(*tbox.form(c), Form::NotSelfLoop(r) if self.loops_under(tbox, r));
        face.open
            || self.disjunctions.iter().any(|&disjunction| self.alternatives(tbox, disjunction).is_some())
            || face.limits.iter().any(may_overflow)
            || self.loops.iter().any(|&role| tbox.roles().has_disjoint(role))
            || !self.loops.is_empty() && face.label.concepts().iter().any(bans_a_loop)
    }
}
