//! Which alternative of a violated clause to try first: the one that disturbs the model least and makes the fewest names true,
//! since every name in the model is a candidate that an instance check has to rule out.

use abox_kb::{Concept, Form, Individual};

use crate::fact::{Fact, Literal};
use crate::model::View;

/// The lower, the sooner.
pub fn cost(view: View<'_>, Literal { fact, holds }: Literal) -> u8 {
    match fact {
        Fact::Member(individual, concept) if holds => {
            let contradicted = view.holds(Fact::Member(individual, !concept));
            addition(view, individual, concept) + 8 * u8::from(contradicted)
        }
        Fact::Member(..) => 7,
        Fact::Edge(..) | Fact::Same(..) if !holds => 8,
        Fact::Edge(..) | Fact::Takes(..) => 6,
        Fact::Same(..) => 12,
    }
}

fn addition(view: View<'_>, individual: Individual, concept: Concept) -> u8 {
    match *view.base.tbox().form(concept) {
        Form::NotName(_) | Form::NotNominal(_) | Form::NotSelfLoop(_) | Form::NotOnward(..) | Form::DataAtMost(..) => 0,
        Form::All(..) | Form::Onward(..) => 1,
        Form::AtMost(limit, role, qualifier) => {
            let mut counted = 0;
            view.edges_under(individual, role, |edge| counted += u32::from(!view.satisfies(edge.target, !qualifier)));
            if counted > limit { 11 } else { 2 }
        }
        Form::AtLeast(..) | Form::DataAtLeast(..) => 3,
        Form::And(_) | Form::Or(_) => 4,
        Form::Nominal(name) if view.base.abox.find(name) == individual => 0,
        Form::Nominal(_) => 10,
        _ => 5,
    }
}
