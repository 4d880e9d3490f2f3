//! Deep, long and wide concepts get their answers on a small stack.

use std::sync::Arc;
use std::thread;

use abox_kb::{Answer, Cancel, Settings, TBox};
use abox_syntax::{Loader, Resolver};
use abox_tbox_engine::EngineChoice;

const DEPTH: usize = 10_000;
const LENGTH: usize = 100_000;
/// Enough for a fast engine to be slow, were it quadratic.
const WIDTH: usize = 30_000;

const ALL: &[&str] = &["auto", "tableau", "learning", "state-graph"];
const TABLEAU: &[&str] = &["tableau"];

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

fn on_stack<T: Send>(megabytes: usize, work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        thread::Builder::new().stack_size(megabytes << 20).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

/// `Q` is satisfiable by these axioms, and obliges some element to `A`. Once `A` is empty, so is `Q`.
///
/// It takes a choice to see either, so saturation alone cannot answer.
fn decides(engines: &[&str], axioms: &str) {
    for (last, satisfiable) in [(":Z", true), (":X", false)] {
        let text = format!(
            "Prefix(:=<urn:x:>) Ontology({axioms} SubClassOf(:A ObjectUnionOf(:X :Y))
             SubClassOf(:X owl:Nothing) SubClassOf(:Y ObjectSomeValuesFrom(:s {last})))"
        );
        let (tbox, question) = on_stack(256, || {
            let ontology = Loader::new().text("test", &text).finish().unwrap();
            let (tbox, refusals) = TBox::compile(&ontology, &Settings::default(), false);
            assert!(refusals.is_empty());
            let question = tbox.concept(&Resolver::new(&ontology).class_expression("Q").unwrap()).unwrap();
            (Arc::new(tbox), question)
        });
        for name in engines {
            let answer = on_stack(2, || {
                let engine = name.parse::<EngineChoice>().unwrap().build(tbox.clone(), &Settings::default()).unwrap();
                engine.satisfiable(&[question], &Cancel::default()).unwrap()
            });
            assert_eq!(answer == Answer::Satisfiable, satisfiable, "{name}");
        }
    }
}

/// Opens the `levels` in turn, down to an `A`. Each is closed by one bracket.
fn nested(levels: &[&str]) -> String {
    let opened: String = levels.iter().cycle().take(DEPTH).copied().collect();
    format!("SubClassOf(:Q {opened} :A {})", ")".repeat(DEPTH))
}

#[test]
fn nested_restrictions() {
    let (some, not) = ("ObjectSomeValuesFrom(:r ", "ObjectComplementOf(");
    decides(ALL, &nested(&[some, "ObjectSomeValuesFrom(ObjectInverseOf(:r) "]));
    decides(ALL, &nested(&[not, "ObjectAllValuesFrom(:r ", not, some]));
    decides(ALL, &(nested(&["ObjectAllValuesFrom(:r "]) + &nested(&[some]).replace(":A", ":B")));
}

#[test]
fn nested_unions_and_intersections() {
    let levels = ["ObjectIntersectionOf(:B ", "ObjectUnionOf(:X ", "ObjectIntersectionOf(:C ", "ObjectUnionOf(:X "];
    decides(ALL, &nested(&levels));
    decides(ALL, &nested(&["ObjectUnionOf(:X ", "ObjectSomeValuesFrom(:r "]));
}

#[test]
fn nested_counting() {
    decides(TABLEAU, &nested(&["ObjectMinCardinality(2 :r ", "ObjectExactCardinality(1 :r "]));
}

#[test]
fn long_chains() {
    for (open, close) in [("", ""), ("ObjectSomeValuesFrom(:r ", ")")] {
        let links = each(LENGTH, |n| format!("SubClassOf(:B{n} {open}:B{}{close})", n + 1));
        decides(ALL, &format!("SubClassOf(:Q :B0) {links} SubClassOf(:B{LENGTH} :A)"));
    }
}

#[test]
fn a_wide_intersection() {
    let parts = each(WIDTH, |n| format!(":B{n} ObjectSomeValuesFrom(:r :B{n}) "));
    decides(ALL, &format!("SubClassOf(:Q ObjectIntersectionOf({parts})) SubClassOf(:B7 :A)"));
}

#[test]
fn a_wide_union_whose_parts_fail_one_by_one() {
    let parts = each(WIDTH, |n| format!(":B{n} "));
    let failures = each(WIDTH, |n| format!("SubClassOf(:B{n} {})", if n == WIDTH / 2 { ":A" } else { ":X" }));
    decides(TABLEAU, &format!("SubClassOf(:Q ObjectUnionOf({parts})) {failures}"));
}

#[test]
fn a_wide_enumeration() {
    let members = each(WIDTH, |n| format!(":o{n} "));
    decides(
        TABLEAU,
        &format!("SubClassOf(:Q ObjectSomeValuesFrom(:r ObjectIntersectionOf(:A ObjectOneOf({members}))))"),
    );
}

#[test]
fn an_enumeration_whose_members_fail_one_by_one() {
    let members = each(300, |n| format!(":o{n} "));
    let failures = each(300, |n| format!("SubClassOf(ObjectOneOf(:o{n}) {})", if n == 150 { ":A" } else { ":X" }));
    decides(TABLEAU, &format!("SubClassOf(:Q ObjectOneOf({members})) {failures}"));
}
