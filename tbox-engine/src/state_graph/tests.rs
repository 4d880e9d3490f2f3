use std::sync::Arc;

use abox_kb::{Answer, Cancel, Concept, Engine, EngineError, Ontology, Optimisation, Settings, TBox};
use abox_syntax::{Loader, Resolver};
use abox_vocabulary::Counter;

use super::StateGraph;
use super::graph::Status;

struct Fixture {
    ontology: Ontology,
    engine: StateGraph,
}

impl Fixture {
    /// Axioms in functional syntax, over the classes `A` to `H` and the roles `r` and `s`.
    fn new(axioms: &str, without: &[Optimisation]) -> Self {
        let classes: String = ('A'..='H').map(|name| format!("Declaration(Class(:{name})) ")).collect();
        let roles = "Declaration(ObjectProperty(:r)) Declaration(ObjectProperty(:s))";
        let text = format!("Prefix(:=<urn:x:>) Ontology({classes} {roles} {axioms})");
        let ontology = Loader::new().text("test", &text).finish().unwrap();
        let mut settings = Settings::default();
        settings.without = without.to_vec();
        let tbox = Arc::new(TBox::compile(&ontology, &settings, false).0);
        Self { engine: StateGraph::new(tbox, &settings).unwrap(), ontology }
    }

    fn concept(&self, text: &str) -> Concept {
        self.engine.tbox.concept(&Resolver::new(&self.ontology).class_expression(text).unwrap()).unwrap()
    }

    fn ask(&self, question: &[&str]) -> Result<Answer, EngineError> {
        let question: Vec<Concept> = question.iter().map(|text| self.concept(text)).collect();
        self.engine.satisfiable(&question, &Cancel::default())
    }

    fn is_satisfiable(&self, question: &[&str]) -> bool {
        self.ask(question).unwrap() == Answer::Satisfiable
    }

    fn states(&self) -> Vec<(Vec<Concept>, Status)> {
        let idle = self.engine.idle.lock().unwrap();
        idle[0].graph.states().map(|(label, status)| (label.to_vec(), status)).collect()
    }
}

/// Section 4 of the paper. Without absorption, the TBox is in every label, as it is there.
#[test]
fn builds_the_states_of_the_worked_example() {
    let fixture = Fixture::new("SubClassOf(owl:Thing ObjectComplementOf(:A))", &[Optimisation::Absorption]);
    let back = "inverse r only (A or B)";
    let twice_back = &format!("inverse r only ({back})");
    let down = &format!("r some ({twice_back})");
    let twice_down = &format!("r some ({down})");
    assert!(fixture.is_satisfiable(&["not A", twice_down]));

    let state = |texts: &[&str], status| {
        let mut label: Vec<_> = texts.iter().chain(&["not A"]).map(|text| fixture.concept(text)).collect();
        label.push(Concept::TOP);
        label.sort_unstable();
        (label, status)
    };
    let nodes_4_6_12_15_17 = [
        state(&[twice_down], Status::TooSmall),
        state(&[down], Status::TooSmall),
        state(&[twice_down, "A or B", "B"], Status::Sat),
        state(&[down, back], Status::Sat),
        state(&[twice_back], Status::Sat),
    ];
    assert_eq!(fixture.states(), nodes_4_6_12_15_17);
    assert!(!fixture.is_satisfiable(&["not B", twice_down]));
}

#[test]
fn tries_each_alternative_of_a_state_that_is_too_small() {
    let fixture = Fixture::new("", &[]);
    let successor = "r some ((inverse r only A) or (inverse r only B))";
    assert!(fixture.is_satisfiable(&[successor, "not A"]));
    assert!(fixture.is_satisfiable(&[successor, "not B"]));
    assert!(!fixture.is_satisfiable(&[successor, "not A", "not B"]));
}

#[test]
fn a_failure_reaches_the_states_on_a_cycle() {
    let fixture = Fixture::new(
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B ObjectSomeValuesFrom(:r :A))
         SubClassOf(:A ObjectSomeValuesFrom(:s :C)) SubClassOf(:C ObjectSomeValuesFrom(:s :D))
         SubClassOf(:D ObjectSomeValuesFrom(:s :E)) SubClassOf(:E owl:Nothing)
         SubClassOf(:F ObjectSomeValuesFrom(:r :F))",
        &[],
    );
    assert!(!fixture.is_satisfiable(&["A"]));
    assert!(!fixture.is_satisfiable(&["B"]));
    assert!(fixture.is_satisfiable(&["A or F"]));
}

/// Two successors at each level, which differ in one name.
fn tree(depth: usize) -> String {
    let level = |n: usize| {
        let child = |name| format!("ObjectSomeValuesFrom(:r ObjectIntersectionOf(:L{} :{name}))", n + 1);
        format!("SubClassOf(:L{n} ObjectIntersectionOf({} {}))", child("A"), child("B"))
    };
    (0..depth).map(level).collect()
}

#[test]
fn a_deep_tree_with_few_labels_has_few_states() {
    let fixture = Fixture::new(&tree(10_000), &[Optimisation::SatCache]);
    assert!(fixture.is_satisfiable(&["L0"]));
    assert_eq!(fixture.states().len(), 20_001);
}

#[test]
fn forgets_decided_states_and_refuses_when_the_open_ones_do_not_fit() {
    // Each leaf remembers its path, so that no state is shared.
    let level = |n: usize| {
        let child = |name| format!("ObjectSomeValuesFrom(:r ObjectIntersectionOf(:L{} :{name}{n}))", n + 1);
        let keep = |name| format!("SubClassOf(:{name}{n} ObjectAllValuesFrom(:r :{name}{n}))");
        format!("SubClassOf(:L{n} ObjectIntersectionOf({} {})) {} {}", child("A"), child("B"), keep("A"), keep("B"))
    };
    let axioms: String = (0..10).map(level).collect();
    let ask = |capacity, question: &[&str]| {
        let mut fixture = Fixture::new(&axioms, &[]);
        fixture.engine.options.capacity = capacity;
        fixture.ask(question)
    };
    assert_eq!(ask(4000, &["L0"]), Ok(Answer::Satisfiable));
    let leaves = (0..10).fold("not (A0 and A4 and A9)".to_owned(), |inner, _| format!("r only ({inner})"));
    assert!(matches!(ask(4000, &["L0", &leaves]), Ok(Answer::Unsatisfiable(_))));
    assert!(matches!(ask(300, &["L0"]), Err(EngineError::Limit(_))));
}

#[test]
fn backjumping_skips_the_choices_that_a_clash_does_not_rest_on() {
    let question = ["A or B", "C or D", "E or F", "G or H", "G or not H", "(not G) or H", "(not G) or not H"];
    let alternatives = |without| {
        let fixture = Fixture::new("", without);
        assert!(!fixture.is_satisfiable(&question));
        fixture.engine.stats.get(Counter::EngineAlternatives)
    };
    assert!(alternatives(&[]) * 2 < alternatives(&[Optimisation::EngineBackjumping]));
}

#[test]
fn a_second_graph_uses_what_the_first_decided() {
    let fixture = Fixture::new(&(tree(20) + "SubClassOf(:L20 ObjectAllValuesFrom(ObjectInverseOf(:r) :C))"), &[]);
    let refuted = ["L18", "r only (not C)"];
    fixture.engine.exchange.join();
    assert!(fixture.is_satisfiable(&["L0"]) && !fixture.is_satisfiable(&refuted));
    assert!(fixture.states().len() > 40);
    fixture.engine.idle.lock().unwrap().clear();
    assert!(fixture.is_satisfiable(&["L0"]));
    assert_eq!(fixture.states().len(), 1);
    assert!(!fixture.is_satisfiable(&refuted));
    assert!(fixture.states().iter().all(|state| state.1 != Status::TooSmall));
}
