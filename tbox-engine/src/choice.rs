//! Picks an engine by its name.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use abox_kb::{Engine, EngineError, Settings, TBox};

use crate::outside::{Batched, FactPlusPlus, Konclude, OwlLink};
use crate::{Learning, Tableau, auto};

/// Which engine answers the questions about concepts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EngineChoice {
    /// The engine that suits the TBox best.
    #[default]
    Auto,
    /// The caching [`Tableau`], which decides all of OWL 2 DL.
    Tableau,
    /// The [`StateGraph`](crate::StateGraph) with global state caching, which decides SHI.
    StateGraph,
    /// The clause-[`Learning`] engine, which decides SHI.
    Learning,
    /// The program `Konclude`, from the `PATH`.
    Konclude,
    /// The program `FaCT++`, from the `PATH`.
    FactPlusPlus,
    /// The OWLlink server at this `http` URL.
    OwlLink(String),
}

/// A text that names no engine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "no engine is called `{0}`; use `auto`, `tableau`, `learning`, `state-graph`, `konclude`, `factpp` or `owllink=URL`"
)]
pub struct UnknownEngine(String);

impl EngineChoice {
    /// Makes the engine for one TBox.
    ///
    /// # Errors
    /// If the engine cannot work on this TBox.
    pub fn build(&self, tbox: Arc<TBox>, settings: &Settings) -> Result<Box<dyn Engine>, EngineError> {
        match self {
            Self::StateGraph => Ok(Box::new(crate::StateGraph::new(tbox, settings)?)),
            Self::Auto => auto::build(tbox, settings),
            Self::Tableau => Ok(Box::new(Tableau::new(tbox, settings))),
            Self::Learning => Ok(Box::new(Learning::new(tbox, settings)?)),
            Self::Konclude => Ok(Box::new(Batched::new(Konclude::new(tbox)?))),
            Self::FactPlusPlus => Ok(Box::new(Batched::new(FactPlusPlus::new(tbox)?))),
            Self::OwlLink(url) => Ok(Box::new(Batched::new(OwlLink::new(tbox, url)?))),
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
            "owllink" => Ok(Self::OwlLink(String::new())),
            _ => name.strip_prefix("owllink=").map(|url| Self::OwlLink(url.into())).ok_or(UnknownEngine(name.into())),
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
            Self::OwlLink(url) => return write!(f, "owllink={url}"),
        })
    }
}
