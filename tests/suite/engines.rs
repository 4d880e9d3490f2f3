//! The contract of [`Engine`], which every engine has to meet.

use std::io::{self, Write};
use std::net::TcpStream;
use std::process::Command;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use abox_kb::{
    Answer, Axiom, Cancel, Cancelled, Class, ClassExpression, Concept, Construct, Engine, EngineError, Logic, Settings,
    TBox,
};
use abox_tbox_engine::EngineChoice;
use abox_tests::Feature::{Hierarchy, Inverse, Transitive};
use abox_tests::{Case, Feature, Loaded, Problem, random_case};

use crate::logics;
use crate::support::patiently;

const SHI: &[Feature] = &[Transitive, Hierarchy, Inverse];

/// Writes past the test harness, which would hide what `eprintln!` writes.
fn skip(engine: &str, why: &str) {
    io::stderr().write_all(format!("SKIPPED a contract test of {engine}: {why}\n").as_bytes()).unwrap();
}

/// An engine under test.
struct Subject {
    choice: EngineChoice,
    /// It starts a process for each batch of questions, so it gets few of them.
    outside: bool,
}

impl Subject {
    /// `None` if the engine needs a program that is not installed.
    fn find(name: &str, program: Option<&str>) -> Option<Self> {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let is_missing = |program: &&str| !std::env::split_paths(&path).any(|folder| folder.join(program).is_file());
        if let Some(program) = program.filter(is_missing) {
            skip(name, &format!("{program} is not installed"));
            return None;
        }
        Some(Self { choice: name.parse().unwrap(), outside: program.is_some() })
    }

    fn build(&self, tbox: &Arc<TBox>) -> Result<Box<dyn Engine>, EngineError> {
        self.choice.build(Arc::clone(tbox), &Settings::default())
    }
}

/// A TBox, and concepts to make questions of.
struct Task {
    case: Case,
    problem: Problem,
    tbox: Arc<TBox>,
    classes: Vec<(Concept, ClassExpression)>,
    /// They make the engine heed every nominal, as the naive procedure does.
    nominals: Vec<Concept>,
    logic: Logic,
}

impl Task {
    /// The questions of the case are class assertions, of which only the classes count.
    fn new(case: Case) -> Self {
        let Loaded { ontology, questions } = case.load();
        let (tbox, refusals) = TBox::compile(&ontology, &Settings::default(), false);
        assert!(refusals.is_empty(), "{refusals:?}\n{case}");
        let class = |question| match question {
            Axiom::ClassAssertion(class, _) => (tbox.concept(&class).unwrap(), class),
            other => panic!("no class assertion: {other:?}"),
        };
        let classes: Vec<_> = questions.into_iter().map(class).collect();
        let logic = tbox.logic().union(tbox.concepts().logic(classes.iter().map(|class| class.0)));
        let individuals = ontology.names.individuals.ids().filter(|_| logic.has(Construct::Nominals));
        let nominals = individuals.map(|individual| tbox.concepts().at(individual, Concept::TOP)).collect();
        Self { case, problem: Problem::new(&ontology, false), tbox: Arc::new(tbox), classes, nominals, logic }
    }

    /// `∃`, `∀`, `¬`, `⊓` and `⊔` stand for the keywords of functional syntax.
    fn written(axioms: &[impl AsRef<str>], classes: &[impl AsRef<str>]) -> Self {
        let keywords = [
            ("∃", "ObjectSomeValuesFrom"),
            ("∀", "ObjectAllValuesFrom"),
            ("¬", "ObjectComplementOf"),
            ("⊓", "ObjectIntersectionOf"),
            ("⊔", "ObjectUnionOf"),
            (":r⁻", "ObjectInverseOf(:r)"),
        ];
        let spell = |text: &str| keywords.iter().fold(text.to_owned(), |text, (sign, word)| text.replace(sign, word));
        Self::new(Case {
            axioms: axioms.iter().map(|axiom| spell(axiom.as_ref())).collect(),
            questions: classes.iter().map(|class| format!("ClassAssertion({} :a)", spell(class.as_ref()))).collect(),
        })
    }

    /// The schema of a random case, and the classes of its assertions.
    fn random(features: &[Feature], seed: u64) -> Self {
        let Case { axioms, questions } = random_case(features, seed);
        let is_class = |axiom: &&String| axiom.starts_with("ClassAssertion");
        let questions = axioms.iter().chain(&questions).filter(is_class).cloned().collect();
        let is_schema = |axiom: &String| !["Assertion", "Individual", "HasKey"].iter().any(|word| axiom.contains(word));
        Self::new(Case { axioms: axioms.into_iter().filter(is_schema).collect(), questions })
    }

    /// All the concepts together, and then each with the next.
    fn questions(&self) -> Vec<Vec<Concept>> {
        let concepts: Vec<Concept> = self.classes.iter().map(|class| class.0).collect();
        let parts = [&concepts[..]].into_iter().chain(concepts.windows(2));
        parts.map(|part| [part, &self.nominals].concat()).collect()
    }

    fn is_unsatisfiable(&self, concepts: &[Concept]) -> Option<bool> {
        let asked = self.classes.iter().filter(|class| concepts.contains(&class.0)).map(|class| class.1.clone());
        let all = ClassExpression::And(asked.chain([ClassExpression::Class(Class::THING)]).collect());
        self.problem.entails(&Axiom::SubClassOf(all, ClassExpression::Class(Class::NOTHING)))
    }

    /// Checks an answer and its core, and returns whether the question is unsatisfiable, if the naive procedure can tell.
    fn judge(&self, question: &[Concept], answer: &Answer) -> Option<bool> {
        let (truth, case) = (self.is_unsatisfiable(question), &self.case);
        assert_ne!(truth, Some(*answer == Answer::Satisfiable), "wrongly {answer:?} for {question:?}\n{case}");
        if let Answer::Unsatisfiable(core) = answer {
            assert!(core.iter().all(|part| question.contains(part)), "{core:?} is no part of {question:?}\n{case}");
            assert_ne!(self.is_unsatisfiable(core), Some(false), "the core {core:?} is satisfiable\n{case}");
        }
        truth
    }
}

fn ask(engine: &dyn Engine, question: &[Concept]) -> Result<Answer, EngineError> {
    let cancel = Cancel::default();
    patiently(&cancel, || engine.satisfiable(question, &cancel))
}

/// Axioms, a question, and whether it is satisfiable.
const FIXED: &[(&[&str], &[&str], bool)] = &[
    (&[], &[], true),
    (&["SubClassOf(owl:Thing ∃(:r owl:Nothing))"], &[], false),
    (&[], &[":B", ":A", "¬(:A)", ":A"], false),
    (&["SubClassOf(:A ∃(:r :A))"], &[":A", "¬(:B)", "¬(:C)"], true),
    (&["SubClassOf(:A ∃(:r :A))", "SubClassOf(∃(:r :A) :B)"], &[":A", "¬(:B)", "¬(:C)"], false),
    (&["TransitiveObjectProperty(:r)"], &["∃(:r ∃(:r :A))", ":B", "∀(:r ¬(:A))"], false),
    (&["SubObjectPropertyOf(:s :r)"], &["∃(:r :A)", "∀(:s ¬(:A))"], true),
    (&["SubObjectPropertyOf(:s :r)"], &["∃(:s :A)", "∀(:r ¬(:A))"], false),
    (&["SubClassOf(:A ¬(:A))"], &["∃(:r ∃(:r ∀(:r⁻ ∀(:r⁻ ⊔(:A :B)))))"], true),
    (&[], &["∃(:r ⊔(∀(:r⁻ :A) ∀(:r⁻ :B)))", "¬(:A)", ":C", "¬(:B)"], false),
    (&["SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r)"], &["∃(:r ∃(:s ∃(:s :A)))", "∀(:r ¬(:A))"], false),
    (&["SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r)"], &["∃(:s ∃(:s :A))", "∀(:r ¬(:A))"], true),
];

fn decides_fixed_cases(subject: &Subject) {
    for &(axioms, classes, satisfiable) in FIXED {
        let task = Task::written(axioms, classes);
        let question = &task.questions()[0];
        let answer = ask(&*subject.build(&task.tbox).unwrap(), question).unwrap();
        assert_eq!(answer == Answer::Satisfiable, satisfiable, "{}", task.case);
        task.judge(question, &answer);
    }
}

fn agrees_with_the_naive_procedure(subject: &Subject) {
    let (mut satisfiable, mut unsatisfiable) = (0, 0);
    let logics = [(SHI, 300), (logics::SHIQ, 50), (logics::SHOIQ, 50), (logics::SROIQD, 50)];
    for (features, seeds) in logics {
        for seed in 0..if subject.outside { seeds / 25 } else { seeds } {
            let task = Task::random(features, seed);
            let engine = match subject.build(&task.tbox) {
                Ok(engine) if engine.logic().lacks(task.logic).is_none() => engine,
                Ok(_) | Err(EngineError::Unsupported { .. }) if task.logic != Logic::SHI => continue,
                other => panic!("{:?}\n{}", other.err(), task.case),
            };
            let (questions, cancel) = (task.questions(), Cancel::default());
            let batch: Vec<&[Concept]> = questions.iter().map(Vec::as_slice).collect();
            let answers = patiently(&cancel, || engine.satisfiable_all(&batch, &cancel));
            let answers = answers.unwrap_or_else(|error| panic!("{error}\n{}", task.case));
            assert_eq!(answers.len(), questions.len());
            for truth in questions.iter().zip(&answers).filter_map(|(question, answer)| task.judge(question, answer)) {
                *(if truth { &mut unsatisfiable } else { &mut satisfiable }) += 1;
            }
        }
    }
    assert!(unsatisfiable * 20 > satisfiable && satisfiable * 20 > unsatisfiable, "{satisfiable} to {unsatisfiable}");
}

fn stops_when_cancelled(subject: &Subject) {
    // The pigeonhole principle has no short refutation by resolution, and so none by a tableau.
    const HOLES: usize = 30;
    let holes = |pigeon| (0..HOLES).map(|hole| format!(":P{pigeon}_{hole} ")).collect::<String>();
    let pigeons = |hole| (0..=HOLES).map(|pigeon| format!(":P{pigeon}_{hole} ")).collect::<String>();
    let axioms: Vec<_> = (0..HOLES).map(|hole| format!("DisjointClasses({})", pigeons(hole))).collect();
    let classes: Vec<_> = (0..=HOLES).map(|pigeon| format!("⊔({})", holes(pigeon))).collect();
    let task = Task::written(&axioms, &classes);
    let (engine, questions, cancel) = (subject.build(&task.tbox).unwrap(), task.questions(), Cancel::default());
    let stopped = Err(EngineError::Cancelled(Cancelled));
    thread::scope(|scope| {
        scope.spawn(|| {
            thread::sleep(Duration::from_millis(50));
            cancel.cancel();
        });
        assert_eq!(engine.satisfiable(&questions[0], &cancel), stopped);
    });
    assert_eq!(engine.satisfiable(&questions[0], &cancel), stopped);
    assert_eq!(ask(&*engine, &questions[1]), Ok(Answer::Satisfiable), "it is of no use after a cancellation");
}

fn refuses_what_is_beyond_its_logic(subject: &Subject) {
    let logic = subject.build(&Task::written(&[""], &[":A"]).tbox).unwrap().logic();
    let constructs = [
        (Construct::Counting, "ObjectMinCardinality(2 :r)"),
        (Construct::Nominals, "ObjectHasValue(:r :a)"),
        (Construct::SelfLoops, "ObjectHasSelf(:r)"),
        (Construct::Data, "DataSomeValuesFrom(:d xsd:integer)"),
    ];
    let in_question = constructs.map(|(construct, class)| (construct, Task::written(&[""], &[class])));
    let in_tbox = constructs.map(|(one, class)| (one, Task::written(&[format!("SubClassOf(:A {class})")], &[":A"])));
    let in_roles = (Construct::DisjointRoles, Task::written(&["DisjointObjectProperties(:r :s)"], &["∃(:r :A)"]));
    for (construct, task) in in_question.into_iter().chain(in_tbox).chain([in_roles]) {
        match subject.build(&task.tbox).and_then(|engine| ask(&*engine, &task.questions()[0])) {
            Ok(Answer::Satisfiable) if logic.has(construct) => {}
            Err(EngineError::Unsupported { construct: named, .. }) if named == construct && !logic.has(construct) => {}
            other => panic!("{other:?} from an engine for {logic}\n{}", task.case),
        }
    }
}

fn answers_many_threads_at_once(subject: &Subject) {
    for seed in 1000..if subject.outside { 1002 } else { 1030 } {
        let task = Task::random(SHI, seed);
        let (engine, questions) = (subject.build(&task.tbox).unwrap(), task.questions());
        let answer_all = |start: usize| {
            let order = questions.iter().cycle().skip(start).take(questions.len());
            order.map(|question| (question, ask(&*engine, question).unwrap())).collect::<Vec<_>>()
        };
        let mut answers: Vec<_> = thread::scope(|scope| {
            let threads: Vec<_> = (0..8).map(|start| scope.spawn(move || answer_all(start))).collect();
            threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
        });
        answers.sort_by_key(|answer| answer.0);
        answers.dedup();
        for (question, answer) in answers {
            task.judge(question, &answer);
        }
    }
}

macro_rules! contract {
    ($($module:ident: $name:literal, $program:expr;)*) => {$(
        mod $module {
            contract!(@tests $name, $program,
                decides_fixed_cases
                agrees_with_the_naive_procedure
                stops_when_cancelled
                refuses_what_is_beyond_its_logic
                answers_many_threads_at_once
            );
        }
    )*};
    (@tests $name:literal, $program:expr, $($test:ident)*) => {$(
        #[test]
        fn $test() {
            super::Subject::find($name, $program).iter().for_each(super::$test);
        }
    )*};
}

contract! {
    auto: "auto", None;
    tableau: "tableau", None;
    learning: "learning", None;
    state_graph: "state-graph", None;
    konclude: "konclude", Some("Konclude");
    factpp: "factpp", Some("FaCT++");
}

/// Konclude's server listens on every interface, so the test starts itself again where there is only a loopback.
#[test]
fn owllink() {
    const ISOLATED: &str = "isolated-from-the-network";
    if !std::env::args().any(|word| word == ISOLATED) {
        let isolate = |script: &str| {
            let script = format!("PATH=$PATH:/usr/sbin:/sbin; ip link set lo up; {script}");
            let namespaces = ["--map-root-user", "--net", "--pid", "--kill-child"];
            let test = std::env::current_exe().unwrap();
            Command::new("unshare").args(namespaces).args(["sh", "-ec", &script]).arg(test).output()
        };
        if !isolate("command -v Konclude").is_ok_and(|probe| probe.status.success()) {
            return skip("owllink", "Konclude cannot be started in a network namespace here");
        }
        // With its default settings, Konclude 0.7 gets one of the fixed cases wrong.
        let server = "Konclude owllinkserver -c ../tbox-engine/src/outside/konclude.xml -w 2 -p 8080 >/dev/null 2>&1";
        let run = isolate(&format!(r#"{server} & exec "$0" --exact engines::owllink {ISOLATED}"#)).unwrap();
        let report = String::from_utf8_lossy(&run.stdout);
        return assert!(run.status.success() && report.contains("1 passed"), "{report}");
    }
    let mut waits = (0..600).map(|_| thread::sleep(Duration::from_millis(100)));
    assert!(waits.any(|()| TcpStream::connect("127.0.0.1:8080").is_ok()), "the server did not start");
    let subject = Subject { choice: "owllink=http://127.0.0.1:8080".parse().unwrap(), outside: true };
    decides_fixed_cases(&subject);
    agrees_with_the_naive_procedure(&subject);
    refuses_what_is_beyond_its_logic(&subject);
    answers_many_threads_at_once(&subject);
    // This comes last, because the server goes on with a cancelled question.
    stops_when_cancelled(&subject);
}
