//! The format for people: short names, and one line for each individual.

use std::io::{self, Write};

use abox_kb::{Class, Id, Individual, Names, Ontology};
use abox_syntax::Resolver;
use rayon::prelude::*;

use super::explanation::{Report, diagnostic};
use super::facts::{self, Object};
use super::order::{self, Order};
use super::rows;
use super::{printable, tree};
use crate::answer::Answer;

pub fn write(answer: &Answer, ontology: &Ontology, colour: bool, out: &mut (impl Write + Send)) -> io::Result<()> {
    let (Names { classes, individuals, .. }, resolver) = (&ontology.names, Resolver::new(ontology));
    let short = |iri: &str| printable(&resolver.short_name(iri));
    let individual_name = |individual| short(individuals.name(individual));
    let class_names = || -> Vec<_> {
        let name = |index| short(classes.name(Class::from_index(index)));
        (0..classes.len()).into_par_iter().map(name).collect()
    };
    let list = |out: &mut _, indent: &str, members: &[Individual]| {
        rows::write(out, members.len(), |index, text| text.extend([indent, &individual_name(members[index]), "\n"]))
    };
    match answer {
        Answer::Word(word, _) => writeln!(out, "{word}"),
        Answer::Each(files) => rows::write(out, files.len(), |index, text| {
            text.extend([&printable(&files[index].file.to_string_lossy()), ": ", files[index].word(), "\n"]);
        }),
        Answer::Instances(members) => list(out, "", members),
        Answer::InstancesOfEach(lines) => lines.iter().try_for_each(|(line, members)| {
            writeln!(out, "{}: {} ({})", line.number, printable(&line.text), members.len())?;
            list(out, "  ", members)
        }),
        Answer::Types(types) => {
            let names = class_names();
            rows::write(out, individuals.len(), |index, text| {
                let individual = Individual::from_index(index);
                match &*types.of(individual) {
                    [] => {}
                    types => text.extend([&individual_name(individual), ": ", &commas(types, &names), "\n"]),
                }
            })
        }
        Answer::Facts(all) => facts::write(all, &ontology.names, out, |subject, property, object, text| {
            let object = match object {
                Object::Name(iri) => short(iri),
                Object::Literal(literal) => printable(literal),
            };
            text.extend([&short(subject), " ", &short(property), " ", &object, "\n"]);
        }),
        Answer::PropertyHierarchy { taxonomy, .. } => {
            let (object, data) = order::of_properties(taxonomy, &ontology.names);
            tree::write(&object, ontology, out)?;
            writeln!(out)?;
            tree::write(&data, ontology, out)
        }
        Answer::Explanations(conclusion, all) => {
            diagnostic::write(&Report::new(conclusion, all, ontology), colour, out)
        }
        Answer::Hierarchy { taxonomy, .. } => tree::write(&Order::of_classes(taxonomy, &ontology.names), ontology, out),
    }
}

fn commas(classes: &[Class], names: &[String]) -> String {
    classes.iter().map(|class| &*names[class.index()]).collect::<Vec<_>>().join(", ")
}
