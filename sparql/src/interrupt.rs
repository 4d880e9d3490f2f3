//! Stops an evaluation where it does not ask the graph.
//!
//! A join of two tables runs without the graph, so the graph cannot tell it that the work is cancelled. Nor can an expression,
//! since the evaluator takes its error for a value. So a function is called for each row of such an operator, and unwinds
//! with `Cancelled`.

use std::{mem, panic};

use abox_kb::Cancel;
use oxrdf::{NamedNode, Variable};
use spareval::QueryEvaluator;
use spargebra::algebra::{Expression, Function, GraphPattern};

use crate::algebra;

/// No IRI is like this.
const NAME: &str = "unless cancelled";

/// Puts the calls into a planned query. The function has no value, so it binds nothing.
pub fn prepare(pattern: &mut GraphPattern, evaluator: QueryEvaluator, cancel: &Cancel) -> QueryEvaluator {
    let (mut open, mut count) = (vec![pattern], 0);
    while let Some(mut pattern) = open.pop() {
        if may_run_away(pattern) {
            count += 1;
            *pattern = GraphPattern::Extend {
                inner: Box::new(mem::take(pattern)),
                variable: Variable::new_unchecked(format!("{NAME} {count}")),
                expression: Expression::FunctionCall(Function::Custom(NamedNode::new_unchecked(NAME)), Vec::new()),
            };
            pattern = algebra::parts(pattern).0.remove(0);
        }
        let (operands, expressions) = algebra::parts(pattern);
        open.extend(operands);
        open.extend(algebra::exists_in(expressions, |_| ()));
    }
    let cancel = cancel.clone();
    evaluator.with_custom_function(NamedNode::new_unchecked(NAME), move |_| match cancel.check() {
        Err(cancelled) if cfg!(panic = "unwind") => panic::resume_unwind(Box::new(cancelled)),
        _ => None,
    })
}

fn may_run_away(pattern: &GraphPattern) -> bool {
    use GraphPattern::{Bgp, Extend, Join, Lateral, LeftJoin, Minus, Path};
    match pattern {
        Lateral { right, .. } => !matches!(**right, Bgp { .. } | Path { .. }),
        _ => matches!(pattern, Join { .. } | LeftJoin { .. } | Minus { .. } | Extend { .. }),
    }
}
