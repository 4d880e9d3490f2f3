//! One independent subset of a label, and what its successors can reach.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use abox_kb::{Concept, Form, Role, TBox};
use abox_tbox::Reach;

/// Existentials whose successors must be found together, with what restricts them, and their reachability analysis.
#[derive(Clone, Debug)]
pub struct Subset {
    pub existentials: Vec<Concept>,
    pub restrictions: Vec<Concept>,
    pub at_most: Vec<Concept>,
    /// The roles that the edge to a successor can have.
    pub roles: Vec<Role>,
    /// What a successor can push back, sorted.
    pub returns: Vec<Concept>,
    pub meets_nominals: bool,
    /// An at-most restriction at either end of the edge counts it.
    pub counted: bool,
    pub passed: Passed,
}

/// The last few sets of returns, as bits, that were enough for a subset's successors. So is every larger set.
#[derive(Debug)]
pub struct Passed([AtomicU64; 4]);

impl Passed {
    /// The highest bit is left to mark an empty place.
    pub const BITS: usize = 63;

    pub fn covers(&self, satisfied: u64) -> bool {
        self.0.iter().any(|enough| enough.load(Relaxed) & !satisfied == 0)
    }

    pub fn add(&self, satisfied: u64) {
        self.0.iter().fold(satisfied, |newer, place| place.swap(newer, Relaxed));
    }
}

impl Default for Passed {
    fn default() -> Self {
        Self([u64::MAX; 4].map(AtomicU64::new))
    }
}

impl Clone for Passed {
    fn clone(&self) -> Self {
        Self(self.0.each_ref().map(|place| place.load(Relaxed).into()))
    }
}

pub fn role_of(tbox: &TBox, restriction: Concept) -> Option<Role> {
    match *tbox.form(restriction) {
        Form::AtLeast(_, role, _) | Form::AtMost(_, role, _) => Some(role),
        _ => None,
    }
}

/// What a restriction can put into the label of a neighbour with one of the roles.
fn passed_on<'a>(tbox: &'a TBox, restriction: Concept, roles: &'a [Role]) -> impl Iterator<Item = Concept> {
    let covers = move |wide: Role| roles.iter().any(|&role| tbox.roles().is_sub(role, wide));
    let qualifier = match *tbox.form(restriction) {
        Form::AtMost(_, role, qualifier) if covers(role) => Some([qualifier, !qualifier]),
        _ => None,
    };
    let steps = tbox.concepts().transitions(restriction).iter().filter(move |step| covers(step.0));
    steps.map(|step| step.1).chain(qualifier.into_iter().flatten())
}

impl Subset {
    pub fn analyse(tbox: &TBox, existentials: &[Concept], restrictions: &[Concept]) -> Self {
        let (mut reach, mut roles) = (Reach::new(tbox), Vec::new());
        for &existential in existentials {
            if let Form::AtLeast(_, role, filler) = *tbox.form(existential) {
                reach.extend([filler]);
                roles.extend((!roles.contains(&role)).then_some(role));
            }
        }
        let returns = loop {
            roles.iter().for_each(|&role| reach.extend_by_edge(role));
            reach.extend(restrictions.iter().flat_map(|&restriction| passed_on(tbox, restriction, &roles)));
            let (wider, returns) = reach.returns(&roles);
            if std::mem::replace(&mut roles, wider).len() == roles.len() {
                break returns;
            }
        };
        let leads_back = |counted| roles.iter().any(|role| tbox.roles().is_sub(role.inverse(), counted));
        let counts_back = |&it: &Concept| matches!(*tbox.form(it), Form::AtMost(_, counted, _) if leads_back(counted));
        let at_most: Vec<Concept> =
            restrictions.iter().copied().filter(|&concept| role_of(tbox, concept).is_some()).collect();
        Self {
            existentials: existentials.to_vec(),
            restrictions: restrictions.to_vec(),
            counted: !at_most.is_empty() || reach.concepts().iter().any(counts_back),
            meets_nominals: reach.nominals().next().is_some(),
            at_most,
            roles,
            returns,
            passed: Passed::default(),
        }
    }

    /// Whether counting could make the individual its own successor. That takes a self restriction.
    pub fn may_loop(&self, tbox: &TBox) -> bool {
        self.counted && tbox.concepts().has_self_loops()
    }
}
