//! What is written for an outside reasoner stays flat and small, however deep the question.

use std::thread;

use abox_kb::Concept;

use super::super::theory::Theory;
use super::super::{OwlLink, factpp, message};
use super::empty_tbox;

#[test]
fn a_deep_concept_is_written_level_by_level() {
    const DEPTH: u32 = 10_000;
    let write = || {
        let tbox = empty_tbox();
        let concepts = tbox.concepts();
        let level = |inner, n| concepts.or([concepts.marker(n), concepts.and([!concepts.marker(0), inner])]);
        let question = (1..=DEPTH).fold(Concept::TOP, level);
        let engine = OwlLink::new(tbox.clone(), "http://unused.invalid").unwrap();
        let theory = Theory::new(&engine, &tbox, &[&[question]]).unwrap();
        [message::request(&theory), factpp::lisp(&theory)]
    };
    let [xml, lisp] = thread::Builder::new().stack_size(2 << 20).spawn(write).unwrap().join().unwrap();
    assert_eq!([xml.matches("<owl:ObjectUnionOf>").count(), lisp.matches("(or ").count()], [DEPTH as usize; 2]);
}
