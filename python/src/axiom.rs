//! The axioms of explanations.

use std::hash::{Hash, Hasher};

use pyo3::prelude::*;

/// An axiom, of the knowledge base or of an answer.
#[pyclass(frozen, eq, hash, from_py_object, module = "abox")]
#[derive(Clone, PartialEq)]
pub struct Axiom(pub abox_api::Axiom);

impl Hash for Axiom {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.functional.hash(state);
    }
}

impl Axiom {
    pub fn all(axioms: Vec<abox_api::Axiom>) -> Vec<Self> {
        axioms.into_iter().map(Self).collect()
    }
}

#[pymethods]
impl Axiom {
    /// In functional syntax, with full IRIs.
    #[getter]
    fn functional(&self) -> &str {
        &self.0.functional
    }

    /// In Manchester syntax, with short names, for people.
    #[getter]
    fn manchester(&self) -> &str {
        &self.0.manchester
    }

    /// Its document.
    #[getter]
    fn file(&self) -> Option<&str> {
        self.0.place.as_ref().map(|place| &*place.0)
    }

    /// Its line there, counted from 1.
    #[getter]
    fn line(&self) -> Option<u32> {
        self.0.place.as_ref().map(|place| place.1)
    }

    fn __str__(&self) -> &str {
        &self.0.manchester
    }

    fn __repr__(&self) -> String {
        format!("<abox.Axiom {}>", self.0.manchester)
    }
}

#[pyfunction]
pub fn picture(certain: Vec<Axiom>, possible: Vec<Axiom>) -> String {
    let [certain, possible] = [&certain, &possible].map(|axioms| Vec::from_iter(axioms.iter().map(|axiom| &axiom.0)));
    abox_cli::picture(&certain, &possible)
}
