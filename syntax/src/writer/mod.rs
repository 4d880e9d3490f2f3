//! Writes axioms and class expressions in Manchester syntax, each on one line.

mod axioms;
mod expressions;
mod rules;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::fmt;

use abox_vocabulary::{Axiom, ClassExpression, Literal, Names, Ontology};

use crate::Resolver;

/// Writes Manchester syntax for people, with the names that a [`Resolver`] reads.
///
/// The syntax has frames but no single axioms, so an axiom takes the one-line form that ontology editors show.
///
/// ```
/// let text = "Prefix(:=<http://example.org/>) Ontology(SubClassOf(:Cat ObjectSomeValuesFrom(:eats :Fish)))";
/// let ontology = abox_syntax::Loader::new().text("cats", text).finish()?;
/// let writer = abox_syntax::ManchesterWriter::new(&ontology);
/// assert_eq!(writer.axiom(&ontology.axioms[0].axiom).to_string(), "Cat SubClassOf eats some Fish");
/// # Ok::<(), abox_syntax::LoadError>(())
/// ```
#[derive(Debug)]
pub struct ManchesterWriter<'a> {
    names: &'a Names,
    resolver: Resolver<'a>,
}

impl<'a> ManchesterWriter<'a> {
    /// A writer for the names of `ontology`. It indexes the labels, so keep one for many axioms.
    pub fn new(ontology: &'a Ontology) -> Self {
        Self::with(Resolver::new(ontology))
    }

    /// A writer that uses the indexes of a resolver.
    #[doc(hidden)]
    pub fn with(resolver: Resolver<'a>) -> Self {
        Self { names: &resolver.ontology.names, resolver }
    }

    /// The resolver that reads what this writes.
    #[doc(hidden)]
    pub fn resolver(&self) -> &Resolver<'a> {
        &self.resolver
    }

    /// An entity's `'quoted label'` if that names it alone and says more than its short name, and else that name.
    ///
    /// A label in English or in no language comes before any other.
    pub fn name<'i>(&self, iri: &'i str) -> Cow<'i, str> {
        let short = self.resolver.short_name(iri);
        let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        match self.resolver.label(iri) {
            Some(label) if letters(label) != letters(&short) && self.resolver.is_sole_label(label, iri) => {
                quoted(label, '\'').into()
            }
            _ => short,
        }
    }

    /// A class expression, in a form that [`Resolver::class_expression`] reads.
    pub fn class_expression(&self, expression: &ClassExpression) -> Phrase {
        self.phrase(|pen| _ = pen.class(expression))
    }

    /// An axiom.
    pub fn axiom(&self, axiom: &Axiom) -> Phrase {
        self.phrase(|pen| _ = pen.axiom(axiom))
    }

    /// A literal.
    pub fn literal(&self, literal: &Literal) -> Phrase {
        self.phrase(|pen| _ = pen.literal(literal))
    }

    fn phrase(&self, write: impl FnOnce(&mut Pen<'a, '_>)) -> Phrase {
        let mut pen = Pen { writer: self, phrase: Phrase::default() };
        write(&mut pen);
        pen.phrase
    }
}

/// Text in Manchester syntax, which its `Display` form gives. Control characters in names and literals are kept.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Phrase {
    text: String,
    /// Each token's kind, and where it ends.
    tokens: Vec<(TokenKind, usize)>,
}

/// What a part of a [`Phrase`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// A word of the syntax, such as `some` or `SubClassOf`.
    Keyword,
    /// The name or label of an entity, or the name of a variable or a built-in.
    Name,
    /// A literal or a cardinality.
    Literal,
    /// Spaces, punctuation, and text that has no Manchester form.
    Other,
}

impl Phrase {
    /// The whole text, in parts.
    #[doc(hidden)]
    pub fn tokens(&self) -> impl Iterator<Item = (TokenKind, &str)> {
        self.tokens.iter().scan(0, |start, &(kind, end)| Some((kind, &self.text[std::mem::replace(start, end)..end])))
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

fn quoted(text: &str, quote: char) -> String {
    format!("{quote}{}{quote}", text.replace('\\', "\\\\").replace(quote, &format!("\\{quote}")))
}

/// A phrase that is being written.
struct Pen<'a, 'w> {
    writer: &'w ManchesterWriter<'a>,
    phrase: Phrase,
}

impl Pen<'_, '_> {
    fn token(&mut self, kind: TokenKind, text: &str) -> &mut Self {
        self.phrase.text.push_str(text);
        self.phrase.tokens.push((kind, self.phrase.text.len()));
        self
    }

    fn mark(&mut self, text: &str) -> &mut Self {
        self.token(TokenKind::Other, text)
    }

    /// A keyword before its operand.
    fn prefix(&mut self, keyword: &str) -> &mut Self {
        self.token(TokenKind::Keyword, keyword).mark(" ")
    }

    /// A keyword between its operands.
    fn infix(&mut self, keyword: &str) -> &mut Self {
        self.mark(" ").prefix(keyword)
    }

    fn name(&mut self, iri: &str) -> &mut Self {
        let name = self.writer.name(iri);
        self.token(TokenKind::Name, &name)
    }

    /// The items, with a keyword or a comma between them.
    fn list<T>(&mut self, items: &[T], between: &str, write: Write<Self, T>) -> &mut Self {
        for (position, item) in items.iter().enumerate() {
            match (position, between) {
                (0, _) => write(self, item),
                (_, ",") => write(self.mark(", "), item),
                _ => write(self.infix(between), item),
            };
        }
        self
    }
}

/// A method of a pen that writes a `T`.
type Write<P, T> = for<'p> fn(&'p mut P, &T) -> &'p mut P;
