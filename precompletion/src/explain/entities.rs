//! The individuals in an axiom, and the copying of axioms into a small ontology with names of its own.

use abox_kb::{Axiom, Individual, Names, Ontology, Origin};
use abox_vocabulary::Slot;

/// The individuals of an axiom, in the order of [`Axiom::visit`].
pub fn individuals(mut axiom: Axiom) -> Vec<Individual> {
    let mut found = Vec::new();
    axiom.visit(&mut |slot| {
        if let Slot::Individual(individual) = slot {
            found.push(*individual);
        }
    });
    found
}

/// Adds an axiom over the names `from` to another ontology, which gains just the names that the axiom needs.
pub fn copy(axiom: Axiom, from: &Names, into: &mut Ontology) {
    let axiom = rename(axiom, from, &mut into.names);
    into.add(axiom, Origin::default());
}

/// The same axiom over other names, which gain those that it needs.
pub fn rename(axiom: Axiom, from: &Names, names: &mut Names) -> Axiom {
    rename_with(axiom, from, names, "")
}

/// The same, but about anonymous individuals that no other axiom has. No reader makes a label with a space in it.
pub fn with_strangers(axiom: Axiom, from: &Names, names: &mut Names) -> Axiom {
    rename_with(axiom, from, names, "_:other than ")
}

fn rename_with(mut axiom: Axiom, from: &Names, names: &mut Names, prefix: &str) -> Axiom {
    axiom.visit(&mut |slot| match slot {
        Slot::Class(class) => *class = names.classes.intern(from.classes.name(*class)),
        Slot::Role(role) => {
            *role = role.with_property(names.properties.intern(from.properties.name(role.property())));
        }
        Slot::Data(property) => *property = names.data_properties.intern(from.data_properties.name(*property)),
        Slot::Individual(individual) => {
            *individual = names.individuals.intern(&[prefix, from.individuals.name(*individual)].concat());
        }
    });
    axiom
}
