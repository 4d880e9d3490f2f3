//! The ordered value spaces.

use super::MANY;
use super::calendar::{Calendar, DAY, ZONES};
use super::line::{Line, Point};
use super::number::Number;

/// An ordered space. No two share a value, so the real numbers are four of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Scale {
    Integer,
    /// The decimals that are not integers.
    Decimal,
    /// The rationals that are not decimals.
    Rational,
    Irrational,
    /// Numbered in order: -0 is -1, +0 is 0, and NaN follows infinity.
    Float,
    /// Numbered like `Float`.
    Double,
    Boolean,
    /// Dates or times without a time zone.
    Local(Calendar),
    /// Dates or times with a time zone.
    Zoned(Calendar),
    /// The durations of whole months.
    Months,
    /// All other durations.
    Span,
    /// The lengths of words. They are not data values.
    Length,
}

impl Scale {
    /// The scale that has this number.
    pub fn of(number: &Number) -> Self {
        match number {
            _ if number.is_integer() => Self::Integer,
            _ if number.is_decimal() => Self::Decimal,
            _ => Self::Rational,
        }
    }

    /// The place of positive infinity on `Float` or `Double`.
    pub fn infinity(self) -> i128 {
        if self == Self::Float { f32::INFINITY.to_bits().into() } else { f64::INFINITY.to_bits().into() }
    }

    /// Whether the values lie at the integers. Otherwise there are infinitely many between any two numbers.
    fn is_discrete(self) -> bool {
        match self {
            Self::Decimal | Self::Rational | Self::Irrational | Self::Span => false,
            Self::Local(calendar) | Self::Zoned(calendar) => !matches!(calendar, Calendar::DateTime | Calendar::Time),
            _ => true,
        }
    }

    /// How many values a dense scale has at a number.
    fn width(self, at: &Number) -> u16 {
        match self {
            Self::Decimal | Self::Rational | Self::Irrational => (Self::of(at) == self).into(),
            Self::Span => (!at.is_integer()).into(),
            Self::Zoned(Calendar::DateTime) => ZONES as u16,
            _ => 1,
        }
    }

    /// The first place, and the place after the last.
    fn ends(self) -> (Option<Number>, Option<Number>) {
        let (start, end) = match self {
            Self::Float | Self::Double => (-self.infinity() - 1, self.infinity() + 2),
            Self::Boolean => (0, 2),
            Self::Length => return (Some(Number::ZERO), None),
            Self::Local(calendar) | Self::Zoned(calendar) => {
                let units = match calendar {
                    Calendar::Time => DAY,
                    Calendar::MonthDay => 366,
                    Calendar::Month => 12,
                    Calendar::Day => 31,
                    _ => return (None, None),
                };
                (0, if self == Self::Local(calendar) { units } else { units * ZONES })
            }
            _ => return (None, None),
        };
        (Some(start.into()), Some(end.into()))
    }

    /// The values above a number, and those at it unless `strict`.
    pub fn above(self, at: &Number, strict: bool) -> Line {
        self.ray(match self.is_discrete() {
            true if strict || !at.is_integer() => (&at.floor() + &Number::ONE).into(),
            _ => Point { at: at.clone(), step: if strict { self.width(at) } else { 0 } },
        })
    }

    /// The values from `start` up to, but without, `end`.
    pub fn between(self, start: i128, end: i128) -> Line {
        self.above(&start.into(), false).minus(&self.above(&end.into(), false))
    }

    fn ray(self, cut: Point) -> Line {
        match self.ends() {
            (Some(start), _) if (&cut.at, cut.step) <= (&start, 0) => Line::constant(true),
            (_, Some(end)) if cut.at >= end => Line::constant(false),
            _ => Line::ray(cut),
        }
    }

    /// The cut just after a value.
    fn after(self, point: &Point) -> Point {
        if self.is_discrete() {
            (&point.at + &Number::ONE).into()
        } else {
            Point { at: point.at.clone(), step: point.step + 1 }
        }
    }

    pub fn singleton(self, point: Point) -> Line {
        let after = self.ray(self.after(&point));
        self.ray(point).minus(&after)
    }

    /// The first place and the size of each interval. An infinite one has no place.
    fn runs(self, line: &Line) -> impl Iterator<Item = (Option<Point>, u64)> {
        let (first, last) = self.ends();
        let (first, last) = (first.map(Point::from), last.map(Point::from));
        line.intervals().map(move |(start, end)| match (start.or(first.as_ref()), end.or(last.as_ref())) {
            (Some(start), Some(end)) if self.is_discrete() => (Some(start.clone()), (&end.at - &start.at).to_size()),
            (Some(start), Some(end)) if start.at == end.at => (Some(start.clone()), (end.step - start.step).into()),
            _ => (None, MANY),
        })
    }

    pub fn size(self, line: &Line) -> u64 {
        self.runs(line).fold(0, |sum, (_, size)| sum.saturating_add(size))
    }

    /// At most `limit` members of any set. In a dense interval, any place stands for a value next to it: no cut is between them.
    pub fn samples(self, line: &Line, limit: usize) -> Vec<Point> {
        let (first, last) = self.ends();
        let (count, mut found) = (Number::from(limit as i128 + 1), Vec::new());
        for ((start, end), (finite, size)) in line.intervals().zip(self.runs(line)) {
            if finite.is_some() {
                found.extend(
                    std::iter::successors(finite, |point| Some(self.after(point)))
                        .take(size.min(limit as u64) as usize),
                );
                continue;
            }
            let (start, end) = (start.map(|cut| &cut.at).or(first.as_ref()), end.map(|cut| &cut.at).or(last.as_ref()));
            let (start, step) = match (start, end) {
                (Some(start), Some(end)) => (start.clone(), &(end - start) / &count),
                (None, Some(end)) => (end - &count, Number::ONE),
                (start, None) => (start.cloned().unwrap_or(Number::ZERO), Number::ONE),
            };
            found.extend((1..=limit as i128).map(|place| Point::from(&start + &(&step * &place.into()))));
        }
        found.truncate(limit);
        found
    }

    /// The members of a finite set, in order, but for the first `skip`.
    pub fn members(self, line: &Line, mut skip: u64) -> impl Iterator<Item = Point> {
        self.runs(line).flat_map(move |(start, size)| {
            let skipped = skip.min(size);
            skip -= skipped;
            let start = start.map(|Point { at, step }| match self.is_discrete() {
                true => (&at + &i128::from(skipped).into()).into(),
                false => Point { at, step: step + skipped as u16 },
            });
            std::iter::successors(start, move |point| Some(self.after(point)))
                .take((size - skipped).try_into().unwrap_or(usize::MAX))
        })
    }
}
