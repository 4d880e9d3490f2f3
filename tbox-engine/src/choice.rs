//! Picks an engine by its name.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use abox_kb::{Engine, EngineError, Settings, TBox};

use crate::auto;
use crate::learning::Learning;
use crate::outside::{Batched, FACTPP, Installed, KONCLUDE, OwlLink};
use crate::state_graph::StateGraph;
use crate::tableau::Tableau;

/// Which engine answers the questions about concepts.
///
/// It parses from, and prints as, the name that `abox --engine` takes. An engine that is asked for more than it decides gives
/// an error that names the construct.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EngineChoice {
    /// `auto`: the built-in engine that suits the TBox. It decides all of OWL 2 DL.
    #[default]
    Auto,
    /// `tableau`: a caching tableau, which decides all of OWL 2 DL.
    Tableau,
    /// `state-graph`: an and-or graph with global state caching, which decides SHI.
    StateGraph,
    /// `learning`: a search that learns clauses and labels, which decides SHI(D).
    Learning,
    /// `konclude`: the program `Konclude` from the `PATH`, for SHIQ.
    Konclude,
    /// `factpp`: the program `FaCT++` from the `PATH`, for SHOIQ.
    FactPlusPlus,
    /// `owllink=URL`: an OWLlink server, for SROIQ. To make this choice, parse its name.
    #[non_exhaustive]
    OwlLink {
        /// The server's `http` URL.
        url: String,
    },
}

/// A text that names no engine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "no engine is called `{0}`; use `auto`, `tableau`, `learning`, `state-graph`, `konclude`, `factpp` or `owllink=URL`"
)]
pub struct UnknownEngine(String);

impl EngineChoice {
    /// [`EngineChoice::build`] as a function, which is how a reasoner takes its engine.
    pub fn factory(
        self,
    ) -> impl Fn(Arc<TBox>, &Settings) -> Result<Box<dyn Engine>, EngineError> + Send + Sync + 'static {
        move |tbox, settings| self.build(tbox, settings)
    }

    /// Makes the engine for one TBox.
    ///
    /// # Errors
    /// If the engine cannot work on this TBox.
    pub fn build(&self, tbox: Arc<TBox>, settings: &Settings) -> Result<Box<dyn Engine>, EngineError> {
        match self {
            Self::StateGraph => Ok(Box::new(StateGraph::new(tbox, settings)?)),
            Self::Auto => auto::build(tbox, settings),
            Self::Tableau => Ok(Box::new(Tableau::new(tbox, settings))),
            Self::Learning => Ok(Box::new(Learning::new(tbox, settings)?)),
            Self::Konclude => Ok(Box::new(Batched::new(Installed::new(&KONCLUDE, tbox)?))),
            Self::FactPlusPlus => Ok(Box::new(Batched::new(Installed::new(&FACTPP, tbox)?))),
            // The server of Konclude 0.7 now and then crashes on two requests at once.
            Self::OwlLink { url } => Ok(Box::new(Batched::one_at_a_time(OwlLink::new(tbox, url)?))),
        }
    }
}

impl FromStr for EngineChoice {
    type Err = UnknownEngine;

    fn from_str(name: &str) -> Result<Self, UnknownEngine> {
        match name {
            "auto" => Ok(Self::Auto),
            "state-graph" => Ok(Self::StateGraph),
            "tableau" => Ok(Self::Tableau),
            "learning" => Ok(Self::Learning),
            "konclude" => Ok(Self::Konclude),
            "factpp" => Ok(Self::FactPlusPlus),
            "owllink" => Ok(Self::OwlLink { url: String::new() }),
            _ => name
                .strip_prefix("owllink=")
                .map(|url| Self::OwlLink { url: url.into() })
                .ok_or(UnknownEngine(name.into())),
        }
    }
}

impl fmt::Display for EngineChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Auto => "auto",
            Self::StateGraph => "state-graph",
            Self::Tableau => "tableau",
            Self::Learning => "learning",
            Self::Konclude => "konclude",
            Self::FactPlusPlus => "factpp",
            Self::OwlLink { url } => return write!(f, "owllink={url}"),
        })
    }
}
