//! Kinds of knowledge base whose cost could explode. The counters show that it follows the size, or the variety.

use abox_kb::{ClassExpression, Settings};
use abox_precompletion::Reasoner;
use abox_tests::Case;
use abox_vocabulary::Counter;
use fastrand::Rng;

use crate::support::{entails, patiently, reasoner};

struct Run {
    reasoner: Reasoner,
    settings: Settings,
}

impl Run {
    fn new(schema: &str, assertions: impl IntoIterator<Item = String>) -> Self {
        let case = Case { axioms: [schema.into()].into_iter().chain(assertions).collect(), questions: Vec::new() };
        let settings = Settings::default();
        let reasoner = patiently(&settings.cancel, || reasoner(&case.load().ontology, &settings)).unwrap();
        Self { reasoner, settings }
    }

    fn instances(&self, class: &str) -> usize {
        let class = self.reasoner.ontology().names.classes.get(&format!("urn:x:{class}")).unwrap();
        patiently(&self.settings.cancel, || self.reasoner.instances(&ClassExpression::Class(class))).unwrap().len()
    }

    fn count(&self, counter: Counter) -> usize {
        self.settings.stats.get(counter) as usize
    }
}

fn names(stem: &str, count: usize) -> String {
    (0..count).map(|n| format!(":{stem}{n} ")).collect()
}

#[test]
fn a_derived_class_asks_for_no_successors() {
    let schema = "EquivalentClasses(:Heir ObjectHasValue(:ancestor :p0)) TransitiveObjectProperty(:ancestor)
        EquivalentClasses(:Elder ObjectSomeValuesFrom(ObjectInverseOf(:ancestor) :Heir))";
    let run = Run::new(schema, (1..100).map(|n| format!("ObjectPropertyAssertion(:ancestor :p{n} :p{})", n - 1)));
    assert_eq!((run.instances("Heir"), run.instances("Elder")), (99, 99));
    assert_eq!((run.count(Counter::EngineCalls), run.count(Counter::ByRepair)), (0, 0));
}

#[test]
fn an_assumed_class_still_has_its_definition() {
    let schema = "EquivalentClasses(:A ObjectSomeValuesFrom(:r :B)) EquivalentClasses(:C ObjectIntersectionOf(:A :D))";
    let conclusion = "ClassAssertion(ObjectSomeValuesFrom(:r :B) :a)";
    for premise in [
        "ClassAssertion(:C :a)",
        "ClassAssertion(:E :a) SubClassOf(:E :C)",
        "ObjectPropertyAssertion(:s :b :a) ObjectPropertyRange(:s :A)",
        "ObjectPropertyAssertion(:s :b :a) ClassAssertion(ObjectMaxCardinality(0 :s ObjectComplementOf(:C)) :b)",
        "ClassAssertion(ObjectComplementOf(:E) :a) SubClassOf(ObjectComplementOf(:C) :E)",
    ] {
        assert!(entails(&format!("{schema} {premise}"), conclusion), "{premise}");
    }
    assert!(!entails(&format!("{schema} ClassAssertion(:D :a)"), conclusion));
}

#[test]
fn the_start_of_a_chain_is_in_the_domain_of_what_it_implies() {
    let schema = "SubObjectPropertyOf(ObjectPropertyChain(:r :t) :t) SubObjectPropertyOf(ObjectPropertyChain(:s :t) :u)
        ObjectPropertyDomain(:u :A) ObjectPropertyAssertion(:s :a :b) ObjectPropertyAssertion(:r :b :c)";
    assert!(!entails(schema, "ClassAssertion(:A :a)"));
    assert!(entails(&format!("{schema} ObjectPropertyAssertion(:t :c :f)"), "ClassAssertion(:A :a)"));
}

#[test]
fn a_closed_world_needs_no_engine() {
    let schema = format!(
        "SubClassOf(:Dish ObjectOneOf({})) DifferentIndividuals(:salt :mint)
         EquivalentClasses(:Simple ObjectIntersectionOf(:Dish ObjectExactCardinality(1 :has)))",
        names("d", 600)
    );
    let dish = |n: usize| {
        let used = &[":salt", ":mint"][..1 + n % 2];
        let edges: String = used.iter().map(|spice| format!("ObjectPropertyAssertion(:has :d{n} {spice})")).collect();
        let only = format!("ObjectAllValuesFrom(:has ObjectOneOf({}))", used.join(" "));
        format!("ClassAssertion(ObjectIntersectionOf(:Dish {only}) :d{n}) {edges}")
    };
    let run = Run::new(&schema, (0..600).map(dish));
    assert_eq!((run.instances("Simple"), run.count(Counter::EngineCalls)), (300, 0));
}

#[test]
fn pigeons_are_counted_and_not_seated() {
    let seat = |clerks: usize, different: bool| {
        let schema = format!(
            "SubClassOf(:Clerk ObjectSomeValuesFrom(:uses ObjectOneOf({}))) InverseFunctionalObjectProperty(:uses) {}",
            names("desk", 30),
            if different { format!("DifferentIndividuals({})", names("c", clerks)) } else { String::new() }
        );
        let run = Run::new(&schema, (0..clerks).map(|n| format!("ClassAssertion(:Clerk :c{n})")));
        assert!(run.count(Counter::Clashes) < 2000);
        run.reasoner.is_consistent()
    };
    assert!(seat(30, true) && seat(31, false) && !seat(31, true));
}

#[test]
fn the_merges_up_a_family_tree_are_made_once() {
    let schema = "EquivalentClasses(:Person ObjectUnionOf(:Man :Woman)) DisjointClasses(:Man :Woman)
        SubObjectPropertyOf(:father :parent) SubObjectPropertyOf(:mother :parent) ObjectPropertyRange(:parent :Person)
        FunctionalObjectProperty(:father) FunctionalObjectProperty(:mother) ObjectPropertyDomain(:parent :Person)
        ObjectPropertyRange(:father :Man) ObjectPropertyRange(:mother :Woman)
        SubClassOf(:Person ObjectIntersectionOf(ObjectSomeValuesFrom(:father :Man) ObjectSomeValuesFrom(:mother :Woman)))
        SubClassOf(:Person ObjectMaxCardinality(2 :parent))";
    // The even ones are men. Whoever is only said to be a parent beside a father is a woman, or else is that father.
    let (size, mut rng) = (2000_usize, Rng::with_seed(1));
    let mut mothers = std::collections::BTreeSet::new();
    let mut child = |n: usize| {
        let [father, mother] = [0, 1].map(|sex| 2 * rng.usize(n.saturating_sub(60) / 2..n / 2) + sex);
        let role = if rng.u8(..4) == 0 { ":parent" } else { ":mother" };
        mothers.extend((role == ":mother").then_some(mother));
        format!("ObjectPropertyAssertion(:father :p{n} :p{father}) ObjectPropertyAssertion({role} :p{n} :p{mother})")
    };
    let assertions: Vec<String> = (2..size).map(&mut child).collect();
    let run = Run::new(schema, assertions);
    assert_eq!(run.instances("Woman"), mothers.len());
    assert!(run.count(Counter::Alternatives) < 20 * size);
}

/// Tenants each live in a house of the town, which has at most two.
fn town(tenants: usize, more: &str) -> Run {
    let schema = format!(
        "SubClassOf(:Tenant ObjectSomeValuesFrom(:livesIn ObjectHasValue(:in :town)))
         ClassAssertion(ObjectMaxCardinality(2 ObjectInverseOf(:in)) :town) DifferentIndividuals({}) {more}",
        names("t", tenants)
    );
    Run::new(&schema, (0..tenants).map(|n| format!("ClassAssertion(:Tenant :t{n})")))
}

#[test]
fn look_alikes_in_a_joint_question_share_their_successors() {
    let run = town(2000, "");
    assert!(run.reasoner.is_consistent() && run.count(Counter::EngineCalls) < 20);
}

#[test]
fn look_alikes_share_no_successor_that_counts_them() {
    let alone = "InverseFunctionalObjectProperty(:livesIn)";
    assert!(town(2, alone).reasoner.is_consistent());
    assert!(!town(2000, alone).reasoner.is_consistent());
}

#[test]
fn no_member_of_an_enumeration_is_tried_where_no_successor_is_allowed() {
    let schema = format!(
        "SubClassOf(:Person ObjectAllValuesFrom(:owns ObjectOneOf({}))) DisjointClasses(:Person :Pet)
         EquivalentClasses(:Petless ObjectIntersectionOf(:Person ObjectComplementOf(ObjectSomeValuesFrom(:owns :Pet))))",
        names("x", 200)
    );
    let closed =
        |n| format!("ClassAssertion(ObjectIntersectionOf(:Person ObjectAllValuesFrom(:owns owl:Nothing)) :p{n})");
    let run = Run::new(&schema, (0..200).map(closed));
    assert_eq!(run.instances("Petless"), 200);
    assert!(run.count(Counter::Alternatives) < 2000, "{}", run.count(Counter::Alternatives));
}
