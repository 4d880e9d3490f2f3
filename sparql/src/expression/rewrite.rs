//! Puts our operators in the place of the evaluator's.

use std::mem;

use abox_vocabulary::deep;
use hashbrown::HashSet;
use oxrdf::vocab::xsd;
use oxrdf::{Term, Variable};
use spargebra::algebra::{AggregateExpression, AggregateFunction, Expression, Function, GraphPattern};

use super::aggregate::Aggregate;
use super::disguise;
use super::operator::Operator;
use crate::algebra;

#[derive(Default)]
pub struct Rewriter {
    /// Those that have been put in.
    pub operators: HashSet<Operator>,
    /// The variables that are bound to a language tag.
    tags: HashSet<Variable>,
}

fn take(expression: &mut Expression) -> Expression {
    mem::replace(expression, Expression::Coalesce(Vec::new()))
}

fn is_iri(expression: &Expression) -> bool {
    matches!(expression, Expression::NamedNode(_))
}

fn is_constant(expression: &Expression) -> bool {
    matches!(expression, Expression::NamedNode(_) | Expression::Literal(_))
}

fn is_call(expression: &Expression, operators: &[Operator]) -> bool {
    matches!(expression, Expression::FunctionCall(Function::Custom(name), _)
        if operators.iter().any(|operator| operator.name() == *name))
}

fn lower_case(expression: Expression) -> Expression {
    Expression::FunctionCall(Function::LCase, vec![expression])
}

impl Rewriter {
    pub fn pattern(&mut self, pattern: &mut GraphPattern) {
        let wrapper = match pattern {
            GraphPattern::Filter { .. } | GraphPattern::LeftJoin { .. } => Some(Operator::Truth),
            GraphPattern::OrderBy { .. } => Some(Operator::SortKey),
            _ => None,
        };
        let (operands, expressions) = algebra::parts(pattern);
        operands.into_iter().for_each(|operand| deep(|| self.pattern(operand)));
        for expression in expressions {
            self.expression(expression);
            wrapper.into_iter().for_each(|wrapper| self.wrap(wrapper, expression));
        }
        match pattern {
            GraphPattern::Extend { variable, expression, .. } if self.is_tag(expression) => {
                self.tags.insert(variable.clone());
            }
            GraphPattern::Group { aggregates, .. } => aggregates.iter_mut().for_each(|(_, each)| aggregate(each)),
            _ => {}
        }
    }

    fn call(&mut self, operator: Operator, operands: Vec<Expression>) -> Expression {
        self.operators.insert(operator);
        Expression::FunctionCall(Function::Custom(operator.name()), operands)
    }

    /// Applies an operator of one operand. A test is left as it is, so that the optimiser still sees its parts.
    fn wrap(&mut self, operator: Operator, expression: &mut Expression) {
        use Expression::{And, Bound, Equal, Exists, In, Not, Or, SameTerm};
        let is_test = matches!(expression, And(..) | Or(..) | Not(_) | Equal(..) | SameTerm(..) | In(..))
            || matches!(expression, Exists(_) | Bound(_))
            || is_call(expression, &[Operator::Equal, Operator::Less, Operator::LessOrEqual, Operator::In]);
        if !is_test {
            *expression = self.call(operator, vec![take(expression)]);
        }
    }

    fn is_tag(&self, expression: &Expression) -> bool {
        matches!(expression, Expression::Variable(variable) if self.tags.contains(variable))
            || is_call(expression, &[Operator::Lang])
    }

    fn expression(&mut self, expression: &mut Expression) {
        algebra::operands(expression).into_iter().for_each(|operand| deep(|| self.expression(operand)));
        self.replace(expression);
    }

    /// The operands have been rewritten.
    #[inline(never)]
    fn replace(&mut self, expression: &mut Expression) {
        use Expression::*;
        match expression {
            Exists(pattern) => return deep(|| self.pattern(pattern)),
            Or(a, b) | And(a, b) => return [a, b].into_iter().for_each(|each| self.wrap(Operator::Truth, each)),
            Not(a) | If(a, ..) => return self.wrap(Operator::Truth, a),
            _ => {}
        }
        *expression = match take(expression) {
            Literal(literal) => match Term::from(disguise::put_on(literal.clone().into())) {
                Term::Literal(disguised) => Literal(disguised),
                _ => Literal(literal),
            },
            Equal(a, b) => self.equal(*a, *b),
            In(a, list) => self.among(*a, list),
            Less(a, b) | Greater(b, a) => self.call(Operator::Less, vec![*a, *b]),
            LessOrEqual(a, b) | GreaterOrEqual(b, a) => self.call(Operator::LessOrEqual, vec![*a, *b]),
            Add(a, b) => self.call(Operator::Add, vec![*a, *b]),
            Subtract(a, b) => self.call(Operator::Subtract, vec![*a, *b]),
            Multiply(a, b) => self.call(Operator::Multiply, vec![*a, *b]),
            Divide(a, b) => self.call(Operator::Divide, vec![*a, *b]),
            UnaryPlus(a) => self.call(Operator::Plus, vec![*a]),
            UnaryMinus(a) => self.call(Operator::Minus, vec![*a]),
            FunctionCall(function, operands) => self.function(function, operands),
            other => other,
        };
    }

    /// The case of a language tag has no meaning, and the knowledge base does not keep it.
    fn equal(&mut self, left: Expression, right: Expression) -> Expression {
        if is_iri(&left) || is_iri(&right) {
            Expression::Equal(Box::new(left), Box::new(right))
        } else if self.is_tag(&left) || self.is_tag(&right) {
            self.call(Operator::Equal, vec![lower_case(left), lower_case(right)])
        } else {
            self.call(Operator::Equal, vec![left, right])
        }
    }

    fn among(&mut self, sought: Expression, mut list: Vec<Expression>) -> Expression {
        if list.iter().all(is_iri) {
            return Expression::In(Box::new(sought), list);
        }
        // An error in one member must not hide a match with another, and a call fails if any of its operands does.
        if list.iter().all(is_constant) && !self.is_tag(&sought) {
            list.insert(0, sought);
            return self.call(Operator::In, list);
        }
        if list.len() == 1 {
            return self.equal(sought, list.remove(0));
        }
        let rest = list.split_off(list.len() / 2);
        Expression::Or(Box::new(self.among(sought.clone(), list)), Box::new(self.among(sought, rest)))
    }

    fn function(&mut self, function: Function, mut operands: Vec<Expression>) -> Expression {
        use Function::*;
        let is_cast = |datatype| matches!(&function, Custom(name) if *name == datatype) && operands.len() == 1;
        let operator = match function {
            Abs => Operator::Abs,
            Ceil => Operator::Ceil,
            Floor => Operator::Floor,
            Round => Operator::Round,
            IsNumeric => Operator::IsNumeric,
            Datatype => Operator::Datatype,
            StrDt => Operator::StrDt,
            Lang => Operator::Lang,
            _ if is_cast(xsd::INTEGER) => Operator::ToInteger,
            _ if is_cast(xsd::DECIMAL) => Operator::ToDecimal,
            _ => {
                let (wrapper, skipped) = match function {
                    SubStr => (Operator::Position, 1),
                    _ if is_cast(xsd::BOOLEAN) => (Operator::Truth, 0),
                    _ if is_cast(xsd::DOUBLE) || is_cast(xsd::FLOAT) => (Operator::Numeral, 0),
                    Year | Month | Day | Hours | Minutes | Seconds | Timezone | Tz | Adjust | Custom(_) => {
                        (Operator::Value, 0)
                    }
                    // These take strings or any term, so a disguise changes nothing.
                    _ => return Expression::FunctionCall(function, operands),
                };
                operands.iter_mut().skip(skipped).for_each(|operand| self.wrap(wrapper, operand));
                return Expression::FunctionCall(function, operands);
            }
        };
        self.call(operator, operands)
    }
}

fn aggregate(aggregate: &mut AggregateExpression) {
    let AggregateExpression::FunctionCall { name, .. } = aggregate else { return };
    let own = match name {
        AggregateFunction::Min => Aggregate::Min,
        AggregateFunction::Max => Aggregate::Max,
        AggregateFunction::Sum => Aggregate::Sum,
        AggregateFunction::Avg => Aggregate::Avg,
        _ => return,
    };
    *name = AggregateFunction::Custom(own.name());
}
