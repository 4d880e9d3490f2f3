//! On random knowledge bases, each explanation entails its conclusion, and no axiom of it can go.

use std::cell::Cell;
use std::collections::HashSet;
use std::ops::Range;

use abox_kb::{Axiom, Class, ClassExpression, Ontology, Origin, Settings, Statement};
use abox_precompletion::{Conclusion, Explanation};
use abox_tests::{Case, Feature, Loaded};
use rayon::ThreadPoolBuilder;

use crate::agreement::for_all;
use crate::logics;
use crate::support::reasoner;

fn follows(whole: &Ontology, statements: &[Statement], conclusion: &Conclusion) -> bool {
    let mut part = Ontology::default();
    part.names = whole.names.clone();
    statements.iter().for_each(|statement| part.add(statement.axiom.clone(), Origin::default()));
    let empty = |class| Axiom::SubClassOf(class, ClassExpression::Class(Class::NOTHING));
    let axiom = match conclusion.clone() {
        Conclusion::Instance(individual, class) => Axiom::ClassAssertion(class, individual),
        Conclusion::Unsatisfiable(class) => empty(class),
        _ => empty(ClassExpression::Class(Class::THING)),
    };
    reasoner(&part, &Settings::default()).unwrap().entails(&axiom).unwrap()
}

fn conclusions(case: &Loaded, consistent: bool) -> Vec<Conclusion> {
    let mut conclusions = vec![Conclusion::Inconsistent];
    for question in case.questions.iter().filter(|_| consistent) {
        if let Axiom::ClassAssertion(class, individual) = question.clone() {
            conclusions.extend([Conclusion::Instance(individual, class.clone()), Conclusion::Unsatisfiable(class)]);
        }
    }
    conclusions
}

fn judge(whole: &Ontology, conclusion: &Conclusion, explanations: &[Explanation]) -> Result<(), String> {
    let all: Vec<Statement> = whole.statements().collect();
    let fault = |what: &str| Err(format!("{what}: {conclusion:?}, {explanations:?}"));
    if follows(whole, &all, conclusion) == explanations.is_empty() {
        return fault("explained just if it does not hold");
    }
    let mut seen = HashSet::new();
    for Explanation { statements, .. } in explanations {
        let mut origins: Vec<Origin> = statements.iter().map(|statement| statement.origin).collect();
        origins.sort_unstable();
        if !seen.insert(origins) || !statements.iter().all(|statement| all.contains(statement)) {
            return fault("repeated, or not the user's axioms");
        }
        if !follows(whole, statements, conclusion) {
            return fault("does not entail");
        }
        let less = |place: usize| [&statements[..place], &statements[place + 1..]].concat();
        if (0..statements.len()).any(|place| follows(whole, &less(place), conclusion)) {
            return fault("not minimal");
        }
    }
    let is_listed = |statement: &Statement| explanations.iter().any(|it| it.statements.contains(statement));
    let rest: Vec<Statement> = all.iter().filter(|statement| !is_listed(statement)).cloned().collect();
    let is_tautology = explanations.iter().any(|explanation| explanation.statements.is_empty());
    if !is_tautology && follows(whole, &rest, conclusion) { fault("one is missing") } else { Ok(()) }
}

fn explains(logic: &[Feature], seeds: Range<u64>) {
    let counts = [const { Cell::new(0) }; 3];
    let pools = [1, 3].map(|threads| ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for_all(logic, seeds, |case| {
        let Ok(whole) = reasoner(&case.ontology, &Settings::default()) else { return Ok(()) };
        for conclusion in conclusions(case, whole.is_consistent()) {
            let [one, three] = pools.each_ref().map(|pool| pool.install(|| whole.explain(&conclusion, usize::MAX)));
            if one != three {
                return Err(format!("the threads matter to {conclusion:?}"));
            }
            let explanations = one.map_err(|error| error.to_string())?;
            judge(&case.ontology, &conclusion, &explanations)?;
            let kind = match conclusion {
                Conclusion::Inconsistent => 0,
                Conclusion::Instance(..) => 1,
                _ => 2,
            };
            counts[kind].update(|count| count + explanations.iter().filter(|it| !it.statements.is_empty()).count());
        }
        Ok(())
    });
    assert!(counts.iter().all(|count| count.get() >= 5), "too few of some kind: {counts:?}");
}

#[test]
fn explanations_are_minimal_in_shif() {
    explains(logics::SHIF, 0..300);
}

#[test]
fn explanations_are_minimal_in_sroiqd() {
    explains(logics::SROIQD, 0..300);
}

#[test]
fn a_pattern_ignores_just_individuals_and_literals() {
    let axioms = r#"FunctionalDataProperty(:p) AsymmetricObjectProperty(:r)
        DataPropertyAssertion(:p :a "1") DataPropertyAssertion(:p :a "2")
        DataPropertyAssertion(:p :b "3") DataPropertyAssertion(:p :b "4")
        ObjectPropertyAssertion(:r :c :d) ObjectPropertyAssertion(:r :d :c)
        ObjectPropertyAssertion(:r :e :e)"#;
    let case = Case { axioms: vec![axioms.into()], ..Case::default() }.load();
    let whole = reasoner(&case.ontology, &Settings::default()).unwrap();
    let explanations = whole.explain(&Conclusion::Inconsistent, usize::MAX).unwrap();
    assert_eq!(explanations.iter().map(|explanation| explanation.pattern).collect::<Vec<_>>(), [0, 0, 1, 2]);
}
