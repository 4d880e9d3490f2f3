//! Picks the modal concepts out of a label.

use abox_kb::{Concept, Form, Id, Role, TBox};

use crate::label::LabelBuf;

/// The roles whose neighbours a universal or an at-most restriction speaks of.
pub fn restricted_roles(tbox: &TBox, concept: Concept) -> impl Iterator<Item = Role> {
    let counted = if let Form::AtMost(_, role, _) = *tbox.form(concept) { Some(role) } else { None };
    tbox.concepts().transitions(concept).iter().map(|step| step.0).chain(counted)
}

/// Masks that pick the modal concepts out of a label. Most of those are universals on roles that no successor has.
#[derive(Debug)]
pub struct Masks {
    /// Lets through all of them.
    pub all: LabelBuf,
    /// Leaves out the universals.
    pub others: LabelBuf,
    /// By role: the restrictions on its edges. Where labels have no bits, there are no rows.
    pub restricting: Vec<LabelBuf>,
    /// The concepts below this index are in those rows.
    pub covered: usize,
}

impl Masks {
    pub fn new(tbox: &TBox) -> Self {
        let (compiled, roles) = (tbox.compiled(), tbox.roles());
        let is_modal = |concept| {
            !matches!(tbox.form(concept), Form::Top | Form::Name(_) | Form::NotName(_) | Form::And(_) | Form::Or(_))
        };
        let is_universal = |concept| matches!(tbox.form(concept), Form::All(..) | Form::Onward(..));
        let covered = if LabelBuf::has_bits(compiled) { compiled } else { 0 };
        let mut restricting = vec![LabelBuf::new(compiled); if covered > 0 { roles.count() } else { 0 }];
        for concept in (0..covered).map(Concept::from_index) {
            for wide in restricted_roles(tbox, concept) {
                for role in roles.all().filter(|&role| roles.is_sub(role, wide)) {
                    restricting[role.index()].set(concept, true);
                }
            }
        }
        let others = LabelBuf::mask(compiled, |concept| is_modal(concept) && !is_universal(concept));
        Self { all: LabelBuf::mask(compiled, is_modal), others, restricting, covered }
    }

    /// A mask of the restrictions on any of the roles, if labels have bits.
    pub fn restricting(&self, roles: &[Role]) -> Option<LabelBuf> {
        let mut mask = (self.covered > 0).then(|| LabelBuf::new(self.covered))?;
        let rows = roles.iter().filter_map(|role| self.restricting.get(role.index()));
        rows.flat_map(|row| row.borrowed().iter()).for_each(|concept| _ = mask.set(concept, true));
        Some(mask)
    }
}
