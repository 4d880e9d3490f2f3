//! OWLlink messages, in the HTTP/XML binding.
//!
//! A request creates a knowledge base, tells it, asks it and releases it. So a server keeps nothing, however the client ends.

use std::fmt::{self, Formatter};

use abox_kb::{Id, Individual, Role};
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::excerpt;
use super::theory::{Atom, Axiom, Class, Theory};

const OWL: &str = "http://www.w3.org/2002/07/owl#";

/// The request that asks the questions of `theory`.
pub fn request(theory: &Theory) -> String {
    let kb = format!(r#"kb="urn:abox:kb{:032x}""#, fastrand::u128(..));
    let text = fmt::from_fn(|f| {
        writeln!(f, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(f, r#"<RequestMessage xmlns="http://www.owllink.org/owllink#" xmlns:owl="{OWL}">"#)?;
        writeln!(f, "<CreateKB {kb}/>\n<Tell {kb}>")?;
        let atoms = theory.atoms.iter().map(|atom| atom as &dyn Xml);
        let roles = theory.roles.iter().map(|role| role as &dyn Xml);
        let individuals = theory.individuals.iter().map(|individual| individual as &dyn Xml);
        atoms.chain(roles).chain(individuals).try_for_each(|entity| element(f, "Declaration", &[entity]))?;
        theory.axioms.iter().try_for_each(|axiom| axiom.write(f))?;
        writeln!(f, "</Tell>\n<IsKBSatisfiable {kb}/>")?;
        for place in 0..theory.questions {
            write!(f, "<IsClassSatisfiable {kb}>")?;
            Atom::Question(place).write(f)?;
            writeln!(f, "</IsClassSatisfiable>")?;
        }
        writeln!(f, "<ReleaseKB {kb}/>\n</RequestMessage>")
    });
    text.to_string()
}

trait Xml {
    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result;
}

fn element(f: &mut Formatter<'_>, tag: &str, children: &[&dyn Xml]) -> fmt::Result {
    write!(f, "<owl:{tag}>")?;
    children.iter().try_for_each(|child| child.write(f))?;
    writeln!(f, "</owl:{tag}>")
}

fn cardinality(f: &mut Formatter<'_>, tag: &str, n: u32, role: Role, filler: &Class) -> fmt::Result {
    write!(f, r#"<owl:{tag} cardinality="{n}">"#)?;
    role.write(f)?;
    filler.write(f)?;
    write!(f, "</owl:{tag}>")
}

impl Xml for Atom {
    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, r#"<owl:Class IRI="urn:abox:{self}"/>"#)
    }
}

impl Xml for Individual {
    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, r#"<owl:NamedIndividual IRI="urn:abox:i{}"/>"#, self.index())
    }
}

impl Xml for Role {
    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.is_inverse() {
            return element(f, "ObjectInverseOf", &[&self.inverse()]);
        }
        write!(f, r#"<owl:ObjectProperty IRI="urn:abox:r{}"/>"#, self.index())
    }
}

impl Xml for Vec<Class> {
    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|class| class.write(f))
    }
}

impl Xml for Class {
    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Top => write!(f, r#"<owl:Class IRI="{OWL}Thing"/>"#),
            Self::Bottom => write!(f, r#"<owl:Class IRI="{OWL}Nothing"/>"#),
            Self::Atom(atom) => atom.write(f),
            Self::Nominal(individual) => element(f, "ObjectOneOf", &[individual]),
            Self::SelfLoop(role) => element(f, "ObjectHasSelf", &[role]),
            Self::Not(inner) => element(f, "ObjectComplementOf", &[&**inner]),
            Self::And(parts) => element(f, "ObjectIntersectionOf", &[parts]),
            Self::Or(parts) => element(f, "ObjectUnionOf", &[parts]),
            Self::All(role, filler) => element(f, "ObjectAllValuesFrom", &[role, &**filler]),
            Self::AtLeast(1, role, filler) => element(f, "ObjectSomeValuesFrom", &[role, &**filler]),
            Self::AtLeast(n, role, filler) => cardinality(f, "ObjectMinCardinality", *n, *role, filler),
            Self::AtMost(n, role, filler) => cardinality(f, "ObjectMaxCardinality", *n, *role, filler),
        }
    }
}

impl Xml for Axiom {
    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::SubClass(sub, sup) => element(f, "SubClassOf", &[sub, sup]),
            Self::Domain(role, class) if role.is_inverse() => {
                element(f, "ObjectPropertyRange", &[&role.inverse(), class])
            }
            Self::Domain(role, class) => element(f, "ObjectPropertyDomain", &[role, class]),
            Self::SubRole(sub, sup) => element(f, "SubObjectPropertyOf", &[sub, sup]),
            Self::DisjointRoles(role, other) if *other == role.inverse() => {
                element(f, "AsymmetricObjectProperty", &[role])
            }
            Self::DisjointRoles(role, other) => element(f, "DisjointObjectProperties", &[role, other]),
        }
    }
}

/// One child of a `ResponseMessage`.
#[derive(Debug, PartialEq, Eq)]
enum Response {
    Kb,
    Ok,
    Boolean(bool),
    UnsatisfiableKb,
    /// An error, or anything that the request did not ask for.
    Other(String),
}

/// Which of the `questions` of a [`request`] are satisfiable, or what is wrong with the response.
pub fn verdicts(response: &str, questions: usize) -> Result<Vec<bool>, String> {
    let responses = responses(response).map_err(|cause| format!("gave no OWLlink response: {}", excerpt(&cause)))?;
    let complaint = || {
        let other = responses.iter().find_map(|response| match response {
            Response::Other(text) => Some(format!("answered {}", excerpt(text))),
            _ => None,
        });
        other.unwrap_or_else(|| "gave responses that do not match the requests".into())
    };
    let [Response::Kb, Response::Ok, consistent, answers @ .., Response::Ok] = &responses[..] else {
        return Err(complaint());
    };
    let verdict = |answer: &Response| match (consistent, answer) {
        (Response::Boolean(true), Response::Boolean(satisfiable)) => Some(*satisfiable),
        // Servers differ in what they say of a class when there is no model.
        (Response::Boolean(false) | Response::UnsatisfiableKb, _) => Some(false),
        _ => None,
    };
    let verdicts: Option<Vec<bool>> = answers.iter().map(verdict).collect();
    verdicts.filter(|verdicts| verdicts.len() == questions).ok_or_else(complaint)
}

fn responses(text: &str) -> Result<Vec<Response>, String> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut found, mut inside) = (Vec::new(), false);
    loop {
        match reader.read_event().map_err(|error| error.to_string())? {
            Event::Start(tag) if inside => {
                found.push(response(&tag));
                reader.read_to_end(tag.name()).map_err(|error| error.to_string())?;
            }
            Event::Start(tag) if tag.local_name().as_ref() == b"ResponseMessage" => inside = true,
            Event::End(_) => return Ok(found),
            Event::Eof if inside => return Err("it breaks off".into()),
            Event::Start(_) | Event::Eof => return Err(format!("`{}`", text.trim())),
            _ => {}
        }
    }
}

fn response(tag: &BytesStart<'_>) -> Response {
    let attribute = |name| Some(tag.try_get_attribute(name).ok()??.unescape_value().ok()?.into_owned());
    // A warning may say that an axiom was ignored, and then no answer can be trusted.
    let warning = attribute("warning").filter(|warning| !warning.is_empty());
    match (tag.local_name().as_ref(), attribute("result").as_deref(), &warning) {
        (b"KB", _, None) => Response::Kb,
        (b"OK", _, None) => Response::Ok,
        (b"BooleanResponse", Some("true" | "1"), None) => Response::Boolean(true),
        (b"BooleanResponse", Some("false" | "0"), None) => Response::Boolean(false),
        (b"UnsatisfiableKBError", ..) => Response::UnsatisfiableKb,
        (name, result, _) => {
            let error = attribute("error");
            let detail = error.as_deref().or(warning.as_deref()).or(result).unwrap_or("no detail");
            Response::Other(format!("{}: {detail}", String::from_utf8_lossy(name)))
        }
    }
}
