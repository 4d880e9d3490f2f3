//! The class hierarchy of schemas that are mostly told parents or mostly definitions, against pairwise entailment.

use abox_kb::{Axiom, Class, ClassExpression, Settings};
use abox_tests::Case;
use fastrand::Rng;

use crate::support::reasoner;

fn schema(seed: u64) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    let axiom = |_| {
        let [a, b, c] = [(); 3].map(|()| format!(":C{}", rng.u8(..9)));
        match rng.u8(..24) {
            0 => format!("DisjointClasses({a} {b})"),
            1 => format!("EquivalentClasses({a} ObjectUnionOf({b} {c}))"),
            2 => format!("EquivalentClasses({a} ObjectAllValuesFrom(:r {b}))"),
            3 => format!("SubClassOf({a} ObjectMaxCardinality(0 :r {b})) ReflexiveObjectProperty(:r)"),
            4 => format!("SubClassOf({a} ObjectIntersectionOf({b} ObjectSomeValuesFrom(:r {c})))"),
            5 => format!("SubClassOf({a} ObjectOneOf(:o)) ClassAssertion({b} :o)"),
            6 => format!("SubClassOf(owl:Thing ObjectUnionOf({a} {b}))"),
            7 => format!("ObjectPropertyDomain(:r {a})"),
            _ => format!("SubClassOf({a} {b})"),
        }
    };
    (0..9).map(axiom).collect()
}

/// Definitions by what is present and what is absent, which leave many independent disjunctions in a label.
fn definitions(seed: u64) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    let axiom = |number| {
        let [a, b, c] = [(); 3].map(|()| format!(":C{}", rng.u8(..4)));
        let (defined, other) = (format!(":D{number}"), format!(":D{}", rng.u8(..10)));
        let mut part = || {
            let role = [":r", ":s", "ObjectInverseOf(:r)"][rng.usize(..3)];
            match rng.u8(..12) {
                0..3 => format!("ObjectSomeValuesFrom({role} {b})"),
                3..6 => format!("ObjectAllValuesFrom({role} ObjectComplementOf({c}))"),
                6 | 7 => format!("ObjectSomeValuesFrom({role} ObjectComplementOf({c}))"),
                8 | 9 => format!("ObjectSomeValuesFrom({role} ObjectUnionOf({b} {c}))"),
                10 => format!("ObjectMaxCardinality(1 {role})"),
                _ => format!("ObjectHasValue({role} :o)"),
            }
        };
        let definition = format!("EquivalentClasses({defined} ObjectIntersectionOf(:C0 {} {}))", part(), part());
        match rng.u8(..8) {
            0 | 1 => format!("{definition} SubClassOf({b} {c})"),
            2 | 3 => format!("{definition} SubClassOf({defined} {a})"),
            4 => format!("{definition} DisjointClasses({defined} {other})"),
            5 => format!("{definition} ClassAssertion({a} :o)"),
            _ => definition,
        }
    };
    (0..10).map(axiom).collect()
}

#[test]
fn the_hierarchy_is_that_of_pairwise_entailment() {
    for axioms in (0..400).map(schema).chain((0..100).map(definitions)) {
        let case = Case { axioms, questions: Vec::new() };
        let reasoner = reasoner(&case.load().ontology, &Settings::default()).unwrap();
        let Ok(taxonomy) = reasoner.classify() else {
            assert!(!reasoner.is_consistent());
            continue;
        };
        let named = ClassExpression::Class;
        let below = |sub, sup| reasoner.entails(&Axiom::SubClassOf(named(sub), named(sup))).unwrap();
        let classes: Vec<Class> = reasoner.ontology().names.classes.ids().skip(2).collect();
        let lowest = |among: &[Class]| -> Vec<Class> {
            among.iter().copied().filter(|&it| !among.iter().any(|&low| below(low, it) && !below(it, low))).collect()
        };
        for &class in &classes {
            assert_eq!(taxonomy.is_satisfiable(class), !below(class, Class::NOTHING), "{case}");
            if taxonomy.is_satisfiable(class) {
                let above: Vec<Class> =
                    classes.iter().copied().filter(|&sup| sup != class && below(class, sup)).collect();
                let (same, strict): (Vec<Class>, Vec<Class>) = above.iter().partition(|&&sup| below(sup, class));
                let mut direct = [lowest(&strict), same.clone()].concat();
                direct.sort_unstable();
                assert_eq!(taxonomy.superclasses(class), above, "{case}");
                assert_eq!(taxonomy.equivalents(class), same, "{case}");
                assert_eq!(taxonomy.direct_superclasses(class), direct, "{case}");
            }
        }
        let some: Vec<Class> = classes.into_iter().filter(|&class| taxonomy.is_satisfiable(class)).collect();
        assert_eq!(taxonomy.most_specific(&some), lowest(&some), "{case}");
    }
}
