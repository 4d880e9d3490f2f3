//! What a worker of a cluster does with one ABox's files and parts.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use abox_api::Error;
use abox_parts::components::{decode, scatter};
use abox_parts::{Piece, Split, packed, unpacked};
use hashbrown::HashMap;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::calls::Caller;
use crate::error::Fault;
use crate::options::{Document, Options};
use crate::shared_schema::SharedSchema;

/// The findings, the properties in use, and the nodes and the weights for each shard.
type Survey = (Vec<u8>, Vec<String>, Vec<Vec<u8>>, Vec<Vec<u8>>);
/// By shard and bin.
type Pieces = BTreeMap<(u64, u64), Vec<u8>>;

#[pyclass(frozen, module = "abox._native")]
pub struct Divider {
    schema: Arc<SharedSchema>,
    caller: Caller,
}

impl Divider {
    /// Dask pauses a worker by the memory that it holds, so what a task has freed goes back to the system.
    fn work<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce() -> Result<T, Fault> + Send + 'static,
    ) -> PyResult<T> {
        self.caller.ask(py, |_| job().inspect(|_| abox_api::trim()))
    }
}

#[pymethods]
impl Divider {
    #[new]
    fn new(py: Python<'_>, documents: Vec<Document>, class_: Option<String>, options: &Options) -> PyResult<Self> {
        let whole = options.load(py, &documents, Ok)?;
        let schema = options.caller.ask(py, |_| Ok(Arc::new(SharedSchema::new(whole, class_)?)))?;
        Ok(Self { schema, caller: options.caller.clone() })
    }

    /// The findings of all groups as one, and whether the data is cut as it would be without them.
    fn merge(&self, py: Python<'_>, findings: Vec<PyBackedBytes>) -> PyResult<(Vec<u8>, bool)> {
        self.schema.merge(&findings).map_err(|fault| fault.raise(py))
    }

    fn causes(&self, findings: &[u8], properties: Vec<String>) -> PyResult<Vec<String>> {
        Ok(self.schema.open(findings)?.0.causes(&properties))
    }

    fn survey(
        &self,
        py: Python<'_>,
        files: Vec<PathBuf>,
        group: u64,
        findings: Vec<u8>,
        shards: usize,
    ) -> PyResult<Survey> {
        let schema = Arc::clone(&self.schema);
        self.work(py, move || {
            let read = schema.read(&files)?;
            let split = Split::new(&read, group, &schema.open(&findings)?.0);
            let (nodes, weights) = (scatter(split.nodes(), 1, shards), scatter(split.weights(), 1, shards));
            Ok((schema.report(&read)?, split.properties(), nodes, weights))
        })
    }

    fn pieces(
        &self,
        py: Python<'_>,
        files: Vec<PathBuf>,
        group: u64,
        findings: Vec<u8>,
        routes: Vec<(u64, Vec<u8>)>,
    ) -> PyResult<Pieces> {
        let schema = Arc::clone(&self.schema);
        self.work(py, move || {
            let each = |(shard, bytes)| decode(&[bytes]).into_iter().map(move |[clump, bin]| (clump, (shard, bin)));
            let (read, routes): (_, HashMap<_, _>) =
                (schema.read(&files)?, routes.into_iter().flat_map(each).collect());
            let (ties, doubts) = schema.open(&findings)?;
            doubts.check(&read).map_err(Fault::Unsupported)?;
            let pieces = Split::new(&read, group, &ties).pieces(|clump| routes.get(&clump).copied());
            let pieces = pieces
                .ok_or_else(|| io::Error::other(format!("one of {files:?} has changed since it was first read")))?;
            Ok(pieces.into_iter().map(|(bin, piece)| Ok((bin, packed(&piece)?))).collect::<io::Result<_>>()?)
        })
    }

    /// Whether the schema is consistent with the pieces of one bin. If so, their rows go to the file.
    fn reason(&self, py: Python<'_>, pieces: Vec<Vec<u8>>, direct: bool, rows: Option<PathBuf>) -> PyResult<bool> {
        let schema = Arc::clone(&self.schema);
        self.work(py, move || {
            let mut ontology = schema.tbox.clone();
            let mut copies = BTreeSet::from_iter(ontology.names.individuals.ids());
            for piece in pieces {
                unpacked::<Piece>(&piece)?.add_to(&mut ontology).iter().for_each(|own| _ = copies.remove(own));
            }
            let version = schema.whole.like(ontology).check()?.version();
            let reasoner = &version.reasoner;
            if let Some(path) = rows.filter(|_| reasoner.is_consistent()) {
                let mut file = File::create(path)?;
                let written = abox_cli::write_rows(reasoner, schema.class.clone(), direct, copies, &mut file);
                written.map_err(|error| Error::reasoning(&error, reasoner.ontology()))??;
                file.sync_all()?;
            }
            Ok(reasoner.is_consistent())
        })
    }
}
