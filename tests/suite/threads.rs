//! One reasoner, asked from many threads.

use std::sync::Barrier;
use std::thread;
use std::time::{Duration, Instant};

use abox_kb::{Axiom, Cancel, Settings};
use abox_precompletion::Error;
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

#[test]
fn a_cancelled_question_leaves_the_later_answers_right() {
    let (own, mut random, mut stopped) = (Cancel::default(), fastrand::Rng::with_seed(1), 0);
    let bound = own.clone();
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(1).start_handler(move |_| bound.bind_thread()).build().unwrap();
    for case in (0..60).flat_map(|seed| [SHIF, SROIQD].map(|logic| random_case(logic, seed))) {
        let (loaded, mut settings) = (case.load(), Settings::default());
        settings.cancel = Cancel::following_threads();
        let (fresh, shared) = [(); 2].map(|()| reasoner(&loaded.ontology, &settings).unwrap()).into();
        let started = Instant::now();
        let expected = claims_of(&fresh, &loaded.questions).unwrap();
        let whole = started.elapsed().min(Duration::from_millis(10));
        for _ in 0..6 {
            let (delay, start) = (whole.mul_f64(random.f64() / 2.0), Barrier::new(2));
            let outcome = thread::scope(|scope| {
                scope.spawn(|| (start.wait(), thread::sleep(delay), own.cancel()));
                pool.install(|| (start.wait(), claims_of(&shared, &loaded.questions)).1)
            });
            own.renew();
            match outcome {
                Ok(found) => assert!(found == expected, "{case}"),
                Err(Error::Cancelled | Error::Engine(abox_kb::EngineError::Cancelled(_))) => stopped += 1,
                Err(error) => panic!("{error}\n{case}"),
            }
        }
        // The token of another thread does not stop this one.
        own.cancel();
        assert!(claims_of(&shared, &loaded.questions).unwrap() == expected, "{case}");
        assert!(!shared.is_consistent() || pool.install(|| settings.cancel.check()).is_err());
        own.renew();
    }
    assert!(stopped > 0);
}
