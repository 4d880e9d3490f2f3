//! The datatype map.

use std::sync::LazyLock;

use super::calendar::Calendar;
use super::duration::Units;
use super::line::Line;
use super::regular::Regular;
use super::scale::Scale;
use super::set::ValueSet;
use super::words::{Lexicon, Words, fixed};

pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

static NORMALIZED: LazyLock<Regular> = LazyLock::new(|| fixed(r"[^\t\n\r]*"));
static TOKEN: LazyLock<Regular> = LazyLock::new(|| fixed(r"(\S+( \S+)*)?"));
static LANGUAGE: LazyLock<Regular> = LazyLock::new(|| fixed("[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"));
static NAME: LazyLock<Regular> = LazyLock::new(|| fixed(r"\i\c*"));
static NCNAME: LazyLock<Regular> = LazyLock::new(|| fixed(r"[\i-[:]][\c-[:]]*"));
static NMTOKEN: LazyLock<Regular> = LazyLock::new(|| fixed(r"\c+"));
static NCNAMES: List =
    List { item: &NCNAME, longer: LazyLock::new(|| fixed(r"[\i-[:]][\c-[:]]*( [\i-[:]][\c-[:]]*)+")) };
static NMTOKENS: List = List { item: &NMTOKEN, longer: LazyLock::new(|| fixed(r"\c+( \c+)+")) };

/// The primitive datatypes of XML Schema.
const PRIMITIVES: &str = "string boolean decimal float double duration dateTime time date gYearMonth gYear gMonthDay \
    gDay gMonth hexBinary base64Binary anyURI QName NOTATION";

/// The lists of one item, and the longer ones.
pub(crate) struct List {
    pub item: &'static LazyLock<Regular>,
    longer: LazyLock<Regular>,
}

/// The datatypes at the top of XML Schema's hierarchy.
#[derive(Clone, Copy)]
pub(crate) enum Any {
    Atomic,
    Simple,
    Type,
}

impl Any {
    /// XML Schema lets an implementation add primitive datatypes, so it is not known what else is atomic.
    fn values(self) -> ValueSet {
        static ATOMIC: LazyLock<ValueSet> = LazyLock::new(|| {
            let names = PRIMITIVES.split(' ').map(|name| ValueSet::undefined(&[XSD, name].concat()));
            ValueSet::union_of(names.chain([ValueSet::unknown(&[XSD, "anyAtomicType"].concat())]).collect())
        });
        match self {
            Self::Atomic => ATOMIC.clone(),
            Self::Simple => {
                let lists = ValueSet::unknown(&[XSD, "anySimpleType"].concat());
                ATOMIC.union(&Builtin::List(&NMTOKENS).values()).union(&lists)
            }
            Self::Type => ValueSet::all(),
        }
    }
}

/// Whether the datatype is built in. Any other that has no definition is unknown.
pub fn is_known_datatype(iri: &str) -> bool {
    Builtin::named(iri).is_some()
}

#[derive(Clone, Copy)]
pub(crate) enum Builtin {
    Literal,
    Real,
    Rational,
    Decimal,
    /// With its least and greatest value.
    Integer(Option<i64>, Option<i128>),
    /// `Scale::Float` or `Scale::Double`.
    Floating(Scale),
    Boolean,
    /// With the language of a subtype.
    String(Option<&'static LazyLock<Regular>>),
    PlainLiteral,
    LangString,
    Uri,
    Hex,
    Base64,
    Xml,
    Moment(Calendar),
    DateTimeStamp,
    Duration(Units),
    List(&'static List),
    QName,
    Notation,
    Any(Any),
}

impl Builtin {
    pub fn named(iri: &str) -> Option<Self> {
        let signed = |bits: u32| Self::Integer(Some(-1 << (bits - 1)), Some((1 << (bits - 1)) - 1));
        let unsigned = |bits: u32| Self::Integer(Some(0), Some((1 << bits) - 1));
        let Some(name) = iri.strip_prefix(XSD) else {
            return match (iri.strip_prefix(RDF), iri) {
                (Some("PlainLiteral"), _) => Some(Self::PlainLiteral),
                (Some("langString"), _) => Some(Self::LangString),
                (Some("XMLLiteral"), _) => Some(Self::Xml),
                (_, "http://www.w3.org/2000/01/rdf-schema#Literal") => Some(Self::Literal),
                (_, "http://www.w3.org/2002/07/owl#real") => Some(Self::Real),
                (_, "http://www.w3.org/2002/07/owl#rational") => Some(Self::Rational),
                _ => None,
            };
        };
        Some(match name {
            "string" => Self::String(None),
            "normalizedString" => Self::String(Some(&NORMALIZED)),
            "token" => Self::String(Some(&TOKEN)),
            "language" => Self::String(Some(&LANGUAGE)),
            "Name" => Self::String(Some(&NAME)),
            "NCName" | "ID" | "IDREF" | "ENTITY" => Self::String(Some(&NCNAME)),
            "NMTOKEN" => Self::String(Some(&NMTOKEN)),
            "IDREFS" | "ENTITIES" => Self::List(&NCNAMES),
            "NMTOKENS" => Self::List(&NMTOKENS),
            "QName" => Self::QName,
            "NOTATION" => Self::Notation,
            "anyAtomicType" => Self::Any(Any::Atomic),
            "anySimpleType" => Self::Any(Any::Simple),
            "anyType" => Self::Any(Any::Type),
            "decimal" => Self::Decimal,
            "integer" => Self::Integer(None, None),
            "nonNegativeInteger" => Self::Integer(Some(0), None),
            "positiveInteger" => Self::Integer(Some(1), None),
            "nonPositiveInteger" => Self::Integer(None, Some(0)),
            "negativeInteger" => Self::Integer(None, Some(-1)),
            "long" => signed(64),
            "int" => signed(32),
            "short" => signed(16),
            "byte" => signed(8),
            "unsignedLong" => unsigned(64),
            "unsignedInt" => unsigned(32),
            "unsignedShort" => unsigned(16),
            "unsignedByte" => unsigned(8),
            "float" => Self::Floating(Scale::Float),
            "double" => Self::Floating(Scale::Double),
            "boolean" => Self::Boolean,
            "anyURI" => Self::Uri,
            "hexBinary" => Self::Hex,
            "base64Binary" => Self::Base64,
            "dateTime" => Self::Moment(Calendar::DateTime),
            "dateTimeStamp" => Self::DateTimeStamp,
            "date" => Self::Moment(Calendar::Date),
            "time" => Self::Moment(Calendar::Time),
            "gYear" => Self::Moment(Calendar::Year),
            "gYearMonth" => Self::Moment(Calendar::YearMonth),
            "gMonth" => Self::Moment(Calendar::Month),
            "gMonthDay" => Self::Moment(Calendar::MonthDay),
            "gDay" => Self::Moment(Calendar::Day),
            "duration" => Self::Duration(Units::All),
            "yearMonthDuration" => Self::Duration(Units::YearMonth),
            "dayTimeDuration" => Self::Duration(Units::DayTime),
            _ => return None,
        })
    }

    /// The datatype, unless its lexical forms do not tell their values.
    pub fn of_literals(iri: &str) -> Option<Self> {
        Self::named(iri).filter(|builtin| !matches!(builtin, Self::QName | Self::Notation | Self::Any(_)))
    }

    /// The scales that the datatype has values on.
    pub fn scales(self) -> Vec<Scale> {
        let numbers = [Scale::Integer, Scale::Decimal, Scale::Rational, Scale::Irrational];
        match self {
            Self::Real => numbers.to_vec(),
            Self::Rational => numbers[..3].to_vec(),
            Self::Decimal => numbers[..2].to_vec(),
            Self::Integer(..) => vec![Scale::Integer],
            Self::Floating(scale) => vec![scale],
            Self::Boolean => vec![Scale::Boolean],
            Self::Moment(calendar) => vec![Scale::Local(calendar), Scale::Zoned(calendar)],
            Self::DateTimeStamp => vec![Scale::Zoned(Calendar::DateTime)],
            Self::Duration(Units::YearMonth) => vec![Scale::Months],
            Self::Duration(_) => vec![Scale::Months, Scale::Span],
            _ => Vec::new(),
        }
    }

    /// The lexicons that the datatype has values in.
    pub fn lexicons(self) -> &'static [Lexicon] {
        match self {
            Self::String(_) => &[Lexicon::String],
            Self::PlainLiteral => &[Lexicon::String, Lexicon::Tagged],
            Self::LangString => &[Lexicon::Tagged],
            Self::Uri => &[Lexicon::Uri],
            Self::Hex => &[Lexicon::Hex],
            Self::Base64 => &[Lexicon::Base64],
            Self::Xml => &[Lexicon::Xml],
            _ => &[],
        }
    }

    /// These texts in each of the datatype's lexicons.
    pub fn texts(self, texts: &Regular) -> ValueSet {
        let sets = self.lexicons().iter().map(|l| ValueSet::of_words(l.clone(), Words::of_texts(l, texts.clone())));
        ValueSet::union_of(sets.collect())
    }

    /// The value space.
    pub fn values(self) -> ValueSet {
        let line = |scale: Scale| match self {
            Self::Integer(least, most) => {
                let from = least.map_or(Line::constant(true), |least| scale.above(&i128::from(least).into(), false));
                from.minus(&most.map_or(Line::constant(false), |most| scale.above(&most.into(), true)))
            }
            Self::Duration(Units::DayTime) => scale.above(&(-1).into(), true).minus(&scale.above(&1.into(), false)),
            _ => Line::constant(true),
        };
        let words = |lexicon: Lexicon, texts: &Regular| {
            ValueSet::of_words(lexicon.clone(), Words::of_texts(&lexicon, texts.clone()))
        };
        match self {
            Self::Literal => ValueSet::all(),
            Self::Any(any) => any.values(),
            Self::List(list) => words(Lexicon::String, list.item).union(&words(Lexicon::List, &list.longer)),
            Self::QName => words(Lexicon::QName, &Regular::constant(true)),
            Self::Notation => words(Lexicon::Notation, &Regular::constant(true)),
            Self::String(Some(subtype)) => self.texts(subtype),
            _ if !self.lexicons().is_empty() => self.texts(&Regular::constant(true)),
            _ => ValueSet::union_of(self.scales().into_iter().map(|s| ValueSet::of_line(s, line(s))).collect()),
        }
    }
}
