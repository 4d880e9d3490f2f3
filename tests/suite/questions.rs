//! The questions that are built of simpler ones agree with plain entailment checks.

use std::cell::Cell;
use std::collections::BTreeSet;

use abox_kb::{Axiom, Class, ClassExpression as E, DataRange, Individual, Ontology, Origin, Settings, Statement};
use abox_precompletion::{Conclusion, Pairs, Reasoner, StatedFacts};
use abox_tests::{Case, Feature, Loaded};
use abox_vocabulary::Slot;

use crate::agreement::for_all;
use crate::explanations::judge_one;
use crate::logics::*;
use crate::support::reasoner;

const LOGICS: [&[Feature]; 6] = [ALC, SHIF, SHOQ, SRIQ, SROIQD, SHIF_RULES];

/// Runs a property on consistent knowledge bases. It says how many things of interest it has seen, and there must be `enough`.
fn holds(seeds: u64, enough: usize, property: impl Fn(&Loaded, &Reasoner) -> usize) {
    let (first, seen) = (std::env::var("ABOX_SEED").map_or(0, |seed| seed.parse().unwrap()), Cell::new(0));
    for logic in LOGICS {
        for_all(logic, first..first + seeds, |case| {
            let whole = reasoner(&case.ontology, &Settings::default()).ok().filter(Reasoner::is_consistent);
            seen.update(|count| count + whole.map_or(0, |whole| property(case, &whole)));
            Ok(())
        });
    }
    assert!(seen.get() >= enough, "only {} cases of interest", seen.get());
}

fn is_below(whole: &Reasoner, sub: &E, sup: &E) -> bool {
    whole.entails(&Axiom::SubClassOf(sub.clone(), sup.clone())).unwrap()
}

fn classes(whole: &Reasoner, satisfiable: bool) -> Vec<Class> {
    let is_empty = |class| is_below(whole, &E::Class(class), &E::Class(Class::NOTHING));
    whole.ontology().names.classes.ids().skip(2).filter(|&class| is_empty(class) != satisfiable).collect()
}

fn named(whole: &Reasoner) -> Vec<Individual> {
    let names = &whole.ontology().names;
    names.named_individuals().collect()
}

/// The classes in the questions.
fn expressions(case: &Loaded) -> impl Iterator<Item = &E> {
    case.questions.iter().flat_map(Axiom::expressions)
}

fn over(whole: &Ontology, statements: &[Statement]) -> Reasoner {
    let mut part = Ontology::default();
    part.names = whole.names.clone();
    statements.iter().for_each(|statement| part.add(statement.axiom.clone(), Origin::default()));
    reasoner(&part, &Settings::default()).unwrap()
}

/// The axioms, with a new class in each place where one of the classes stands.
fn mended(whole: &Ontology, statements: &[Statement], classes: &[Class]) -> Reasoner {
    let (mut wider, mut statements) = (whole.clone(), statements.to_vec());
    let names = &mut wider.names.classes;
    for statement in &mut statements {
        statement.axiom.visit(&mut |slot| match slot {
            Slot::Class(class) if classes.contains(class) => *class = names.intern(&format!("urn:new:{}", names.len())),
            _ => {}
        });
    }
    over(&wider, &statements)
}

fn load(axioms: &str, questions: &[&str]) -> (Reasoner, Vec<Axiom>) {
    let case = Case { axioms: vec![axioms.into()], questions: questions.iter().map(|&it| it.into()).collect() }.load();
    (reasoner(&case.ontology, &Settings::default()).unwrap(), case.questions)
}

#[test]
fn a_position_is_that_of_pairwise_checks() {
    holds(80, 300, |case, whole| {
        let (all, mut seen) = (classes(whole, true), 0);
        for class in expressions(case) {
            let side = |below: bool, above: bool| -> Vec<Class> {
                let fits = |it: &E| is_below(whole, it, class) == below && is_below(whole, class, it) == above;
                all.iter().copied().filter(|&it| fits(&E::Class(it))).collect()
            };
            let strictly =
                |a, b| is_below(whole, &E::Class(a), &E::Class(b)) && !is_below(whole, &E::Class(b), &E::Class(a));
            let (found, direct) = (whole.position(class, false).unwrap(), whole.position(class, true).unwrap());
            let (mut below, equivalent, mut above) = (side(true, false), side(true, true), side(false, true));
            assert_eq!([&found.below, &found.equivalent, &found.above], [&below, &equivalent, &above]);
            below.retain(|&sub| !found.below.iter().any(|&other| strictly(sub, other)));
            above.retain(|&sup| !found.above.iter().any(|&other| strictly(other, sup)));
            assert_eq!([&direct.below, &direct.equivalent, &direct.above], [&below, &equivalent, &above]);
            seen += usize::from(!below.is_empty() || !above.is_empty());
        }
        seen
    });
}

#[test]
fn an_assertion_puts_every_class_below_an_expression_with_the_top_property() {
    let question = "ClassAssertion(ObjectSomeValuesFrom(owl:topObjectProperty :C) :c)";
    let (whole, questions) = load("ClassAssertion(:C :c) SubClassOf(:A :B)", &[question]);
    let class = questions[0].expressions().next().unwrap();
    assert_eq!(whole.position(class, false).unwrap().below, classes(&whole, true));
}

#[test]
fn disjoint_classes_are_those_of_pairwise_checks() {
    holds(150, 50, |_, whole| {
        let (all, found) = (classes(whole, true), whole.disjoint_classes().unwrap());
        let apart = |a, b| whole.entails(&Axiom::DisjointClasses(vec![E::Class(a), E::Class(b)])).unwrap();
        for class in whole.ontology().names.classes.ids() {
            let others = all.iter().copied().filter(|&other| all.contains(&class) && apart(class, other));
            assert_eq!(found.of(class), Vec::from_iter(others));
        }
        all.iter().filter(|&&class| !found.of(class).is_empty()).count()
    });
}

#[test]
fn roots_have_a_fault_of_their_own_and_the_others_inherit_one() {
    holds(250, 30, |case, whole| {
        let (found, broken) = (whole.unsatisfiable_classes().unwrap(), classes(whole, false));
        let listed = found.roots.iter().map(|root| root.0).chain(found.derived.iter().copied());
        assert_eq!(Vec::from_iter(BTreeSet::from_iter(listed)), broken);
        assert_eq!(found.roots.len() + found.derived.len(), broken.len());
        assert_eq!(found.roots.is_empty(), broken.is_empty());
        for (root, why) in &found.roots {
            judge_one(&case.ontology, &Conclusion::Unsatisfiable(E::Class(*root)), &why.statements).unwrap();
            let fewer = |place: usize| [&why.statements[..place], &why.statements[place + 1..]].concat();
            let emptied = (0..why.statements.len()).flat_map(|at| classes(&over(&case.ontology, &fewer(at)), false));
            assert!(classes(&mended(&case.ontology, &why.statements, &Vec::from_iter(emptied)), false).contains(root));
        }
        let (all, roots) =
            (Vec::from_iter(case.ontology.statements()), Vec::from_iter(found.roots.iter().map(|it| it.0)));
        assert!(classes(&mended(&case.ontology, &all, &roots), false).iter().all(|class| !broken.contains(class)));
        found.roots.len()
    });
}

#[test]
fn a_class_may_inherit_one_fault_and_have_another() {
    let (whole, _) = load(
        "DisjointClasses(:A :B :C) SubClassOf(:A :B) SubClassOf(:Child :A) SubClassOf(:Both :A) SubClassOf(:Both :B)
         SubClassOf(:Both :C) SubClassOf(:Far ObjectSomeValuesFrom(:r owl:Thing)) ObjectPropertyDomain(:r :Child)",
        &[],
    );
    let (found, names) = (whole.unsatisfiable_classes().unwrap(), &whole.ontology().names.classes);
    let local = |class| names.name(class).rsplit(['/', '#', ':']).next().unwrap();
    assert_eq!(Vec::from_iter(found.roots.iter().map(|root| local(root.0))), ["A", "Both"]);
    assert_eq!(Vec::from_iter(found.derived.iter().map(|&class| local(class))), ["Child", "Far"]);
}

#[test]
fn an_assertion_empties_a_class_through_the_top_property() {
    let axioms =
        "SubClassOf(:B ObjectAllValuesFrom(owl:topObjectProperty ObjectComplementOf(:C))) ClassAssertion(:B :c)";
    assert_eq!(load(axioms, &[]).0.unsatisfiable_classes().unwrap().roots[0].1.statements.len(), 2);
}

#[test]
fn a_counterexample_is_consistent_and_entails_the_complement() {
    holds(60, 200, |case, whole| {
        let mut detailed = 0;
        for (class, individual) in expressions(case).zip(named(whole).into_iter().cycle()) {
            let found = whole.why_not(individual, class).unwrap();
            assert_eq!(found.is_none(), whole.entails(&Axiom::ClassAssertion(class.clone(), individual)).unwrap());
            let Some(found) = found else { continue };
            let mut extended = case.ontology.clone();
            extended.names = found.ontology.names.clone();
            found.assertions.iter().for_each(|assertion| extended.add(assertion.clone(), Origin::default()));
            let extended = reasoner(&extended, &Settings::default()).unwrap();
            let denial = Axiom::ClassAssertion(E::Not(Box::new(class.clone())), individual);
            assert!(extended.is_consistent() && extended.entails(&denial).unwrap());
            assert!(whole.entails_all(&found.context).unwrap());
            assert_eq!(found.is_certain, whole.entails(&denial).unwrap());
            detailed += usize::from(found.assertions != [denial]);
        }
        detailed
    });
}

/// Evaluates a class by entailment checks alone.
fn is_in(whole: &Reasoner, individual: Individual, class: &E) -> bool {
    let holds = |axiom| whole.entails(&axiom).unwrap();
    let same = |a, b| a == b || holds(Axiom::SameIndividual(vec![a, b]));
    let edges = |role, filler: &E| {
        let mut others = named(whole);
        others.retain(|&it| holds(Axiom::ObjectPropertyAssertion(role, individual, it)) && is_in(whole, it, filler));
        others.iter().filter(|&&it| !others.iter().any(|&other| other < it && same(other, it))).count() as u32
    };
    let values = |property, range: &DataRange| {
        let outside = |value| DataRange::And(vec![DataRange::OneOf(vec![value]), DataRange::Not(range.clone().into())]);
        let is_inside =
            |value| holds(Axiom::ClassAssertion(E::DataMax(0, property, outside(value).into()), individual));
        whole.values(individual, property).unwrap().into_iter().filter(|value| is_inside(value.clone())).count() as u32
    };
    match *class {
        E::Class(_) | E::DataHasValue(..) => holds(Axiom::ClassAssertion(class.clone(), individual)),
        E::Not(ref inner) => !is_in(whole, individual, inner),
        E::And(ref parts) => parts.iter().all(|part| is_in(whole, individual, part)),
        E::Or(ref parts) => parts.iter().any(|part| is_in(whole, individual, part)),
        E::OneOf(ref members) => members.iter().any(|&member| same(member, individual)),
        E::Some(role, ref filler) => edges(role, filler) > 0,
        E::All(role, ref filler) => edges(role, &E::Not(filler.clone())) == 0,
        E::HasValue(role, value) => edges(role, &E::OneOf(vec![value])) > 0,
        E::HasSelf(role) => edges(role, &E::OneOf(vec![individual])) > 0,
        E::Min(n, role, ref filler) => edges(role, filler) >= n,
        E::Max(n, role, ref filler) => edges(role, filler) <= n,
        E::Exactly(n, role, ref filler) => edges(role, filler) == n,
        E::DataSome(property, ref range) => values(property, range) > 0,
        E::DataAll(property, ref range) => values(property, &DataRange::Not(range.clone())) == 0,
        E::DataMin(n, property, ref range) => values(property, range) >= n,
        E::DataMax(n, property, ref range) => values(property, range) <= n,
        E::DataExactly(n, property, ref range) => values(property, range) == n,
    }
}

#[test]
fn a_closed_world_is_made_of_the_entailed_facts() {
    holds(60, 200, |case, whole| {
        let all: Vec<E> = expressions(case).cloned().collect();
        let found = whole.closed_instances(&all).unwrap();
        for (class, members) in all.iter().zip(&found) {
            assert_eq!(*members, Vec::from_iter(named(whole).into_iter().filter(|&it| is_in(whole, it, class))));
            assert!(named(whole).into_iter().all(|it| whole.closed_ask(it, class).unwrap() == members.contains(&it)));
        }
        all.iter().zip(found).filter(|(class, members)| whole.instances(class).unwrap() != *members).count()
    });
}

#[test]
fn what_is_stated_follows_from_one_axiom_and_no_plain_assertion_is_new() {
    holds(40, 100, |case, whole| {
        let (ontology, all) = (&case.ontology, Vec::from_iter(case.ontology.statements()));
        let alone: Vec<_> = all.iter().map(|statement| over(ontology, std::slice::from_ref(statement))).collect();
        let check = |is_stated: bool, axiom: Axiom| {
            assert!(is_stated || !all.iter().any(|statement| statement.axiom == axiom), "{axiom:?}");
            assert!(!is_stated || alone.iter().any(|one| one.entails(&axiom).unwrap()), "{axiom:?}");
            usize::from(is_stated)
        };
        let (types, above, facts) = (Pairs::types(ontology), Pairs::superclasses(ontology), StatedFacts::new(ontology));
        let mut stated = 0;
        for class in ontology.names.classes.ids() {
            for it in named(whole) {
                stated += check(types.has(it, class), Axiom::ClassAssertion(E::Class(class), it));
            }
            for sup in ontology.names.classes.ids() {
                stated += check(above.has(class, sup), Axiom::SubClassOf(E::Class(class), E::Class(sup)));
            }
        }
        for subject in named(whole) {
            let (entailed, mut new) = (whole.facts(subject).unwrap(), whole.facts(subject).unwrap());
            facts.remove_from(subject, &mut new);
            for edge in entailed.related {
                stated +=
                    check(!new.related.contains(&edge), Axiom::ObjectPropertyAssertion(edge.0.role(), subject, edge.1));
            }
        }
        stated
    });
}

#[test]
fn every_kind_of_axiom_is_explained() {
    let axioms = "SubClassOf(:A :B) SubClassOf(:B :A) DisjointUnion(:U :B :C) SubObjectPropertyOf(:r :s)
        SubObjectPropertyOf(:s :r) InverseObjectProperties(:r :i) AsymmetricObjectProperty(:s) ObjectPropertyDomain(:s :A)
        FunctionalObjectProperty(:s) ReflexiveObjectProperty(:l) SubObjectPropertyOf(:l :t) TransitiveObjectProperty(:t)
        SymmetricObjectProperty(:t) SubObjectPropertyOf(:r :t) SubDataPropertyOf(:p :q) SubDataPropertyOf(:q :p)
        DisjointDataProperties(:q :o) FunctionalDataProperty(:q) DataPropertyRange(:q :Small) DataPropertyDomain(:q :A)
        DatatypeDefinition(:Small xsd:byte) HasKey(:B () (:q)) ObjectPropertyAssertion(:r :a :b)
        ObjectPropertyAssertion(:r :a :c) SameIndividual(:c :d) ClassAssertion(:C :e) DifferentIndividuals(:b :e)";
    let questions = "EquivalentClasses(:A :B); DisjointClasses(:A :C); DisjointUnion(:U :A :C); EquivalentObjectProperties(:r :s);
        DisjointObjectProperties(:r :i); InverseObjectProperties(:s :i); ObjectPropertyDomain(:r :B); ObjectPropertyRange(:i :U);
        InverseFunctionalObjectProperty(:i); ReflexiveObjectProperty(:t); IrreflexiveObjectProperty(:r);
        AsymmetricObjectProperty(:i); SymmetricObjectProperty(:t); TransitiveObjectProperty(:t);
        SubObjectPropertyOf(ObjectPropertyChain(:r :i) :t); EquivalentDataProperties(:p :q); DisjointDataProperties(:p :o);
        SubDataPropertyOf(:p :q); FunctionalDataProperty(:p); DataPropertyRange(:p xsd:int); DataPropertyDomain(:p :B);
        DatatypeDefinition(:Small xsd:byte); HasKey(:A () (:p)); SameIndividual(:b :c :d); DifferentIndividuals(:a :b :e);
        ObjectPropertyAssertion(:s :a _:x); SubClassOf(owl:Thing ObjectSomeValuesFrom(owl:topObjectProperty :C))";
    let (whole, questions) = load(axioms, &Vec::from_iter(questions.split(';')));
    for question in questions {
        let conclusion = Conclusion::Axiom(question);
        let found = whole.explain(&conclusion, 2).unwrap();
        assert!(!found.is_empty(), "{conclusion:?}");
        found.iter().for_each(|it| judge_one(whole.ontology(), &conclusion, &it.statements).unwrap());
    }
}
