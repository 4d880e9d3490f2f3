//! The entities of a document's own DOCTYPE.

use std::sync::Arc;

use hashbrown::HashMap;
use quick_xml::escape::{resolve_xml_entity, unescape};

use crate::error::excerpt;
use crate::fault::{Fault, Stop};

/// References may add this many bytes to a document, or [`RATIO`] times the length read so far if that is more.
const ALLOWANCE: usize = 8 << 20;
const RATIO: usize = 100;
/// How deep entities may refer to entities.
const MAX_NESTING: usize = 32;

/// The first declaration of a name holds.
#[derive(Clone, Default)]
pub(crate) struct Entities {
    values: Arc<HashMap<Box<str>, Entity>>,
    added: usize,
    /// How much was read before the place that offsets count from.
    pub(super) before: usize,
}

#[derive(Clone)]
enum Entity {
    Text(Box<str>),
    /// It is never read, for this reason.
    Unread(&'static str),
}

impl Entities {
    /// Takes the declaration at `offset`. Its character references are replaced now, and its entities where it is used.
    pub(super) fn declare(&mut self, name: &str, mut value: &str, offset: usize) -> Stop<()> {
        let mut text = String::new();
        while let Some(at) = value.find("&#") {
            let (reference, rest) = reference(&value[at..], offset)?;
            text.extend([&value[..at], &character(reference, offset)?]);
            value = rest;
        }
        text.push_str(value);
        let entity = if text.contains('<') { Entity::Unread("holds markup") } else { Entity::Text(text.into()) };
        Arc::make_mut(&mut self.values).entry(name.into()).or_insert(entity);
        Ok(())
    }

    pub(super) fn declare_external(&mut self, name: &str) {
        Arc::make_mut(&mut self.values).entry(name.into()).or_insert(Entity::Unread("is external"));
    }

    /// Appends `text`, which stands at `offset`, with its references replaced.
    pub fn expand(&mut self, text: &str, offset: usize, output: &mut String) -> Stop<()> {
        let allowed = ALLOWANCE.max((self.before + offset + text.len()).saturating_mul(RATIO));
        let (mut rest, mut pending) = (text, Vec::new());
        loop {
            let Some(at) = memchr::memchr(b'&', rest.as_bytes()) else {
                output.push_str(rest);
                let Some(outer) = pending.pop() else { return Ok(()) };
                rest = outer;
                continue;
            };
            output.push_str(&rest[..at]);
            let (reference, after) = reference(&rest[at..], offset)?;
            let name = &reference[1..reference.len() - 1];
            if name.starts_with('#') || resolve_xml_entity(name).is_some() {
                output.push_str(&character(reference, offset)?);
                rest = after;
                continue;
            }
            let fault = |cause: &str| Fault::syntax(offset, format!("the entity `{}` {cause}", excerpt(name)));
            rest = match self.values.get(name).ok_or_else(|| fault("is not declared"))? {
                Entity::Text(value) => value,
                Entity::Unread(reason) => return Err(fault(&format!("{reason}, and is not read"))),
            };
            pending.push(after);
            self.added += rest.len();
            if pending.len() > MAX_NESTING {
                return Err(Fault::limit(offset, format!("XML entities nest more than {MAX_NESTING} deep")));
            } else if self.added > allowed {
                let size = ALLOWANCE >> 20;
                let message =
                    format!("XML entities expand to more than {size} MiB and {RATIO} times the size of the input");
                return Err(Fault::limit(offset, message));
            }
        }
    }
}

/// Splits after the reference that starts `text`.
fn reference(text: &str, offset: usize) -> Stop<(&str, &str)> {
    let end = text.find(';').ok_or_else(|| Fault::syntax(offset, "an `&` has no closing `;`; write `&amp;`"))?;
    Ok(text.split_at(end + 1))
}

fn character(reference: &str, offset: usize) -> Stop<std::borrow::Cow<'_, str>> {
    unescape(reference).map_err(|error| Fault::syntax(offset, error.to_string()))
}
