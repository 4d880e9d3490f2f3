//! The format for programs: tab-separated rows of full names.

use std::io::{self, Write};

use abox_kb::{Class, Id, Individual, Names, Ontology};

use crate::answer::Answer;
use crate::properties::{self, Object};
use crate::rows;

pub fn write(answer: &Answer, ontology: &Ontology, out: &mut (impl Write + Send)) -> io::Result<()> {
    let names = &ontology.names;
    let Names { classes, individuals, .. } = names;
    let pairs = |first: &str, seconds: &[Class], text: &mut String| {
        seconds.iter().for_each(|&class| text.extend([first, "\t", classes.name(class), "\n"]));
    };
    let mut list = |start: &str, members: &[Individual]| {
        rows::write(out, members.len(), |index, text| text.extend([start, individuals.name(members[index]), "\n"]))
    };
    match answer {
        Answer::Word(word, _) => writeln!(out, "{word}"),
        Answer::Each(files) => rows::write(out, files.len(), |index, text| {
            text.extend([&files[index].file.to_string_lossy(), "\t", files[index].word(), "\n"]);
        }),
        Answer::Instances(members) => list("", members),
        Answer::InstancesOfEach(lines) => {
            lines.iter().try_for_each(|(line, members)| list(&format!("{}\t", line.number), members))
        }
        Answer::Types(types) => rows::write(out, individuals.len(), |index, text| {
            let individual = Individual::from_index(index);
            pairs(individuals.name(individual), &types.of(individual), text);
        }),
        Answer::Facts(facts) => properties::write_facts(facts, names, out, |subject, property, object, text| {
            let (Object::Name(object) | Object::Literal(object)) = object;
            text.extend([subject, "\t", property, "\t", object, "\n"]);
        }),
        Answer::PropertyHierarchy { taxonomy, direct } => {
            let lines = properties::hierarchy(taxonomy, *direct, names);
            rows::write(out, lines.len(), |index, text| {
                let (sub, above) = &lines[index];
                above.iter().for_each(|sup| text.extend([sub, "\t", sup, "\n"]));
            })
        }
        Answer::Explanations(_, explanations) => rows::write(out, explanations.len(), |index, text| {
            for statement in &explanations[index].statements {
                let (file, line) = ontology.sources.resolve(statement.origin).unwrap_or_default();
                let (file, axiom) = (file.replace(['\t', '\n', '\r'], " "), names.functional(&statement.axiom));
                text.push_str(&format!("{}\t{file}:{line}\t{axiom}\n", index + 1));
            }
        }),
        Answer::Hierarchy(hierarchy) => rows::write(out, classes.len(), |index, text| {
            let class = Class::from_index(index);
            pairs(classes.name(class), &hierarchy.above(class), text);
        }),
    }
}
