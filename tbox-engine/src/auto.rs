//! The `auto` choice among the built-in engines.
//!
//! What decides is the share of disjunctions among the concepts that absorption leaves. The measurements behind the rule:
//!
//! | TBox | Disjunctions | Faster engine |
//! | --- | --- | --- |
//! | 1,000 random Horn classes, classified | none | the tableau, about 10 times, by its saturation |
//! | the same with choices | 2% to 22% | neither, by more than a third |
//! | most LWB families | up to 33% | neither: both take milliseconds |
//! | LWB branching formulas | 35% | learning, 2 times if satisfiable and 16 times if not |
//! | LWB pigeons that do not fit | 77% | neither at 8 holes; the tableau, over 2 times, at 9 |

use std::sync::{Arc, OnceLock};

use abox_kb::{Answer, Cancel, Concept, Consequences, Engine, EngineError, Form, Logic, Settings, TBox, Witnessed};

use crate::learning::{self, Learning};
use crate::tableau::Tableau;

/// With fewer disjunctions than this, no search is long enough for learning to pay.
const FEWEST_DISJUNCTIONS: usize = 16;
/// A TBox is near-Horn if it has more concepts than this for each disjunction.
const CONCEPTS_PER_DISJUNCTION: usize = 10;

/// The engine that suits the TBox. It decides all of OWL 2 DL.
pub(crate) fn build(tbox: Arc<TBox>, settings: &Settings) -> Result<Box<dyn Engine>, EngineError> {
    if let Some(construct) = learning::LOGIC.lacks(tbox.logic()) {
        tracing::info!("engine: tableau, because the TBox has {construct}");
        return Ok(Box::new(Tableau::new(tbox, settings)));
    }
    let (disjunctions, concepts) = census(&tbox);
    let why = format!("the TBox is within SHI(D) and {disjunctions} of its {concepts} concepts are disjunctions");
    if disjunctions < FEWEST_DISJUNCTIONS || concepts > disjunctions * CONCEPTS_PER_DISJUNCTION {
        tracing::info!("engine: tableau, because {why}, which is few");
        return Ok(Box::new(Tableau::new(tbox, settings)));
    }
    tracing::info!("engine: learning, because {why}, which is many");
    let learning = Learning::new(tbox.clone(), settings)?;
    Ok(Box::new(LearningFirst { learning, tableau: OnceLock::new(), tbox, settings: settings.clone() }))
}

/// How many disjunctions absorption has left, and how many concepts in all.
fn census(tbox: &TBox) -> (usize, usize) {
    let rules = tbox.rules().iter().flat_map(|rule| rule.body.iter().chain([&rule.head]));
    let domains = tbox.roles().all().flat_map(|role| tbox.domain(role));
    let used = tbox.concepts().subconcepts(rules.chain(domains).chain(tbox.global()).copied());
    used.fold((0, 0), |(disjunctions, concepts), concept| {
        (disjunctions + usize::from(matches!(tbox.form(concept), Form::Or(_))), concepts + 1)
    })
}

/// The learning engine, with a tableau for what that cannot do: questions beyond SHI(D), models and consequences.
struct LearningFirst {
    learning: Learning,
    tableau: OnceLock<Tableau>,
    tbox: Arc<TBox>,
    settings: Settings,
}

impl LearningFirst {
    fn tableau(&self) -> &Tableau {
        self.tableau.get_or_init(|| Tableau::new(self.tbox.clone(), &self.settings))
    }
}

impl Engine for LearningFirst {
    fn name(&self) -> &str {
        self.learning.name()
    }

    fn logic(&self) -> Logic {
        Logic::SROIQ_D
    }

    fn satisfiable(&self, question: &[Concept], cancel: &Cancel) -> Result<Answer, EngineError> {
        match self.learning.satisfiable(question, cancel) {
            Err(EngineError::Unsupported { .. }) => self.tableau().satisfiable(question, cancel),
            outcome => outcome,
        }
    }

    fn witness(&self, question: &[Concept], cancel: &Cancel) -> Result<Witnessed, EngineError> {
        self.tableau().witness(question, cancel)
    }

    fn consequences(&self, question: &[Concept], cancel: &Cancel) -> Result<Option<Consequences>, EngineError> {
        self.tableau().consequences(question, cancel)
    }
}
