//! ABoxes that are large enough for the parallel search, for long chains, and for counting by the hundred.

use abox_kb::{Class, Settings};
use abox_precompletion::Reasoner;
use abox_tests::{Case, random_case};
use abox_vocabulary::Counter;
use fastrand::Rng;

use crate::logics::{SHIF, SROIQD};
use crate::support::{patiently, reasoner};

fn load(axioms: impl IntoIterator<Item = String>, settings: &Settings) -> Reasoner {
    let case = Case { axioms: axioms.into_iter().collect(), questions: Vec::new() };
    patiently(&settings.cancel, || reasoner(&case.load().ontology, settings)).unwrap()
}

fn types(reasoner: &Reasoner) -> Option<Vec<Vec<Class>>> {
    let realization = reasoner.is_consistent().then(|| reasoner.realize().unwrap())?;
    Some(reasoner.ontology().names.individuals.ids().map(|individual| realization.types(individual).to_vec()).collect())
}

fn instances(reasoner: &Reasoner, class: &str) -> usize {
    let class = reasoner.ontology().names.classes.get(&format!("urn:x:{class}")).unwrap();
    reasoner.instances(&abox_kb::ClassExpression::Class(class)).unwrap().len()
}

/// A sparse random graph, with a choice at every individual that its neighbours feel.
fn graph(seed: u64, size: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    let mut axioms = vec!["SubClassOf(owl:Thing ObjectUnionOf(:A :B ObjectAllValuesFrom(:r :C)))".to_owned()];
    for individual in 0..size {
        let (role, class) = (rng.choice([":r", ":s", ":t"]).unwrap(), rng.choice([":A", ":B", ":C", ":D"]).unwrap());
        axioms.push(format!("ObjectPropertyAssertion({role} :n{individual} :n{})", rng.usize(..size)));
        axioms.extend((rng.u8(..8) == 0).then(|| format!("ClassAssertion({class} :n{individual})")));
    }
    axioms
}

#[test]
fn threads_that_search_one_graph_together_get_the_answers_of_one_alone() {
    let mut searched = 0;
    for (seed, logic) in (0..12).flat_map(|seed| [(seed, SHIF), (seed, SROIQD)]) {
        let schema = random_case(logic, seed)
            .axioms
            .into_iter()
            .filter(|axiom| !axiom.contains("OneOf") && !axiom.contains("HasValue"));
        let axioms: Vec<String> = schema.chain(graph(seed, 600)).collect();
        let [alone, together] = [1, 4].map(|threads| {
            let (pool, settings) =
                (rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap(), Settings::default());
            let types = pool.install(|| patiently(&settings.cancel, || types(&load(axioms.clone(), &settings))));
            searched += usize::from(settings.stats.get(Counter::Alternatives) > 600);
            types
        });
        assert!(alone == together, "seed {seed}");
    }
    assert!(searched > 12, "too few cases needed a search");
}

fn crowd(limit: usize, size: usize, more: &[String]) -> bool {
    let edges = (0..size).map(|member| format!("ObjectPropertyAssertion(:r :hub :n{member})"));
    let axioms = edges.chain([format!("ClassAssertion(ObjectMaxCardinality({limit} :r) :hub)")]).chain(more.to_vec());
    load(axioms, &Settings::default()).is_consistent()
}

#[test]
fn hundreds_of_named_neighbours_are_counted() {
    let different =
        |count: usize| format!("DifferentIndividuals({})", (0..count).map(|n| format!(":n{n} ")).collect::<String>());
    let at_least = |count: usize| format!("ClassAssertion(ObjectMinCardinality({count} :r :A) :hub)");
    let outside =
        |count: usize| (0..count).map(|n| format!("ClassAssertion(ObjectComplementOf(:A) :n{n})")).collect::<Vec<_>>();
    assert!(crowd(500, 600, &[]));
    assert!(crowd(500, 600, &[different(500)]));
    assert!(!crowd(500, 600, &[different(501)]));
    assert!(crowd(500, 300, &[at_least(400)]));
    assert!(!crowd(500, 300, &[at_least(1000)]));
    assert!(crowd(500, 300, &[outside(300), vec![different(300), at_least(200)]].concat()));
    assert!(!crowd(500, 300, &[outside(300), vec![different(300), at_least(201)]].concat()));
    assert!(crowd(500, 300, &[outside(100), vec![different(300), at_least(400)]].concat()));
    assert!(!crowd(500, 300, &[outside(101), vec![different(300), at_least(400)]].concat()));
}

#[test]
fn a_long_chain_carries_a_universal_to_its_end() {
    let edges = (0..20_000).map(|n| format!("ObjectPropertyAssertion(:t :n{n} :n{})", n + 1));
    let schema = ["TransitiveObjectProperty(:t)", "ClassAssertion(ObjectAllValuesFrom(:t :A) :n0)"];
    assert_eq!(instances(&load(edges.chain(schema.map(String::from)), &Settings::default()), "A"), 20_000);
}

#[test]
fn a_long_cascade_of_merges_reaches_its_end() {
    let edges = (0..5_000)
        .flat_map(|n| ["m", "n"].map(|side| format!("ObjectPropertyAssertion(:f :{side}{n} :{side}{})", n + 1)));
    let schema = ["FunctionalObjectProperty(:f)", "SameIndividual(:m0 :n0)", "ClassAssertion(:A :m5000)"];
    assert_eq!(instances(&load(edges.chain(schema.map(String::from)), &Settings::default()), "A"), 2);
}

#[test]
fn many_individuals_choose_among_a_few_nominals() {
    let members = (0..5_000).map(|n| format!("ClassAssertion(:Colour :n{n})"));
    let schema = [
        "EquivalentClasses(:Colour ObjectOneOf(:red :green))",
        "DifferentIndividuals(:red :green)",
        "ClassAssertion(:A :red) ClassAssertion(:A :green) ClassAssertion(:B :red)",
    ];
    let reasoner = load(members.chain(schema.map(String::from)), &Settings::default());
    assert_eq!((instances(&reasoner, "A"), instances(&reasoner, "B")), (5_002, 1));
}

/// A large schema gets sorted lists for labels, and the short cut for Horn labels.
#[test]
fn unrelated_classes_change_no_answer() {
    let padding = (0..1100).map(|n| format!("SubClassOf(:Unrelated{n} :Unrelated)"));
    for (seed, logic) in (0..40).flat_map(|seed| [(seed, SHIF), (seed, SROIQD)]) {
        let (axioms, settings) = (random_case(logic, seed).axioms, Settings::default());
        let tied =
            "SubClassOf(:A ObjectIntersectionOf(ObjectSomeValuesFrom(:r :B) ObjectSomeValuesFrom(:s :C)))".to_owned();
        let small: Vec<String> = axioms.into_iter().chain([tied]).collect();
        let large = small.iter().cloned().chain(padding.clone());
        assert!(types(&load(small.clone(), &settings)) == types(&load(large, &settings)), "seed {seed}");
    }
}

/// A long label changes its layout while it grows.
#[test]
fn thousands_of_further_superclasses_change_no_other_answer() {
    let padding = (0..2100).map(|n| format!("SubClassOf(:A :Above{n})"));
    for (seed, logic) in (0..12).flat_map(|seed| [(seed, SHIF), (seed, SROIQD)]) {
        let small = [random_case(logic, seed).axioms, vec!["Declaration(Class(:A))".into()]].concat();
        let [alone, padded] = [small.clone(), small.into_iter().chain(padding.clone()).collect()]
            .map(|it| load(it, &Settings::default()));
        let is_own = |class: &Class| !padded.ontology().names.classes.name(*class).contains("Above");
        let own =
            |types: Vec<Vec<Class>>| types.into_iter().map(|row| row.into_iter().filter(is_own).collect()).collect();
        assert!(types(&alone) == types(&padded).map(own), "seed {seed}");
    }
}
