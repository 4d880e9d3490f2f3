//! The documents and the options of a knowledge base.

use std::path::PathBuf;
use std::time::Duration;

use abox_api::{Builder, Cancel, DocumentSyntax, EngineChoice, Optimisation, Unchecked};
use abox_cli::MOST_THREADS;
use abox_syntax::Loader;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::PyString;

use crate::calls::Caller;
use crate::engine;
use crate::error::Fault;

/// The switch says that it is N-Triples.
#[derive(FromPyObject)]
pub enum Document {
    Text(String, PyBackedStr, bool),
    Bytes(String, PyBackedBytes),
    File(PathBuf),
}

pub fn loader(documents: &[Document]) -> Loader {
    documents.iter().fold(Loader::new(), |loader, document| match document {
        Document::Text(name, text, true) => loader.triples(name, text.to_string()),
        Document::Text(name, text, false) => loader.text(name, text),
        Document::Bytes(name, bytes) => loader.bytes(name, bytes),
        Document::File(path) => loader.file(path),
    })
}

enum Engine {
    Named(EngineChoice),
    Own(Py<PyAny>),
}

#[pyclass(frozen, module = "abox._native")]
pub struct Options {
    syntax: Option<DocumentSyntax>,
    catalog: Option<PathBuf>,
    ignore_imports: bool,
    ignore_missing_imports: bool,
    ignore_unsupported: bool,
    unique_names: bool,
    journal: Option<PathBuf>,
    engine: Engine,
    without: Vec<Optimisation>,
    pub caller: Caller,
}

fn named<T: Copy>(option: &str, given: &str, all: &[T], name: fn(T) -> &'static str) -> PyResult<T> {
    all.iter().copied().find(|&each| name(each) == given).ok_or_else(|| {
        let names = Vec::from_iter(all.iter().map(|&each| name(each))).join(", ");
        PyValueError::new_err(format!("{option} cannot be {given:?}; it takes {names}"))
    })
}

#[pymethods]
impl Options {
    #[new]
    #[pyo3(signature = (
        *, syntax=None, catalog=None, ignore_imports=false, ignore_missing_imports=false, ignore_unsupported=false,
        unique_names=false, journal=None, engine=None, without=Vec::new(), threads=None, timeout=None, max_memory=None,
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are keywords")]
    fn new(
        syntax: Option<&str>,
        catalog: Option<PathBuf>,
        ignore_imports: bool,
        ignore_missing_imports: bool,
        ignore_unsupported: bool,
        unique_names: bool,
        journal: Option<PathBuf>,
        engine: Option<Bound<'_, PyAny>>,
        without: Vec<String>,
        threads: Option<usize>,
        timeout: Option<f64>,
        max_memory: Option<u64>,
    ) -> PyResult<Self> {
        let engine = match engine {
            None => Engine::Named(EngineChoice::Auto),
            Some(name) if name.is_instance_of::<PyString>() => {
                let choice = name.extract::<String>()?.parse();
                Engine::Named(choice.map_err(|error| PyValueError::new_err(format!("engine: {error}")))?)
            }
            Some(make) if make.is_callable() => Engine::Own(make.unbind()),
            Some(_) => return Err(PyTypeError::new_err("engine must be a name, or make an engine from a TBox")),
        };
        if threads.is_some_and(|count| !(1..=MOST_THREADS).contains(&count)) {
            return Err(PyValueError::new_err(format!("threads must be from 1 to {MOST_THREADS}")));
        }
        let seconds = |seconds| Duration::try_from_secs_f64(seconds).ok().filter(|time| !time.is_zero());
        let timeout = timeout.map(|it| seconds(it).ok_or_else(|| PyValueError::new_err("timeout must be positive")));
        let without = without.iter().map(|name| named("without", name, Optimisation::ALL, Optimisation::name));
        Ok(Self {
            syntax: syntax.map(|name| named("syntax", name, DocumentSyntax::ALL, DocumentSyntax::name)).transpose()?,
            catalog,
            ignore_imports,
            ignore_missing_imports,
            ignore_unsupported,
            unique_names,
            journal,
            engine,
            without: without.collect::<PyResult<_>>()?,
            caller: Caller {
                threads: threads.unwrap_or(0),
                timeout: timeout.transpose()?,
                max_memory,
                ..Caller::default()
            },
        })
    }
}

impl Options {
    /// Reads the documents, and goes on with `finish`.
    pub fn load<T: Send + 'static>(
        &self,
        py: Python<'_>,
        documents: &[Document],
        finish: fn(Unchecked) -> Result<T, abox_api::Error>,
    ) -> PyResult<T> {
        let builder = Builder::new().documents(loader(documents)).cancel(Cancel::following_threads());
        let builder = builder.ignore_imports(self.ignore_imports).ignore_missing_imports(self.ignore_missing_imports);
        let builder = builder.ignore_unsupported(self.ignore_unsupported).unique_names(self.unique_names);
        let builder =
            self.syntax.into_iter().fold(self.catalog.iter().fold(builder, Builder::catalog), Builder::syntax);
        let builder = self.without.iter().copied().fold(builder, Builder::without);
        let builder = match &self.engine {
            Engine::Named(choice) => builder.engine(choice.clone()),
            Engine::Own(make) => builder.own_engine(engine::factory(make.clone_ref(py), self.caller.raised.clone())),
        };
        let journal = self.journal.clone();
        self.caller.ask(py, move |_| Ok(finish(abox_cli::read_documents::<Fault>(builder, journal.as_deref())?)?))
    }
}
