//! The ontology after a change, made anew and without the garbage of the earlier changes.

use abox_kb::{Axiom, Id, Individual, NameTable, Ontology, Origin};
use abox_vocabulary::{Annotation, Literals, Slot, Sources};
use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::edit::{Edit, Item, Outcome, Part};

/// The items of a part that the ontology may have, each with its place in the part.
#[derive(Default)]
struct Sought<'a> {
    axioms: HashMap<Axiom, usize>,
    /// The individuals that those mention.
    individuals: FixedBitSet,
    annotations: HashMap<&'a Annotation, usize>,
}

impl<'a> Sought<'a> {
    fn new(part: &'a Part, ontology: &Ontology) -> Self {
        let mut sought = Self::default();
        for (place, item) in part.items.iter().enumerate() {
            match item {
                Item::Axiom(statement) => {
                    let axiom = statement.axiom.clone().among(&part.names, &ontology.names);
                    sought.axioms.extend(axiom.map(|axiom| (axiom.canonical(), place)));
                }
                Item::Annotation(annotation) => _ = sought.annotations.insert(annotation, place),
                Item::Individual(_) => {}
            }
            part.individuals_of(place, &ontology.names)
                .iter()
                .for_each(|it| sought.individuals.grow_and_insert(it.index()));
        }
        sought
    }

    /// Shows the place of each item to `keep` as often as the ontology states it, and drops the statement unless it agrees.
    fn sift(&self, ontology: &mut Ontology, mut keep: impl FnMut(usize) -> bool) {
        let Ontology { axioms, assertions, annotations, .. } = ontology;
        annotations.retain(|annotation| self.annotations.get(annotation).is_none_or(|&place| keep(place)));
        if self.axioms.is_empty() {
            return;
        }
        let is_other = |individual: Individual| !self.individuals.contains(individual.index());
        let mut stays = |axiom: Axiom| self.axioms.get(&axiom.canonical()).is_none_or(|&place| keep(place));
        axioms.retain(|statement| stays(statement.axiom.clone()));
        assertions.classes.retain(|class| is_other(class.individual) || stays(class.statement().axiom));
        assertions.edges.retain(|edge| is_other(edge.subject) || stays(edge.statement().axiom));
        assertions.values.retain(|value| is_other(value.subject) || stays(value.statement(&assertions.literals).axiom));
    }
}

/// The ontology with the change. Its classes and properties keep their ids.
pub fn rewrite(mut ontology: Ontology, edit: &Edit) -> (Ontology, Outcome) {
    let (mut outcome, mut gone) = (Outcome::default(), FixedBitSet::new());
    retract(&mut ontology, &edit.retracted, &mut outcome.retracted);
    let old = &ontology;
    let retracted = outcome.retracted.iter().flat_map(|&place| edit.retracted.individuals_of(place, &old.names));
    let vacant = old.names.individuals.ids().filter(|&individual| old.names.individuals.is_vacant(individual));
    retracted.chain(vacant).for_each(|individual| gone.grow_and_insert(individual.index()));
    add(&mut ontology, edit, &mut outcome.added);
    drop_individuals(&mut ontology, gone);
    drop_literals(&mut ontology);
    drop_sources(&mut ontology);
    (ontology, outcome)
}

fn retract(ontology: &mut Ontology, part: &Part, found: &mut Vec<usize>) {
    Sought::new(part, ontology).sift(ontology, |place| {
        found.push(place);
        false
    });
    for place in (0..part.items.len()).filter(|&place| matches!(part.items[place], Item::Individual(_))) {
        for individual in part.individuals_of(place, &ontology.names) {
            if ontology.declared.individuals.contains(individual.index()) {
                ontology.declared.individuals.remove(individual.index());
                found.push(place);
            }
        }
    }
    found.sort_unstable();
}

fn add(ontology: &mut Ontology, edit: &Edit, new: &mut Vec<usize>) {
    let (part, mut is_known) = (&edit.added, vec![false; edit.added.items.len()]);
    Sought::new(part, ontology).sift(ontology, |place| {
        is_known[place] = true;
        true
    });
    ontology.names.classes.absorb(&part.names.classes);
    ontology.names.properties.absorb(&part.names.properties);
    ontology.names.data_properties.absorb(&part.names.data_properties);
    let individuals = ontology.names.individuals.absorb(&part.names.individuals);
    ontology.declared.annotation_properties.extend_from_slice(&edit.declared.annotation_properties);
    ontology.declared.datatypes.extend_from_slice(&edit.declared.datatypes);
    let place_of = ontology.sources.absorb(&part.sources, &mut part.statements().map(|statement| statement.origin));
    for (place, item) in part.items.iter().enumerate().filter(|&(place, _)| !is_known[place]) {
        match item {
            Item::Axiom(statement) => {
                let axiom = statement.axiom.clone().rename(&part.names, &mut ontology.names);
                ontology.add(axiom, place_of(statement.origin));
            }
            Item::Annotation(annotation) => ontology.annotations.push(annotation.clone()),
            Item::Individual(own) if ontology.declared.individuals.contains(individuals[own.index()].index()) => {
                continue;
            }
            Item::Individual(own) => ontology.declared.individual(individuals[own.index()]),
        }
        new.push(place);
    }
}

fn visit_individuals(ontology: &mut Ontology, visit: &mut dyn FnMut(&mut Individual)) {
    let columns = &mut ontology.assertions;
    columns.classes.iter_mut().for_each(|class| visit(&mut class.individual));
    columns.edges.iter_mut().flat_map(|edge| [&mut edge.subject, &mut edge.object]).for_each(&mut *visit);
    columns.values.iter_mut().for_each(|value| visit(&mut value.subject));
    for statement in &mut ontology.axioms {
        statement.axiom.visit(&mut |slot| {
            if let Slot::Individual(individual) = slot {
                visit(individual);
            }
        });
    }
}

/// Drops those of the individuals that are neither mentioned nor declared.
fn drop_individuals(ontology: &mut Ontology, mut gone: FixedBitSet) {
    if !gone.is_clear() {
        gone.grow(ontology.names.individuals.len());
        gone.difference_with(&ontology.declared.individuals);
        visit_individuals(ontology, &mut |individual| gone.remove(individual.index()));
    }
    if gone.is_clear() {
        return;
    }
    let (old, mut kept) = (&ontology.names.individuals, NameTable::default());
    let ids: Vec<Individual> =
        old.ids().map(|id| if gone[id.index()] { id } else { kept.intern(old.name(id)) }).collect();
    ontology.names.individuals = kept;
    visit_individuals(ontology, &mut |individual| *individual = ids[individual.index()]);
    let declared = std::mem::take(&mut ontology.declared.individuals);
    declared.ones().for_each(|index| ontology.declared.individual(ids[index]));
}

fn drop_literals(ontology: &mut Ontology) {
    let (columns, mut kept) = (&mut ontology.assertions, Literals::default());
    if columns.literals.count() > columns.values.len() {
        // Of two literals with one value, answers give the one that was asserted first.
        columns.values.sort_by_key(|value| value.literal);
        columns.values.iter_mut().for_each(|value| value.literal = kept.push(columns.literals.get(value.literal)));
        columns.literals = kept;
    }
}

fn origins(ontology: &mut Ontology) -> impl Iterator<Item = &mut Origin> {
    let Ontology { axioms, assertions, declared, .. } = ontology;
    let classes = assertions.classes.iter_mut().map(|class| &mut class.origin);
    let edges = assertions.edges.iter_mut().map(|edge| &mut edge.origin);
    let values = assertions.values.iter_mut().map(|value| &mut value.origin);
    let axioms = axioms.iter_mut().map(|statement| &mut statement.origin);
    classes.chain(edges).chain(values).chain(axioms).chain(declared.origins_mut())
}

/// Drops the documents that nothing is left of, once they may be many.
fn drop_sources(ontology: &mut Ontology) {
    if ontology.sources.count() > 64 {
        let (old, mut kept) = (std::mem::take(&mut ontology.sources), Sources::default());
        let place_of = kept.absorb(&old, &mut origins(ontology).map(|origin| *origin));
        origins(ontology).for_each(|origin| *origin = place_of(*origin));
        ontology.sources = kept;
    }
}
