//! The reader of the OWL 2 XML Serialization. It holds one axiom at a time.

mod elements;
mod expressions;
mod statements;
#[cfg(test)]
mod tests;

use abox_vocabulary::{Ontology, Origin};

use crate::LoadError;
use crate::context::{Context, Source};
use crate::fault::Stop;
use crate::prefixes::Prefixes;
use crate::xml::Xml;
use elements::{Element, Elements, Part};

/// Reads one document into `ontology`, and returns its last line.
pub(crate) fn read(source: Source<'_>, ontology: &mut Ontology, context: &mut Context) -> Result<Origin, LoadError> {
    let Source { input, file, base, first } = source;
    let mut source = Elements::new(Xml::new(input, file, base)?);
    let prefixes = Prefixes::standard();
    let mut document = Document { file, blank_prefix: context.blank_prefix(), prefixes, ontology, context };
    loop {
        document.context.cancel.check()?;
        let result = match source.next() {
            Ok(Part::Root) => document.root(&source.part[0]),
            Ok(Part::Statement) => Parser::new(&source.part, &mut document).statement(first.plus(source.line)),
            Ok(Part::End) => break,
            Err(fault) => Err(fault),
        };
        result.map_err(|fault| source.xml.error(*fault))?;
    }
    if let Some(dispute) = source.disputed {
        tracing::warn!("{file}: {dispute}; write the IRI in full");
    }
    Ok(first.plus(source.line))
}

/// What lasts from one axiom to the next.
struct Document<'a> {
    file: &'a str,
    blank_prefix: String,
    prefixes: Prefixes,
    ontology: &'a mut Ontology,
    context: &'a mut Context,
}

impl Document<'_> {
    fn root(&mut self, root: &Element) -> Stop<()> {
        if root.name != "Ontology" {
            return Err(root.fault("expected `Ontology`"));
        }
        let iris = ["ontologyIRI", "versionIRI"].into_iter().filter_map(|name| root.attribute(name));
        self.context.ontology_iris.extend(iris.map(Box::from));
        Ok(())
    }

    /// The name that an entity, an anonymous individual, an `IRI` or an `AbbreviatedIRI` gives.
    fn name(&self, element: &Element) -> Stop<String> {
        let abbreviated = match (&*element.name, element.attribute("IRI"), element.attribute("abbreviatedIRI")) {
            ("AnonymousIndividual", ..) => {
                let label = element.required("nodeID")?.trim_ascii();
                return Ok([&self.blank_prefix, label.strip_prefix("_:").unwrap_or(label)].concat());
            }
            ("IRI", ..) => return Ok(element.text.clone()),
            ("AbbreviatedIRI", ..) => element.text.trim_ascii(),
            (_, Some(iri), None) => return Ok(iri.into()),
            (_, None, Some(abbreviated)) => abbreviated.trim_ascii(),
            _ => return Err(element.fault("expected either the attribute `IRI` or `abbreviatedIRI`")),
        };
        let (prefix, local) = abbreviated.split_once(':').unwrap_or(("", abbreviated));
        let undeclared = || element.fault(format!("the prefix `{prefix}:` is not declared"));
        Ok([self.prefixes.get(prefix).ok_or_else(undeclared)?, local].concat())
    }
}

/// A cursor over the elements of one statement.
struct Parser<'a, 'd> {
    elements: &'a [Element],
    /// The element whose children are being read, and the index of the next one.
    parent: &'a Element,
    next: usize,
    document: &'a mut Document<'d>,
    /// Why the axiom is outside OWL 2 DL.
    foreign: Option<&'static str>,
}

impl<'a, 'd> Parser<'a, 'd> {
    /// Starts inside the first of `elements`.
    fn new(elements: &'a [Element], document: &'a mut Document<'d>) -> Self {
        Self { elements, parent: &elements[0], next: 1, document, foreign: None }
    }

    fn peek(&self) -> Option<&'a Element> {
        self.elements[..self.parent.end].get(self.next)
    }

    fn at(&self, names: &[&str]) -> bool {
        self.peek().is_some_and(|element| names.contains(&&*element.name))
    }

    /// Reads the next child with `read`, which gives `None` if the child is not `what`, and must use all its children.
    fn child<T>(&mut self, what: &str, read: impl FnOnce(&mut Self, &'a Element) -> Stop<Option<T>>) -> Stop<T> {
        let parent = self.parent;
        let element =
            self.peek().ok_or_else(|| parent.fault(format!("expected {what}, but `{}` ends", parent.name)))?;
        (self.parent, self.next) = (element, self.next + 1);
        let value =
            abox_vocabulary::deep(|| read(self, element))?.ok_or_else(|| element.fault(format!("expected {what}")))?;
        self.close()?;
        self.parent = parent;
        Ok(value)
    }

    fn close(&self) -> Stop<()> {
        self.peek().map_or(Ok(()), |extra| Err(extra.fault(format!("expected the end of `{}`", self.parent.name))))
    }

    /// The name in the next child, which must be one of `kinds`.
    fn name(&mut self, what: &str, kinds: &[&str]) -> Stop<String> {
        self.child(what, |this, element| {
            kinds.contains(&&*element.name).then(|| this.document.name(element)).transpose()
        })
    }
}
