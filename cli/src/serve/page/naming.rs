//! Entities and axioms as the page gets them. `assets/server.js` has their types.

use abox_kb::{Axiom, Class, Individual, Literal, Ontology, Origin};
use abox_syntax::{ManchesterWriter, Phrase, TokenKind, local_name};

use crate::output::json::Value;
use crate::serve::asked::Asked;

/// A longer phrase is cut.
const MOST_PARTS: usize = 400;

pub type Json = Value<'static>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Class,
    Property,
    DataProperty,
    Individual,
}

impl Kind {
    /// Those that `kinds` lists, or else all.
    pub fn wanted(asked: &Asked) -> Vec<Self> {
        let mut all = vec![Self::Class, Self::Property, Self::DataProperty, Self::Individual];
        all.retain(|kind| asked.parameters.get("kinds").is_none_or(|list| list.split(',').any(|it| it == kind.word())));
        all
    }

    fn word(self) -> &'static str {
        match self {
            Self::Class => "class",
            Self::Property => "object property",
            Self::DataProperty => "data property",
            Self::Individual => "individual",
        }
    }

    pub fn has(self, iri: &str, Ontology { names, .. }: &Ontology) -> bool {
        match self {
            Self::Class => names.classes.get(iri).is_some(),
            Self::Property => names.properties.get(iri).is_some(),
            Self::DataProperty => names.data_properties.get(iri).is_some(),
            Self::Individual => names.individuals.get(iri).is_some(),
        }
    }
}

pub fn text(text: impl Into<String>) -> Json {
    Value::string(text.into())
}

/// A part of a phrase that is no entity.
pub fn part(kind: &'static str, content: impl Into<String>) -> Json {
    Value::object([("kind", text(kind)), ("text", text(content))])
}

pub fn parts(phrase: &Phrase) -> Vec<Json> {
    let mut tokens = phrase.tokens().map(|(kind, content)| match kind {
        TokenKind::Keyword => part("keyword", content),
        TokenKind::Name => part("name", content),
        TokenKind::Literal => part("literal", content),
        _ => part("other", content),
    });
    let mut parts: Vec<_> = tokens.by_ref().take(MOST_PARTS).collect();
    parts.extend(tokens.next().map(|_| part("other", " …")));
    parts
}

/// The parts of some words, with a space between each two.
pub fn spaced(words: impl IntoIterator<Item = Vec<Json>>) -> Vec<Json> {
    words.into_iter().flat_map(|word| [part("other", " ")].into_iter().chain(word)).skip(1).collect()
}

/// A line that no axiom states. `why` has the parameters of `api/explain` for it.
pub fn inferred(parts: Vec<Json>, why: Json) -> Json {
    Value::object([("parts", Value::Array(parts)), ("why", why)])
}

pub struct Namer<'a> {
    pub ontology: &'a Ontology,
    pub writer: ManchesterWriter<'a>,
}

impl<'a> Namer<'a> {
    pub fn new(asked: &'a Asked) -> Self {
        Self { ontology: asked.ontology(), writer: ManchesterWriter::with(asked.version.resolver()) }
    }

    /// What people call an entity. Others may be called the same.
    pub fn caption<'s>(&'s self, iri: &'s str) -> &'s str {
        let local = Some(local_name(iri)).filter(|local| !local.is_empty() && !iri.starts_with("_:"));
        self.writer.resolver().label(iri).or(local).unwrap_or(iri)
    }

    /// The text that resolves to an entity alone.
    pub fn term(&self, iri: &str) -> Json {
        text(self.writer.resolver().short_name(iri))
    }

    pub fn entity(&self, kind: Kind, iri: &str) -> Json {
        Value::object([
            ("kind", text(kind.word())),
            ("text", text(self.caption(iri))),
            ("iri", text(iri)),
            ("term", self.term(iri)),
            ("written", text(self.writer.name(iri))),
        ])
    }

    pub fn class(&self, class: Class) -> Json {
        self.entity(Kind::Class, self.ontology.names.classes.name(class))
    }

    pub fn individual(&self, individual: Individual) -> Json {
        self.entity(Kind::Individual, self.ontology.names.individuals.name(individual))
    }

    /// A line that an axiom states.
    pub fn asserted(&self, parts: Vec<Json>, origin: Origin) -> Json {
        let place = self.ontology.place(origin).map_or(Value::Null, |(file, line)| text(format!("{file}:{line}")));
        Value::object([("parts", Value::Array(parts)), ("place", place)])
    }

    /// The parameters of `api/explain` for the membership of an individual in the class that `class` resolves to.
    pub fn why_instance(&self, individual: Individual, class: Json) -> Json {
        Value::object([("individual", self.term(self.ontology.names.individuals.name(individual))), ("class", class)])
    }

    /// The same for any axiom.
    pub fn why(&self, axiom: &Axiom) -> Json {
        let names = &self.ontology.names;
        let functional = match axiom {
            // `Names::functional` escapes line ends, which then do not read back.
            Axiom::DataPropertyAssertion(property, subject, Literal { lexical, datatype, language }) => {
                let lexical = lexical.replace('\\', "\\\\").replace('"', "\\\"");
                let suffix = language.as_ref().map_or_else(|| format!("^^<{datatype}>"), |tag| format!("@{tag}"));
                let (property, subject) = (names.functional(property), names.functional(subject));
                format!("DataPropertyAssertion({property} {subject} \"{lexical}\"{suffix})")
            }
            _ => names.functional(axiom).to_string(),
        };
        Value::object([("axiom", text(functional))])
    }
}
