//! Hides a literal that the evaluator would respell, behind a datatype that it does not know.

use std::borrow::Cow;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Term};
use spareval::ExpressionTerm;

/// What goes before the datatype. No IRI starts like this.
const MARK: &str = "as asserted ";

/// A term that the evaluator hands on unchanged. Each term has just one such form.
pub fn put_on(term: Term) -> ExpressionTerm {
    match &term {
        Term::Literal(literal) if literal.language().is_none() && literal.datatype() != xsd::STRING => {
            let value = ExpressionTerm::from(term.clone());
            if Term::from(value.clone()) == term {
                return value;
            }
            let datatype = NamedNode::new_unchecked([MARK, literal.datatype().as_str()].concat());
            ExpressionTerm::OtherTypedLiteral { value: literal.value().into(), datatype }
        }
        _ => term.into(),
    }
}

/// The term that `term` stands for.
pub fn take_off(term: Cow<'_, Term>) -> Cow<'_, Term> {
    if let Term::Literal(literal) = &*term
        && let Some(datatype) = literal.datatype().as_str().strip_prefix(MARK)
    {
        return Cow::Owned(Literal::new_typed_literal(literal.value(), NamedNode::new_unchecked(datatype)).into());
    }
    term
}
