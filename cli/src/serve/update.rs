//! Makes a SPARQL update, and keeps it.

use std::io;

use abox_api::{Cancel, Change, Changed, KnowledgeBase};
use hyper::StatusCode;

use super::refusal::Refusal;
use super::reply::Reply;
use crate::journal::Journal;
use crate::output::json::Value;

/// The outer error says that the update is made but may not be on disk, after which the server must not go on.
pub fn make(
    knowledge_base: &KnowledgeBase,
    journal: &mut Journal,
    text: &str,
    cancel: &Cancel,
) -> io::Result<Result<Reply, Refusal>> {
    let (name, prefix) = journal.next();
    let patch = match knowledge_base.patch_for(&name, text, prefix, cancel) {
        Ok(patch) if patch.is_empty() => return Ok(Ok(report(&Changed::default()))),
        Ok(patch) => patch,
        Err(error) => return Ok(Err(Refusal::from(error).about("update"))),
    };
    let pending = match journal.reserve(&patch) {
        Ok(pending) => pending,
        Err(error) => {
            let message = format_args!("the update was not made, because the journal cannot be written: {error}");
            return Ok(Err(Refusal::new(StatusCode::INSUFFICIENT_STORAGE, "journal", message)));
        }
    };
    match knowledge_base.apply(&Change::patch(&name, &patch).cancel(cancel.clone())) {
        Ok(changed) => pending.commit().map(|()| Ok(report(&changed))),
        Err(error) => Ok(Err(error.into())),
    }
}

fn report(changed: &Changed) -> Reply {
    let counts = [("added", changed.added), ("retracted", changed.retracted), ("absent", changed.absent.len())];
    Reply::json(&Value::object(counts.map(|(name, count)| (name, Value::Number(count)))))
}
