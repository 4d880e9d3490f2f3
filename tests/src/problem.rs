//! Questions of satisfiability, and the reduction of entailment to them.

use abox_kb::{Axiom, Class, ClassExpression, Id, Individual, Ontology};

/// Axioms that may or may not have a model.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) axioms: Vec<Axiom>,
    /// The individuals that have names come first. Keys apply to these alone.
    pub(crate) named: usize,
    pub(crate) individuals: usize,
}

impl Problem {
    /// The axioms of an ontology that has no anonymous individual.
    pub fn new(ontology: &Ontology, unique_names: bool) -> Self {
        let individuals = &ontology.names.individuals;
        let mut axioms: Vec<_> = ontology.statements().map(|statement| statement.axiom).collect();
        axioms.extend(unique_names.then(|| Axiom::DifferentIndividuals(individuals.ids().collect())));
        Self { axioms, named: individuals.len(), individuals: individuals.len() }
    }

    /// Assertions, partly about new anonymous individuals, that can hold just if `axiom` fails.
    pub(crate) fn counterexample(&mut self, axiom: &Axiom) -> Vec<Axiom> {
        use Axiom::{NegativeObjectPropertyAssertion as NoEdge, ObjectPropertyAssertion as Edge};
        let not = |class: &ClassExpression| ClassExpression::Not(Box::new(class.clone()));
        let mut fresh = || {
            self.individuals += 1;
            Individual::from_index(self.individuals - 1)
        };
        match *axiom {
            Axiom::SubClassOf(ClassExpression::Class(Class::THING), ClassExpression::Class(Class::NOTHING)) => vec![],
            Axiom::SubClassOf(ref sub, ref sup) => {
                vec![Axiom::ClassAssertion(ClassExpression::And(vec![sub.clone(), not(sup)]), fresh())]
            }
            Axiom::ClassAssertion(ref class, a) => vec![Axiom::ClassAssertion(not(class), a)],
            Axiom::ObjectPropertyAssertion(role, a, b) => vec![NoEdge(role, a, b)],
            Axiom::NegativeObjectPropertyAssertion(role, a, b) => vec![Edge(role, a, b)],
            Axiom::DataPropertyAssertion(property, a, ref value) => {
                vec![Axiom::NegativeDataPropertyAssertion(property, a, value.clone())]
            }
            Axiom::SameIndividual(ref pair) if pair.len() == 2 => vec![Axiom::DifferentIndividuals(pair.clone())],
            Axiom::DifferentIndividuals(ref pair) if pair.len() == 2 => vec![Axiom::SameIndividual(pair.clone())],
            Axiom::SubObjectPropertyOf(ref chain, sup) => {
                let path: Vec<_> = (0..=chain.len()).map(|_| fresh()).collect();
                let edges = chain.iter().enumerate().map(|(step, &role)| Edge(role, path[step], path[step + 1]));
                edges.chain([NoEdge(sup, path[0], path[chain.len()])]).collect()
            }
            Axiom::FunctionalObjectProperty(role) => {
                let (x, y, z) = (fresh(), fresh(), fresh());
                vec![Edge(role, x, y), Edge(role, x, z), Axiom::DifferentIndividuals(vec![y, z])]
            }
            _ => panic!("random questions do not take this form: {axiom:?}"),
        }
    }
}

/// Every two items of a list, each pair once.
pub(crate) fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(index, first)| items[index + 1..].iter().map(move |second| (first, second)))
}
