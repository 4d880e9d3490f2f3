//! The format for programs: tab-separated rows of full names.

use std::borrow::Cow;
use std::io::{self, Write};

use abox_kb::{Id, Individual, NameTable, Ontology};

use super::facts::{self, Object};
use super::order::{self, Order, own};
use super::rows;
use crate::answer::Answer;

pub fn write(answer: &Answer, ontology: &Ontology, out: &mut (impl Write + Send)) -> io::Result<()> {
    let (names, individuals) = (&ontology.names, &ontology.names.individuals);
    let mut list = |start: &str, members: &[Individual]| {
        rows::write(out, members.len(), |at, text| text.extend([start, &field(individuals.name(members[at])), "\n"]))
    };
    match answer {
        Answer::Word(word, _) => writeln!(out, "{word}"),
        Answer::Each(files) => rows::write(out, files.len(), |index, text| {
            text.extend([&field(&files[index].file.to_string_lossy()), "\t", files[index].word(), "\n"]);
        }),
        Answer::Instances(members) => list("", members),
        Answer::InstancesOfEach(lines) => {
            lines.iter().try_for_each(|(line, members)| list(&format!("{}\t", line.number), members))
        }
        Answer::Types(types) => {
            let classes = fields(&names.classes);
            rows::write(out, individuals.len(), |index, text| {
                let individual = Individual::from_index(index);
                pairs(&field(individuals.name(individual)), &types.of(individual), &classes, text);
            })
        }
        Answer::Facts(all) => facts::write(all, names, out, |subject, property, object, text| {
            let (Object::Name(object) | Object::Literal(object)) = object;
            text.extend([&field(subject), "\t", &field(property), "\t", &field(object), "\n"]);
        }),
        Answer::Hierarchy { taxonomy, direct } => hierarchy(&Order::of_classes(taxonomy, names), *direct, out),
        Answer::PropertyHierarchy { taxonomy, direct } => {
            let (object, data) = order::of_properties(taxonomy, names);
            hierarchy(&object, *direct, out).and_then(|()| hierarchy(&data, *direct, out))
        }
        Answer::Explanations(_, explanations) => rows::write(out, explanations.len(), |index, text| {
            for statement in &explanations[index].statements {
                let (file, line) = ontology.place(statement.origin).unwrap_or_default();
                let axiom = names.functional(&statement.axiom).to_string();
                text.push_str(&format!("{}\t{}:{line}\t{}\n", index + 1, field(file), field(&axiom)));
            }
        }),
    }
}

fn hierarchy<I: Id>(order: &Order<I>, direct: bool, out: &mut (impl Write + Send)) -> io::Result<()> {
    let (entities, names) = (own(order.names), fields(order.names));
    rows::write(out, entities.len(), |index, text| {
        let entity = entities[index];
        pairs(&names[entity.index()], &order.including(entity, direct), &names, text);
    })
}

fn pairs<I: Id>(first: &str, seconds: &[I], names: &[Cow<'_, str>], text: &mut String) {
    seconds.iter().for_each(|second| text.extend([first, "\t", &names[second.index()], "\n"]));
}

/// By entity.
fn fields<I: Id>(names: &NameTable<I>) -> Vec<Cow<'_, str>> {
    names.ids().map(|entity| field(names.name(entity))).collect()
}

/// A file name or a malformed IRI may hold a tab or a line end, which would break its row. They are percent-encoded.
fn field(text: &str) -> Cow<'_, str> {
    if text.bytes().fold(true, |plain, byte| plain & (byte >= b' ')) {
        return text.into();
    }
    text.replace('\t', "%09").replace('\n', "%0A").replace('\r', "%0D").into()
}
