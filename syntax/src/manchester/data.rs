//! Data restrictions, data ranges and literals.

use abox_kb::{ClassExpression, DataProperty, DataRange, Literal};
use nom::Parser as _;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{alpha1, char, one_of};
use nom::combinator::{all_consuming, opt};
use nom::number::complete::recognize_float;
use nom::sequence::preceded;

use super::{Parser, Signature};
use crate::fault::Stop;
use crate::standard::{RDF, RDFS_LITERAL, XSD, XSD_STRING, with_literal};

/// The lexical form and the XSD datatype of a literal that is written without quotes.
pub(super) fn unquoted(word: &str) -> Option<(&str, &'static str)> {
    if matches!(word, "true" | "false") {
        return Some((word, "boolean"));
    }
    let (_, (number, suffix)) = all_consuming((recognize_float::<_, ()>, opt(one_of("fF")))).parse(word).ok()?;
    let datatype = match suffix {
        Some(_) => "float",
        None if number.contains(['e', 'E']) => "double",
        None if number.contains('.') => "decimal",
        None => "integer",
    };
    Some((number, datatype))
}

impl<S: Signature + ?Sized> Parser<'_, S> {
    pub(super) fn data_restriction(&mut self, property: DataProperty) -> Stop<ClassExpression> {
        use ClassExpression as C;
        self.tokens.peek();
        let counted = match self.tokens.keyword(&["some", "only", "value", "min", "max", "exactly"]) {
            Some("some") => return Ok(C::DataSome(property, self.data_primary()?.into())),
            Some("only") => return Ok(C::DataAll(property, self.data_primary()?.into())),
            Some("value") => return Ok(C::DataHasValue(property, self.literal()?.into())),
            Some("min") => C::DataMin,
            Some("max") => C::DataMax,
            Some("exactly") => C::DataExactly,
            _ => return Err(self.tokens.0.expected("`some`, `only`, `value` or a cardinality after a data property")),
        };
        let any = DataRange::Datatype(RDFS_LITERAL.into());
        Ok(counted(self.tokens.cardinality()?, property, self.optional(Self::data_primary, any)?))
    }

    pub(super) fn data_range(&mut self) -> Stop<DataRange> {
        self.operands(&["or"], |this| this.operands(&["and"], Self::data_primary, DataRange::And), DataRange::Or)
    }

    fn data_primary(&mut self) -> Stop<DataRange> {
        self.nested(|this| {
            if this.tokens.prefix_operator("not") {
                Ok(DataRange::Not(this.data_primary()?.into()))
            } else if this.tokens.eats('{') {
                this.commas(Self::literal, '}').map(DataRange::OneOf)
            } else if this.tokens.eats('(') {
                let inner = this.data_range()?;
                this.tokens.close(')').map(|()| inner)
            } else {
                let datatype = this.signature.datatype(&this.tokens.name("a data range")?)?;
                if this.tokens.eats('[') {
                    return Ok(DataRange::Restriction(datatype, this.commas(Self::facet, ']')?));
                }
                Ok(DataRange::Datatype(datatype))
            }
        })
    }

    fn facet(&mut self) -> Stop<(Box<str>, Literal)> {
        self.tokens.peek();
        let start = self.tokens.0;
        let word = preceded(opt(alt((tag("xsd:"), tag("rdf:")))), alpha1);
        let (namespace, local) = match self.tokens.0.attempt(alt((tag("<="), tag(">="), tag("<"), tag(">"), word))) {
            Some("<=") => (XSD, "maxInclusive"),
            Some(">=") => (XSD, "minInclusive"),
            Some("<") => (XSD, "maxExclusive"),
            Some(">") => (XSD, "minExclusive"),
            Some("langRange") => (RDF, "langRange"),
            Some(
                local @ ("length" | "minLength" | "maxLength" | "pattern" | "totalDigits" | "fractionDigits"
                | "minInclusive" | "maxInclusive" | "minExclusive" | "maxExclusive"),
            ) => (XSD, local),
            _ => return Err(start.expected("a facet, such as `>=`, `length` or `pattern`")),
        };
        Ok(([namespace, local].concat().into(), self.literal()?))
    }

    pub(super) fn literal(&mut self) -> Stop<Literal> {
        if self.tokens.peek() != Some(b'"') {
            let start = self.tokens.0;
            let (lexical, datatype) =
                self.tokens.word().and_then(unquoted).ok_or_else(|| start.expected("a literal"))?;
            return Ok(Literal { lexical: lexical.into(), datatype: [XSD, datatype].concat().into(), language: None });
        }
        let lexical = self.tokens.0.quoted(b'"')?;
        let datatype = match self.tokens.0.attempt(tag("^^")) {
            Some(_) => self.signature.datatype(&self.tokens.name("a datatype")?)?,
            None => XSD_STRING.into(),
        };
        let language = preceded(char('@'), take_while1(|c: char| c.is_ascii_alphanumeric() || c == '-'));
        let language = self.tokens.0.attempt(language).unwrap_or_default();
        Ok(with_literal(&lexical, &datatype, language, |literal| literal.into()))
    }
}
