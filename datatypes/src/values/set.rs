//! Sets of data values.

use std::sync::Arc;

use super::line::Line;
use super::regular::Regular;
use super::scale::Scale;
use super::unknown::Case;
use super::value::{Place, Value};
use super::words::{Lexicon, Words};
use super::{Connective, MANY};
use abox_vocabulary::deep;

/// A set of data values.
///
/// Equal structures are equal sets. The converse holds too, except where patterns, language ranges, lengths and
/// enumerations describe the same strings in different ways. Emptiness and membership are always exact.
///
/// A set may depend on the reading of unknown datatypes. What is said of it then holds in every reading.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ValueSet {
    /// Whether the set has all values of the spaces that are not listed. There are infinitely many of those.
    rest: bool,
    /// Ordered by space. None is constantly `rest`.
    parts: Vec<Part>,
    /// Ordered, and not empty. The first that takes a value decides on it, and the fields above decide on the others.
    cases: Option<Arc<[Case]>>,
}

/// The members in one space.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Part {
    /// All of the space if `rest` is false, and none of it otherwise.
    Opposite(Space),
    Line(Scale, Line),
    Words(Lexicon, Arc<Words>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Space {
    Scale(Scale),
    Lexicon(Lexicon),
}

impl Part {
    /// Orders parts by their spaces.
    fn key(&self) -> Result<Scale, &Lexicon> {
        match self {
            Self::Opposite(Space::Scale(scale)) | Self::Line(scale, _) => Ok(*scale),
            Self::Opposite(Space::Lexicon(lexicon)) | Self::Words(lexicon, _) => Err(lexicon),
        }
    }

    fn space(&self) -> Space {
        self.key().map_or_else(|lexicon| Space::Lexicon(lexicon.clone()), Space::Scale)
    }

    /// The number of members, in a set that lacks the spaces that it does not list.
    fn size(&self) -> u64 {
        match self {
            Self::Opposite(Space::Scale(scale)) => scale.size(&Line::constant(true)),
            Self::Opposite(Space::Lexicon(_)) => MANY,
            Self::Line(scale, line) => scale.size(line),
            Self::Words(_, words) => words.size(),
        }
    }

    fn complement(&self) -> Self {
        match self {
            Self::Opposite(_) => self.clone(),
            Self::Line(scale, line) => Self::Line(*scale, line.complement()),
            Self::Words(lexicon, words) => Self::Words(lexicon.clone(), Arc::new(words.complement())),
        }
    }
}

impl ValueSet {
    /// All data values: `rdfs:Literal`.
    pub fn all() -> Self {
        Self { rest: true, parts: Vec::new(), cases: None }
    }

    /// No value.
    pub fn empty() -> Self {
        Self { rest: false, parts: Vec::new(), cases: None }
    }

    /// One value.
    pub fn singleton(value: Value) -> Self {
        match value.0 {
            Place::Point(scale, point) => Self::of_line(scale, scale.singleton(point)),
            Place::Word(lexicon, word) => Self::of_words(lexicon, Words::singleton(word)),
            Place::Unknown(datatype, lexical) => Self::unknown_singleton(datatype, lexical),
        }
    }

    /// Whether the set is the same in every reading.
    pub(crate) fn is_known(&self) -> bool {
        self.cases.is_none()
    }

    pub(crate) fn cases(&self) -> &[Case] {
        self.cases.as_deref().unwrap_or_default()
    }

    pub(crate) fn with_cases(self, cases: Vec<Case>) -> Self {
        Self { cases: (!cases.is_empty()).then(|| cases.into()), ..self }
    }

    /// The set without its cases.
    pub(crate) fn known_part(&self) -> Self {
        Self { rest: self.rest, parts: self.parts.clone(), cases: None }
    }

    /// Whether the known part has every value, if it has all or none.
    pub(crate) fn known_constant(&self) -> Option<bool> {
        self.parts.is_empty().then_some(self.rest)
    }

    pub(crate) fn of_line(scale: Scale, line: Line) -> Self {
        let mut set = Self::empty();
        set.push(Part::Line(scale, line));
        set
    }

    pub(crate) fn of_words(lexicon: Lexicon, words: Words) -> Self {
        let mut set = Self::empty();
        set.push(Part::Words(lexicon, Arc::new(words)));
        set
    }

    /// Unites in a balanced tree, so that a long enumeration does not take quadratic time.
    pub(crate) fn union_of(mut sets: Vec<Self>) -> Self {
        while sets.len() > 1 {
            sets = sets.chunks(2).map(|pair| pair[0].union(pair.get(1).unwrap_or(&Self::empty()))).collect();
        }
        sets.pop().unwrap_or_else(Self::empty)
    }

    /// Adds the part for a later space.
    fn push(&mut self, part: Part) {
        let constant = match &part {
            Part::Opposite(_) => None,
            Part::Line(_, line) => line.as_constant(),
            Part::Words(_, words) => words.as_constant(),
        };
        match constant {
            Some(member) => self.push_constant(&part, member),
            None => self.parts.push(part),
        }
    }

    fn push_constant(&mut self, like: &Part, member: bool) {
        if member != self.rest {
            self.parts.push(Part::Opposite(like.space()));
        }
    }

    /// Adds the image of a part of `source` under a function of membership.
    fn push_image(&mut self, source: &Self, part: &Part, image: impl Fn(bool) -> bool) {
        match (part, image(false), image(true)) {
            (Part::Opposite(_), ..) | (_, false, false) | (_, true, true) => {
                self.push_constant(part, image(!source.rest))
            }
            (_, false, true) => self.parts.push(part.clone()),
            (_, true, false) => self.parts.push(part.complement()),
        }
    }

    fn combine(&self, other: &Self, connective: Connective) -> Self {
        if self.is_known() && other.is_known() {
            self.combine_known(other, connective)
        } else {
            self.combine_cases(other, connective)
        }
    }

    /// Combines the known parts.
    pub(crate) fn combine_known(&self, other: &Self, connective: Connective) -> Self {
        let mut result = Self { rest: connective(self.rest, other.rest), ..Self::empty() };
        let (mut ours, mut theirs) = (self.parts.iter().peekable(), other.parts.iter().peekable());
        while let Some(key) = ours.peek().into_iter().chain(theirs.peek()).map(|&part| part.key()).min() {
            match (ours.next_if(|part| part.key() == key), theirs.next_if(|part| part.key() == key)) {
                (Some(Part::Line(scale, left)), Some(Part::Line(_, right))) => {
                    result.push(Part::Line(*scale, left.combine(right, connective)));
                }
                (Some(Part::Words(lexicon, left)), Some(Part::Words(_, right))) => {
                    result.push(Part::Words(lexicon.clone(), Arc::new(left.combine(right, lexicon, connective))));
                }
                (Some(part), right @ (None | Some(Part::Opposite(_)))) => {
                    result.push_image(self, part, |member| connective(member, other.rest != right.is_some()));
                }
                (left, Some(part)) => {
                    result.push_image(other, part, |member| connective(self.rest != left.is_some(), member));
                }
                (None, None) => break,
            }
        }
        result
    }

    /// All other data values.
    #[must_use]
    pub fn complement(&self) -> Self {
        let opposite = |(unknown, inside): &Case| (unknown.clone(), deep(|| inside.complement()));
        let cases = self.cases.as_ref().map(|cases| cases.iter().map(opposite).collect());
        Self { rest: !self.rest, parts: self.parts.iter().map(Part::complement).collect(), cases }
    }

    /// The values in both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a && b)
    }

    /// The values in either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a || b)
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a && !b)
    }

    /// Whether the set has no value.
    pub fn is_empty(&self) -> bool {
        !self.rest && self.parts.is_empty() && self.is_known()
    }

    /// Whether the set has every value.
    pub fn is_all(&self) -> bool {
        self.rest && self.parts.is_empty() && self.is_known()
    }

    /// Whether the set has this value.
    pub fn contains(&self, value: &Value) -> bool {
        let key = match &value.0 {
            Place::Point(scale, _) if self.is_known() => Ok(*scale),
            Place::Word(lexicon, _) if self.is_known() => Err(lexicon),
            _ => return Self::singleton(value.clone()).minus(self).is_empty(),
        };
        match (self.parts.iter().find(|part| part.key() == key), &value.0) {
            (Some(Part::Line(_, line)), Place::Point(_, point)) => line.contains(point),
            (Some(Part::Words(_, words)), Place::Word(lexicon, word)) => words.contains(lexicon, word),
            (part, _) => self.rest != part.is_some(),
        }
    }

    /// The only value, if the set has exactly one.
    pub fn as_singleton(&self) -> Option<Value> {
        if !self.is_known() {
            return self.required_literals().pop().filter(|literal| self.contains(literal));
        }
        if self.size() == 1 { self.members(1).pop() } else { None }
    }

    /// The number of values in a known set, up to [`MANY`].
    pub(crate) fn size(&self) -> u64 {
        if self.rest { MANY } else { self.parts.iter().map(Part::size).fold(0, u64::saturating_add) }
    }

    /// At most `limit` values of a known set. There are fewer only if the set has no more, or only very long words.
    pub(crate) fn samples(&self, limit: usize) -> Vec<Value> {
        if self.rest {
            // No datatype has values in this space, so no part is about it.
            let other = |number: usize| Value(Place::Word(Lexicon::Other, number.to_string().into()));
            return (0..limit).map(other).collect();
        }
        let points = |scale: Scale, line: &Line| -> Vec<_> {
            scale.samples(line, limit).into_iter().map(|point| Place::Point(scale, point)).collect()
        };
        let words = |lexicon: &Lexicon, words: &Words| {
            words.samples(lexicon, limit).into_iter().map(|word| Place::Word(lexicon.clone(), word)).collect()
        };
        let places = self.parts.iter().flat_map(|part| match part {
            Part::Opposite(Space::Scale(scale)) => points(*scale, &Line::constant(true)),
            Part::Line(scale, line) => points(*scale, line),
            Part::Opposite(Space::Lexicon(lexicon)) => {
                words(lexicon, &Words::of_texts(lexicon, Regular::constant(true)))
            }
            Part::Words(lexicon, some) => words(lexicon, some),
        });
        places.take(limit).map(Value).collect()
    }

    /// At most `limit` values of a finite set.
    pub(crate) fn members(&self, limit: usize) -> Vec<Value> {
        self.members_after(0, limit)
    }

    /// The same, from a place that is at most `skip` values further on.
    pub(crate) fn members_after(&self, mut skip: u64, limit: usize) -> Vec<Value> {
        let (mut members, whole) = (Vec::new(), Line::constant(true));
        for part in &self.parts {
            if skip > 0 && skip >= part.size() {
                skip -= part.size();
                continue;
            }
            let (room, skip) = (limit - members.len(), std::mem::take(&mut skip));
            let (scale, line) = match part {
                Part::Opposite(Space::Scale(scale)) => (*scale, &whole),
                Part::Line(scale, line) => (*scale, line),
                Part::Opposite(Space::Lexicon(_)) => continue,
                Part::Words(lexicon, words) => {
                    let words = words.members(lexicon, skip, room).into_iter();
                    members.extend(words.map(|word| Value(Place::Word(lexicon.clone(), word))));
                    continue;
                }
            };
            members.extend(scale.members(line, skip).take(room).map(|point| Value(Place::Point(scale, point))));
        }
        members
    }
}
