use std::sync::Arc;

use abox_kb::Optimisation::{self, OpenLearning, SatLearning, UnsatLearning};
use abox_kb::{Answer, Cancel, Concept, Construct, Engine, EngineError, Id, Ontology, Property, Settings, TBox};
use abox_syntax::{Loader, Resolver};
use abox_vocabulary::Counter;

use super::Learning;
use crate::EngineChoice;
use crate::tableau::Tableau;

const SWITCHES: [&[Optimisation]; 5] =
    [&[], &[UnsatLearning], &[SatLearning], &[OpenLearning], &[UnsatLearning, SatLearning, OpenLearning]];

struct Fixture {
    ontology: Ontology,
    tbox: Arc<TBox>,
}

impl Fixture {
    /// Axioms in functional syntax, over the classes `A` to `F` and `X`, and the roles `r` to `t`.
    fn new(axioms: &str) -> Self {
        let classes = "ABCDEFX".chars().map(|name| format!("Declaration(Class(:{name})) "));
        let roles = "rst".chars().map(|name| format!("Declaration(ObjectProperty(:{name})) "));
        let declarations: String = classes.chain(roles).collect();
        let text = format!("Prefix(:=<http://example.org/>) Ontology({declarations} {axioms})");
        let ontology = Loader::new().text("test", &text).finish().unwrap();
        let (tbox, refusals) = TBox::compile(&ontology, &Settings::default(), false);
        assert!(refusals.is_empty(), "{refusals:?}");
        Self { ontology, tbox: Arc::new(tbox) }
    }

    fn engine(&self, without: &[Optimisation]) -> Learning {
        let mut settings = Settings::default();
        settings.without = without.to_vec();
        Learning::new(self.tbox.clone(), &settings).unwrap()
    }

    /// Class expressions in Manchester syntax.
    fn concepts(&self, texts: &[&str]) -> Vec<Concept> {
        let resolver = Resolver::new(&self.ontology);
        texts.iter().map(|text| self.tbox.concept(&resolver.class_expression(text).unwrap()).unwrap()).collect()
    }

    /// Asks one engine of each configuration the questions in turn. A question comes with its core, if it has one.
    #[track_caller]
    fn check(&self, questions: &[(&[&str], Option<&[&str]>)]) {
        for without in SWITCHES {
            let engine = self.engine(without);
            for &(question, core) in questions {
                let expected = core.map_or(Answer::Satisfiable, |core| Answer::Unsatisfiable(self.concepts(core)));
                assert_eq!(answer(&engine, &self.concepts(question)), expected, "{question:?} without {without:?}");
            }
        }
    }

    /// Each pigeon is in a hole, and no two share one.
    fn pigeons(&self, pigeons: u32, holes: u32) -> Vec<Concept> {
        let concepts = self.tbox.concepts();
        let sits = |pigeon, hole| concepts.marker(pigeon * holes + hole);
        let mut clauses = Vec::new();
        for pigeon in 0..pigeons {
            clauses.push(concepts.or((0..holes).map(|hole| sits(pigeon, hole))));
            for other in 0..pigeon {
                clauses.extend((0..holes).map(|hole| concepts.or([!sits(pigeon, hole), !sits(other, hole)])));
            }
        }
        clauses
    }
}

fn answer(engine: &dyn Engine, question: &[Concept]) -> Answer {
    engine.satisfiable(question, &Cancel::default()).unwrap()
}

#[test]
fn the_example_of_the_slides_is_refuted() {
    let kb = Fixture::new(
        "SubClassOf(:B :A) SubClassOf(:C ObjectUnionOf(:A :B)) SubClassOf(:A :D) SubClassOf(:A :E)
         SubClassOf(:D ObjectSomeValuesFrom(:r :X)) SubClassOf(:E ObjectAllValuesFrom(:r ObjectComplementOf(:X)))
         SubClassOf(owl:Thing ObjectUnionOf(:A :B :C))",
    );
    // The two restrictions are complements, so even the lemma of the slides is not needed.
    kb.check(&[(&["X"], Some(&[])), (&[], Some(&[]))]);

    let kb = Fixture::new(
        "SubClassOf(:B :A) SubClassOf(:C ObjectUnionOf(:A :B)) SubClassOf(:A :D) SubClassOf(:A :E) SubClassOf(:F :X)
         SubClassOf(:D ObjectSomeValuesFrom(:r :F)) SubClassOf(:E ObjectAllValuesFrom(:r ObjectComplementOf(:X)))",
    );
    let (engine, question) = (kb.engine(&[]), kb.concepts(&["A or B or C"]));
    assert_eq!(answer(&engine, &question), Answer::Unsatisfiable(question));
    assert_eq!(engine.stats.get(Counter::UnsatLearned), 1);
}

#[test]
fn a_core_holds_only_what_clashed() {
    Fixture::new("SubClassOf(:A :B) SubObjectPropertyOf(:s :r) TransitiveObjectProperty(:r)").check(&[(
        &["r only C", "s some (s some A)", "D or E", "r only (not B)", "t some A"],
        Some(&["s some (s some A)", "r only (not B)"]),
    )]);
}

#[test]
fn a_label_that_rests_on_a_failing_ancestor_is_not_kept() {
    Fixture::new(
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B ObjectSomeValuesFrom(:r :A))
         SubClassOf(:A ObjectSomeValuesFrom(:s :C)) SubClassOf(:C owl:Nothing)
         SubClassOf(:D ObjectSomeValuesFrom(:r :E)) SubClassOf(:E ObjectSomeValuesFrom(:r :D))",
    )
    .check(&[(&["A"], Some(&["A"])), (&["B"], Some(&["B"])), (&["D"], None), (&["E"], None)]);
}

#[test]
fn open_and_satisfiable_labels_are_reused() {
    let kb = Fixture::new(
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:A ObjectSomeValuesFrom(:s :B))
         SubClassOf(:B ObjectSomeValuesFrom(:r :A))",
    );
    for (without, reused) in [(&[][..], 1), (&[OpenLearning, SatLearning], 0)] {
        let engine = kb.engine(without);
        assert_eq!(answer(&engine, &kb.concepts(&["A"])), Answer::Satisfiable);
        assert_eq!(answer(&engine, &kb.concepts(&["B"])), Answer::Satisfiable);
        assert_eq!([Counter::OpenReused, Counter::SatReused].map(|counter| engine.stats.get(counter)), [reused; 2]);
    }
}

#[test]
fn a_successor_can_find_its_parent_too_small() {
    Fixture::new(
        "SubClassOf(:A ObjectUnionOf(ObjectAllValuesFrom(ObjectInverseOf(:r) :B) ObjectAllValuesFrom(ObjectInverseOf(:r) :C)))
         SubClassOf(:B ObjectSomeValuesFrom(:s :D)) SubClassOf(:C ObjectSomeValuesFrom(:s :E))",
    )
    .check(&[
        (&["A"], None),
        (&["r some A", "s only (not D)"], None),
        (&["r some A", "F", "s only (not D and not E)"], Some(&["r some A", "s only (not D and not E)"])),
    ]);
}

#[test]
fn forgetting_changes_no_answer() {
    let kb = Fixture::new("");
    let mut engine = kb.engine(&[]);
    (engine.options.clause_room, engine.options.label_room) = (256, 0);
    let crowded = kb.pigeons(7, 6);
    assert_eq!(answer(&engine, &crowded), Answer::Unsatisfiable(crowded));
    assert!(engine.stats.get(Counter::Forgotten) > 100);
    assert_eq!(answer(&engine, &kb.pigeons(6, 6)), Answer::Satisfiable);
}

#[test]
fn depth_needs_no_stack() {
    let kb = Fixture::new("SubClassOf(:A owl:Nothing)");
    let nest =
        |inner| (0..50_000).fold(inner, |inner, _| kb.tbox.concepts().some(Property::from_index(2).role(), inner));
    let [refuted, satisfied] = ["A", "B"].map(|name| nest(kb.concepts(&[name])[0]));
    assert_eq!(answer(&kb.engine(&[]), &[satisfied]), Answer::Satisfiable);
    assert_eq!(answer(&kb.engine(&[]), &[refuted]), Answer::Unsatisfiable(vec![refuted]));
}

#[test]
fn cancelling_stops_a_search_and_leaves_the_engine_usable() {
    let (kb, cancel) = (Fixture::new(""), Cancel::default());
    let (engine, question) = (kb.engine(&[]), kb.pigeons(21, 20));
    std::thread::scope(|scope| {
        let search = scope.spawn(|| engine.satisfiable(&question, &cancel));
        std::thread::sleep(std::time::Duration::from_millis(20));
        cancel.cancel();
        assert!(matches!(search.join().unwrap(), Err(EngineError::Cancelled(_))));
    });
    assert_eq!(answer(&engine, &kb.concepts(&["r some A"])), Answer::Satisfiable);
}

#[test]
fn what_is_beyond_shi_is_refused_and_auto_decides_it() {
    let choices: String = (0..40).map(|n| format!("SubClassOf(:X ObjectUnionOf(:P{n} :Q{n})) ")).collect();
    let auto = |kb: &Fixture| EngineChoice::Auto.build(kb.tbox.clone(), &Settings::default()).unwrap();
    let kb = Fixture::new(&choices);
    let question = kb.concepts(&["r min 2 A", "r max 1 owl:Thing"]);
    assert_eq!(kb.engine(&[]).satisfiable(&question, &Cancel::default()), Err(super::unsupported(Construct::Counting)));
    assert_eq!(auto(&kb).name(), "learning");
    assert_ne!(answer(&*auto(&kb), &question), Answer::Satisfiable);

    let counting = Fixture::new(&format!("{choices} FunctionalObjectProperty(:r)"));
    assert!(Learning::new(counting.tbox.clone(), &Settings::default()).is_err());
    assert_eq!(auto(&counting).name(), "tableau");
    assert_eq!(auto(&Fixture::new("SubClassOf(:A ObjectSomeValuesFrom(:r :B))")).name(), "tableau");
}

#[test]
fn data_restrictions_that_clash_are_learned() {
    let kb = Fixture::new(
        "Declaration(DataProperty(:p)) DataPropertyDomain(:p :C) FunctionalDataProperty(:p)
         SubClassOf(:A ObjectUnionOf(DataHasValue(:p \"1\") DataHasValue(:p \"2\")))
         SubClassOf(:B ObjectUnionOf(DataHasValue(:p \"2\") DataHasValue(:p \"3\")))
         SubClassOf(:D ObjectUnionOf(DataHasValue(:p \"1\") DataHasValue(:p \"3\")))",
    );
    let engine = kb.engine(&[]);
    let holds = |question: &[&str]| answer(&engine, &kb.concepts(question)) == Answer::Satisfiable;
    assert!(holds(&["r some (A and B)", "B", "D"]));
    assert!(!holds(&["r some (A and B)", "r only D"]));
    assert!(!holds(&["A", "not C"]));
}

struct Dice(u64);

impl Dice {
    fn roll(&mut self, sides: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % sides
    }

    fn expression(&mut self, depth: usize) -> String {
        let name = [":A", ":B", ":C", ":D"][self.roll(4)];
        if depth == 0 {
            return if self.roll(3) == 0 { format!("ObjectComplementOf({name})") } else { name.into() };
        }
        let role = [":r", ":r", ":s", ":t", "ObjectInverseOf(:r)", "ObjectInverseOf(:t)"][self.roll(6)];
        let shallower = self.roll(depth);
        let [first, second] = [depth - 1, shallower].map(|depth| self.expression(depth));
        match self.roll(4) {
            0 => format!("ObjectIntersectionOf({first} {second})"),
            1 => format!("ObjectUnionOf({first} {second})"),
            2 => format!("ObjectSomeValuesFrom({role} {first})"),
            _ => format!("ObjectAllValuesFrom({role} {first})"),
        }
    }

    fn axioms(&mut self) -> String {
        let roles = [
            "SubObjectPropertyOf(:s :r)",
            "SubObjectPropertyOf(:r :t) TransitiveObjectProperty(:t)",
            "SubObjectPropertyOf(ObjectPropertyChain(:t :s) :t)",
        ];
        let mut axioms: Vec<String> = roles.into_iter().filter(|_| self.roll(3) == 0).map(String::from).collect();
        for _ in 0..3 + self.roll(5) {
            let depth = self.roll(4) / 2;
            axioms.push(format!("SubClassOf({} {})", self.expression(depth), self.expression(2)));
        }
        axioms.extend("EEFFXX".chars().map(|class| format!("SubClassOf(:{class} {})", self.expression(3))));
        axioms.join("\n")
    }
}

#[test]
fn every_configuration_agrees_with_the_tableau_and_cores_are_unsatisfiable() {
    let mut verdicts = [0; 2];
    for seed in 0..300 {
        let mut dice = Dice(seed);
        let axioms = dice.axioms();
        let kb = Fixture::new(&axioms);
        let tableau = Tableau::new(kb.tbox.clone(), &Settings::default());
        let mut engines = Vec::from(SWITCHES.map(|without| kb.engine(without)));
        engines.push(kb.engine(&[]));
        (engines[5].options.clause_room, engines[5].options.label_room) = (1, 64);
        let parts = kb.concepts(&["E", "F", "X", "A", "not B", "r some E", "t only F", "inverse r some X"]);
        for _ in 0..6 {
            let question: Vec<Concept> = (0..=dice.roll(4)).map(|_| parts[dice.roll(parts.len())]).collect();
            let expected = answer(&tableau, &question) == Answer::Satisfiable;
            verdicts[usize::from(expected)] += 1;
            for engine in &engines {
                let right = match answer(engine, &question) {
                    Answer::Satisfiable => expected,
                    Answer::Unsatisfiable(core) => answer(&tableau, &core) != Answer::Satisfiable,
                };
                assert!(right, "seed {seed}, {:?}, {question:?}:\n{axioms}", engine.options);
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}
