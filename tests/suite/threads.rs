//! One reasoner, asked from many threads.

use std::sync::Barrier;
use std::thread;

use abox_kb::{Axiom, Settings};
use abox_tests::random_case;

use crate::claims::{claims, claims_of};
use crate::logics::{SHIF, SROIQD};
use crate::support::{patiently, reasoner};

const THREADS: usize = 8;

#[test]
fn threads_that_share_a_reasoner_get_the_answers_of_one_alone() {
    for case in (0..25).flat_map(|seed| [SHIF, SROIQD].map(|logic| random_case(logic, seed))) {
        let (loaded, settings, start) = (case.load(), Settings::default(), Barrier::new(THREADS));
        let expected = claims(&loaded, &Settings::default()).unwrap();
        let shared = reasoner(&loaded.ontology, &settings).unwrap();
        let ask = || {
            start.wait();
            assert!(claims_of(&shared, &loaded.questions).unwrap() == expected, "{case}");
        };
        patiently(&settings.cancel, || thread::scope(|scope| (0..THREADS).for_each(|_| drop(scope.spawn(ask)))));
    }
}

#[test]
fn classes_asked_together_have_the_instances_that_they_have_alone() {
    for case in (0..50).map(|seed| random_case(SHIF, seed)) {
        let loaded = case.load();
        let classes: Vec<_> = loaded.questions.iter().flat_map(Axiom::expressions).cloned().collect();
        let new = || reasoner(&loaded.ontology, &Settings::default()).unwrap();
        if new().is_consistent() {
            let alone: Vec<_> = classes.iter().map(|class| new().instances(class).unwrap()).collect();
            assert_eq!(new().instances_of_each(&classes).unwrap(), alone, "{case}");
        }
    }
}
