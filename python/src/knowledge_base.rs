//! The questions and the changes, in plain Python values.

use std::collections::BTreeMap;
use std::sync::Arc;

use abox_api::{Change, Error, Explanation, Hierarchy, Literal, Results, Unchecked, Verdict};
use pyo3::prelude::*;

use crate::axiom::Axiom;
use crate::calls::Caller;
use crate::error::Fault;
use crate::listings::Listing;
use crate::options::{Document, Options};
use crate::table::Table;

type Lists = BTreeMap<String, Vec<String>>;
type Values = BTreeMap<String, Vec<(String, String, Option<String>)>>;
type Order = (Lists, Lists, Vec<String>);
type Reasons = Vec<Vec<Axiom>>;
type Counterexample = (Vec<Axiom>, Vec<Axiom>, bool, bool, bool);
type Incoherence = (BTreeMap<String, Vec<Axiom>>, Vec<String>);
type Changed = (usize, usize, Vec<String>, Vec<(String, String)>, Vec<(String, String)>);

#[derive(FromPyObject)]
enum Item {
    Text(String, String),
    Axiom(Axiom),
}

#[derive(IntoPyObject)]
enum Found {
    Boolean(bool),
    Table(Table),
}

#[pyclass(frozen, module = "abox._native")]
pub struct KnowledgeBase {
    pub inner: Arc<abox_api::KnowledgeBase>,
    pub caller: Caller,
}

/// A name as the library takes it. Answers are bare IRIs, so those must do as names.
pub fn bracketed(text: String, is_known: impl FnOnce(&str) -> bool) -> String {
    let may_be_iri = text.contains(':') && !text.starts_with("_:") && !text.contains(['<', '>', '"']);
    let is_url = (text.contains("://") || text.starts_with("urn:")) && !text.contains(char::is_whitespace);
    if may_be_iri && (is_url || is_known(&text)) { format!("<{text}>") } else { text }
}

fn name(kb: &abox_api::KnowledgeBase, text: String) -> String {
    bracketed(text, |iri| {
        let version = kb.version();
        let names = &version.reasoner.ontology().names;
        names.individuals.get(iri).is_some() || names.classes.get(iri).is_some()
    })
}

/// The IRIs of some object properties, or of data properties if they have values.
fn properties(listing: Listing<'_>, names: &[String], have_values: bool) -> Result<Vec<String>, Error> {
    let (known, resolver) = (&listing.version.reasoner.ontology().names, listing.version.resolver());
    let iri = |text: &String| match known.is_property(text) {
        true => Ok(text.clone()),
        false => resolver.property_iri(text, have_values).map(Into::into).map_err(|error| Error::resolving(&error)),
    };
    names.iter().map(iri).collect()
}

fn order(Hierarchy { above, nearest, unsatisfiable, .. }: Hierarchy) -> Order {
    (above, nearest, unsatisfiable.into_iter().collect())
}

fn reasons(found: Vec<Explanation>) -> Reasons {
    found.into_iter().map(|explanation| Axiom::all(explanation.axioms)).collect()
}

impl KnowledgeBase {
    fn answer<T: Send + 'static>(
        &self,
        py: Python<'_>,
        ask: impl FnOnce(&abox_api::KnowledgeBase) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let kb = Arc::clone(&self.inner);
        self.caller.ask(py, move |_| Ok(ask(&kb)?))
    }

    fn list(
        &self,
        py: Python<'_>,
        (new, anonymous): (bool, bool),
        list: impl FnOnce(Listing<'_>) -> Result<Table, Fault> + Send + 'static,
    ) -> PyResult<Table> {
        let kb = Arc::clone(&self.inner);
        self.caller.ask(py, move |_| list(Listing { version: &kb.version(), new, anonymous }))
    }
}

#[pymethods]
impl KnowledgeBase {
    #[new]
    fn new(py: Python<'_>, documents: Vec<Document>, options: &Options) -> PyResult<Self> {
        Ok(Self { inner: Arc::new(options.load(py, &documents, Unchecked::check)?), caller: options.caller.clone() })
    }

    fn is_consistent(&self, py: Python<'_>) -> bool {
        py.detach(|| self.inner.is_consistent())
    }

    fn instances(&self, py: Python<'_>, class_: String, closed_world: bool) -> PyResult<Vec<String>> {
        self.answer(py, move |kb| match closed_world {
            true => kb.closed_instances(&name(kb, class_)),
            false => kb.instances(&name(kb, class_)),
        })
    }

    fn ask(&self, py: Python<'_>, individual: String, class_: String, closed_world: bool) -> PyResult<Option<bool>> {
        self.answer(py, move |kb| {
            let (individual, class) = (name(kb, individual), name(kb, class_));
            if closed_world {
                return kb.closed_ask(&individual, &class).map(Some);
            }
            kb.ask(&individual, &class).map(|verdict| (verdict != Verdict::Unknown).then_some(verdict == Verdict::Yes))
        })
    }

    fn types(&self, py: Python<'_>, individual: String, direct: bool) -> PyResult<Vec<String>> {
        self.answer(
            py,
            move |kb| if direct { kb.direct_types(&name(kb, individual)) } else { kb.types(&name(kb, individual)) },
        )
    }

    fn facts(&self, py: Python<'_>, individual: String) -> PyResult<(Lists, Values, Vec<String>)> {
        let facts = self.answer(py, move |kb| kb.facts(&name(kb, individual)))?;
        let parts = |it: Literal| (it.lexical.into(), it.datatype.into(), it.language.map(Into::into));
        let values = facts.values.into_iter().map(|(property, all)| (property, all.into_iter().map(parts).collect()));
        Ok((facts.related, values.collect(), facts.same_as))
    }

    fn is_satisfiable(&self, py: Python<'_>, class_: String) -> PyResult<bool> {
        self.answer(py, move |kb| kb.is_satisfiable(&name(kb, class_)))
    }

    fn entails(&self, py: Python<'_>, document: String) -> PyResult<bool> {
        self.answer(py, move |kb| kb.entails(&document))
    }

    fn realize(&self, py: Python<'_>, direct: bool, new: bool, anonymous: bool) -> PyResult<Table> {
        self.list(py, (new, anonymous), move |listing| listing.types(direct))
    }

    fn edges(&self, py: Python<'_>, properties: Vec<String>, new: bool, anonymous: bool) -> PyResult<Table> {
        self.list(py, (new, anonymous), move |listing| listing.edges(&self::properties(listing, &properties, false)?))
    }

    fn values(&self, py: Python<'_>, properties: Vec<String>, new: bool, anonymous: bool) -> PyResult<Table> {
        self.list(py, (new, anonymous), move |listing| listing.values(&self::properties(listing, &properties, true)?))
    }

    fn equalities(&self, py: Python<'_>, new: bool, anonymous: bool) -> PyResult<Table> {
        self.list(py, (new, anonymous), |listing| listing.equalities())
    }

    fn classify(&self, py: Python<'_>, new: bool) -> PyResult<Order> {
        self.answer(py, move |kb| kb.listing(new).classify()).map(order)
    }

    fn classify_properties(&self, py: Python<'_>, new: bool) -> PyResult<(Order, Order)> {
        let (object, data) = self.answer(py, move |kb| kb.listing(new).classify_properties())?;
        Ok((order(object), order(data)))
    }

    fn position(
        &self,
        py: Python<'_>,
        class_: String,
        direct: bool,
        new: bool,
    ) -> PyResult<(Vec<String>, Vec<String>, Vec<String>)> {
        let found = self.answer(py, move |kb| kb.listing(new).position(&name(kb, class_), direct))?;
        Ok((found.below, found.equivalent, found.above))
    }

    fn disjoint_classes(&self, py: Python<'_>, new: bool) -> PyResult<Lists> {
        self.answer(py, move |kb| kb.listing(new).disjoint_classes())
    }

    fn unsatisfiable_classes(&self, py: Python<'_>) -> PyResult<Incoherence> {
        let found = self.answer(py, abox_api::KnowledgeBase::unsatisfiable_classes)?;
        let roots = found.roots.into_iter().map(|(root, why)| (root, Axiom::all(why.axioms)));
        Ok((roots.collect(), found.derived.into_iter().collect()))
    }

    fn explain(
        &self,
        py: Python<'_>,
        individual: Option<String>,
        class_: Option<String>,
        max: usize,
    ) -> PyResult<Reasons> {
        let found = self.answer(py, move |kb| match (individual, class_) {
            (Some(individual), Some(class)) => kb.explain_instance(&name(kb, individual), &name(kb, class), max),
            (None, Some(class)) => kb.explain_unsatisfiable(&name(kb, class), max),
            (_, None) => kb.explain_inconsistency(max),
        });
        found.map(reasons)
    }

    fn explain_axioms(&self, py: Python<'_>, document: String, max: usize) -> PyResult<Vec<(Axiom, Reasons)>> {
        let found = self.answer(py, move |kb| kb.explain_axioms(&document, max))?;
        Ok(found.into_iter().map(|(axiom, why)| (Axiom(axiom), reasons(why))).collect())
    }

    fn why_not(&self, py: Python<'_>, individual: String, class_: String) -> PyResult<Option<Counterexample>> {
        let found = self.answer(py, move |kb| kb.why_not(&name(kb, individual), &name(kb, class_)))?;
        Ok(found.map(|it| {
            (
                Axiom::all(it.assertions),
                Axiom::all(it.context),
                it.is_certain,
                it.unique_names_help,
                it.closed_world_helps,
            )
        }))
    }

    fn query(&self, py: Python<'_>, sparql: String) -> PyResult<Found> {
        let kb = Arc::clone(&self.inner);
        self.caller.ask(py, move |_| match kb.query(&sparql)? {
            Results::Boolean(holds) => Ok(Found::Boolean(holds)),
            Results::Solutions { variables, rows, .. } => Table::of_terms(&variables, rows).map(Found::Table),
            Results::Graph(triples) => {
                let rows = triples.into_iter().map(|triple| triple.map(Some).into()).collect();
                Table::of_terms(&["subject", "predicate", "object"], rows).map(Found::Table)
            }
            _ => Err(Fault::Defect),
        })
    }

    fn change(&self, py: Python<'_>, add: Vec<Item>, retract: Vec<Item>, track_types: bool) -> PyResult<Changed> {
        let change = add.iter().fold(Change::new().track_types(track_types), |change, item| match item {
            Item::Text(name, text) => change.add_text(name, text),
            Item::Axiom(axiom) => change.add(&axiom.0),
        });
        let change = retract.iter().fold(change, |change, item| match item {
            Item::Text(name, text) => change.retract_text(name, text),
            Item::Axiom(axiom) => change.retract(&axiom.0),
        });
        let kb = Arc::clone(&self.inner);
        let done = self.caller.change(py, move |cancel| Ok(kb.apply(&change.cancel(cancel.clone()))?))?;
        Ok((done.added, done.retracted, done.absent, done.gained, done.lost))
    }
}
