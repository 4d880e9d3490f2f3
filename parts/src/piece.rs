//! The assertions that go from one group of files to one worker.

use abox_vocabulary::{Axiom, Id, Individual, NameTable, Names, Ontology, Origin, Slot};
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
pub struct Piece {
    /// Of the classes, the object properties, the data properties and the individuals.
    names: [Vec<String>; 4],
    /// So many of the individuals, from the first on, belong to the worker. The others are copies of nominals.
    owned: usize,
    files: Vec<String>,
    /// Each with the place of its file, and its line. That is 0 if it has none.
    assertions: Vec<(Axiom, usize, u32)>,
}

/// A piece that is being filled.
#[derive(Default)]
pub(crate) struct Draft {
    pub names: Names,
    piece: Piece,
}

fn listed<I: Id>(table: &NameTable<I>) -> Vec<String> {
    table.all().map(Into::into).collect()
}

fn interned<I: Id>(names: &[String], table: &mut NameTable<I>) -> Vec<I> {
    names.iter().map(|name| table.intern(name)).collect()
}

impl Draft {
    /// The individuals so far belong to the worker.
    pub fn own_all(&mut self) {
        self.piece.owned = self.names.individuals.len();
    }

    /// The axiom has the draft's names.
    pub fn push(&mut self, axiom: Axiom, place: Option<(&str, u32)>) {
        let (files, (file, line)) = (&mut self.piece.files, place.unwrap_or_default());
        let known = files.iter().rposition(|known| known == file);
        let file = known.unwrap_or_else(|| {
            files.push(file.into());
            files.len() - 1
        });
        self.piece.assertions.push((axiom, file, line));
    }

    pub fn finish(self) -> Piece {
        let Names { classes, properties, data_properties, individuals, .. } = &self.names;
        Piece {
            names: [listed(classes), listed(properties), listed(data_properties), listed(individuals)],
            ..self.piece
        }
    }
}

impl Piece {
    /// Returns the individuals that belong to the worker.
    pub fn add_to(self, ontology: &mut Ontology) -> Vec<Individual> {
        let names = &mut ontology.names;
        let (classes, roles) =
            (interned(&self.names[0], &mut names.classes), interned(&self.names[1], &mut names.properties));
        let data = interned(&self.names[2], &mut names.data_properties);
        let mut individuals = interned(&self.names[3], &mut names.individuals);
        let open = |(place, name): (usize, &String)| {
            let last = self.assertions.iter().filter(|it| it.1 == place).map(|it| it.2).max().unwrap_or_default();
            let first = ontology.sources.open(name);
            ontology.sources.close(first.plus(last as usize));
            first
        };
        let firsts = Vec::from_iter(self.files.iter().enumerate().map(open));
        for (mut axiom, file, line) in self.assertions {
            axiom.visit(&mut |slot| match slot {
                Slot::Class(class) => *class = classes[class.index()],
                Slot::Role(role) if role.is_inverse() => *role = roles[role.property().index()].role().inverse(),
                Slot::Role(role) => *role = roles[role.property().index()].role(),
                Slot::Data(property) => *property = data[property.index()],
                Slot::Individual(individual) => *individual = individuals[individual.index()],
            });
            ontology.add(axiom, line.checked_sub(1).map_or(Origin::default(), |it| firsts[file].plus(it as usize)));
        }
        individuals.truncate(self.owned);
        individuals
    }
}
