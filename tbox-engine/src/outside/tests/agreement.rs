//! The real programs agree with the tableau on random TBoxes, which use every construct of their logics.

use std::process::Command;
use std::sync::Arc;

use abox_kb::{Answer, Cancel, Concept, Construct, Engine, Logic, Settings, TBox};
use abox_syntax::Loader;
use fastrand::Rng;

use super::super::{Batched, KONCLUDE, OwlLink};
use super::{ask, empty_tbox, skip};
use crate::EngineChoice;
use crate::tableau::Tableau;

const SEEDS: u64 = 8;

struct Generator(Rng, Logic);

impl Generator {
    fn pick(&mut self, words: &[&'static str]) -> &'static str {
        words[self.0.usize(..words.len())]
    }

    fn simple_role(&mut self) -> &'static str {
        self.pick(&[":r", ":r", ":s", "ObjectInverseOf(:r)", "ObjectInverseOf(:s)"])
    }

    fn class(&mut self, depth: u32) -> String {
        let (simple, name) = (self.simple_role(), self.pick(&[":A", ":B", ":C"]));
        let role = self.pick(&[simple, simple, ":t", "ObjectInverseOf(:t)"]);
        let Some(depth) = depth.checked_sub(1) else { return name.into() };
        let (n, first, second) = (self.0.u8(1..3), self.class(depth), self.class(depth));
        match self.0.u8(..13) {
            0 => format!("ObjectIntersectionOf({first} {second})"),
            1 => format!("ObjectUnionOf({first} {second})"),
            2 | 3 => format!("ObjectSomeValuesFrom({role} {first})"),
            4 | 5 => format!("ObjectAllValuesFrom({role} {first})"),
            6 | 7 => format!("ObjectComplementOf({first})"),
            8 | 9 if self.1.has(Construct::Counting) => format!("ObjectMaxCardinality({n} {simple} {first})"),
            10 if self.1.has(Construct::Nominals) => format!("ObjectOneOf({})", self.pick(&[":a", ":b"])),
            11 if self.1.has(Construct::SelfLoops) => format!("ObjectHasSelf({simple})"),
            _ => name.into(),
        }
    }

    fn axiom(&mut self) -> String {
        let (role, other) = (self.simple_role(), self.simple_role());
        match self.0.u8(..12) {
            0 => "TransitiveObjectProperty(:t)".into(),
            1 => format!("SubObjectPropertyOf({role} {})", self.pick(&[":t", other])),
            2 => format!("SubObjectPropertyOf(ObjectPropertyChain({} {role}) :t)", self.pick(&[":t", other])),
            3 => format!("ObjectPropertyDomain({role} {})", self.class(1)),
            4 if self.1.has(Construct::Counting) => format!("FunctionalObjectProperty({role})"),
            5 if self.1.has(Construct::DisjointRoles) => format!("DisjointObjectProperties({role} {other})"),
            _ => format!("SubClassOf({} {})", self.class(1), self.class(2)),
        }
    }
}

fn agrees(choice: &EngineChoice) {
    let (settings, cancel) = (Settings::default(), Cancel::default());
    let logic = match choice.build(empty_tbox(), &settings) {
        // The server under test is Konclude.
        Ok(_) if matches!(choice, EngineChoice::OwlLink { .. }) => KONCLUDE.logic,
        Ok(engine) => engine.logic(),
        Err(error) => return skip(&format!("the {choice} engine"), error),
    };
    let (mut counts, mut faults) = ([0; 2], Vec::new());
    for seed in 0..SEEDS {
        let mut random = Generator(Rng::with_seed(seed), logic);
        let axioms: String = (0..5).map(|_| random.axiom() + "\n").collect();
        let asked: Vec<String> = (0..10).map(|_| random.class(2)).collect();
        let holders: String = asked.iter().map(|class| format!("SubClassOf({class} owl:Thing)\n")).collect();
        let text = format!("Prefix(:=<http://example.org/>) Ontology(\n{holders}{axioms})");
        let ontology = Loader::new().text("test", &text).finish().unwrap();
        let tbox = Arc::new(TBox::compile(&ontology, &settings, false).0);
        let classes = ontology.axioms.iter().filter_map(|statement| statement.axiom.expressions().next());
        let mut pool: Vec<Concept> = classes.flat_map(|class| tbox.concept(class)).flat_map(|c| [c, !c]).collect();
        for (individual, place) in ontology.names.individuals.ids().zip([0, 3]) {
            pool.push(tbox.concepts().at(individual, pool[place]));
        }
        let question = |_| random.0.choose_multiple(pool.iter().copied(), 4);
        let questions: Vec<Vec<Concept>> = (0..20).map(question).collect();
        let questions: Vec<&[Concept]> = questions.iter().map(Vec::as_slice).collect();

        let tableau = Tableau::new(Arc::clone(&tbox), &settings);
        let refuted = |question: &[Concept]| tableau.satisfiable(question, &cancel).unwrap() != Answer::Satisfiable;
        // Where the nominals leave the TBox without a model, an engine may or may not notice.
        let nominals = ontology.names.individuals.ids().map(|individual| tbox.concepts().at(individual, Concept::TOP));
        if refuted(&Vec::from_iter(nominals)) {
            continue;
        }
        let answers = match choice.build(Arc::clone(&tbox), &settings).unwrap().satisfiable_all(&questions, &cancel) {
            Ok(answers) => answers,
            Err(error) => {
                faults.push(format!("seed {seed}: {error}"));
                continue;
            }
        };
        for (place, (question, answer)) in questions.into_iter().zip(answers).enumerate() {
            counts[usize::from(answer == Answer::Satisfiable)] += 1;
            let right = match &answer {
                Answer::Satisfiable => !refuted(question),
                Answer::Unsatisfiable(core) => refuted(core) && core.iter().all(|part| question.contains(part)),
            };
            if !right {
                faults.push(format!("seed {seed}, {}: question {place} is not {answer:?}", tbox.logic()));
            }
        }
    }
    assert!(faults.is_empty(), "{choice}:\n{}", faults.join("\n"));
    assert!(counts.iter().all(|&count| count > SEEDS), "{counts:?}");
}

#[test]
fn konclude() {
    agrees(&EngineChoice::Konclude);
}

#[test]
fn factpp() {
    agrees(&EngineChoice::FactPlusPlus);
}

/// Konclude's server listens on every interface. So this test runs again in namespaces of its own, where the network is
/// just a loopback, and the server ends with the test.
#[test]
fn owllink() {
    const INSIDE: &str = "inside-the-namespaces";
    if std::env::args().any(|argument| argument == INSIDE) {
        let choice = EngineChoice::OwlLink { url: "http://127.0.0.1:8080".into() };
        let engine = Batched::new(OwlLink::new(empty_tbox(), "http://127.0.0.1:8080").unwrap());
        let mut tries = (0..600).inspect(|_| std::thread::sleep(std::time::Duration::from_millis(100)));
        assert!(tries.any(|_| ask(&engine, &Cancel::default()).is_ok()), "{:?}", ask(&engine, &Cancel::default()));
        return agrees(&choice);
    }
    let isolated = |script: &str| {
        let mut command = Command::new("unshare");
        command.args(["--map-root-user", "--net", "--pid", "--kill-child", "sh", "-ec"]);
        command.arg(format!("PATH=$PATH:/usr/sbin:/sbin; ip link set lo up; {script}"));
        command
    };
    if !isolated("command -v Konclude").output().is_ok_and(|output| output.status.success()) {
        return skip("the owllink engine", "it needs Konclude, unshare, ip and the right to make a network namespace");
    }
    let mut command =
        isolated(r#"Konclude owllinkserver -c konclude.xml -w 2 -p 8080 >/dev/null 2>&1 & exec "$0" "$@""#);
    command.arg(std::env::current_exe().unwrap()).args(["--exact", "outside::tests::agreement::owllink", INSIDE]);
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/outside"));
    let output = command.output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains("1 passed"), "{report}");
}
