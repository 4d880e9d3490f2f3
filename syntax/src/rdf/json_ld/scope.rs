//! The active context at a place of any document, as far as it decides which keys are defined.

use std::rc::Rc;

use hashbrown::HashMap;
use json_event_parser::JsonEvent;

use super::terms::Key;
use super::tree::Json;

/// One context, over those that were active before it.
#[derive(Default)]
pub(super) struct Scope<'a> {
    definitions: HashMap<&'a str, Json<'a>>,
    has_vocabulary: bool,
    /// Whether it refers to a context that is not in the document.
    pub is_remote: bool,
    outer: Option<Rc<Self>>,
    /// What holds in the nodes further in, if this context does not propagate.
    pub previous: Option<Rc<Self>>,
}

impl<'a> Scope<'a> {
    /// The scope with a local context, if there is one. `propagates` is the default for its `@propagate`.
    pub fn with(self: &Rc<Self>, context: Option<Json<'a>>, propagates: bool) -> Rc<Self> {
        let Some(context) = context else { return self.clone() };
        let propagates =
            context.get("@propagate").map_or(propagates, |flag| *flag.event() != JsonEvent::Boolean(false));
        let previous = self.previous.clone().or_else(|| (!propagates).then(|| self.clone()));
        let (definitions, outer) = (HashMap::new(), Some(self.clone()));
        let mut scope =
            Self { definitions, has_vocabulary: self.has_vocabulary, is_remote: self.is_remote, outer, previous };
        for part in context.items() {
            if *part.event() == JsonEvent::Null {
                scope = Self { previous: scope.previous.filter(|_| !propagates), ..Self::default() };
            }
            scope.is_remote |= part.text().is_some() || part.get("@import").is_some();
            for (key, value) in part.members() {
                if key == "@vocab" {
                    scope.has_vocabulary = value.text().is_some();
                } else if !key.starts_with('@') {
                    scope.definitions.insert(key, value);
                }
            }
        }
        Rc::new(scope)
    }

    pub fn definition(&self, term: &str) -> Option<Json<'a>> {
        let mut scopes = std::iter::successors(Some(self), |scope| scope.outer.as_deref());
        scopes.find_map(|scope| scope.definitions.get(term).copied())
    }

    /// The context that a term brings to its values, or to its instances.
    pub fn context_of(&self, term: &str) -> Option<Json<'a>> {
        self.definition(term)?.get("@context")
    }

    /// The meaning of a key. There is none if it is defined as `null`.
    pub fn key(&self, key: &'a str) -> Option<Key<'a>> {
        /// How many terms may be defined as the next, before the first is taken for a property.
        const MAX_ALIASES: usize = 16;
        let mut term = key;
        for step in 0..MAX_ALIASES {
            if term.starts_with('@') {
                return Some(Key::Keyword(term));
            }
            let Some(definition) = self.definition(term) else {
                let is_defined = step > 0 || self.has_vocabulary || term.contains(':');
                return Some(if is_defined { Key::Property } else { Key::Undefined });
            };
            let Some(target) = (if definition.is_object() { definition.get("@id") } else { Some(definition) }) else {
                break;
            };
            term = target.text()?;
        }
        Some(Key::Property)
    }
}
