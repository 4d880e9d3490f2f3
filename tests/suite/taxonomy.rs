//! The class hierarchy of schemas that are mostly told parents, against pairwise entailment.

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

#[test]
fn the_hierarchy_is_that_of_pairwise_entailment() {
    for seed in 0..400 {
        let case = Case { axioms: schema(seed), questions: Vec::new() };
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
