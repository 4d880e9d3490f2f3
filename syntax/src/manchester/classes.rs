//! Class expressions. `or` binds loosest, then `and`, then `not` and the restrictions.

use abox_vocabulary::{Class, ClassExpression, Individual, Role};

use super::tokens::RESTRICTIONS;
use super::{AnyProperty, Parser, Signature, Usage};
use crate::fault::{Fault, Stop};

/// How deep `onlysome` may nest. Each level doubles the size of the expression.
const MAX_DOUBLINGS: u8 = 8;

impl<S: Signature + ?Sized> Parser<'_, S> {
    pub(super) fn description(&mut self) -> Stop<ClassExpression> {
        let conjunction = |this: &mut Self| this.operands(&["and", "that"], Self::primary, ClassExpression::And);
        self.operands(&["or"], conjunction, ClassExpression::Or)
    }

    fn primary(&mut self) -> Stop<ClassExpression> {
        self.nested(|this| {
            if this.tokens.unary_operator("not") {
                Ok(ClassExpression::Not(this.primary()?.into()))
            } else if this.tokens.unary_operator("inverse") {
                let role = this.role()?.inverse();
                this.object_restriction(role)
            } else if this.tokens.eats('{') {
                this.commas(Self::individual, '}').map(ClassExpression::OneOf)
            } else if this.tokens.eats('(') {
                this.parenthesised()
            } else {
                this.named()
            }
        })
    }

    /// What follows a `(`: a class expression, or the role of a restriction such as `(inverse r) some C`.
    fn parenthesised(&mut self) -> Stop<ClassExpression> {
        let start = self.tokens;
        if self.tokens.unary_operator("inverse") {
            let role = self.role()?.inverse();
            if self.tokens.eats(')') {
                return self.object_restriction(role);
            }
            self.tokens = start;
        }
        let inner = self.description()?;
        self.tokens.close(')').map(|()| inner)
    }

    /// A class, or a restriction on a named property.
    fn named(&mut self) -> Stop<ClassExpression> {
        let name = self.tokens.name("a class expression")?;
        if !self.tokens.at_keyword(RESTRICTIONS) {
            return self.signature.class(&name).map(ClassExpression::Class);
        }
        let mut filler = self.tokens;
        let kind = self.signature.property(&name, &Usage::in_restriction(self.tokens))?;
        let restriction = match kind {
            AnyProperty::Object(property) => self.object_restriction(property.role()),
            AnyProperty::Data(property) => self.data_restriction(property),
        };
        restriction.map_err(|fault| {
            if let Some("min" | "max" | "exactly") = filler.keyword(RESTRICTIONS) {
                filler.word();
            }
            self.blame(fault, &name, kind, filler)
        })
    }

    pub(super) fn role(&mut self) -> Stop<Role> {
        let mut ahead = self.tokens;
        if ahead.prefix_operator("inverse") && !ahead.at_item_end() {
            self.tokens = ahead;
            self.nested(Self::role).map(Role::inverse)
        } else if self.tokens.eats('(') {
            let role = self.nested(Self::role)?;
            self.tokens.close(')').map(|()| role)
        } else {
            Ok(self.signature.object_property(&self.tokens.name("an object property")?)?.role())
        }
    }

    pub(super) fn individual(&mut self) -> Stop<Individual> {
        self.signature.individual(&self.tokens.name("an individual")?)
    }

    fn object_restriction(&mut self, role: Role) -> Stop<ClassExpression> {
        use ClassExpression as C;
        self.tokens.peek();
        let counted = match self.tokens.keyword(RESTRICTIONS) {
            Some("some") if self.tokens.prefix_operator("Self") => return Ok(C::HasSelf(role)),
            Some("some") => return Ok(C::Some(role, self.primary()?.into())),
            Some("only") => return Ok(C::All(role, self.primary()?.into())),
            Some("onlysome") => return self.only_some(role),
            Some("value") => return Ok(C::HasValue(role, self.individual()?)),
            Some("Self") => return Ok(C::HasSelf(role)),
            Some("min") => C::Min,
            Some("max") => C::Max,
            Some("exactly") => C::Exactly,
            _ => return Err(self.tokens.0.expected("`some`, `only`, `value`, `Self`, `min`, `max` or `exactly`")),
        };
        Ok(counted(self.tokens.cardinality()?, role, self.optional(Self::primary, C::Class(Class::THING))?))
    }

    /// `r onlysome [A, B]` stands for `r some A and r some B and r only (A or B)`. One filler needs no brackets.
    fn only_some(&mut self, role: Role) -> Stop<ClassExpression> {
        use ClassExpression as C;
        if self.doublings == MAX_DOUBLINGS {
            let message = format!("`onlysome` is nested more than {MAX_DOUBLINGS} deep; give its filler a name");
            return Err(Fault::limit(self.tokens.0.offset(), message));
        }
        self.doublings += 1;
        let fillers =
            if self.tokens.eats('[') { self.commas(Self::description, ']')? } else { vec![self.description()?] };
        self.doublings -= 1;
        let mut operands: Vec<_> = fillers.iter().map(|filler| C::Some(role, filler.clone().into())).collect();
        operands.push(C::All(role, <[_; 1]>::try_from(fillers).map_or_else(C::Or, |[only]| only).into()));
        Ok(C::And(operands))
    }
}
