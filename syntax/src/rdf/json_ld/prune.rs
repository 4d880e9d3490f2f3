//! Takes the undefined keys out of a document that is not plain, with their values.
//!
//! `oxjsonld` would read the nodes inside such a value. The walk follows the contexts as the standard's Expansion
//! Algorithm does.

use std::io;
use std::rc::Rc;

use abox_vocabulary::deep;
use hashbrown::HashSet;
use json_event_parser::{JsonEvent, WriterJsonSerializer};

use super::scope::Scope;
use super::terms::Key;
use super::tree::Json;

#[derive(Default)]
pub(super) struct Pruned<'a> {
    /// The keys that are dropped, with their lines.
    pub undefined: Vec<(&'a str, usize)>,
    /// Whether a context that is in use is remote, so that any key may be defined.
    pub is_remote: bool,
    /// The positions of their values.
    dropped: HashSet<usize>,
}

impl<'a> Pruned<'a> {
    pub fn new(root: Json<'a>) -> Self {
        let mut this = Self::default();
        this.value(root, &Rc::default(), None, false);
        this
    }

    /// The document without the keys, if any are dropped.
    pub fn text(&self, root: Json<'a>) -> io::Result<Option<Vec<u8>>> {
        if self.dropped.is_empty() {
            return Ok(None);
        }
        let mut writer = WriterJsonSerializer::new(Vec::new());
        self.write(root, &mut writer)?;
        writer.finish().map(Some)
    }

    fn write(&self, value: Json<'a>, writer: &mut WriterJsonSerializer<Vec<u8>>) -> io::Result<()> {
        writer.serialize_event(value.event().clone())?;
        if value.is_array() {
            value.items().try_for_each(|item| deep(|| self.write(item, writer)))?;
            writer.serialize_event(JsonEvent::EndArray)?;
        } else if value.is_object() {
            for (key, value) in value.members().filter(|member| !self.dropped.contains(&member.1.position())) {
                writer.serialize_event(JsonEvent::ObjectKey(key.into()))?;
                deep(|| self.write(value, writer))?;
            }
            writer.serialize_event(JsonEvent::EndObject)?;
        }
        Ok(())
    }

    /// `scoped` is the context of the property that has this value.
    fn value(&mut self, value: Json<'a>, scope: &Rc<Scope<'a>>, scoped: Option<Json<'a>>, is_in_map: bool) {
        if value.is_array() {
            return value.items().for_each(|item| deep(|| self.value(item, scope, scoped, is_in_map)));
        } else if !value.is_object() {
            return;
        }
        let has = |keyword| value.members().any(|member| scope.key(member.0) == Some(Key::Keyword(keyword)));
        let is_node = || !(is_in_map || has("@value") || has("@id") && value.members().count() == 1);
        let outer = scope.previous.as_ref().filter(|_| is_node()).unwrap_or(scope);
        let untyped = outer.with(scoped, true).with(value.get("@context"), true);
        let types = value.members().filter(|member| untyped.key(member.0) == Some(Key::Keyword("@type")));
        let mut types: Vec<_> = types.flat_map(|(key, all)| all.items().map(move |one| (key, one.text()))).collect();
        types.sort_unstable();
        let contexts = types.into_iter().filter_map(|(_, class)| untyped.context_of(class?));
        let typed = contexts.fold(untyped.clone(), |scope, context| scope.with(Some(context), false));
        deep(|| self.members(value, &typed, scoped));
    }

    fn members(&mut self, object: Json<'a>, scope: &Rc<Scope<'a>>, scoped: Option<Json<'a>>) {
        self.is_remote |= scope.is_remote;
        for (key, value) in object.members() {
            match scope.key(key) {
                None => _ = self.dropped.insert(value.position()),
                Some(Key::Undefined) => {
                    self.dropped.insert(value.position());
                    self.undefined.push((key, value.line()));
                }
                Some(Key::Keyword("@graph" | "@included" | "@reverse")) => self.value(value, scope, None, false),
                Some(Key::Keyword("@list" | "@set")) => self.value(value, scope, scoped, false),
                Some(Key::Keyword("@nest")) => {
                    let scope = scope.with(scope.context_of(key), true);
                    value.items().for_each(|nested| deep(|| self.members(nested, &scope, None)));
                }
                Some(Key::Keyword(_)) => {}
                Some(Key::Property) => self.property(key, value, scope),
            }
        }
    }

    fn property(&mut self, key: &str, value: Json<'a>, scope: &Rc<Scope<'a>>) {
        let (definition, scoped) = (scope.definition(key), scope.context_of(key));
        let says = |entry, keyword| {
            let given = definition.and_then(|definition| definition.get(entry));
            given.is_some_and(|given| given.items().any(|item| item.text() == Some(keyword)))
        };
        let is_map = |keyword| value.is_object() && says("@container", keyword);
        if says("@type", "@json") || is_map("@language") {
            return;
        }
        if !["@index", "@id", "@type"].into_iter().any(is_map) {
            return self.value(value, scope, scoped, false);
        }
        let outer = scope.previous.as_ref().filter(|_| !is_map("@index")).unwrap_or(scope);
        for (index, value) in value.members() {
            self.value(value, &outer.with(outer.context_of(index).filter(|_| is_map("@type")), true), scoped, true);
        }
    }
}
