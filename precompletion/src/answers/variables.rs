//! The anonymous individuals of a conclusion. They are existential variables, and each tree of them is rolled up into one class
//! expression.

use std::borrow::Cow;
use std::collections::BTreeMap;

use abox_kb::{Axiom, Class, ClassExpression, Individual, Names, Property, Role};
use abox_tbox::Reason;

use crate::abox::as_membership;

/// What the conclusion says of one variable.
#[derive(Default)]
struct Variable<'a> {
    classes: Vec<ClassExpression>,
    named: Vec<(Role, Individual)>,
    /// Each edge to a variable stands at both ends, with its axiom.
    edges: BTreeMap<(Role, Individual), &'a Axiom>,
}

type Variables<'a> = BTreeMap<Individual, Variable<'a>>;
type Refused<'a> = (&'a Axiom, Reason);

fn has_variable(class: &ClassExpression, names: &Names) -> bool {
    class.parts().any(|part| match *part {
        ClassExpression::OneOf(ref members) => members.iter().any(|&member| names.is_anonymous(member)),
        ClassExpression::HasValue(_, value) => names.is_anonymous(value),
        _ => false,
    })
}

/// Axioms without anonymous individuals that are entailed just if the given ones are together.
pub fn roll_up<'a>(axioms: &'a [Axiom], names: &Names) -> Result<Vec<Cow<'a, Axiom>>, Refused<'a>> {
    let (mut ground, mut variables) = (Vec::new(), Variables::new());
    let is_variable = |individual| names.is_anonymous(individual);
    for axiom in axioms {
        let misplaced = || Err((axiom, Reason::Outside("OWL 2 DL allows no anonymous individual here".into())));
        match *axiom {
            Axiom::ObjectPropertyAssertion(role, from, to) if is_variable(from) || is_variable(to) => {
                for (from, role, to) in [(from, role, to), (to, role.inverse(), from)] {
                    match (is_variable(from), is_variable(to)) {
                        (true, true) => _ = variables.entry(from).or_default().edges.insert((role, to), axiom),
                        (true, false) => variables.entry(from).or_default().named.push((role, to)),
                        (false, _) => {}
                    }
                }
            }
            Axiom::SameIndividual(ref members) | Axiom::DifferentIndividuals(ref members)
                if members.iter().copied().any(is_variable) =>
            {
                return misplaced();
            }
            _ if axiom.expressions().any(|class| has_variable(class, names)) => return misplaced(),
            _ => match as_membership(axiom) {
                Some((_, class)) if has_variable(&class, names) => return misplaced(),
                Some((subject, class)) if is_variable(subject) => {
                    variables.entry(subject).or_default().classes.push(class);
                }
                _ => ground.push(Cow::Borrowed(axiom)),
            },
        }
    }
    // A tree is rooted next to a named individual if it can be, since the top property is dear.
    let mut roots: Vec<_> = variables.iter().map(|(&root, variable)| (variable.named.is_empty(), root)).collect();
    roots.sort_unstable();
    for (_, root) in roots {
        let Some(variable) = variables.get_mut(&root) else { continue };
        let anchor = variable.named.pop();
        let tree = Box::new(take_tree(&mut variables, root)?);
        ground.push(Cow::Owned(match anchor {
            Some((role, named)) => Axiom::ClassAssertion(ClassExpression::Some(role.inverse(), tree), named),
            None => Axiom::SubClassOf(
                ClassExpression::Class(Class::THING),
                ClassExpression::Some(Property::TOP.role(), tree),
            ),
        }));
    }
    Ok(ground)
}

/// Removes the variables that are connected with `root`, and describes them from there.
fn take_tree<'a>(variables: &mut Variables<'a>, root: Individual) -> Result<ClassExpression, Refused<'a>> {
    // Each variable comes after its parent, with the parent's place and the role from there.
    let mut order = vec![(root, variables.remove(&root).unwrap_or_default(), None::<(usize, Role)>)];
    let mut next = 0;
    while let Some((parent, variable, _)) = order.get_mut(next) {
        let parent = *parent;
        for ((role, child), axiom) in std::mem::take(&mut variable.edges) {
            let cycle = || (axiom, Reason::Outside("the anonymous individuals of the conclusion form a cycle".into()));
            let mut variable = variables.remove(&child).ok_or_else(cycle)?;
            variable.edges.remove(&(role.inverse(), parent));
            order.push((child, variable, Some((next, role))));
        }
        next += 1;
    }
    let mut tree = ClassExpression::Class(Class::THING);
    while let Some((_, Variable { mut classes, named, .. }, parent)) = order.pop() {
        classes.extend(named.into_iter().map(|(role, value)| ClassExpression::HasValue(role, value)));
        match (parent, ClassExpression::And(classes)) {
            (Some((place, role)), class) => order[place].1.classes.push(ClassExpression::Some(role, Box::new(class))),
            (None, class) => tree = class,
        }
    }
    Ok(tree)
}
