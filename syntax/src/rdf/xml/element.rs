//! What a start tag says in RDF/XML.

use oxrdf::{BlankNode, NamedNode};

use crate::error::excerpt;
use crate::fault::Stop;
use crate::standard::{RDF, XML};
use crate::xml::Xml;

/// The local names in the namespace of RDF that only an attribute can have.
pub(super) const ATTRIBUTES: &[&str] =
    &["about", "ID", "nodeID", "resource", "datatype", "parseType", "bagID", "aboutEach", "aboutEachPrefix"];

/// A start tag, with its IRIs resolved.
pub(super) struct Element {
    pub name: NamedNode,
    pub about: Option<NamedNode>,
    pub id: Option<NamedNode>,
    pub node_id: Option<BlankNode>,
    pub resource: Option<NamedNode>,
    pub datatype: Option<NamedNode>,
    pub parse_type: Option<String>,
    /// The attribute `rdf:type`.
    pub class: Option<NamedNode>,
    /// The attributes that are properties.
    pub values: Vec<(NamedNode, String)>,
}

impl Element {
    /// Takes the last start tag.
    pub fn of(xml: &mut Xml<'_>) -> Stop<Self> {
        let mut attributes = std::mem::take(&mut xml.tag.attributes);
        let name = match xml.split(&xml.tag.name)? {
            (Some(RDF), local) if ATTRIBUTES.contains(&local) => {
                return Err(xml.fault(format!("`rdf:{local}` can only be an attribute")));
            }
            (Some(namespace), local) => NamedNode::new_unchecked([namespace, local].concat()),
            (None, _) => return Err(xml.fault("an element of RDF/XML needs a namespace")),
        };
        let (about, id, node_id, resource, datatype, parse_type, class, values) = Default::default();
        let mut element = Self { name, about, id, node_id, resource, datatype, parse_type, class, values };
        for (name, value) in attributes.drain(..) {
            element.attribute(xml, &name, value)?;
        }
        xml.tag.attributes = attributes;
        Ok(element)
    }

    fn attribute(&mut self, xml: &Xml<'_>, name: &str, value: String) -> Stop<()> {
        let iri = |value| Some(NamedNode::new_unchecked(xml.scope.resolve(value)));
        let split = match name {
            _ if name.contains(':') => xml.split(name)?,
            // The first version of RDF/XML needed no prefix for these.
            "about" | "ID" | "resource" | "parseType" | "type" => (Some(RDF), name),
            _ if name.starts_with("xml") => return Ok(()),
            _ => (None, name),
        };
        match split {
            (Some(RDF), "about") => self.about = iri(value),
            (Some(RDF), "ID") => self.id = iri(format!("#{value}")),
            (Some(RDF), "nodeID") => self.node_id = Some(BlankNode::new_unchecked(value)),
            (Some(RDF), "resource") => self.resource = iri(value),
            (Some(RDF), "datatype") => self.datatype = iri(value),
            (Some(RDF), "parseType") => self.parse_type = Some(value),
            (Some(RDF), "type") => self.class = iri(value),
            (Some(RDF), "bagID") | (Some(XML), _) => {}
            (Some(RDF), "RDF" | "Description" | "li" | "aboutEach" | "aboutEachPrefix") | (None, _) => {
                return Err(xml.fault(format!("RDF/XML has no attribute `{}`", excerpt(name))));
            }
            (Some(namespace), local) => {
                self.values.push((NamedNode::new_unchecked([namespace, local].concat()), value))
            }
        }
        Ok(())
    }
}
