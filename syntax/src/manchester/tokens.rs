//! The tokens of the Manchester syntax.

use std::borrow::Cow;

use nom::bytes::complete::take_till1;
use nom::character::complete::char;

use crate::fault::Stop;
use crate::scanner::Scanner;

/// The words that can follow a property.
pub(super) const RESTRICTIONS: &[&str] = &["some", "only", "value", "Self", "min", "max", "exactly"];

/// The other words that are never names.
const OPERATORS: &[&str] = &["and", "or", "not", "that", "inverse"];

/// How a name is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NameForm {
    /// `<IRI>`.
    Iri,
    /// `prefix:name`, or a bare name.
    Word,
    /// `'label'`.
    Quoted,
}

/// A name, without its brackets or quotes.
pub(crate) struct Name<'a> {
    pub text: Cow<'a, str>,
    pub form: NameForm,
    pub offset: usize,
}

fn ends_word(c: char) -> bool {
    c.is_whitespace() || "()[]{},<>\"".contains(c)
}

fn is_reserved(word: &str) -> bool {
    OPERATORS.contains(&word) || RESTRICTIONS.contains(&word)
}

/// Whether `text` reads as one name without brackets or quotes.
pub(crate) fn is_plain_word(text: &str) -> bool {
    !text.is_empty() && !text.starts_with('\'') && !text.contains(ends_word) && !is_reserved(text)
}

/// Every method skips the spaces before its token.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a>(pub Scanner<'a>);

impl<'a> Tokens<'a> {
    pub fn peek(&mut self) -> Option<u8> {
        self.0.rest = self.0.rest.trim_start();
        self.0.peek()
    }

    pub fn eats(&mut self, mark: char) -> bool {
        self.peek();
        self.0.attempt(char(mark)).is_some()
    }

    pub fn close(&mut self, mark: char) -> Stop<()> {
        if self.eats(mark) { Ok(()) } else { Err(self.0.expected(&format!("`{mark}`"))) }
    }

    pub fn end(&mut self, what: &str) -> Stop<()> {
        self.peek().map_or(Ok(()), |_| Err(self.0.expected(what)))
    }

    pub fn word(&mut self) -> Option<&'a str> {
        self.peek();
        self.0.attempt(take_till1(ends_word))
    }

    fn word_among(&mut self, keywords: &[&'static str], same: fn(&str, &str) -> bool) -> Option<&'static str> {
        let mut ahead = *self;
        let word = ahead.word()?;
        let keyword = keywords.iter().find(|keyword| same(keyword, word))?;
        *self = ahead;
        Some(keyword)
    }

    /// Consumes one of `keywords` at a place where no name can stand, so that its letter case need not count.
    pub fn keyword(&mut self, keywords: &[&'static str]) -> Option<&'static str> {
        self.word_among(keywords, str::eq_ignore_ascii_case)
    }

    pub fn at_keyword(mut self, keywords: &[&'static str]) -> bool {
        self.keyword(keywords).is_some()
    }

    /// Consumes `keyword` at a place where a name could stand too.
    pub fn prefix_operator(&mut self, keyword: &'static str) -> bool {
        self.word_among(&[keyword], |keyword, word| keyword == word).is_some()
    }

    pub fn name(&mut self, what: &str) -> Stop<Name<'a>> {
        let (next, start) = (self.peek(), self.0);
        let (text, form) = match next {
            Some(b'<') => (self.0.full_iri()?.into(), NameForm::Iri),
            Some(b'\'') => (self.0.quoted(b'\'')?, NameForm::Quoted),
            _ => (
                self.word().filter(|word| !is_reserved(word)).ok_or_else(|| start.expected(what))?.into(),
                NameForm::Word,
            ),
        };
        Ok(Name { text, form, offset: start.offset() })
    }

    pub fn cardinality(&mut self) -> Stop<u32> {
        self.peek();
        self.0.cardinality()
    }
}
