//! The worked examples of Tessaris, Horrocks and Gough, "Evaluating a modular Abox algorithm", with the behaviour
//! claimed for them; and the cases that lie beyond that paper's logic.

use abox_kb::Optimisation::{Backjumping, EarlyDetection, Lemmas, ModalVerification, Msc, ResultCaching, SharedLabels};
use abox_kb::Settings;
use abox_precompletion::{Reasoner, Verdict};
use abox_syntax::Resolver;
use abox_tests::Case;
use abox_vocabulary::Counter;

use crate::support::{reasoner, without};

fn load(axioms: &str, settings: &Settings) -> Reasoner {
    reasoner(&Case { axioms: vec![axioms.into()], ..Case::default() }.load().ontology, settings).unwrap()
}

fn is_consistent(axioms: &str, settings: &Settings) -> bool {
    load(axioms, settings).is_consistent()
}

fn ask(reasoner: &Reasoner, individual: &str, class: &str) -> Verdict {
    let resolver = Resolver::new(reasoner.ontology());
    reasoner.ask(resolver.individual(individual).unwrap(), &resolver.class_expression(class).unwrap()).unwrap()
}

/// The value of a counter after a consistency check with the expected answer.
fn count(counter: Counter, axioms: &str, consistent: bool, settings: Settings) -> u64 {
    assert_eq!(is_consistent(axioms, &settings), consistent);
    settings.stats.get(counter)
}

fn repeat(times: u64, axioms: impl Fn(u64) -> String) -> String {
    (0..times).map(axioms).collect()
}

/// `a : C₁ ⊔ D₁`, …, `a : Cₙ ⊔ Dₙ`.
fn disjunctions(n: u64) -> String {
    repeat(n, |i| format!("ClassAssertion(ObjectUnionOf(:C{i} :D{i}) :a)\n"))
}

#[test]
fn a_universal_crosses_an_assertion() {
    let axioms = "ClassAssertion(ObjectAllValuesFrom(:R :C) :a) ObjectPropertyAssertion(:R :a :b)";
    assert!(is_consistent(axioms, &Settings::default()));
    assert!(!is_consistent(&format!("{axioms} ClassAssertion(ObjectComplementOf(:C) :b)"), &Settings::default()));
}

#[test]
fn a_universal_follows_a_transitive_subrole() {
    let axioms = "SubObjectPropertyOf(:S :R) SubObjectPropertyOf(:R :T) ClassAssertion(ObjectAllValuesFrom(:T :C) :a)
        ObjectPropertyAssertion(:S :a :b) ObjectPropertyAssertion(:S :b :c)";
    for (transitive, expected) in [(":R", Verdict::Yes), (":Other", Verdict::Unknown)] {
        let reasoner = load(&format!("{axioms} TransitiveObjectProperty({transitive})"), &Settings::default());
        assert_eq!(ask(&reasoner, "c", "C"), expected);
    }
}

#[test]
fn a_chain_of_functional_roles_identifies_successors() {
    let axioms = "FunctionalObjectProperty(:F1) FunctionalObjectProperty(:F2)
        SubObjectPropertyOf(:R :F1) SubObjectPropertyOf(:S :F1) SubObjectPropertyOf(:S :F2) SubObjectPropertyOf(:T :F2)
        ObjectPropertyAssertion(:R :a :b)
        ClassAssertion(ObjectSomeValuesFrom(:T :C) :a) ClassAssertion(ObjectAllValuesFrom(:T :D) :a)";
    // Only an S-successor links R to T.
    assert_eq!(ask(&load(axioms, &Settings::default()), "b", "C or D"), Verdict::Unknown);
    let linked = format!("{axioms} ClassAssertion(ObjectSomeValuesFrom(:S :E) :a)");
    assert_eq!(ask(&load(&linked, &Settings::default()), "b", "C and D and E"), Verdict::Yes);
}

#[test]
fn a_functional_role_merges_its_fillers_unless_names_are_unique() {
    let axioms = "FunctionalObjectProperty(:F) ObjectPropertyAssertion(:F :a :b) ObjectPropertyAssertion(:F :a :c)
        ClassAssertion(:C :b)";
    let mut settings = Settings::default();
    assert_eq!(ask(&load(axioms, &settings), "c", "C"), Verdict::Yes);
    settings.unique_names = true;
    assert!(!is_consistent(axioms, &settings));
}

#[test]
fn the_backjumping_example_makes_a_linear_number_of_choices() {
    let clash = "ClassAssertion(ObjectAllValuesFrom(:S ObjectAllValuesFrom(:R ObjectComplementOf(:C))) :a)
        ClassAssertion(ObjectSomeValuesFrom(:R ObjectIntersectionOf(:C :D)) :b) ObjectPropertyAssertion(:S :a :b)";
    for n in [10, 200] {
        for settings in [Settings::default(), without(&[EarlyDetection, Lemmas])] {
            assert!(count(Counter::Alternatives, &(disjunctions(n) + clash), false, settings) <= n);
        }
    }
}

#[test]
fn without_backjumping_the_choices_are_exponentially_many() {
    // The clash at b shows only after choices of its own, which come after those at a.
    let clash = "ObjectPropertyAssertion(:S :a :b)
        ClassAssertion(ObjectAllValuesFrom(:S ObjectAllValuesFrom(:R ObjectComplementOf(:C))) :a)
        ClassAssertion(ObjectUnionOf(ObjectSomeValuesFrom(:R ObjectIntersectionOf(:C :D))
                                     ObjectSomeValuesFrom(:R ObjectIntersectionOf(:C :E))) :b)";
    let alternatives = |n, off| count(Counter::Alternatives, &(disjunctions(n) + clash), false, without(off));
    for n in [4, 8] {
        assert!(alternatives(n, &[EarlyDetection, Lemmas]) <= 4 * (n + 1));
        assert!(alternatives(n, &[EarlyDetection, Lemmas, Backjumping]) >= 1 << n);
    }
}

#[test]
fn modal_verification_blames_only_the_restrictions() {
    let clash = "ClassAssertion(ObjectAllValuesFrom(:R ObjectComplementOf(:C)) :a)
        ClassAssertion(ObjectSomeValuesFrom(:R ObjectIntersectionOf(:C :D)) :a)";
    let axioms = disjunctions(50) + clash;
    assert!(count(Counter::Alternatives, &axioms, false, without(&[EarlyDetection])) <= 50);
    assert_eq!(count(Counter::EngineCalls, &axioms, false, without(&[EarlyDetection])), 1);
}

#[test]
fn modal_verification_splits_a_label_by_role() {
    let axioms = "ClassAssertion(ObjectIntersectionOf(:C ObjectComplementOf(:D) ObjectSomeValuesFrom(:S :C)
        ObjectSomeValuesFrom(:R :C) ObjectAllValuesFrom(:R :D)) :a)";
    assert_eq!(count(Counter::EngineCalls, axioms, true, Settings::default()), 2);
    assert_eq!(count(Counter::EngineCalls, axioms, true, without(&[ModalVerification])), 1);
    assert!(!is_consistent(&format!("{axioms} SubClassOf(:C ObjectComplementOf(:D))"), &Settings::default()));
}

#[test]
fn result_caching_asks_each_question_once() {
    let axioms =
        repeat(30, |i| format!("ClassAssertion(:K{i} :a{i}) ClassAssertion(ObjectSomeValuesFrom(:R :C) :a{i})"));
    assert_eq!(count(Counter::EngineCalls, &axioms, true, Settings::default()), 1);
    assert!(count(Counter::EngineCalls, &axioms, true, without(&[ResultCaching, SharedLabels])) >= 30);
}

#[test]
fn the_most_specific_concept_decides_an_instance_check() {
    let axioms = "ClassAssertion(:C :a) ObjectPropertyAssertion(:R :a :b) ClassAssertion(:D :b)";
    for (settings, uses_msc) in [(Settings::default(), true), (without(&[Msc]), false)] {
        assert_eq!(ask(&load(axioms, &settings), "a", "C and R some D"), Verdict::Yes);
        assert_eq!(settings.stats.get(Counter::ByMsc) > 0, uses_msc);
        assert_eq!(settings.stats.get(Counter::ByRepair) == 0, uses_msc);
    }
}

#[test]
fn a_cycle_is_beyond_the_most_specific_concept() {
    // Of three individuals on a cycle, two neighbours have the same colour. No tree of concepts shows that.
    let axioms = "ObjectPropertyAssertion(:R :a :b) ObjectPropertyAssertion(:R :b :c) ObjectPropertyAssertion(:R :c :a)
        ObjectPropertyAssertion(:S :x :a) ObjectPropertyAssertion(:S :x :b) ObjectPropertyAssertion(:S :x :c)
        Declaration(Class(:C))";
    let settings = Settings::default();
    let class = "S some ((C and R some C) or ((not C) and R some (not C)))";
    assert_eq!(ask(&load(axioms, &settings), "x", class), Verdict::Yes);
    assert!(settings.stats.get(Counter::ByRepair) > 0);
}

#[test]
fn an_anonymous_successor_pushes_a_concept_back() {
    let axioms = "SubClassOf(:A ObjectSomeValuesFrom(:R ObjectSomeValuesFrom(:R :B)))
        SubClassOf(:B ObjectAllValuesFrom(ObjectInverseOf(:R) ObjectAllValuesFrom(ObjectInverseOf(:R) :C)))
        SubClassOf(:C ObjectAllValuesFrom(:S :D)) ClassAssertion(:A :a) ObjectPropertyAssertion(:S :a :b)";
    assert_eq!(ask(&load(axioms, &Settings::default()), "b", "D"), Verdict::Yes);
}

#[test]
fn a_pushed_back_choice_is_learned_once_for_all_individuals() {
    let schema = "SubClassOf(:A ObjectSomeValuesFrom(:R ObjectUnionOf(ObjectAllValuesFrom(ObjectInverseOf(:R) :X)
        ObjectAllValuesFrom(ObjectInverseOf(:R) :Y))))";
    let axioms = |n| repeat(n, |i| format!("ClassAssertion(:A :a{i}) ClassAssertion(:K{i} :a{i})")) + schema;
    let settings = Settings::default();
    let reasoner = load(&axioms(3), &settings);
    assert_eq!([ask(&reasoner, "a0", "X or Y"), ask(&reasoner, "a0", "X")], [Verdict::Yes, Verdict::Unknown]);
    assert!(settings.stats.get(Counter::Lemmas) > 0);
    assert!(count(Counter::EngineCalls, &axioms(200), true, Settings::default()) <= 10);
}
