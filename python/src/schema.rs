//! Many ABoxes against one schema.

use std::sync::Arc;

use abox_api::Unchecked;
use pyo3::prelude::*;

use crate::calls::Caller;
use crate::knowledge_base::KnowledgeBase;
use crate::options::{Document, Options, loader};

#[pyclass(frozen, module = "abox._native")]
pub struct Schema {
    schema: Arc<abox_api::Schema>,
    caller: Caller,
}

#[pymethods]
impl Schema {
    #[new]
    fn new(py: Python<'_>, documents: Vec<Document>, options: &Options) -> PyResult<Self> {
        Ok(Self { schema: Arc::new(options.load(py, &documents, Unchecked::compile)?), caller: options.caller.clone() })
    }

    fn load(&self, py: Python<'_>, document: Document) -> PyResult<KnowledgeBase> {
        let (schema, document) = (Arc::clone(&self.schema), loader(&[document]));
        let inner = self.caller.ask(py, move |_| Ok(Arc::new(schema.load(document)?)))?;
        Ok(KnowledgeBase { inner, caller: self.caller.clone() })
    }

    fn check(&self, py: Python<'_>, document: Document) -> PyResult<bool> {
        let (schema, document) = (Arc::clone(&self.schema), loader(&[document]));
        self.caller.ask(py, move |cancel| Ok(schema.check(document, cancel)?))
    }
}
