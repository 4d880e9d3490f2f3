//! The operators that stand in for the evaluator's own. They leave to it whatever is no integer or decimal.

use std::borrow::Cow;
use std::cmp::Ordering;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Term};
use spareval::{ExpressionTerm, QueryEvaluator};
use spargebra::algebra::Function;
use sparopt::algebra::Expression;

use super::number::{Exact, floating};
use super::{Failure, disguise, order};

/// The most digits of a sum, a product or a quotient.
const LONGEST: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Equal,
    Less,
    LessOrEqual,
    /// Whether the first operand equals any other.
    In,
    Add,
    Subtract,
    Multiply,
    Divide,
    Plus,
    Minus,
    Abs,
    Ceil,
    Floor,
    Round,
    IsNumeric,
    ToInteger,
    ToDecimal,
    Datatype,
    StrDt,
    Lang,
    /// The operand of a cast to a floating-point number, which may be a string.
    Numeral,
    /// A term with the effective boolean value of the operand.
    Truth,
    /// The operand without its disguise.
    Value,
    /// Likewise, for a place or a length in a string.
    Position,
    SortKey,
}

impl Operator {
    /// No query can name it, since this is no IRI.
    pub fn name(self) -> NamedNode {
        NamedNode::new_unchecked(format!("operator {self:?}"))
    }

    /// The operands and the result may be in disguise. `None` is a type error.
    pub fn apply(self, operands: &[Term], failure: &Failure) -> Option<Term> {
        let bare = |term| disguise::take_off(Cow::Borrowed(term));
        match (self, operands) {
            (Self::In, [sought, list @ ..]) => {
                let (sought, mut found) = (bare(sought), Some(false));
                for member in list {
                    match Self::Equal.holds(&sought, &bare(member)) {
                        Some(true) => return Some(Literal::from(true).into()),
                        Some(false) => {}
                        None => found = None,
                    }
                }
                found.map(|found| Literal::from(found).into())
            }
            (Self::Equal | Self::Less | Self::LessOrEqual, [left, right]) => {
                self.holds(&bare(left), &bare(right)).map(|holds| Literal::from(holds).into())
            }
            (Self::StrDt, [Term::Literal(text), Term::NamedNode(datatype)]) if text.datatype() == xsd::STRING => {
                Some(disguise::put_on(Literal::new_typed_literal(text.value(), datatype.clone()).into()).into())
            }
            (_, [left, right]) => self.calculate(&bare(left), &bare(right), failure),
            (_, [operand]) => self.unary(&bare(operand), failure),
            _ => None,
        }
    }

    pub fn holds(self, left: &Term, right: &Term) -> Option<bool> {
        type Test = fn(Ordering) -> bool;
        let (test, own): (Test, fn(_, _) -> _) = match self {
            Self::Equal => (Ordering::is_eq, Expression::Equal),
            Self::Less => (Ordering::is_lt, Expression::Less),
            _ => (Ordering::is_le, Expression::LessOrEqual),
        };
        match (left, right) {
            (Term::Literal(left), Term::Literal(right)) if [left.datatype(), right.datatype()] == [xsd::STRING; 2] => {
                return Some(test(left.value().cmp(right.value())));
            }
            (Term::Literal(_), Term::Literal(_)) => {}
            _ if self == Self::Equal => return Some(left == right),
            _ => {}
        }
        match [left, right].map(Exact::of) {
            [Some(left), Some(right)] => Some(test(left.compare(&right))),
            _ => match evaluate(&own(promoted(left, right)?, promoted(right, left)?))? {
                Term::Literal(holds) => Some(holds.value() == "true"),
                _ => None,
            },
        }
    }

    fn calculate(self, left: &Term, right: &Term, failure: &Failure) -> Option<Term> {
        type Exactly = fn(&Exact, Exact) -> Option<Exact>;
        let (exactly, own): (Exactly, fn(_, _) -> _) = match self {
            Self::Add => (|left, right| Some(left.plus(&right)), Expression::Add),
            Self::Subtract => (|left, right| Some(left.plus(&right.negated())), Expression::Subtract),
            Self::Multiply => (|left, right| Some(left.times(&right)), Expression::Multiply),
            Self::Divide => (|left, right| left.over(&right), Expression::Divide),
            _ => return None,
        };
        let [Some(left), Some(right)] = [left, right].map(Exact::of) else {
            return evaluate(&own(promoted(left, right)?, promoted(right, left)?));
        };
        match exactly(&left, right)? {
            number if number.length() <= LONGEST => Some(number.into()),
            _ => failure.raise(format!(
                "the query calculates a number of more than {LONGEST} digits; cast an operand with xsd:double"
            )),
        }
    }

    fn unary(self, operand: &Term, failure: &Failure) -> Option<Term> {
        let literal = if let Term::Literal(literal) = operand { Some(literal) } else { None };
        let call = |function| evaluate(&Expression::FunctionCall(function, vec![constant(operand)?]));
        let number = || Exact::of(operand);
        let exactly = |exact: fn(Exact) -> Exact, function| match number() {
            Some(number) => Some(exact(number).into()),
            None => call(function),
        };
        let signed = |exact: fn(Exact) -> Exact, own: fn(_) -> _| match number() {
            Some(number) => Some(exact(number).into()),
            None => evaluate(&own(Box::new(constant(operand)?))),
        };
        match self {
            Self::Plus => signed(|number| number, Expression::UnaryPlus),
            Self::Minus => signed(Exact::negated, Expression::UnaryMinus),
            Self::Abs => exactly(Exact::abs, Function::Abs),
            Self::Ceil => exactly(|number| number.negated().floor().negated(), Function::Ceil),
            Self::Floor => exactly(Exact::floor, Function::Floor),
            Self::Round => exactly(Exact::round, Function::Round),
            Self::IsNumeric => Some(Literal::from(number().is_some() || floating(operand).is_some()).into()),
            Self::ToInteger | Self::ToDecimal => {
                let (is_integer, literal) = (self == Self::ToInteger, literal?);
                if literal.datatype() == xsd::STRING {
                    return Exact::parse(literal.value(), is_integer).map(Term::from);
                }
                let datatype = if is_integer { xsd::INTEGER } else { xsd::DECIMAL };
                let rounded = || Exact::parse(&floating(operand)?.to_string(), false);
                let cast = |number: Exact| Term::from(number.cast(is_integer));
                number().map(cast).or_else(|| call(Function::Custom(datatype.into()))).or_else(|| rounded().map(cast))
            }
            Self::Datatype => Some(literal?.datatype().into_owned().into()),
            Self::Lang => Some(Literal::from(conventional(literal?.language().unwrap_or_default())).into()),
            Self::Numeral => Some(number().map_or_else(|| operand.clone(), |n| Literal::from(n.to_string()).into())),
            Self::Truth => Some(number().map_or_else(|| operand.clone(), |n| Literal::from(!n.is_zero()).into())),
            Self::Position if number().is_some() && !fits(operand) => {
                failure.raise(format!("SUBSTR is given {operand}, which is too long; use an integer of 64 bits"))
            }
            Self::Value | Self::Position => Some(operand.clone()),
            Self::SortKey => Some(order::key(operand).into_owned()),
            _ => None,
        }
    }
}

/// What the evaluator makes of an expression without variables.
fn evaluate(expression: &Expression) -> Option<Term> {
    thread_local!(static EVALUATOR: QueryEvaluator = QueryEvaluator::new());
    EVALUATOR.with(|evaluator| evaluator.evaluate_expression(expression, []))
}

fn constant(term: &Term) -> Option<Expression> {
    match term {
        Term::NamedNode(iri) => Some(iri.clone().into()),
        Term::Literal(literal) => Some(literal.clone().into()),
        Term::BlankNode(_) => None,
    }
}

/// Whether the evaluator knows the value of a literal.
fn fits(term: &Term) -> bool {
    !matches!(ExpressionTerm::from(term.clone()), ExpressionTerm::OtherTypedLiteral { .. })
}

/// An operand for the evaluator. A long number takes the type of a floating-point `other`. To any other it is just some number.
fn promoted(term: &Term, other: &Term) -> Option<Box<Expression>> {
    Some(Box::new(match (Exact::of(term).filter(|_| !fits(term)), other) {
        (Some(number), Term::Literal(literal)) if floating(other).is_some() => {
            Literal::new_typed_literal(number.to_string(), literal.datatype()).into()
        }
        (Some(_), _) => Literal::from(0).into(),
        (None, _) => constant(term)?,
    }))
}

/// A language tag in the case that RFC 5646 recommends, such as `zh-Hant-TW`.
fn conventional(tag: &str) -> String {
    let (mut spelt, mut is_extension) = (tag.to_owned(), false);
    let mut start = 0;
    for subtag in tag.split('-') {
        is_extension |= subtag.len() == 1;
        let capitals = match subtag.len() {
            2 if start > 0 && !is_extension => 2,
            4 if start > 0 && !is_extension && !subtag.starts_with(|first: char| first.is_ascii_digit()) => 1,
            _ => 0,
        };
        if let Some(letters) = spelt.get_mut(start..start + capitals) {
            letters.make_ascii_uppercase();
        }
        start += subtag.len() + 1;
    }
    spelt
}
