//! The lists of disjoint or different members, which are sets: a member that is listed twice counts once.
//!
//! A statement about two things, such as `a owl:differentFrom a`, is no list, and means what it says.

use std::hash::Hash;
use std::mem::{Discriminant, discriminant};

use abox_vocabulary::{Axiom, ClassExpression, DataRange, Id, Literal, deep};
use hashbrown::{HashMap, HashSet};

/// Drops the repeats from the list of an axiom. As in the OWL API, a class that is all of its list is disjoint with itself.
pub(crate) fn without_repeats(mut axiom: Axiom) -> Axiom {
    match &mut axiom {
        Axiom::DisjointClasses(classes) if classes.len() > 2 => {
            keep_first_classes(classes);
            if let [only] = &classes[..] {
                classes.push(only.clone());
            }
        }
        Axiom::DisjointUnion(_, classes) => keep_first_classes(classes),
        Axiom::DisjointObjectProperties(roles) => keep_first(roles),
        Axiom::DisjointDataProperties(properties) => keep_first(properties),
        Axiom::DifferentIndividuals(individuals) => keep_first(individuals),
        _ => {}
    }
    axiom
}

/// Keeps each member where it first stands.
fn keep_first<T: Copy + Eq + Hash>(members: &mut Vec<T>) {
    let mut seen = HashSet::with_capacity(members.len());
    members.retain(|&member| seen.insert(member));
}

fn keep_first_classes(classes: &mut Vec<ClassExpression>) {
    let (mut shapes, mut seen) = (Shapes::default(), HashSet::new());
    let is_first: Vec<bool> = classes.iter().map(|class| seen.insert(shapes.class(class))).collect();
    drop(shapes);
    let mut is_first = is_first.into_iter();
    classes.retain(|_| is_first.next() == Some(true));
}

/// The outermost part of an expression.
#[derive(PartialEq, Eq, Hash)]
enum Head<'a> {
    /// An expression without operands.
    Atom(&'a ClassExpression),
    /// A constructor, with its cardinality and the index of its property, or zeros.
    Class(Discriminant<ClassExpression>, u32, usize),
    /// A constructor, with its datatype if it has one.
    Range(Discriminant<DataRange>, &'a str),
    /// A literal, with its facet if it has one.
    Literal(&'a str, &'a Literal),
}

/// Numbers expressions, so that those that differ only in the order and the repeats of operands get the same number.
#[derive(Default)]
struct Shapes<'a>(HashMap<(Head<'a>, Vec<usize>), usize>);

impl<'a> Shapes<'a> {
    fn number(&mut self, head: Head<'a>, mut operands: Vec<usize>) -> usize {
        operands.sort_unstable();
        operands.dedup();
        let next = self.0.len();
        *self.0.entry((head, operands)).or_insert(next)
    }

    fn class(&mut self, class: &'a ClassExpression) -> usize {
        use ClassExpression as C;
        let head = |count, property| Head::Class(discriminant(class), count, property);
        let (head, operands) = deep(|| match class {
            C::Class(_) | C::HasValue(..) | C::HasSelf(_) | C::DataHasValue(..) => (Head::Atom(class), Vec::new()),
            C::Not(operand) => (head(0, 0), vec![self.class(operand)]),
            C::And(operands) | C::Or(operands) => (head(0, 0), operands.iter().map(|part| self.class(part)).collect()),
            C::OneOf(members) => (head(0, 0), members.iter().map(|member| member.index()).collect()),
            C::Some(role, filler) | C::All(role, filler) => (head(0, role.index()), vec![self.class(filler)]),
            C::Min(n, role, filler) | C::Max(n, role, filler) | C::Exactly(n, role, filler) => {
                (head(*n, role.index()), vec![self.class(filler)])
            }
            C::DataSome(property, range) | C::DataAll(property, range) => {
                (head(0, property.index()), vec![self.range(range)])
            }
            C::DataMin(n, property, range) | C::DataMax(n, property, range) | C::DataExactly(n, property, range) => {
                (head(*n, property.index()), vec![self.range(range)])
            }
        });
        self.number(head, operands)
    }

    fn range(&mut self, range: &'a DataRange) -> usize {
        use DataRange as D;
        let (datatype, operands) = deep(|| match range {
            D::Datatype(iri) => (&**iri, Vec::new()),
            D::Restriction(iri, facets) => {
                (&**iri, facets.iter().map(|(facet, value)| self.literal(facet, value)).collect())
            }
            D::OneOf(values) => ("", values.iter().map(|value| self.literal("", value)).collect()),
            D::Not(operand) => ("", vec![self.range(operand)]),
            D::And(operands) | D::Or(operands) => ("", operands.iter().map(|part| self.range(part)).collect()),
        });
        self.number(Head::Range(discriminant(range), datatype), operands)
    }

    fn literal(&mut self, facet: &'a str, value: &'a Literal) -> usize {
        self.number(Head::Literal(facet, value), Vec::new())
    }
}
