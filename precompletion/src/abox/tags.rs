//! The values of a non-simple role that no single edge shows, for keys and rules.
//!
//! A named individual `b` gets a marker, its *tag*, and is told to be an `∀R⁻.tag`. Whoever has `b` as an `R` value, along whatever
//! path, then has that tag in its label. For a key, every named individual is told so. For a rule, only those are that a path
//! may reach through anonymous elements.

use abox_kb::{Concept, Form, Id, Individual, Name, Names, Role, TBox};
use abox_vocabulary::narrow;

/// The markers outside this range have other uses.
const NUMBERS: std::ops::Range<usize> = 16..0xFFF0_0000;

fn key_roles(tbox: &TBox) -> impl Iterator<Item = Role> {
    tbox.keys().iter().flat_map(|key| &key.roles).copied().filter(|&role| !tbox.roles().is_simple(role))
}

fn roles(tbox: &TBox) -> impl Iterator<Item = Role> {
    key_roles(tbox).chain(tbox.path_roles().iter().copied())
}

/// What has an individual hand out its tag for one of those roles.
pub fn sender(tbox: &TBox, individual: Individual, role: Role) -> Concept {
    let (count, place) = (roles(tbox).count(), roles(tbox).position(|other| other == role).unwrap_or(0));
    let (number, reserved) = (NUMBERS.start + individual.index() * count + place, (1 << 32) - NUMBERS.end);
    let tag = tbox.concepts().marker(narrow(number + reserved, "tags for keys and rules") - reserved as u32);
    tbox.concepts().all(role.inverse(), tag)
}

/// What is told of a named individual for the sake of the keys.
pub fn senders_of(tbox: &TBox, individual: Individual) -> impl Iterator<Item = Concept> {
    key_roles(tbox).map(move |role| sender(tbox, individual, role))
}

/// The same of all named individuals.
pub fn senders(tbox: &TBox, names: &Names) -> impl Iterator<Item = (Individual, Concept)> {
    let individuals = names.individuals.ids().take(if key_roles(tbox).next().is_some() { usize::MAX } else { 0 });
    let named = individuals.filter(|&individual| !names.is_anonymous(individual));
    named.flat_map(|individual| senders_of(tbox, individual).map(move |sender| (individual, sender)))
}

/// The role that a tag is for and whose it is, if the concept is one.
pub fn meaning(tbox: &TBox, concept: Concept) -> Option<(Role, Individual)> {
    let Form::Name(Name::Marker(number)) = *tbox.form(concept) else { return None };
    let (number, count) =
        (NUMBERS.contains(&(number as usize)).then(|| number as usize - NUMBERS.start)?, roles(tbox).count());
    Some((roles(tbox).nth(number.checked_rem(count)?)?, Individual::from_index(number / count)))
}

/// The role alone.
pub fn role_of(tbox: &TBox, concept: Concept) -> Option<Role> {
    meaning(tbox, concept).map(|meaning| meaning.0)
}

/// The marker of those that have to hand out their tags for a role of the rules, by its place among those.
pub fn suspect(tbox: &TBox, place: usize) -> Concept {
    tbox.concepts().marker((NUMBERS.end + place) as u32)
}
