//! An OWLlink server that the user runs.

use std::sync::{Arc, mpsc};
use std::time::Duration;

use abox_kb::{Answer, Cancel, Concept, Construct, EngineError, Logic, TBox};

use super::theory::Theory;
use super::{AsyncEngine, PATIENCE, excerpt, lost_thread, message, offload, spawn, wait_for};

/// A response may take this many bytes for each request in the message.
const RESPONSE_BYTES: usize = 64 << 10;

pub struct OwlLink {
    tbox: Arc<TBox>,
    url: String,
    pub(super) patience: Duration,
}

impl OwlLink {
    /// All that a [`Theory`] can express.
    pub const LOGIC: Logic =
        Logic::of(&[Construct::Counting, Construct::Nominals, Construct::SelfLoops, Construct::DisjointRoles]);

    pub fn new(tbox: Arc<TBox>, url: &str) -> Result<Self, EngineError> {
        if url.strip_prefix("http://").is_none_or(|rest| rest.is_empty() || rest.contains(char::is_whitespace)) {
            return Err(EngineError::Failed(format!(
                "the owllink engine needs a URL like http://HOST:PORT, not `{url}`"
            )));
        }
        Ok(Self { tbox, url: url.into(), patience: PATIENCE })
    }
}

impl AsyncEngine for OwlLink {
    fn name(&self) -> &str {
        "owllink"
    }

    fn logic(&self) -> Logic {
        Self::LOGIC
    }

    async fn satisfiable_all(&self, questions: &[&[Concept]], cancel: &Cancel) -> Result<Vec<Answer>, EngineError> {
        let theory = Theory::new(self, &self.tbox, questions)?;
        let (server, patience, cancel) = (format!("the OWLlink server at {}", self.url), self.patience, cancel.clone());
        // The client's own limit only ends a thread that nobody waits for any more.
        let request = minreq::post(&self.url)
            .with_header("Content-Type", "text/xml; charset=utf-8")
            .with_follow_redirects(false)
            .with_timeout(patience.as_secs() + 5)
            .with_body(message::request(&theory));
        offload(questions, move || {
            let (sender, receiver) = mpsc::channel();
            spawn(move || drop(sender.send(exchange(request, theory.questions))))?;
            let poll = || Some(receiver.try_recv()).filter(|reply| *reply != Err(mpsc::TryRecvError::Empty));
            let verdicts = wait_for(&server, patience, &cancel, poll)?.map_err(|_| lost_thread())?;
            verdicts.map_err(|cause| EngineError::Failed(format!("{server} {cause}")))
        })
        .await
    }
}

fn exchange(request: minreq::Request, questions: usize) -> Result<Vec<bool>, String> {
    let request = request.with_max_headers_size(RESPONSE_BYTES).with_max_status_line_length(RESPONSE_BYTES);
    let response = request.send_lazy().map_err(|error| format!("did not answer: {error}"))?;
    if response.status_code != 200 {
        return Err(format!("answered with HTTP status {} {}", response.status_code, excerpt(&response.reason_phrase)));
    }
    let body = response.take((questions + 4).saturating_mul(RESPONSE_BYTES)).map(|byte| Ok(byte?.0));
    let body = body.collect::<Result<Vec<u8>, minreq::Error>>().map_err(|error| format!("broke off: {error}"))?;
    message::verdicts(&String::from_utf8_lossy(&body), questions)
}
