//! The tokens of KRSS, which are those of Lisp.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_till1, take_while1};
use nom::character::complete::{anychar, char};
use nom::combinator::recognize;
use nom::sequence::preceded;

use super::symbols::Symbol;
use crate::fault::{Fault, Stop};
use crate::scanner::Scanner;

fn is_space(c: char) -> bool {
    c.is_whitespace() || c.is_control()
}

/// Every method skips the spaces and comments before its token.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a>(pub Scanner<'a>);

impl Tokens<'_> {
    pub fn peek(&mut self) -> Stop<Option<u8>> {
        loop {
            let line_comment = preceded(char(';'), take_till(|c| c == '\n' || c == '\r'));
            if self.0.rest.starts_with("#|") {
                self.block_comment()?;
            } else if self.0.attempt(alt((take_while1(is_space), line_comment))).is_none() {
                return Ok(self.0.peek());
            }
        }
    }

    /// Block comments nest.
    fn block_comment(&mut self) -> Stop<()> {
        let (start, mut depth) = (self.0.offset(), 0_usize);
        while let Some(token) = self.0.attempt(alt((tag("#|"), tag("|#"), recognize(anychar)))) {
            depth = depth + usize::from(token == "#|") - usize::from(token == "|#");
            if depth == 0 {
                return Ok(());
            }
        }
        Err(Fault::syntax(start, "a comment has no closing `|#`"))
    }

    /// Consumes `(`, if it comes next.
    pub fn opens(&mut self) -> Stop<bool> {
        self.peek()?;
        Ok(self.0.attempt(char('(')).is_some())
    }

    pub fn at_close(&mut self) -> Stop<bool> {
        Ok(self.peek()? == Some(b')'))
    }

    pub fn close(&mut self) -> Stop<()> {
        self.peek()?;
        self.0.attempt(char(')')).map(drop).ok_or_else(|| self.0.expected("`)`"))
    }

    pub fn symbol(&mut self, what: &str) -> Stop<Symbol> {
        self.peek()?;
        let start = self.0;
        let (mut key, mut written) = (String::new(), String::new());
        loop {
            if self.0.peek() == Some(b'|') {
                let quoted = self.0.quoted(b'|')?;
                key.push_str(&quoted);
                written.push_str(&quoted);
            } else if let Some(escaped) = self.0.attempt(preceded(char('\\'), anychar)) {
                key.push(escaped);
                written.push(escaped);
            } else if let Some(plain) = self.0.attempt(take_till1(|c| is_space(c) || "()|;\"\\".contains(c))) {
                key.push_str(&plain.to_uppercase());
                written.push_str(plain);
            } else {
                break;
            }
        }
        if written.contains(|c: char| c == char::REPLACEMENT_CHARACTER || c.is_control()) {
            return Err(Fault::syntax(start.offset(), "a name is not valid UTF-8, or holds a control character"));
        }
        if key.is_empty() { Err(start.expected(what)) } else { Ok(Symbol { key, written }) }
    }

    /// Consumes the next symbol if its key is one of `keys`.
    pub fn eats(&mut self, keys: &[&str]) -> bool {
        let mut ahead = *self;
        let found = ahead.symbol("a symbol").is_ok_and(|symbol| keys.contains(&symbol.key.as_str()));
        if found {
            *self = ahead;
        }
        found
    }

    /// Consumes `(` and the next symbol if its key is one of `keys`.
    pub fn opens_with(&mut self, keys: &[&str]) -> Stop<bool> {
        let mut ahead = *self;
        let found = ahead.opens()? && ahead.eats(keys);
        if found {
            *self = ahead;
        }
        Ok(found)
    }

    /// Skips to the `)` of the current form, which stays unconsumed.
    pub fn skip_operands(&mut self) -> Stop<()> {
        let mut depth = 0_usize;
        loop {
            match self.peek()? {
                Some(b')') if depth == 0 => return Ok(()),
                Some(b')') => (depth, _) = (depth - 1, self.0.take(1)),
                Some(b'(') => (depth, _) = (depth + 1, self.0.take(1)),
                Some(b'"') => _ = self.0.quoted(b'"')?,
                _ => _ = self.symbol("`)`")?,
            }
        }
    }
}
