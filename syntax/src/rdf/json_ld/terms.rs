//! What a context says about the keys of a document.

use hashbrown::HashMap;
use json_event_parser::JsonEvent;

use super::tree::Json;

/// The terms of a *plain* context: one under which each key means the same at every place, and each object is a node,
/// a value, a list or a set.
#[derive(Default)]
pub(super) struct Terms<'a> {
    /// Each term, with the keyword that it is an alias of.
    defined: HashMap<&'a str, Option<&'a str>>,
    has_vocabulary: bool,
}

/// The meaning of a key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Key<'a> {
    Keyword(&'a str),
    Property,
    /// JSON-LD drops it with its value.
    Undefined,
}

impl<'a> Terms<'a> {
    /// Nothing, unless the context is plain.
    pub fn of(context: Option<Json<'a>>) -> Option<Self> {
        let mut terms = Self::default();
        for part in context.into_iter().flat_map(Json::items) {
            part.is_object().then_some(())?;
            for (key, value) in part.members() {
                match key {
                    "@vocab" => terms.has_vocabulary = value.text().is_some(),
                    "@base" | "@language" | "@direction" | "@version" | "@protected" if is_scalar(value) => {}
                    _ if key.starts_with('@') => return None,
                    _ => {
                        let target = target(key, value)?;
                        // A term may also be defined as another term, whose meaning would have to be followed.
                        if target != key && !target.starts_with('@') && !target.contains(':') {
                            return None;
                        }
                        terms.defined.insert(key, target.starts_with('@').then_some(target));
                    }
                }
            }
        }
        Some(terms)
    }

    pub fn key(&self, key: &'a str) -> Key<'a> {
        match self.defined.get(key) {
            Some(&Some(keyword)) => Key::Keyword(keyword),
            None if key.starts_with('@') => Key::Keyword(key),
            None if !self.has_vocabulary && !key.contains(':') => Key::Undefined,
            _ => Key::Property,
        }
    }
}

pub(super) fn is_scalar(value: Json<'_>) -> bool {
    !value.is_object() && !value.is_array()
}

/// What a plain definition maps its term to.
fn target<'a>(term: &'a str, definition: Json<'a>) -> Option<&'a str> {
    let mut target = definition.is_object().then_some(term).or(definition.text())?;
    for (key, value) in definition.members() {
        match key {
            "@id" | "@reverse" => target = value.text()?,
            "@type" if value.text()? != "@json" => {}
            "@container" if value.items().all(|item| matches!(item.text(), Some("@list" | "@set"))) => {}
            "@language" | "@direction" if is_scalar(value) => {}
            "@prefix" | "@protected" if matches!(value.event(), JsonEvent::Boolean(_)) => {}
            _ => return None,
        }
    }
    Some(target)
}
