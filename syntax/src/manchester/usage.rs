//! What the text after a property says about its kind.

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
    pub(super) fn with_value(ahead: Tokens<'a>) -> Self {
        if ahead.at_literal() { Self::Data } else { Self::Object }
    }

    /// `ahead` is at the restriction's keyword. Only the filler's first name is looked at, which keeps parsing linear.
    pub(super) fn in_restriction(mut ahead: Tokens<'a>) -> Self {
        match ahead.keyword(RESTRICTIONS) {
            Some("Self") => return Self::Object,
            Some("value") => return Self::with_value(ahead),
            Some("some" | "only") => {}
            _ if ahead.cardinality().is_err() || ahead.at_operand_end() => return Self::Open,
            _ => {}
        }
        while ahead.eats('(') || ahead.prefix_operator("not") {}
        if ahead.eats('{') {
            return Self::with_value(ahead);
        }
        match ahead.name("a filler") {
            Ok(_) if ahead.eats('[') => Self::Data,
            Ok(name) if !ahead.at_keyword(RESTRICTIONS) => Self::Filler(name),
            _ => Self::Object,
        }
    }
}
