//! The errors and the warnings about what is refused.

use abox_kb::{Ontology, Refusal, Settings};
use abox_tbox::Reason;
use tracing::{info, warn};

use crate::error::{Error, Result};

/// How many causes an error shows.
const CAUSES: usize = 5;

fn error(reason: &Reason, text: String) -> Error {
    match reason {
        Reason::BadLiteral(_) => Error::BadLiteral(text),
        Reason::Limit(_) => Error::Limit(text),
        _ => Error::Unsupported(text),
    }
}

/// The error about a question, which no setting gets past.
pub fn refuse(question: &str, reason: &Reason, ontology: &Ontology) -> Error {
    error(reason, format!("{question}\n  {}", reason.advise(ontology)))
}

/// Fails with the refused axioms, unless they are to be ignored. The first one decides the kind of error.
pub fn admit(ontology: &Ontology, settings: &Settings, refused: &mut [Refusal]) -> Result<()> {
    refused.sort_by_key(|refusal| refusal.statement.origin);
    let Some(first) = refused.first().filter(|_| !settings.ignore_unsupported) else { return Ok(()) };
    let groups = Refusal::groups(&*refused, ontology);
    let (shown, rest) = groups.split_at(groups.len().min(CAUSES));
    let mut lines: Vec<_> = shown.iter().map(|group| Refusal::describe_group(group, ontology)).collect();
    if !rest.is_empty() {
        lines.push(format!("and {} more with other causes", rest.iter().map(Vec::len).sum::<usize>()));
    }
    let these = if refused.len() == 1 { "this axiom".into() } else { format!("these {} axioms", refused.len()) };
    lines.push(format!("--ignore-unsupported goes on without {these}; answers may then be missing"));
    Err(error(&first.reason, lines.join("\n")))
}

/// Gives one warning for each cause, and logs the axioms that it does not show.
#[doc(hidden)]
pub fn warn_of_ignored<'a>(ignored: impl IntoIterator<Item = &'a Refusal>, ontology: &Ontology) {
    for group in Refusal::groups(ignored, ontology) {
        let unshown = Refusal::unshown(&group);
        let hint = if unshown.is_empty() { "" } else { "\n  -v lists the rest" };
        warn!("ignoring {}{hint}", Refusal::describe_group(&group, ontology));
        for refusal in unshown {
            info!("ignoring {}", refusal.describe(ontology));
        }
    }
}
