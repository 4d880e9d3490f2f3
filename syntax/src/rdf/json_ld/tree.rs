//! A JSON document as a flat list of tokens, so that no depth is a burden.

use json_event_parser::{JsonEvent, JsonSyntaxError, LowLevelJsonParser};

use crate::fault::count_lines;

struct Token<'a> {
    event: JsonEvent<'a>,
    /// Counted from 0.
    line: usize,
    /// The index after the last token of the value that starts here.
    end: usize,
}

pub(super) struct Tree<'a> {
    tokens: Vec<Token<'a>>,
    /// How deep objects and arrays nest.
    pub depth: usize,
}

/// A value or a key.
#[derive(Clone, Copy)]
pub(super) struct Json<'a> {
    tokens: &'a [Token<'a>],
    index: usize,
}

impl<'a> Tree<'a> {
    pub fn parse(mut text: &'a [u8]) -> Result<Self, JsonSyntaxError> {
        let mut parser = LowLevelJsonParser::new().with_max_stack_size(usize::MAX);
        let (mut tree, mut open, mut line) = (Self { tokens: Vec::new(), depth: 0 }, Vec::new(), 0);
        loop {
            let step = parser.parse_next(text, true);
            line += count_lines(&text[..step.consumed_bytes]);
            text = &text[step.consumed_bytes..];
            let index = tree.tokens.len();
            match step.event.transpose()? {
                None | Some(JsonEvent::Eof) => return Ok(tree),
                Some(JsonEvent::EndArray | JsonEvent::EndObject) => {
                    open.pop().into_iter().for_each(|start: usize| tree.tokens[start].end = index);
                }
                Some(event) => {
                    open.extend(matches!(event, JsonEvent::StartArray | JsonEvent::StartObject).then_some(index));
                    tree.depth = tree.depth.max(open.len());
                    tree.tokens.push(Token { event, line, end: index + 1 });
                }
            }
        }
    }

    pub fn root(&self) -> Option<Json<'_>> {
        (!self.tokens.is_empty()).then_some(Json { tokens: &self.tokens, index: 0 })
    }
}

impl<'a> Json<'a> {
    /// The scalar or the key, or the start of the object or the array.
    pub fn event(self) -> &'a JsonEvent<'a> {
        &self.tokens[self.index].event
    }

    /// What tells it from every other value of the document.
    pub fn position(self) -> usize {
        self.index
    }

    pub fn line(self) -> usize {
        self.tokens[self.index].line
    }

    pub fn is_object(self) -> bool {
        *self.event() == JsonEvent::StartObject
    }

    pub fn is_array(self) -> bool {
        *self.event() == JsonEvent::StartArray
    }

    /// The text of a string or a key.
    pub fn text(self) -> Option<&'a str> {
        match self.event() {
            JsonEvent::String(text) | JsonEvent::ObjectKey(text) => Some(text),
            _ => None,
        }
    }

    fn children(self) -> impl Iterator<Item = Self> {
        let (Self { tokens, index }, end) = (self, self.tokens[self.index].end);
        let child = move |index| (index < end).then_some(Self { tokens, index });
        std::iter::successors(child(index + 1), move |last| child(tokens[last.index].end))
    }

    /// The items of an array. Any other value is its own only item.
    pub fn items(self) -> impl Iterator<Item = Self> {
        self.children().filter(move |_| self.is_array()).chain((!self.is_array()).then_some(self))
    }

    /// The value that an object has for a key.
    pub fn get(self, key: &str) -> Option<Self> {
        self.members().find(|member| member.0 == key).map(|member| member.1)
    }

    /// The keys and values of an object. Any other value has none.
    pub fn members(self) -> impl Iterator<Item = (&'a str, Self)> {
        let mut children = self.children().filter(move |_| self.is_object());
        std::iter::from_fn(move || Some((children.next()?.text()?, children.next()?)))
    }
}
