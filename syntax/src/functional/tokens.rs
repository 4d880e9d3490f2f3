//! The tokens of the functional syntax.

use std::borrow::Cow;

use abox_vocabulary::LiteralRef;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::char;
use nom::sequence::preceded;

use crate::fault::{Fault, Stop};
use crate::prefixes::Prefixes;
use crate::scanner::{Scanner, check_local_name};
use crate::standard::{XSD_STRING, with_literal};

/// The bytes that end a keyword or a prefixed name.
const DELIMITER: [bool; 256] = {
    let (mut table, mut at) = ([false; 256], 0);
    let delimiters = b" \t\r\n()<>=@^\"#";
    while at < delimiters.len() {
        table[delimiters[at] as usize] = true;
        at += 1;
    }
    table
};

/// The length of the keyword or prefixed name that `text` starts with.
#[inline]
pub(super) fn word_length(text: &str) -> usize {
    text.bytes().position(|byte| DELIMITER[usize::from(byte)]).unwrap_or(text.len())
}

/// An IRI in two parts.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub namespace: &'a str,
    pub local: &'a str,
}

impl<'a> Name<'a> {
    pub fn full(iri: &'a str) -> Self {
        Self { namespace: "", local: iri }
    }

    #[inline]
    pub fn expand<'b>(self, buffer: &'b mut String) -> &'b str
    where
        'a: 'b,
    {
        if self.namespace.is_empty() {
            return self.local;
        }
        buffer.clear();
        buffer.push_str(self.namespace);
        buffer.push_str(self.local);
        buffer
    }

    pub fn boxed(self) -> Box<str> {
        [self.namespace, self.local].concat().into()
    }
}

/// A literal as it is written.
pub(super) struct Quoted<'a> {
    lexical: Cow<'a, str>,
    datatype: Name<'a>,
    tag: &'a str,
}

impl Quoted<'_> {
    #[inline]
    pub fn with<T>(&self, buffer: &mut String, f: impl FnOnce(LiteralRef<'_>) -> T) -> T {
        with_literal(&self.lexical, self.datatype.expand(buffer), self.tag, f)
    }
}

/// Every method skips the spaces and comments before its token.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    pub scanner: Scanner<'a>,
    /// `_` stands for the file's anonymous individuals.
    pub prefixes: &'a Prefixes,
}

impl<'a> Tokens<'a> {
    /// Skips spaces and comments, and tells whether the text ends inside a comment.
    #[inline]
    pub fn skip(&mut self) -> bool {
        loop {
            match self.scanner.peek() {
                Some(b' ' | b'\n' | b'\t' | b'\r') => self.scanner.rest = &self.scanner.rest[1..],
                Some(b'#') => {
                    self.skip_comment();
                    if self.scanner.rest.is_empty() {
                        return true;
                    }
                }
                _ => return false,
            }
        }
    }

    #[cold]
    fn skip_comment(&mut self) {
        let end = memchr::memchr2(b'\n', b'\r', self.scanner.rest.as_bytes());
        self.scanner.take(end.unwrap_or(self.scanner.rest.len()));
    }

    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        self.skip();
        self.scanner.peek()
    }

    /// The keyword or prefixed name that comes next, unconsumed.
    #[inline]
    pub fn word(&mut self) -> &'a str {
        self.skip();
        let rest = self.scanner.rest;
        &rest[..word_length(rest)]
    }

    #[inline]
    fn punctuation(&mut self, mark: u8, what: &str) -> Stop<()> {
        if self.peek() != Some(mark) {
            return Err(self.scanner.expected(what));
        }
        self.scanner.take(1);
        Ok(())
    }

    #[inline]
    pub fn open(&mut self) -> Stop<()> {
        self.punctuation(b'(', "`(`")
    }

    #[inline]
    pub fn close(&mut self) -> Stop<()> {
        self.punctuation(b')', "`)`")
    }

    #[inline]
    pub fn at_close(&mut self) -> bool {
        self.peek() == Some(b')')
    }

    /// Whether a full or a prefixed name comes next.
    #[inline]
    pub fn at_name(&mut self) -> bool {
        matches!(self.peek(), Some(b'<' | b':')) || self.word().contains(':')
    }

    /// Consumes `keyword(`, if that keyword comes next.
    #[inline]
    pub fn opens(&mut self, keyword: &str) -> Stop<bool> {
        self.skip();
        if !self.scanner.rest.starts_with(keyword) || self.word() != keyword {
            return Ok(false);
        }
        self.scanner.take(keyword.len());
        self.open().map(|()| true)
    }

    /// Consumes a keyword and its `(`. Also returns the scanner as it stood at the keyword.
    #[inline]
    pub fn constructor(&mut self, what: &str) -> Stop<(&'a str, Scanner<'a>)> {
        let (keyword, start) = (self.word(), self.scanner);
        self.scanner.take(keyword.len());
        match self.peek() {
            Some(b'(') if !keyword.is_empty() => self.open().map(|()| (keyword, start)),
            None => Err(self.scanner.expected(what)),
            Some(_) => Err(start.expected(what)),
        }
    }

    /// A full IRI, a prefixed name or an anonymous individual.
    #[inline]
    pub fn name(&mut self, what: &str) -> Stop<Name<'a>> {
        if self.peek() == Some(b'<') {
            return self.scanner.full_iri().map(Name::full);
        }
        let word = self.word();
        let colon = word.bytes().position(|byte| byte == b':').ok_or_else(|| self.scanner.expected(what))?;
        let Some(namespace) = self.prefixes.get(&word[..colon]) else {
            return Err(Fault::syntax(
                self.scanner.offset(),
                format!("the prefix `{}` is not declared", &word[..=colon]),
            ));
        };
        check_local_name(&word[colon + 1..], self.scanner.offset())?;
        self.scanner.take(word.len());
        Ok(Name { namespace, local: &word[colon + 1..] })
    }

    /// `prefix:=<IRI>`.
    pub fn prefix_binding(&mut self) -> Stop<(&'a str, &'a str)> {
        let prefix = self.word().strip_suffix(':').filter(|prefix| *prefix != "_" && !prefix.contains(':'));
        let prefix = prefix.ok_or_else(|| self.scanner.expected("a prefix and its colon"))?;
        self.scanner.take(prefix.len() + 1);
        self.punctuation(b'=', "`=`")?;
        if self.peek() != Some(b'<') {
            return Err(self.scanner.expected("an IRI in angle brackets"));
        }
        Ok((prefix, self.scanner.full_iri()?))
    }

    #[inline]
    pub fn literal(&mut self) -> Stop<Quoted<'a>> {
        if self.peek() != Some(b'"') {
            return Err(self.scanner.expected("a literal"));
        }
        let mut literal = Quoted { lexical: self.scanner.quoted(b'"')?, datatype: Name::full(XSD_STRING), tag: "" };
        self.skip();
        let language = preceded(char('@'), take_while1(|c: char| c.is_ascii_alphanumeric() || c == '-'));
        if self.scanner.attempt(tag("^^")).is_some() {
            literal.datatype = self.name("a datatype")?;
        } else if let Some(tag) = self.scanner.attempt(language) {
            literal.tag = tag;
        }
        Ok(literal)
    }

    /// Reads a parenthesised form of any content, and returns it on one line without its comments.
    pub fn form(&mut self) -> Stop<String> {
        let (mut text, mut depth) = (String::new(), 0_usize);
        loop {
            let next = self.peek();
            let start = self.scanner;
            match next {
                None => return Err(self.scanner.expected("`)`")),
                Some(b'(') => (depth, _) = (depth + 1, self.scanner.take(1)),
                Some(b')') => (depth, _) = (depth.saturating_sub(1), self.scanner.take(1)),
                Some(b'"') => _ = self.literal()?,
                Some(b'<') => _ = self.scanner.full_iri()?,
                Some(_) => {
                    let length = self.word().len().max(1);
                    self.scanner.take(length);
                }
            }
            if !text.is_empty() && !text.ends_with('(') && !matches!(next, Some(b'(' | b')')) {
                text.push(' ');
            }
            let token = start.rest[..self.scanner.offset() - start.offset()].trim_end();
            text.extend(token.chars().map(|c| if c.is_control() { ' ' } else { c }));
            if depth == 0 && next == Some(b')') {
                return Ok(text);
            }
        }
    }
}
