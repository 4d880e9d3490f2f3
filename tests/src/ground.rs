//! Replaces the rules of a random knowledge base by their ground instances, as plain assertions.

use std::collections::{BTreeMap, BTreeSet};

use abox_kb::{Axiom, Class, ClassExpression, DataRange, Individual, Literal, Ontology, Origin, Role};
use abox_vocabulary::{Argument, Atom, SwrlRule};

/// Every value that the generator names, or puts in a finite range.
const VALUES: [(&str, &str); 7] = [
    ("0", "integer"),
    ("1", "integer"),
    ("2", "integer"),
    ("3", "integer"),
    ("true", "boolean"),
    ("false", "boolean"),
    ("a", "string"),
];

/// For each variable, the place of its individual or of its value.
type Binding<'a> = BTreeMap<&'a str, usize>;

struct Grounder {
    named: Vec<Individual>,
    /// A new role. `∃via.({a} ⊓ C)` can hold of an element just if `a` is a `C`.
    via: Role,
    /// A new data property, which likewise tells whether a value is in a range.
    probe: abox_kb::DataProperty,
}

fn not(class: ClassExpression) -> ClassExpression {
    ClassExpression::Not(class.into())
}

impl Grounder {
    fn individual(&self, argument: &Argument<Individual>, binding: &Binding<'_>) -> Individual {
        match argument {
            Argument::Variable(name) => self.named[binding[&**name]],
            Argument::Constant(individual) => *individual,
        }
    }

    fn value(&self, argument: &Argument<Literal>, binding: &Binding<'_>) -> Literal {
        let literal = |(lexical, datatype): (&str, &str)| Literal {
            lexical: lexical.into(),
            datatype: format!("http://www.w3.org/2001/XMLSchema#{datatype}").into(),
            language: None,
        };
        match argument {
            Argument::Variable(name) => literal(VALUES[binding[&**name]]),
            Argument::Constant(literal) => literal.clone(),
        }
    }

    /// A class that any element can be put in just if the atom has this truth value.
    fn atom(&self, atom: &Atom, holds: bool, binding: &Binding<'_>) -> ClassExpression {
        use ClassExpression as E;
        let (individual, value) = (|it| self.individual(it, binding), |it| self.value(it, binding));
        let (subject, class) = match atom {
            Atom::Class(class, member) => (member, class.clone()),
            Atom::Edge(role, subject, object) => (subject, E::HasValue(*role, individual(object))),
            Atom::Value(property, subject, object) => (subject, E::DataHasValue(*property, value(object).into())),
            Atom::Same(first, second) => (first, E::OneOf(vec![individual(second)])),
            Atom::Different(first, second) => (first, not(E::OneOf(vec![individual(second)]))),
            Atom::Range(range, member) => {
                let range = if holds { range.clone() } else { DataRange::Not(range.clone().into()) };
                return E::DataSome(
                    self.probe,
                    DataRange::And(vec![range, DataRange::OneOf(vec![value(member)])]).into(),
                );
            }
            Atom::BuiltIn(name, arguments) => {
                let numbers: Option<Vec<f64>> = arguments.iter().map(|it| value(it).lexical.parse().ok()).collect();
                let is_true = match (name.rsplit('#').next(), numbers.as_deref()) {
                    (Some("lessThan"), Some(&[first, second])) => first < second,
                    (Some("mod"), Some(&[result, first, second])) => result == first % second,
                    _ => false,
                };
                return E::Class(if is_true == holds { Class::THING } else { Class::NOTHING });
            }
        };
        let both = E::And(vec![E::OneOf(vec![individual(subject)]), if holds { class } else { not(class) }]);
        E::Some(self.via, both.into())
    }

    fn bindings<'a>(&self, rule: &'a SwrlRule) -> Vec<Binding<'a>> {
        fn name<T>(argument: &Argument<T>) -> Option<&str> {
            if let Argument::Variable(name) = argument { Some(name) } else { None }
        }
        let mut variables = BTreeSet::new();
        for atom in rule.atoms() {
            let members = match atom {
                Atom::Class(_, only) | Atom::Value(_, only, _) => vec![only],
                Atom::Edge(_, first, second) | Atom::Same(first, second) | Atom::Different(first, second) => {
                    vec![first, second]
                }
                Atom::Range(..) | Atom::BuiltIn(..) => vec![],
            };
            variables.extend(members.into_iter().filter_map(name).map(|name| (name, self.named.len())));
            variables.extend(atom.data_arguments().iter().filter_map(name).map(|name| (name, VALUES.len())));
        }
        variables.into_iter().fold(vec![Binding::new()], |bindings, (name, count)| {
            let wider = |binding: Binding<'a>| {
                (0..count).map(move |it| binding.clone().into_iter().chain([(name, it)]).collect())
            };
            bindings.into_iter().flat_map(wider).collect()
        })
    }

    fn instances(&self, rule: &SwrlRule) -> Vec<ClassExpression> {
        let instance = |binding: Binding<'_>| {
            let head = rule.head.iter().map(|atom| self.atom(atom, true, &binding)).collect();
            let body = rule.body.iter().map(|atom| self.atom(atom, false, &binding));
            ClassExpression::Or(body.chain((!rule.head.is_empty()).then_some(ClassExpression::And(head))).collect())
        };
        self.bindings(rule).into_iter().map(instance).collect()
    }
}

/// An ontology without rules that entails the same of the old names, which keep their ids. It needs an individual.
pub fn ground(ontology: &Ontology) -> Ontology {
    let mut grounded = Ontology::default();
    grounded.names = ontology.names.clone();
    let names = &mut grounded.names;
    let named = names.named_individuals().collect();
    let (via, probe) = (names.properties.intern("urn:via").role(), names.data_properties.intern("urn:probe"));
    let (grounder, holder) = (Grounder { named, via, probe }, names.individuals.ids().next().expect("an individual"));
    for statement in ontology.statements() {
        let axioms = match &statement.axiom {
            Axiom::Rule(rule) => {
                grounder.instances(rule).into_iter().map(|it| Axiom::ClassAssertion(it, holder)).collect()
            }
            _ => vec![statement.axiom],
        };
        axioms.into_iter().for_each(|axiom| grounded.add(axiom, Origin::default()));
    }
    grounded
}
