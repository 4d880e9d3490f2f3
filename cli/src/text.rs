//! The format for people: short names, and one line for each individual or class.

use std::io::{self, Write};

use abox_kb::{Class, Id, Individual, Names};

use crate::answer::Answer;
use crate::rows;
use crate::short_names::ShortNames;

pub fn write(answer: &Answer, names: &Names, out: &mut (impl Write + Send)) -> io::Result<()> {
    let (classes, individuals) = (ShortNames::new(&names.classes), ShortNames::new(&names.individuals));
    match answer {
        Answer::Word(word, _) => writeln!(out, "{word}"),
        Answer::Instances(members) => list(out, "", members, &individuals),
        Answer::InstancesOfEach(lines) => lines.iter().try_for_each(|(line, members)| {
            writeln!(out, "{}: {} ({})", line.number, line.text, members.len())?;
            list(out, "  ", members, &individuals)
        }),
        Answer::Types(types) => rows::write(out, names.individuals.len(), |index, text| {
            let individual = Individual::from_index(index);
            frame(text, (individual, &individuals), ": ", (&types.of(individual), &classes));
        }),
        Answer::Hierarchy(hierarchy) => rows::write(out, names.classes.len(), |index, text| {
            let class = Class::from_index(index);
            match &*hierarchy.above(class) {
                [Class::NOTHING] => {
                    classes.push(class, text);
                    text.push_str(" is unsatisfiable\n");
                }
                above => frame(text, (class, &classes), " SubClassOf ", (above, &classes)),
            }
        }),
    }
}

fn list(
    out: &mut (impl Write + Send),
    indent: &str,
    members: &[Individual],
    names: &ShortNames<Individual>,
) -> io::Result<()> {
    rows::write(out, members.len(), |index, text| {
        text.push_str(indent);
        names.push(members[index], text);
        text.push('\n');
    })
}

/// Appends a line such as `ann: Person, Student`, if there is a class to list.
fn frame<I: Id>(
    text: &mut String,
    (subject, subjects): (I, &ShortNames<I>),
    link: &str,
    (listed, classes): (&[Class], &ShortNames<Class>),
) {
    if !listed.is_empty() {
        subjects.push(subject, text);
        for (position, &class) in listed.iter().enumerate() {
            text.push_str(if position == 0 { link } else { ", " });
            classes.push(class, text);
        }
        text.push('\n');
    }
}
