//! The values of a key on a non-simple role, which no single edge shows.
//!
//! Each named individual `b` gets a marker, its *tag*, and is told to be an `∀R⁻.tag`. Whoever has `b` as an `R` value, along
//! whatever path, then has that tag in its label.

use abox_kb::{Concept, Form, Id, Individual, Name, Names, Role, TBox};

/// The markers below this one have other uses.
const FIRST: usize = 16;

fn roles(tbox: &TBox) -> impl Iterator<Item = Role> {
    tbox.keys().iter().flat_map(|key| &key.roles).copied().filter(|&role| !tbox.roles().is_simple(role))
}

/// What is told of the named individuals, so that they hand out their tags.
pub fn senders(tbox: &TBox, names: &Names) -> impl Iterator<Item = (Individual, Concept)> {
    let count = roles(tbox).count();
    roles(tbox).enumerate().flat_map(move |(place, role)| {
        names.individuals.ids().filter(|&individual| !names.is_anonymous(individual)).map(move |individual| {
            let tag = tbox.concepts().marker((FIRST + individual.index() * count + place) as u32);
            (individual, tbox.concepts().all(role.inverse(), tag))
        })
    })
}

/// The role that a tag is for, if the concept is one.
pub fn role_of(tbox: &TBox, concept: Concept) -> Option<Role> {
    let Form::Name(Name::Marker(number)) = *tbox.form(concept) else { return None };
    roles(tbox).nth((number as usize).checked_sub(FIRST)?.checked_rem(roles(tbox).count())?)
}
