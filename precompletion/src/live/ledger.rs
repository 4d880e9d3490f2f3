//! Finds an ontology's assertions by their individuals, and takes them out and puts them in at a cost that follows neither's number.

use std::hash::BuildHasher;

use abox_kb::{Axiom, ClassExpression, Individual, Ontology, Role, Statement};
use abox_vocabulary::{Annotation, ClassAssertion, EdgeAssertion, ValueAssertion, narrow};
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::abox::{Rows, runs};

/// The lists of an ontology.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Column {
    Classes,
    Edges,
    Values,
    Axioms,
    Annotations,
}

/// A column, and a place in it.
pub type Address = (Column, usize);

/// What stands at an address.
#[derive(Clone, Debug)]
pub enum Entry {
    Class(ClassAssertion),
    Edge(EdgeAssertion),
    Value(ValueAssertion),
    /// With a number that no other has. That of a `DifferentIndividuals` names its set in the graph.
    Axiom(Statement, u32),
    Annotation(Annotation),
}

/// The places in each column, by the individuals that stand there. No merge changes them.
#[derive(Clone)]
pub struct Ledger {
    classes: Rows<u32>,
    edges: Rows<(Role, u32)>,
    values: Rows<u32>,
    /// Those of the schema too.
    axioms: Rows<u32>,
    /// By place among the axioms.
    serials: Vec<u32>,
    next_serial: u32,
    annotations: HashTable<(u64, u32)>,
    hasher: DefaultHashBuilder,
}

fn ends(edge: &EdgeAssertion, place: u32) -> [(Individual, (Role, u32)); 2] {
    [(edge.subject, (edge.property.role(), place)), (edge.object, (edge.property.role().inverse(), place))]
}

fn mentioned(axiom: &Axiom) -> Vec<Individual> {
    let mut individuals = axiom.clone().into_individuals();
    individuals.sort_unstable();
    individuals.dedup();
    individuals
}

fn places(row: &[u32]) -> impl Iterator<Item = usize> {
    row.iter().map(|&place| place as usize)
}

impl Ledger {
    pub fn new(ontology: &Ontology) -> Self {
        let (count, columns) = (ontology.names.individuals.len(), &ontology.assertions);
        let axioms = ontology.axioms.iter().zip(0..);
        let axioms = axioms.flat_map(|(it, place)| mentioned(&it.axiom).into_iter().map(move |member| (member, place)));
        let mut ledger = Self {
            classes: Rows::new(count, columns.classes.iter().map(|class| class.individual).zip(0..)),
            edges: Rows::new(count, columns.edges.iter().zip(0..).flat_map(|(edge, place)| ends(edge, place))),
            values: Rows::new(count, columns.values.iter().map(|value| value.subject).zip(0..)),
            axioms: Rows::new(count, Vec::from_iter(axioms).iter().copied()),
            serials: (0..narrow(ontology.axioms.len(), "assertions")).collect(),
            next_serial: narrow(ontology.axioms.len(), "assertions"),
            annotations: HashTable::with_capacity(ontology.annotations.len()),
            hasher: DefaultHashBuilder::default(),
        };
        (0..ontology.annotations.len()).for_each(|place| ledger.index(ontology, (Column::Annotations, place), true));
        ledger
    }

    pub fn classes<'a>(&'a self, ontology: &'a Ontology, of: Individual) -> impl Iterator<Item = &'a ClassAssertion> {
        places(self.classes.row(of)).map(|place| &ontology.assertions.classes[place])
    }

    pub fn values<'a>(&'a self, ontology: &'a Ontology, of: Individual) -> impl Iterator<Item = &'a ValueAssertion> {
        places(self.values.row(of)).map(|place| &ontology.assertions.values[place])
    }

    /// The other axioms that mention the individual, with their serial numbers.
    pub fn axioms<'a>(&'a self, ontology: &'a Ontology, of: Individual) -> impl Iterator<Item = (&'a Axiom, u32)> {
        places(self.axioms.row(of)).map(|place| (&ontology.axioms[place].axiom, self.serials[place]))
    }

    /// The roles of the individual's edges, each once.
    pub fn roles(&self, of: Individual) -> impl Iterator<Item = Role> {
        runs(self.edges.row(of)).map(|run| run.0)
    }

    /// The edges whose role `wanted` takes, each with that role and its other end. A loop comes in both directions.
    pub fn edges<'a>(
        &'a self,
        ontology: &'a Ontology,
        of: Individual,
        wanted: impl Fn(Role) -> bool,
    ) -> impl Iterator<Item = (Role, Individual)> {
        runs(self.edges.row(of)).filter(move |run| wanted(run.0)).flat_map(|run| run.1).map(|&(role, place)| {
            let edge = &ontology.assertions.edges[place as usize];
            (role, if role.is_inverse() { edge.subject } else { edge.object })
        })
    }

    /// Those that mention the individual: at most so many of a column, or of the edges with one role.
    pub fn about(&self, of: Individual, most: usize) -> impl Iterator<Item = Address> {
        let lists = [(Column::Classes, &self.classes), (Column::Values, &self.values), (Column::Axioms, &self.axioms)];
        let own = move |(column, rows): (Column, _)| places(Rows::row(rows, of)).take(most).map(move |at| (column, at));
        let edges = runs(self.edges.row(of)).flat_map(move |run| run.1.iter().take(most));
        lists.into_iter().flat_map(own).chain(edges.map(|entry| (Column::Edges, entry.1 as usize)))
    }

    /// Where an assertion stands, or one that differs from it only in the order of a set.
    pub fn find(&self, ontology: &Ontology, axiom: &Axiom) -> Option<Address> {
        let columns = &ontology.assertions;
        match *axiom {
            Axiom::ClassAssertion(ClassExpression::Class(class), individual) => {
                let place = places(self.classes.row(individual)).find(|&place| columns.classes[place].class == class);
                Some((Column::Classes, place?))
            }
            Axiom::ObjectPropertyAssertion(role, subject, object) => {
                let run = |from, role| runs(self.edges.row(from)).find(|run| run.0 == role).map(|run| run.1);
                let (forth, back) = (run(subject, role)?, run(object, role.inverse())?);
                let (short, long) = if forth.len() <= back.len() { (forth, back) } else { (back, forth) };
                let shared = short.iter().find(|entry| long.binary_search_by_key(&entry.1, |other| other.1).is_ok());
                Some((Column::Edges, shared?.1 as usize))
            }
            Axiom::DataPropertyAssertion(property, subject, ref literal) => {
                let is_it = |value: ValueAssertion| {
                    value.property == property && columns.literals.get(value.literal) == literal.borrowed()
                };
                Some((Column::Values, places(self.values.row(subject)).find(|&place| is_it(columns.values[place]))?))
            }
            _ => {
                let (row, wanted) = (|member| self.axioms.row(member), axiom.clone().canonical());
                let rarest = mentioned(axiom).into_iter().map(row).min_by_key(|row| row.len())?;
                let is_it = |other: &Axiom| {
                    std::mem::discriminant(other) == std::mem::discriminant(axiom)
                        && other.clone().canonical() == wanted
                };
                Some((Column::Axioms, places(rarest).find(|&place| is_it(&ontology.axioms[place].axiom))?))
            }
        }
    }

    pub fn find_annotation(&self, ontology: &Ontology, annotation: &Annotation) -> Option<Address> {
        let is_it = |entry: &(u64, u32)| ontology.annotations[entry.1 as usize] == *annotation;
        let entry = self.annotations.find(self.hasher.hash_one(annotation), is_it)?;
        Some((Column::Annotations, entry.1 as usize))
    }

    /// The entry for a new assertion. Its literal joins the ontology's.
    pub fn entry(&mut self, ontology: &mut Ontology, Statement { axiom, origin, .. }: Statement) -> Entry {
        match axiom {
            Axiom::ClassAssertion(ClassExpression::Class(class), individual) => {
                Entry::Class(ClassAssertion { individual, class, origin })
            }
            Axiom::ObjectPropertyAssertion(role, from, to) => {
                let (subject, object) = if role.is_inverse() { (to, from) } else { (from, to) };
                Entry::Edge(EdgeAssertion { subject, property: role.property(), object, origin })
            }
            Axiom::DataPropertyAssertion(property, subject, literal) => {
                let literal = ontology.assertions.literals.push(literal.borrowed());
                Entry::Value(ValueAssertion { subject, property, literal, origin })
            }
            axiom => {
                self.next_serial += 1;
                Entry::Axiom(Statement::new(axiom, origin), self.next_serial - 1)
            }
        }
    }

    fn index(&mut self, ontology: &Ontology, (column, place): Address, present: bool) {
        let (columns, number) = (&ontology.assertions, narrow(place, "assertions"));
        match column {
            Column::Classes => self.classes.set(columns.classes[place].individual, number, present),
            Column::Edges => {
                ends(&columns.edges[place], number).into_iter().for_each(|(end, it)| self.edges.set(end, it, present));
            }
            Column::Values => self.values.set(columns.values[place].subject, number, present),
            Column::Axioms => {
                let members = mentioned(&ontology.axioms[place].axiom);
                members.into_iter().for_each(|member| self.axioms.set(member, number, present));
            }
            Column::Annotations => {
                let hash = self.hasher.hash_one(&ontology.annotations[place]);
                if present {
                    self.annotations.insert_unique(hash, (hash, number), |entry| entry.0);
                } else if let Ok(entry) = self.annotations.find_entry(hash, |entry| entry.1 == number) {
                    entry.remove();
                }
            }
        }
    }

    /// Takes an entry out. The last of its column takes its place.
    pub fn take(&mut self, ontology: &mut Ontology, address @ (column, place): Address) -> Entry {
        let last = length(ontology, column) - 1;
        self.index(ontology, address, false);
        if place < last {
            self.index(ontology, (column, last), false);
        }
        let columns = &mut ontology.assertions;
        let entry = match column {
            Column::Classes => Entry::Class(columns.classes.swap_remove(place)),
            Column::Edges => Entry::Edge(columns.edges.swap_remove(place)),
            Column::Values => Entry::Value(columns.values.swap_remove(place)),
            Column::Axioms => Entry::Axiom(ontology.axioms.swap_remove(place), self.serials.swap_remove(place)),
            Column::Annotations => Entry::Annotation(ontology.annotations.swap_remove(place)),
        };
        if place < last {
            self.index(ontology, address, true);
        }
        entry
    }

    /// Puts an entry at the end of its column, or back at the place that it was taken from.
    pub fn put(&mut self, ontology: &mut Ontology, entry: Entry, place: Option<usize>) -> Address {
        fn insert<T>(list: &mut Vec<T>, item: T, place: usize) {
            let last = list.len();
            // Doubling a column of millions would take much room for a few more.
            if last == list.capacity() {
                list.reserve_exact(16 + last / 16);
            }
            list.push(item);
            list.swap(place, last);
        }
        let column = entry.column();
        let last = length(ontology, column);
        let place = place.unwrap_or(last);
        if place < last {
            self.index(ontology, (column, place), false);
        }
        match entry {
            Entry::Class(class) => insert(&mut ontology.assertions.classes, class, place),
            Entry::Edge(edge) => insert(&mut ontology.assertions.edges, edge, place),
            Entry::Value(value) => insert(&mut ontology.assertions.values, value, place),
            Entry::Axiom(statement, serial) => {
                insert(&mut ontology.axioms, statement, place);
                insert(&mut self.serials, serial, place);
            }
            Entry::Annotation(annotation) => insert(&mut ontology.annotations, annotation, place),
        }
        if place < last {
            self.index(ontology, (column, last), true);
        }
        self.index(ontology, (column, place), true);
        (column, place)
    }
}

impl Entry {
    fn column(&self) -> Column {
        match self {
            Self::Class(_) => Column::Classes,
            Self::Edge(_) => Column::Edges,
            Self::Value(_) => Column::Values,
            Self::Axiom(..) => Column::Axioms,
            Self::Annotation(_) => Column::Annotations,
        }
    }
}

fn length(ontology: &Ontology, column: Column) -> usize {
    match column {
        Column::Classes => ontology.assertions.classes.len(),
        Column::Edges => ontology.assertions.edges.len(),
        Column::Values => ontology.assertions.values.len(),
        Column::Axioms => ontology.axioms.len(),
        Column::Annotations => ontology.annotations.len(),
    }
}

/// The logical axiom at an address.
pub fn statement(ontology: &Ontology, (column, place): Address) -> Option<Statement> {
    let columns = &ontology.assertions;
    match column {
        Column::Classes => Some(columns.classes[place].statement()),
        Column::Edges => Some(columns.edges[place].statement()),
        Column::Values => Some(columns.values[place].statement(&columns.literals)),
        Column::Axioms => Some(ontology.axioms[place].clone()),
        Column::Annotations => None,
    }
}
