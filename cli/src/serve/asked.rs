//! A question, and the state of the knowledge base that answers it.

use abox_api::{Error, Version};
use abox_kb::{ClassExpression, Individual, Ontology};
use abox_precompletion::Reasoner;

use super::parameters::Parameters;
use super::refusal::Refusal;
use super::reply::Reply;

pub type Handler = fn(&Asked) -> Result<Reply, Refusal>;

pub struct Asked<'a> {
    pub version: &'a Version,
    pub parameters: &'a Parameters,
    pub takes_updates: bool,
}

impl Asked<'_> {
    pub fn reasoner(&self) -> &Reasoner {
        &self.version.reasoner
    }

    pub fn ontology(&self) -> &Ontology {
        self.reasoner().ontology()
    }

    pub fn class(&self) -> Result<ClassExpression, Refusal> {
        let class = self.version.resolver().class_expression(self.parameters.text("class")?);
        class.map_err(|error| Refusal::from(Error::resolving(&error)).about("class"))
    }

    pub fn individual(&self) -> Result<Individual, Refusal> {
        let individual = self.version.resolver().individual(self.parameters.text("individual")?);
        individual.map_err(|error| Refusal::from(Error::resolving(&error)).about("individual"))
    }

    pub fn reason<'s, T>(
        &'s self,
        ask: impl FnOnce(&'s Reasoner) -> Result<T, abox_precompletion::Error>,
    ) -> Result<T, Refusal> {
        ask(self.reasoner()).map_err(|error| Error::reasoning(&error, self.ontology()).into())
    }
}
