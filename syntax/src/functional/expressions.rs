//! Entities, class expressions and data ranges.

use abox_kb::{Class, ClassExpression, DataProperty, DataRange, Individual, Literal, Property, Role, deep};

use super::Parser;
use crate::fault::Stop;
use crate::standard::RDFS_LITERAL;

const CLASS_EXPRESSION: &str = "a class expression";
const DATA_RANGE: &str = "a data range";

impl Parser<'_, '_> {
    pub(super) fn class(&mut self) -> Stop<Class> {
        Ok(self.chunk.ontology.names.classes.intern(self.tokens.name("a class")?.expand(&mut self.buffer)))
    }

    pub(super) fn property(&mut self) -> Stop<Property> {
        let name = self.tokens.name("an object property")?;
        Ok(self.chunk.ontology.names.properties.intern(name.expand(&mut self.buffer)))
    }

    pub(super) fn data_property(&mut self) -> Stop<DataProperty> {
        let name = self.tokens.name("a data property")?;
        Ok(self.chunk.ontology.names.data_properties.intern(name.expand(&mut self.buffer)))
    }

    pub(super) fn individual(&mut self) -> Stop<Individual> {
        let name = self.tokens.name("an individual")?;
        Ok(self.chunk.ontology.names.individuals.intern(name.expand(&mut self.buffer)))
    }

    pub(super) fn literal(&mut self) -> Stop<Literal> {
        Ok(self.tokens.literal()?.with(&mut self.buffer, |literal| literal.into()))
    }

    pub(super) fn role(&mut self) -> Stop<Role> {
        if !self.tokens.opens("ObjectInverseOf")? {
            return Ok(self.property()?.role());
        }
        let role = self.nested(Self::role)?.inverse();
        self.tokens.close().map(|()| role)
    }

    /// The left side of `SubObjectPropertyOf`.
    pub(super) fn chain(&mut self) -> Stop<Vec<Role>> {
        if !self.tokens.opens("ObjectPropertyChain")? {
            return Ok(vec![self.role()?]);
        }
        let mut chain = vec![self.role()?];
        chain.append(&mut self.list(Self::role)?);
        self.tokens.close().map(|()| chain)
    }

    /// Items up to a `)`, which stays unconsumed.
    pub(super) fn list<T>(&mut self, item: fn(&mut Self) -> Stop<T>) -> Stop<Vec<T>> {
        let mut items = Vec::new();
        while !self.tokens.at_close() {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Items in parentheses.
    pub(super) fn group<T>(&mut self, item: fn(&mut Self) -> Stop<T>) -> Stop<Vec<T>> {
        self.tokens.open()?;
        let items = self.list(item)?;
        self.tokens.close().map(|()| items)
    }

    pub(super) fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Stop<T>) -> Stop<T> {
        self.tokens.scanner.descend()?;
        let result = deep(|| inner(self));
        self.tokens.scanner.ascend();
        result
    }

    pub(super) fn class_expression(&mut self) -> Stop<ClassExpression> {
        self.nested(
            |this| if this.tokens.at_name() { this.class().map(ClassExpression::Class) } else { this.complex() },
        )
    }

    fn complex(&mut self) -> Stop<ClassExpression> {
        use ClassExpression as C;
        let (keyword, start) = self.tokens.constructor(CLASS_EXPRESSION)?;
        let expression = match keyword {
            "ObjectIntersectionOf" => C::And(self.list(Self::class_expression)?),
            "ObjectUnionOf" => C::Or(self.list(Self::class_expression)?),
            "ObjectComplementOf" => C::Not(self.class_expression()?.into()),
            "ObjectOneOf" => C::OneOf(self.list(Self::individual)?),
            "ObjectSomeValuesFrom" => C::Some(self.role()?, self.class_expression()?.into()),
            "ObjectAllValuesFrom" => C::All(self.role()?, self.class_expression()?.into()),
            "ObjectHasValue" => C::HasValue(self.role()?, self.individual()?),
            "ObjectHasSelf" => C::HasSelf(self.role()?),
            "ObjectMinCardinality" => C::Min(self.cardinality()?, self.role()?, self.optional_class()?),
            "ObjectMaxCardinality" => C::Max(self.cardinality()?, self.role()?, self.optional_class()?),
            "ObjectExactCardinality" => C::Exactly(self.cardinality()?, self.role()?, self.optional_class()?),
            "DataSomeValuesFrom" => C::DataSome(self.data_property()?, self.quantified_range()?),
            "DataAllValuesFrom" => C::DataAll(self.data_property()?, self.quantified_range()?),
            "DataHasValue" => C::DataHasValue(self.data_property()?, self.literal()?.into()),
            "DataMinCardinality" => C::DataMin(self.cardinality()?, self.data_property()?, self.optional_range()?),
            "DataMaxCardinality" => C::DataMax(self.cardinality()?, self.data_property()?, self.optional_range()?),
            "DataExactCardinality" => {
                C::DataExactly(self.cardinality()?, self.data_property()?, self.optional_range()?)
            }
            _ => return Err(start.expected(CLASS_EXPRESSION)),
        };
        self.tokens.close().map(|()| expression)
    }

    fn cardinality(&mut self) -> Stop<u32> {
        self.tokens.skip();
        self.tokens.scanner.cardinality()
    }

    fn optional_class(&mut self) -> Stop<Box<ClassExpression>> {
        Ok(Box::new(if self.tokens.at_close() {
            ClassExpression::Class(Class::THING)
        } else {
            self.class_expression()?
        }))
    }

    fn optional_range(&mut self) -> Stop<Box<DataRange>> {
        Ok(Box::new(if self.tokens.at_close() { DataRange::Datatype(RDFS_LITERAL.into()) } else { self.data_range()? }))
    }

    /// What follows the first property of a data quantifier: perhaps further properties, then the range.
    fn quantified_range(&mut self) -> Stop<Box<DataRange>> {
        let mut range = self.data_range()?;
        while matches!(range, DataRange::Datatype(_)) && !self.tokens.at_close() {
            self.foreign = Some("a restriction on several data properties at once");
            range = self.data_range()?;
        }
        Ok(range.into())
    }

    pub(super) fn data_range(&mut self) -> Stop<DataRange> {
        self.nested(|this| {
            if this.tokens.at_name() {
                return Ok(DataRange::Datatype(this.tokens.name(DATA_RANGE)?.boxed()));
            }
            let (keyword, start) = this.tokens.constructor(DATA_RANGE)?;
            let range = match keyword {
                "DataIntersectionOf" => DataRange::And(this.list(Self::data_range)?),
                "DataUnionOf" => DataRange::Or(this.list(Self::data_range)?),
                "DataComplementOf" => DataRange::Not(this.data_range()?.into()),
                "DataOneOf" => DataRange::OneOf(this.list(Self::literal)?),
                "DatatypeRestriction" => {
                    DataRange::Restriction(this.tokens.name("a datatype")?.boxed(), this.list(Self::facet)?)
                }
                _ => return Err(start.expected(DATA_RANGE)),
            };
            this.tokens.close().map(|()| range)
        })
    }

    fn facet(&mut self) -> Stop<(Box<str>, Literal)> {
        Ok((self.tokens.name("a facet")?.boxed(), self.literal()?))
    }
}
