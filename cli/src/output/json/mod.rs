//! JSON. The shapes are those of docs/output.md: members may be added, but none may go or change its meaning.

mod value;

use std::io::{self, Write};

use abox_kb::{Axiom, ClassExpression, Id, Individual, Literal, NameTable, Names, Ontology, Statement};
use abox_precompletion::{Conclusion, Counterexample, Explanation, Facts};
use abox_syntax::ManchesterWriter;

pub use self::value::{Document, Value};
use super::explanation::individuals_of;
use super::order::{self, Kind, Order, own};
use crate::answer::{Answer, WhyNot};

pub fn write(answer: &Answer, ontology: &Ontology, out: &mut (impl Write + Send)) -> io::Result<()> {
    let (names, document) = (&ontology.names, Document::new(out));
    let individuals = &names.individuals;
    match answer {
        Answer::Word(word, _) => document.member("answer", &Value::string(*word)),
        Answer::Each(files) => document.array("files", files.len(), |index| {
            let checked = &files[index];
            Value::object([
                ("file", Value::string(checked.file.to_string_lossy())),
                ("answer", Value::string(checked.word())),
            ])
        }),
        Answer::Instances(members) => document.array("instances", members.len(), |at| name(individuals, members[at])),
        Answer::InstancesOfEach(lines) => document.array("queries", lines.len(), |index| {
            let (line, members) = &lines[index];
            Value::object([
                ("line", Value::Number(line.number)),
                ("expression", Value::string(&line.text)),
                ("instances", list(individuals, members)),
            ])
        }),
        Answer::Types(types) => {
            let named: Vec<_> = names.named_individuals().collect();
            document.member("direct", &Value::Bool(types.taxonomy.is_some()))?.array("individuals", named.len(), |at| {
                let types = list(&names.classes, &types.of(named[at]));
                Value::object([("individual", name(individuals, named[at])), ("types", types)])
            })
        }
        Answer::Facts(all) => document.array_from("individuals", |items| {
            all.write(|batch| items.extend(batch.len(), |at| facts(batch[at].0, &batch[at].1, names)))
        }),
        Answer::Hierarchy { taxonomy, direct, stated } => {
            let document = document.member("direct", &Value::Bool(*direct))?;
            hierarchy(document, &Order::of_classes(taxonomy, stated, names), *direct)
        }
        Answer::PropertyHierarchy { taxonomy, direct, stated } => {
            let (object, data) = order::of_properties(taxonomy, stated, names);
            let document = document.member("direct", &Value::Bool(*direct))?;
            hierarchy(hierarchy(document, &object, *direct)?, &data, *direct)
        }
        Answer::Explanations(claim, all) => {
            let writer = ManchesterWriter::new(ontology);
            let document = document.member("conclusion", &conclusion(claim, names, &writer))?;
            document.array("explanations", all.len(), |index| explanation(index + 1, &all[index], ontology, &writer))
        }
        Answer::Roots(all) | Answer::Axioms(all) => {
            let (writer, mut numbers) = (ManchesterWriter::new(ontology), 1..);
            let conclusions = Value::array(all, |(claim, found)| {
                let numbered = found.iter().zip(&mut numbers);
                let found = Value::array(numbered, |(each, number)| explanation(number, each, ontology, &writer));
                Value::object([("conclusion", conclusion(claim, names, &writer)), ("explanations", found)])
            });
            document.member("conclusions", &conclusions)
        }
        Answer::WhyNot(WhyNot { individual, class, counterexample: found }) => {
            let claim = Conclusion::Instance(*individual, class.clone());
            let document =
                document.member("conclusion", &conclusion(&claim, names, &ManchesterWriter::new(ontology)))?;
            document.member("counterexample", &found.as_ref().map_or(Value::Null, counterexample))
        }
        Answer::Unsatisfiable(found) => {
            let document = document.array("roots", found.roots.len(), |at| name(&names.classes, found.roots[at].0))?;
            document.array("derived", found.derived.len(), |at| name(&names.classes, found.derived[at]))
        }
        Answer::Position { position, direct } => order::sides(position)
            .into_iter()
            .try_fold(document.member("direct", &Value::Bool(*direct))?, |document, (side, all)| {
                document.array(side, all.len(), |at| name(&names.classes, all[at]))
            }),
        Answer::Disjoint(disjoint) => {
            let classes = own(&names.classes);
            document.array("classes", classes.len(), |at| {
                let others = list(&names.classes, &disjoint.of(classes[at]));
                Value::object([("class", name(&names.classes, classes[at])), ("disjoint", others)])
            })
        }
    }?
    .finish()
}

fn name<I: Id>(names: &NameTable<I>, entity: I) -> Value<'_> {
    Value::string(names.name(entity))
}

fn list<'a, I: Id>(names: &'a NameTable<I>, entities: &[I]) -> Value<'a> {
    Value::array(entities, |&entity| name(names, entity))
}

fn facts<'a>(subject: Individual, facts: &'a Facts, names: &'a Names) -> Value<'a> {
    let related = Value::array(&facts.related, |&(property, other)| {
        Value::object([
            ("property", name(&names.properties, property)),
            ("individual", name(&names.individuals, other)),
        ])
    });
    let values = Value::array(&facts.values, |(property, Literal { lexical, datatype, language })| {
        Value::object([
            ("property", name(&names.data_properties, *property)),
            ("value", Value::string(&**lexical)),
            ("datatype", Value::string(&**datatype)),
            ("language", language.as_deref().map_or(Value::Null, Value::string)),
        ])
    });
    Value::object([
        ("individual", name(&names.individuals, subject)),
        ("related", related),
        ("values", values),
        ("same_as", list(&names.individuals, &facts.same_as)),
    ])
}

fn hierarchy<'a, W: Write + Send, I: Id>(
    document: Document<'a, W>,
    order: &Order<I>,
    direct: bool,
) -> io::Result<Document<'a, W>> {
    let (all, one, supers) = match order.kind {
        Kind::Class => ("classes", "class", "superclasses"),
        Kind::ObjectProperty => ("object_properties", "property", "superproperties"),
        Kind::DataProperty => ("data_properties", "property", "superproperties"),
    };
    let entities = own(order.names);
    document.array(all, entities.len(), |index| {
        let place = order.place(entities[index], direct);
        Value::object([
            (one, name(order.names, entities[index])),
            ("satisfiable", Value::Bool(place.is_some())),
            ("equivalents", list(order.names, place.as_ref().map_or(&[], |place| &place.equivalents))),
            (supers, list(order.names, place.as_ref().map_or(&[], |place| &place.above))),
        ])
    })
}

fn conclusion<'a>(conclusion: &Conclusion, names: &'a Names, writer: &ManchesterWriter) -> Value<'a> {
    let kind = |kind| ("kind", Value::string(kind));
    let class = |class: &ClassExpression| {
        let functional = ("functional", Value::string(names.functional(class).to_string()));
        (
            "class",
            Value::object([functional, ("manchester", Value::string(writer.class_expression(class).to_string()))]),
        )
    };
    match conclusion {
        Conclusion::Inconsistent => Value::object([kind("inconsistent")]),
        Conclusion::Instance(individual, of) => {
            Value::object([kind("instance"), ("individual", name(&names.individuals, *individual)), class(of)])
        }
        Conclusion::Unsatisfiable(empty) => Value::object([kind("unsatisfiable"), class(empty)]),
        Conclusion::Axiom(claim) => Value::object([kind("axiom"), ("axiom", axiom(claim, names, writer))]),
        _ => Value::object([kind("other")]),
    }
}

fn axiom(axiom: &Axiom, names: &Names, writer: &ManchesterWriter) -> Value<'static> {
    let functional = ("functional", Value::string(names.functional(axiom).to_string()));
    Value::object([functional, ("manchester", Value::string(writer.axiom(axiom).to_string()))])
}

fn counterexample(found: &Counterexample) -> Value<'_> {
    let writer = ManchesterWriter::new(&found.ontology);
    let axioms = |all: &[Axiom]| Value::array(all, |each| axiom(each, &found.ontology.names, &writer));
    let remedies = [("unique-names", found.unique_names_help), ("closed-world", found.closed_world_helps)];
    Value::object([
        ("certain", Value::Bool(found.is_certain)),
        ("assertions", axioms(&found.assertions)),
        ("context", axioms(&found.context)),
        ("remedies", Value::array(remedies.into_iter().filter(|remedy| remedy.1), |remedy| Value::string(remedy.0))),
    ])
}

fn explanation<'a>(
    number: usize,
    explanation: &Explanation,
    Ontology { names, sources, .. }: &'a Ontology,
    writer: &ManchesterWriter,
) -> Value<'a> {
    let axioms = Value::array(&explanation.statements, |Statement { axiom, origin, .. }| {
        let place = sources.resolve(*origin);
        Value::object([
            ("file", place.map_or(Value::Null, |(file, _)| Value::string(file))),
            ("line", place.map_or(Value::Null, |(_, line)| Value::Number(line as usize))),
            ("functional", Value::string(names.functional(axiom).to_string())),
            ("manchester", Value::string(writer.axiom(axiom).to_string())),
        ])
    });
    Value::object([
        ("number", Value::Number(number)),
        ("pattern", Value::Number(explanation.pattern + 1)),
        ("individuals", list(&names.individuals, &individuals_of(explanation))),
        ("axioms", axioms),
    ])
}
