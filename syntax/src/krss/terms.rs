//! Names, roles and concepts.

use abox_vocabulary::{Class, ClassExpression, Individual, Role, deep};

use super::Parser;
use crate::fault::Stop;

const CONCEPT: &str = "a concept";
pub(super) const CONCRETE_DOMAIN: &str = "a concrete domain of Racer";
pub(super) const INVERSE: &[&str] = &["INV", "INVERSE"];

impl Parser<'_> {
    pub(super) fn class(&mut self) -> Stop<Class> {
        let symbol = self.tokens.symbol(CONCEPT)?;
        Ok(match symbol.key.as_str() {
            "TOP" | "*TOP*" => Class::THING,
            "BOTTOM" | "*BOTTOM*" => Class::NOTHING,
            _ => self.ontology.names.classes.intern(self.reader.spellings.spell(symbol)),
        })
    }

    pub(super) fn individual(&mut self) -> Stop<Individual> {
        let symbol = self.tokens.symbol("an individual")?;
        Ok(self.ontology.names.individuals.intern(self.reader.spellings.spell(symbol)))
    }

    pub(super) fn role(&mut self) -> Stop<Role> {
        if self.tokens.opens_with(INVERSE)? {
            let role = self.nested(Self::role)?.inverse();
            return self.tokens.close().map(|()| role);
        }
        let symbol = self.tokens.symbol("a role name or `(inv`")?;
        Ok(self.ontology.names.properties.intern(self.reader.spellings.spell(symbol)).role())
    }

    /// Items up to a `)`, which stays unconsumed.
    pub(super) fn several<T>(&mut self, item: impl Fn(&mut Self) -> Stop<T>) -> Stop<Vec<T>> {
        let mut items = Vec::new();
        while !self.tokens.at_close()? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A list in parentheses, `nil`, or a single item.
    pub(super) fn list<T>(&mut self, item: impl Fn(&mut Self) -> Stop<T>) -> Stop<Vec<T>> {
        if self.tokens.eats(&["NIL"]) {
            return Ok(Vec::new());
        }
        if { self.tokens }.opens_with(INVERSE)? || !self.tokens.opens()? {
            return Ok(vec![item(self)?]);
        }
        let items = self.several(item)?;
        self.tokens.close().map(|()| items)
    }

    fn nested<T>(&mut self, inner: fn(&mut Self) -> Stop<T>) -> Stop<T> {
        self.tokens.0.descend()?;
        let result = deep(|| inner(self));
        self.tokens.0.ascend();
        result
    }

    pub(super) fn concept(&mut self) -> Stop<ClassExpression> {
        self.nested(|this| if this.tokens.opens()? { this.complex() } else { this.class().map(ClassExpression::Class) })
    }

    fn complex(&mut self) -> Stop<ClassExpression> {
        use ClassExpression as C;
        const CONSTRUCTOR: &str = "a concept constructor, such as `and` or `some`";
        let start = self.tokens.0;
        let concept = match self.tokens.symbol(CONSTRUCTOR)?.key.as_str() {
            "AND" => C::And(self.several(Self::concept)?),
            "OR" => C::Or(self.several(Self::concept)?),
            "NOT" => C::Not(self.concept()?.into()),
            "SOME" => C::Some(self.role()?, self.filler()?),
            "ALL" => C::All(self.role()?, self.concept()?.into()),
            "NONE" => C::Not(C::Some(self.role()?, self.filler()?).into()),
            "AT-LEAST" => C::Min(self.cardinality()?, self.role()?, self.filler()?),
            "AT-MOST" => C::Max(self.cardinality()?, self.role()?, self.filler()?),
            "EXACTLY" => C::Exactly(self.cardinality()?, self.role()?, self.filler()?),
            "ONE-OF" => C::OneOf(self.several(Self::individual)?),
            "HAS-VALUE" => C::HasValue(self.role()?, self.individual()?),
            "SELF-REFERENCE" => C::HasSelf(self.role()?),
            "A" | "AN" | "NO" | "MIN" | "MAX" | "EQUAL" | "UNEQUAL" | "DIVISIBLE" | "NOT-DIVISIBLE" | "STRING="
            | "STRING<>" | "BOOLEAN=" | "BOOLEAN<>" | "=" | "<>" | "<" | "<=" | ">" | ">=" => {
                self.skip_foreign(CONCRETE_DOMAIN).map(|()| C::Class(Class::THING))?
            }
            _ => return Err(start.expected(CONSTRUCTOR)),
        };
        self.tokens.close().map(|()| concept)
    }

    fn cardinality(&mut self) -> Stop<u32> {
        self.tokens.peek()?;
        self.tokens.0.cardinality()
    }

    fn filler(&mut self) -> Stop<Box<ClassExpression>> {
        Ok(Box::new(if self.tokens.at_close()? { ClassExpression::Class(Class::THING) } else { self.concept()? }))
    }
}
