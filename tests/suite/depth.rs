//! Long lists, long chains and deep classes, on the small stacks that test and rayon threads have.

use abox_kb::{Class, Settings};
use abox_precompletion::Reasoner;
use abox_syntax::Resolver;
use abox_tests::Case;

use crate::support::{patiently, reasoner};

const LONG: usize = 100_000;
const DEEP: usize = 10_000;

fn list(stem: &str) -> String {
    (0..LONG).map(|n| format!(":{stem}{n} ")).collect()
}

fn chain(link: impl Fn(usize, usize) -> String) -> String {
    (0..LONG).map(|n| link(n, n + 1)).collect()
}

fn with_reasoner<T>(axioms: String, ask: impl FnOnce(&Reasoner) -> T) -> T {
    let (case, settings) = (Case { axioms: vec![axioms], questions: Vec::new() }, Settings::default());
    patiently(&settings.cancel, || ask(&reasoner(&case.load().ontology, &settings).unwrap()))
}

fn instances(axioms: String, class: &str) -> usize {
    with_reasoner(axioms, |reasoner| {
        reasoner.instances(&Resolver::new(reasoner.ontology()).class_expression(class).unwrap()).unwrap().len()
    })
}

#[test]
fn a_long_enumeration_has_its_members() {
    let axioms = format!("EquivalentClasses(:U ObjectOneOf({})) ClassAssertion(:U :a)", list("n"));
    assert_eq!(instances(axioms, "U"), LONG + 1);
}

#[test]
fn every_case_of_a_long_union_is_looked_at() {
    let union = format!("ClassAssertion(ObjectUnionOf({}) :a)", list("C"));
    let cases = |count| (0..count).map(|n| format!("SubClassOf(:C{n} :V)")).collect::<String>();
    assert_eq!(instances(union.clone() + &cases(LONG), "V"), 1);
    assert_eq!(instances(union + &cases(LONG - 1), "V"), 0);
}

#[test]
fn a_long_intersection_needs_all_of_its_parts() {
    let definition = format!("EquivalentClasses(:U ObjectIntersectionOf({}))", list("C"));
    let chain = chain(|sub, sup| format!("SubClassOf(:C{sub} :C{sup})"));
    assert_eq!(instances(format!("{definition} {chain} ClassAssertion(:C0 :a) ClassAssertion(:C1 :b)"), "U"), 1);
}

#[test]
fn any_two_of_a_long_list_are_disjoint() {
    let axioms = format!("DisjointClasses({}) ClassAssertion(:C0 :a) ClassAssertion(:C65536 :b)", list("C"));
    assert_eq!(instances(axioms, "not C1 and not C16 and not C65536 and not C99999"), 1);
}

#[test]
fn a_long_chain_of_individuals_passes_a_class_on() {
    let edges = chain(|from, to| format!("ObjectPropertyAssertion(:r :n{from} :n{to})"));
    let schema = format!("SubClassOf(ObjectSomeValuesFrom(:r :A) :A) ClassAssertion(:A :n{LONG})");
    assert_eq!(instances(edges + &schema, "A"), LONG + 1);
}

#[test]
fn a_long_chain_of_subclasses_is_classified_and_realized() {
    with_reasoner(
        chain(|sup, sub| format!("SubClassOf(:C{sub} :C{sup})")) + "ClassAssertion(:C100000 :a)",
        |reasoner| {
            let (names, taxonomy) = (&reasoner.ontology().names, reasoner.classify().unwrap());
            let class = |n: usize| -> Class { names.classes.get(&format!("urn:x:C{n}")).unwrap() };
            assert!((0..LONG).all(|n| taxonomy.direct_superclasses(class(n + 1)) == [class(n)]));
            assert_eq!(taxonomy.superclasses(class(LONG)).len(), LONG);
            let realization = reasoner.realize().unwrap();
            let types = realization.types(names.individuals.get("urn:x:a").unwrap());
            assert_eq!((types.len(), taxonomy.most_specific(types)), (LONG + 1, vec![class(LONG)]));
        },
    );
}

#[test]
fn a_deep_class_is_seen_to_its_bottom() {
    let nest = |opening: &str, bottom: &str| opening.repeat(DEEP) + bottom + &")".repeat(DEEP);
    let some = nest("ObjectSomeValuesFrom(:r ", ":A");
    for (bottom, consistent) in [("ObjectComplementOf(:A)", false), ("ObjectComplementOf(:B)", true)] {
        let axioms =
            format!("ClassAssertion({some} :a) ClassAssertion({} :a)", nest("ObjectAllValuesFrom(:r ", bottom));
        assert_eq!(with_reasoner(axioms, Reasoner::is_consistent), consistent);
    }
    assert_eq!(instances(format!("EquivalentClasses(:B {some}) ClassAssertion({some} :a)"), "B"), 1);
}
