//! JSON values, and an object whose long arrays are streamed.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write};

use crate::output::rows;

pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(usize),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    Object(Vec<(&'static str, Value<'a>)>),
}

impl<'a> Value<'a> {
    pub fn string(text: impl Into<Cow<'a, str>>) -> Self {
        Self::String(text.into())
    }

    pub fn array<T>(items: impl IntoIterator<Item = T>, value: impl FnMut(T) -> Self) -> Self {
        Self::Array(items.into_iter().map(value).collect())
    }

    pub fn object<const N: usize>(members: [(&'static str, Self); N]) -> Self {
        Self::Object(members.into())
    }

    pub fn append(&self, text: &mut String) {
        let comma = |position| if position == 0 { "" } else { "," };
        match self {
            Self::Null => text.push_str("null"),
            Self::Bool(value) => _ = write!(text, "{value}"),
            Self::Number(value) => _ = write!(text, "{value}"),
            Self::String(value) => append_string(value, text),
            Self::Array(items) => {
                text.push('[');
                for (position, item) in items.iter().enumerate() {
                    text.push_str(comma(position));
                    item.append(text);
                }
                text.push(']');
            }
            Self::Object(members) => {
                text.push('{');
                for (position, (key, value)) in members.iter().enumerate() {
                    text.extend([comma(position), "\"", key, "\":"]);
                    value.append(text);
                }
                text.push('}');
            }
        }
    }
}

fn append_string(value: &str, text: &mut String) {
    text.push('"');
    if value.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\')) {
        text.push_str(value);
    } else {
        for character in value.chars() {
            match character {
                '"' | '\\' | '\n' | '\r' | '\t' => text.extend(character.escape_default()),
                _ if character.is_control() => _ = write!(text, "\\u{:04x}", u32::from(character)),
                _ => text.push(character),
            }
        }
    }
    text.push('"');
}

/// The outermost object. It takes at least one member.
pub struct Document<'a, W> {
    out: &'a mut W,
    /// What stands before the next key.
    opener: &'static str,
}

impl<'a, W: Write + Send> Document<'a, W> {
    pub fn new(out: &'a mut W) -> Self {
        Self { out, opener: "{" }
    }

    pub fn member(self, key: &str, value: &Value) -> io::Result<Self> {
        let mut text = String::new();
        value.append(&mut text);
        write!(self.out, "{}\"{key}\":{text}", self.opener)?;
        Ok(Self { opener: ",", ..self })
    }

    /// An array with one item a line, which all threads format.
    pub fn array<'v>(self, key: &str, count: usize, item: impl Fn(usize) -> Value<'v> + Sync) -> io::Result<Self> {
        self.array_from(key, |items| items.extend(count, item))
    }

    /// The same for items that come in batches.
    pub fn array_from(self, key: &str, fill: impl FnOnce(&mut Items<W>) -> io::Result<()>) -> io::Result<Self> {
        write!(self.out, "{}\"{key}\":[", self.opener)?;
        let mut items = Items { out: self.out, is_empty: true };
        fill(&mut items)?;
        items.out.write_all(if items.is_empty { b"]" } else { b"\n]" })?;
        Ok(Self { out: items.out, opener: "," })
    }

    pub fn finish(self) -> io::Result<()> {
        writeln!(self.out, "}}")
    }
}

/// An array that is being written.
pub struct Items<'a, W> {
    out: &'a mut W,
    is_empty: bool,
}

impl<W: Write + Send> Items<'_, W> {
    pub fn extend<'v>(&mut self, count: usize, item: impl Fn(usize) -> Value<'v> + Sync) -> io::Result<()> {
        let was_empty = self.is_empty;
        self.is_empty &= count == 0;
        rows::write(self.out, count, |index, text| {
            text.push_str(if was_empty && index == 0 { "\n" } else { ",\n" });
            item(index).append(text);
        })
    }
}
