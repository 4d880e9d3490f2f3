//! The adapter, over an engine that records its batches.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use abox_kb::{Answer, Cancel, Concept, Engine, EngineError, Id, Logic};

use crate::{AsyncEngine, Batched};

/// A question is unsatisfiable if it holds all of one conflict.
#[derive(Default)]
struct Recorder {
    conflicts: Vec<Vec<Concept>>,
    batches: Mutex<Vec<usize>>,
    held: AtomicBool,
}

impl AsyncEngine for &Recorder {
    fn name(&self) -> &str {
        "recorder"
    }

    fn logic(&self) -> Logic {
        Logic::SHI
    }

    async fn satisfiable_all(&self, questions: &[&[Concept]], cancel: &Cancel) -> Result<Vec<Answer>, EngineError> {
        self.batches.lock().unwrap().push(questions.len());
        while self.held.load(SeqCst) {
            cancel.check()?;
            thread::sleep(Duration::from_millis(1));
        }
        let answer = |question: &&[Concept]| {
            let refuted = self.conflicts.iter().any(|conflict| conflict.iter().all(|part| question.contains(part)));
            if refuted { Answer::Unsatisfiable(question.to_vec()) } else { Answer::Satisfiable }
        };
        Ok(questions.iter().map(answer).collect())
    }
}

fn set(indexes: impl IntoIterator<Item = usize>) -> Vec<Concept> {
    indexes.into_iter().map(Concept::from_index).collect()
}

fn until(holds: impl Fn() -> bool) {
    while !holds() {
        thread::sleep(Duration::from_millis(1));
    }
}

#[test]
fn cores_are_shrunk_together_in_a_few_batches() {
    let recorder = Recorder { conflicts: vec![set([3, 7]), set([5, 9]), set([20, 400])], ..Recorder::default() };
    let questions = [set(0..3), set(0..9), set(0..12), set(10..500)];
    let questions: Vec<&[Concept]> = questions.iter().map(Vec::as_slice).collect();
    let answers = Batched::new(&recorder).satisfiable_all(&questions, &Cancel::default()).unwrap();
    let core = |parts: [usize; 2]| Answer::Unsatisfiable(set(parts));
    assert_eq!(answers, [Answer::Satisfiable, core([3, 7]), core([3, 7]), core([20, 400])]);
    let batches = recorder.batches.into_inner().unwrap();
    assert!(batches[0] == 4 && batches.len() <= 7, "{batches:?}");
}

#[test]
fn waiting_questions_are_joined_and_outlive_the_cancelled_ones() {
    let recorder = Recorder { conflicts: vec![set([4])], held: true.into(), ..Recorder::default() };
    let (engine, doomed) = (&Batched::new(&recorder), &Cancel::default());
    thread::scope(|scope| {
        let first = [1, 2].map(|flights| {
            let asker = scope.spawn(|| engine.satisfiable(&set([0]), doomed));
            until(|| recorder.batches.lock().unwrap().len() == flights);
            asker
        });
        let later =
            [2, 3, 4, 5].map(|index| scope.spawn(move || engine.satisfiable(&set([index]), &Cancel::default())));
        until(|| engine.waiting() == 4);
        doomed.cancel();
        for asker in first {
            assert!(matches!(asker.join().unwrap(), Err(EngineError::Cancelled(_))));
        }
        recorder.held.store(false, SeqCst);
        let refuted = later.map(|asker| asker.join().unwrap().unwrap() != Answer::Satisfiable);
        assert_eq!(refuted, [false, false, true, false]);
    });
    let batches = recorder.batches.lock().unwrap();
    assert!(batches.len() == 3 && batches[2] >= 4, "{batches:?}");
}
