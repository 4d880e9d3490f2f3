//! The classes that need no classifying, because all that is said of their instances is that they are in one parent.
//!
//! Let `A ⊑ B` be the only axiom in which `A` occurs negatively. Any instance of `B` can then be added to `A` in a model, and no
//! other class changes. So `A` is satisfiable if `B` is, and its other subsumers are those of `B`.

use abox_kb::{Axiom, Class, ClassExpression, Id, Ontology};

/// The sole parents, which form a forest.
pub struct Parents {
    parents: Vec<Option<Class>>,
    /// The classes that have one, each after its own.
    pub children: Vec<Class>,
}

impl Parents {
    pub fn new(ontology: &Ontology) -> Self {
        let (mut parents, mut children) = (sole_parents(ontology), Vec::new());
        let mut reached_from = vec![None; parents.len()];
        for start in ontology.names.classes.ids() {
            let (first, mut class) = (children.len(), start);
            while let (Some(parent), None) = (parents[class.index()], reached_from[class.index()]) {
                reached_from[class.index()] = Some(start);
                if reached_from[parent.index()] == Some(start) {
                    // The class that closes a cycle is classified like any other.
                    parents[class.index()] = None;
                } else {
                    children.push(class);
                    class = parent;
                }
            }
            children[first..].reverse();
        }
        Self { parents, children }
    }

    pub fn of(&self, class: Class) -> Option<Class> {
        self.parents[class.index()]
    }
}

fn sole_parents(ontology: &Ontology) -> Vec<Option<Class>> {
    use ClassExpression as E;
    let mut parents = vec![None; ontology.names.classes.len()];
    let mut constrained = vec![Class::THING, Class::NOTHING];
    let (mut positive, mut other) = (Vec::new(), Vec::new());
    for statement in &ontology.axioms {
        match statement.axiom {
            Axiom::SubClassOf(E::Class(sub), E::Class(sup)) if sup > Class::NOTHING => {
                constrained.extend((*parents[sub.index()].get_or_insert(sup) != sup).then_some(sub));
            }
            Axiom::SubClassOf(ref sub, ref sup) => {
                other.push(sub);
                positive.push(sup);
            }
            Axiom::ClassAssertion(ref class, _)
            | Axiom::ObjectPropertyDomain(_, ref class)
            | Axiom::ObjectPropertyRange(_, ref class)
            | Axiom::DataPropertyDomain(_, ref class) => positive.push(class),
            Axiom::DisjointUnion(class, ref members) => {
                constrained.push(class);
                other.extend(members);
            }
            ref axiom => other.extend(axiom.expressions()),
        }
    }
    while let Some(expression) = positive.pop() {
        match expression {
            E::Class(_) => {}
            E::And(parts) | E::Or(parts) => positive.extend(parts),
            E::Some(_, filler) | E::All(_, filler) | E::Min(_, _, filler) => positive.push(filler),
            _ => other.push(expression),
        }
    }
    constrained.extend(other.into_iter().flat_map(E::parts).filter_map(E::as_class));
    constrained.into_iter().for_each(|class| parents[class.index()] = None);
    parents
}
