//! The entities of a document's own DOCTYPE. Nothing outside the document is ever read.

use hashbrown::HashMap;
use quick_xml::escape::{resolve_xml_entity, unescape};

use crate::fault::{Fault, Stop};

/// Entities may add this many bytes to a document, and `GROWTH` more for each byte that has been read.
const ALLOWANCE: usize = 1 << 20;
const GROWTH: usize = 32;
/// How deep entities may refer to entities.
const MAX_NESTING: usize = 32;

#[derive(Default)]
pub(super) struct Entities {
    /// An external entity has no value.
    values: HashMap<Box<str>, Option<Box<str>>>,
    added: usize,
}

impl Entities {
    /// Takes the declarations of the DOCTYPE at `offset`.
    pub fn declare(&mut self, doctype: &str, offset: usize) -> Stop<()> {
        let mut rest = doctype.split_once('[').map_or("", |(_, subset)| subset).trim_start();
        while !rest.is_empty() && !rest.starts_with(']') {
            let after = if let Some(comment) = rest.strip_prefix("<!--") {
                comment.split_once("-->").map(|(_, after)| after)
            } else if let Some(declaration) = rest.strip_prefix("<!ENTITY") {
                self.entity(declaration)
            } else if ["<!ELEMENT", "<!NOTATION", "<?"].iter().any(|start| rest.starts_with(start)) {
                rest.split_once('>').map(|(_, after)| after)
            } else {
                None
            };
            let unread = || format!("the DOCTYPE holds `{}`, which is not read", crate::error::excerpt(rest));
            rest = after.ok_or_else(|| Fault::syntax(offset, unread()))?.trim_start();
        }
        Ok(())
    }

    /// Takes one declaration, and returns the text after it. The first declaration of a name holds.
    fn entity<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let (name, rest) = text.trim_start().split_once(char::is_whitespace)?;
        let (value, rest) = match rest.trim_start().split_at_checked(1)? {
            (quote @ ("\"" | "'"), inside) => {
                let (value, rest) = inside.split_once(quote)?;
                (Some(with_characters(value)?.into()), rest)
            }
            _ => (None, rest),
        };
        self.values.entry(name.into()).or_insert(value);
        Some(rest.split_once('>')?.1)
    }

    /// Appends `text`, which stands at `offset`, with its references replaced.
    pub fn expand(&mut self, text: &str, offset: usize, output: &mut String) -> Stop<()> {
        let mut pending = Vec::new();
        let mut rest = text;
        loop {
            let Some(at) = rest.find('&') else {
                output.push_str(rest);
                let Some(outer) = pending.pop() else { return Ok(()) };
                rest = outer;
                continue;
            };
            output.push_str(&rest[..at]);
            let fault = |message: String| Fault::syntax(offset, message);
            let length = rest[at..].find(';').ok_or_else(|| fault("an `&` has no closing `;`".into()))?;
            let (reference, after) = rest[at..].split_at(length + 1);
            let name = &reference[1..length];
            rest = after;
            if name.starts_with('#') || resolve_xml_entity(name).is_some() {
                output.push_str(&unescape(reference).map_err(|error| fault(error.to_string()))?);
                continue;
            }
            rest = match self.values.get(name) {
                Some(Some(value)) if !value.contains('<') => value,
                Some(Some(_)) => return Err(fault(format!("the entity `{name}` holds markup, which is not read"))),
                Some(None) => return Err(fault(format!("the entity `{name}` is external, and is not read"))),
                None => return Err(fault(format!("the entity `{}` is not declared", crate::error::excerpt(name)))),
            };
            pending.push(after);
            self.added += rest.len();
            if pending.len() > MAX_NESTING || self.added > offset.saturating_mul(GROWTH).saturating_add(ALLOWANCE) {
                return Err(Fault::limit(offset, "XML entities expand too far"));
            }
        }
    }
}

/// Replaces character references only, as XML does where an entity is declared.
fn with_characters(mut value: &str) -> Option<String> {
    let mut output = String::new();
    while let Some(at) = value.find("&#") {
        let (reference, rest) = value[at..].split_at(value[at..].find(';')? + 1);
        output.push_str(&value[..at]);
        output.push_str(&unescape(reference).ok()?);
        value = rest;
    }
    Some(output + value)
}
