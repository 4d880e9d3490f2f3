//! What the text after a property says about its kind.

use super::bare::non_finite;
use super::tokens::{Name, RESTRICTIONS, Tokens};

/// The evidence that one use of a property gives.
pub(crate) enum Usage<'a> {
    Object,
    Data,
    /// Its filler starts with this name, of a class or of a datatype.
    Filler(Name<'a>),
    /// It fits both kinds.
    Open,
}

impl<'a> Usage<'a> {
    /// `ahead` is at an individual or a literal.
    pub(super) fn with_value(mut ahead: Tokens<'a>) -> Self {
        if ahead.at_literal() {
            return Self::Data;
        }
        // A word such as `NaN` tells as little as an undeclared filler.
        ahead.name("a value").ok().filter(|name| non_finite(&name.text).is_some()).map_or(Self::Object, Self::Filler)
    }

    /// `ahead` is at the restriction's keyword. Only the filler's first name is looked at, which keeps parsing linear.
    pub(super) fn in_restriction(mut ahead: Tokens<'a>) -> Self {
        match ahead.keyword(RESTRICTIONS) {
            Some("Self" | "onlysome") => return Self::Object,
            Some("value") => return Self::with_value(ahead),
            Some("some" | "only") => {}
            _ if ahead.cardinality().is_err() || ahead.at_operand_end() => return Self::Open,
            _ => {}
        }
        Self::with_operand(ahead)
    }

    /// `ahead` is at a class expression or a data range.
    pub(super) fn with_operand(mut ahead: Tokens<'a>) -> Self {
        while ahead.eats('(') || ahead.unary_operator("not") {}
        if ahead.unary_operator("inverse") || ahead.prefix_operator("Self") {
            return Self::Object;
        } else if ahead.eats('{') {
            return Self::with_value(ahead);
        }
        match ahead.name("a filler") {
            Ok(_) if ahead.eats('[') => Self::Data,
            Ok(name) if !ahead.at_keyword(RESTRICTIONS) => Self::Filler(name),
            _ => Self::Object,
        }
    }
}
