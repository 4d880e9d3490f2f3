//! Seeded questions: no optimisation changes an answer, and every core and consequence is true.

use abox_kb::Optimisation::{self, *};
use abox_kb::{Answer, Cancel, Concept, Engine, Id, Individual, Property};

use super::super::experience::Experience;
use super::super::node::scatter;
use super::super::search::{Budget, Outcome, Search, Strategy, Workspace};
use super::Fixture;

const SEEDS: u64 = 120;

struct Dice {
    state: u64,
    /// How many of the constructors are in use, in the order of `expression`.
    constructors: u64,
}

impl Dice {
    fn roll(&mut self, sides: u64) -> u64 {
        self.state = scatter(self.state);
        self.state % sides
    }

    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.roll(options.len() as u64) as usize]
    }

    fn name(&mut self) -> &'static str {
        self.pick(&[":A", ":B", ":C", ":D"])
    }

    fn simple(&mut self) -> &'static str {
        self.pick(&[":r", ":r", ":s", "ObjectInverseOf(:r)", "ObjectInverseOf(:s)"])
    }

    fn expression(&mut self, depth: u32) -> String {
        if depth == 0 {
            return [self.name().into(), self.name().into(), format!("ObjectComplementOf({})", self.name())]
                [self.roll(3) as usize]
                .clone();
        }
        let [first, second] = [(); 2].map(|()| {
            let depth = self.roll(depth.into()) as u32;
            self.expression(depth)
        });
        let (simple, n) = (self.simple(), 1 + self.roll(3));
        let role = self.pick(&[simple, simple, simple, ":t"]);
        match self.roll(self.constructors) {
            0 => format!("ObjectIntersectionOf({first} {second})"),
            1 | 2 => format!("ObjectSomeValuesFrom({role} {first})"),
            3 => format!("ObjectAllValuesFrom({role} {first})"),
            4 => format!("ObjectMaxCardinality(1 {simple} {})", self.pick(&[&first, "owl:Thing"])),
            5 => format!("ObjectUnionOf({first} {second})"),
            6 => format!("ObjectMinCardinality({n} {simple} {first})"),
            7 => format!("ObjectMaxCardinality({n} {simple} {})", self.pick(&[&first, "owl:Thing"])),
            8 => format!("ObjectHasSelf({simple})"),
            9 => format!("ObjectOneOf({})", self.pick(&[":a", ":b", ":a :b"])),
            _ => format!("ObjectHasValue({role} :a)"),
        }
    }

    /// The classes `E` to `H` are only there to be asked about.
    fn axioms(&mut self) -> String {
        let roles = [
            "SubObjectPropertyOf(:s :r)",
            "SubObjectPropertyOf(:r :t) TransitiveObjectProperty(:t)",
            "SubObjectPropertyOf(ObjectPropertyChain(:t :s) :t)",
            "FunctionalObjectProperty(:s)",
            "InverseFunctionalObjectProperty(:r)",
            "AsymmetricObjectProperty(:s)",
        ];
        let mut axioms: Vec<String> = roles.into_iter().filter(|_| self.roll(4) == 0).map(String::from).collect();
        for _ in 0..2 + self.roll(4) {
            let sub = if self.roll(4) == 0 { self.expression(1) } else { self.name().into() };
            axioms.push(format!("SubClassOf({sub} {})", self.expression(2)));
        }
        for class in "EEFFGGHH".chars() {
            axioms.push(format!("SubClassOf(:{class} {})", self.expression(3)));
        }
        axioms.join("\n")
    }
}

/// One of the concepts that questions are made of.
fn part(kb: &Fixture, number: u64) -> Concept {
    let concepts = kb.engine.tbox.concepts();
    let class = kb.concept(["E", "F", "G", "H", "not A", "B"][number as usize % 6]);
    match number / 6 {
        6 => concepts.at(Individual::from_index(number as usize % 6), Concept::TOP),
        0 => concepts.some(Property::from_index(2).role(), class),
        1 => concepts.at(Individual::from_index(0), class),
        _ => class,
    }
}

fn check_consequences(kb: &Fixture, plain: &Fixture, parts: &[u64], context: &str) {
    let [question, same] = [kb, plain].map(|kb| parts.iter().map(|&n| part(kb, n)).collect::<Vec<_>>());
    let found = kb.engine.consequences(&question, &Cancel::default()).unwrap().unwrap();
    for name in ["A", "B", "C", "D"] {
        let follows = plain.answer(&[&same[..], &[!plain.concept(name)]].concat()) != Answer::Satisfiable;
        let derived = found.concepts.contains(&kb.concept(name));
        assert!(if derived { follows } else { !(found.complete && follows) }, "{name} in {context}");
    }
}

/// The verdicts of the strategies that only slow questions get to see, as far as they reach one.
fn other_verdicts(kb: &Fixture, parts: &[u64], seed: u64) -> Vec<bool> {
    let question: Vec<Concept> = parts.iter().map(|&n| part(kb, n)).collect();
    let (cancel, mut experience) = (Cancel::default(), Experience::default());
    let verdict = |strategy| {
        let mut search = Search::new(&kb.engine, Workspace::default(), &question, strategy, seed, &cancel);
        match search.run(&mut experience, Budget::Work(20_000)).unwrap() {
            Outcome::Decided(answer) => Some(answer == Answer::Satisfiable),
            Outcome::Paused | Outcome::TooSmall | Outcome::TooLax => None,
        }
    };
    [Strategy::Small(1), Strategy::Small(5), Strategy::Large, Strategy::Relaxed(8), Strategy::BreadthFirst]
        .into_iter()
        .filter_map(verdict)
        .collect()
}

#[test]
fn optimisations_agree_and_cores_are_unsatisfiable() {
    let switches: [&[Optimisation]; 6] = [
        &[Saturation, SatCache, UnsatCache],
        &[],
        &[Saturation],
        &[Saturation, PreciseCaching],
        &[Saturation, SatCache, Arithmetic],
        &[EngineBackjumping],
    ];
    let (mut verdicts, mut other_answers) = ([0; 2], 0);
    for seed in 0..SEEDS {
        let mut dice = Dice { state: seed, constructors: [5, 8, 9, 11][seed as usize % 4] };
        let axioms = dice.axioms();
        let kbs = switches.map(|without| Fixture::without(&axioms, without));
        for _ in 0..6 {
            // An engine may leave out a nominal that it does not reach, so these parts reach them all.
            let individuals = if dice.constructors > 9 { 36..38 } else { 0..0 };
            let parts: Vec<u64> = (0..=dice.roll(4)).map(|_| dice.roll(36)).chain(individuals).collect();
            let context = format!("seed {seed}, question {parts:?}:\n{axioms}");
            let others = other_verdicts(&kbs[2], &parts, seed);
            let answers = kbs.each_ref().map(|kb| {
                let question: Vec<Concept> = parts.iter().map(|&n| part(kb, n)).collect();
                let Answer::Unsatisfiable(core) = kb.answer(&question) else { return true };
                let used = parts.iter().filter(|&&n| n >= 36 || core.contains(&part(kb, n)));
                let again: Vec<Concept> = used.map(|&n| part(&kbs[0], n)).collect();
                assert_ne!(kbs[0].answer(&again), Answer::Satisfiable, "{context}");
                false
            });
            assert_eq!(answers, [answers[0]; 6], "{context}");
            assert!(others.iter().all(|&other| other == answers[0]), "{others:?} in {context}");
            other_answers += others.len() as u64;
            check_consequences(&kbs[1], &kbs[0], &parts, &context);
            verdicts[usize::from(answers[0])] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > SEEDS / 2), "{verdicts:?}");
    assert!(other_answers > 2 * 6 * SEEDS, "{other_answers}");
}
