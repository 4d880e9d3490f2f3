//! Data restrictions, data ranges and literals.

use abox_vocabulary::{ClassExpression, DataProperty, DataRange, Literal};
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{alpha1, char};
use nom::combinator::opt;
use nom::sequence::preceded;

use super::{Parser, Signature, Usage, bare};
use crate::error::excerpt;
use crate::fault::Stop;
use crate::standard::{RDF, RDFS_LITERAL, XSD, XSD_STRING, with_literal};

impl<S: Signature + ?Sized> Parser<'_, S> {
    pub(super) fn data_restriction(&mut self, property: DataProperty) -> Stop<ClassExpression> {
        use ClassExpression as C;
        self.tokens.peek();
        let counted = match self.tokens.keyword(&["some", "only", "value", "min", "max", "exactly"]) {
            Some("some") => return Ok(C::DataSome(property, self.data_filler()?.into())),
            Some("only") => return Ok(C::DataAll(property, self.data_filler()?.into())),
            Some("value") => return Ok(C::DataHasValue(property, self.literal()?.into())),
            Some("min") => C::DataMin,
            Some("max") => C::DataMax,
            Some("exactly") => C::DataExactly,
            _ => return Err(self.tokens.0.expected("`some`, `only`, `value` or a cardinality after a data property")),
        };
        let any = DataRange::Datatype(RDFS_LITERAL.into());
        Ok(counted(self.tokens.cardinality()?, property, self.optional(Self::data_filler, any)?))
    }

    pub(super) fn data_range(&mut self) -> Stop<DataRange> {
        self.data_operands(|this, operator| Ok(this.tokens.keyword(&[operator]).is_some()))
    }

    /// The range of a restriction. It needs no parentheses, and ends before an operand that is a class expression.
    fn data_filler(&mut self) -> Stop<DataRange> {
        self.data_operands(|this, operator| {
            let mut ahead = this.tokens;
            let goes_on = ahead.keyword(&[operator]).is_some()
                && match Usage::with_operand(ahead) {
                    Usage::Data => true,
                    Usage::Filler(name) => this.signature.is_range(&name)?,
                    Usage::Object | Usage::Open => false,
                };
            if goes_on {
                this.tokens = ahead;
            }
            Ok(goes_on)
        })
    }

    /// Ranges with the operators between them that `eats` consumes. As in the OWL API, `or` binds tighter than `and`.
    fn data_operands(&mut self, eats: fn(&mut Self, &'static str) -> Stop<bool>) -> Stop<DataRange> {
        let join = |operands: Vec<_>, many: fn(_) -> _| <[_; 1]>::try_from(operands).map_or_else(many, |[only]| only);
        let (start, mut unions, mut has_or) = (self.tokens.0, Vec::new(), false);
        while unions.is_empty() || eats(self, "and")? {
            let mut operands = vec![self.data_primary()?];
            while eats(self, "or")? {
                operands.push(self.data_primary()?);
                has_or = true;
            }
            unions.push(join(operands, DataRange::Or));
        }
        if has_or && unions.len() > 1 {
            let text = excerpt(start.rest[..self.tokens.0.offset() - start.offset()].trim());
            tracing::warn!("in the data range `{text}`, `or` binds tighter than `and`, as in Protégé; add parentheses");
        }
        Ok(join(unions, DataRange::And))
    }

    fn data_primary(&mut self) -> Stop<DataRange> {
        self.nested(|this| {
            if this.tokens.unary_operator("not") {
                Ok(DataRange::Not(this.data_primary()?.into()))
            } else if this.tokens.eats('{') {
                this.commas(Self::literal, '}').map(DataRange::OneOf)
            } else if this.tokens.eats('(') {
                let inner = this.data_range()?;
                this.tokens.close(')').map(|()| inner)
            } else {
                let datatype = this.signature.datatype(&this.tokens.name("a data range")?)?;
                if this.tokens.eats('[') {
                    let facets = this.commas(|this| this.facet(&datatype), ']')?;
                    return Ok(DataRange::Restriction(datatype, facets));
                }
                Ok(DataRange::Datatype(datatype))
            }
        })
    }

    fn facet(&mut self, datatype: &str) -> Stop<(Box<str>, Literal)> {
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
        let facet = [namespace, local].concat();
        let value = self.literal_with(|word| bare::facet_value(word, datatype, &facet))?;
        Ok((facet.into(), value))
    }

    pub(super) fn literal(&mut self) -> Stop<Literal> {
        self.literal_with(bare::value)
    }

    /// `read` gives the meaning of a literal without quotes.
    fn literal_with(&mut self, read: impl FnOnce(&str) -> Option<(&str, String)>) -> Stop<Literal> {
        if self.tokens.peek() != Some(b'"') {
            let start = self.tokens.0;
            let (lexical, datatype) = self.tokens.word().and_then(read).ok_or_else(|| start.expected("a literal"))?;
            return Ok(Literal { lexical: lexical.into(), datatype: datatype.into(), language: None });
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
