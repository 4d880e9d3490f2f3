//! What a worker of a cluster does with one ABox's files and parts.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use abox_api::{Error, Unchecked, declarations_of};
use abox_kb::{ClassExpression, Ontology};
use abox_parts::components::{decode, scatter};
use abox_parts::{Findings, Piece, Split, Ties, packed, unpacked};
use abox_syntax::{Loader, Resolver};
use hashbrown::HashMap;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::calls::Caller;
use crate::error::Fault;
use crate::knowledge_base::bracketed;
use crate::options::{Document, Options};

/// The findings, the properties in use, and the nodes and the weights for each shard.
type Survey = (Vec<u8>, Vec<String>, Vec<Vec<u8>>, Vec<Vec<u8>>);
/// By shard and bin.
type Pieces = BTreeMap<(u64, u64), Vec<u8>>;

struct Schema {
    /// As it was read.
    whole: Unchecked,
    /// Without its assertions, which go to their parts as those of any file do.
    tbox: Ontology,
    /// In the names of `tbox`.
    class: Option<ClassExpression>,
    findings: Findings,
}

impl Schema {
    fn new(whole: Unchecked, class: Option<String>) -> Result<Self, Error> {
        let (ontology, mut tbox) = (&whole.ontology, declarations_of(&whole.ontology));
        (tbox.names.individuals, tbox.declared) = Default::default();
        (tbox.sources, tbox.declared.datatypes) = (ontology.sources.clone(), ontology.declared.datatypes.clone());
        for statement in ontology.axioms.iter().filter(|statement| !statement.axiom.is_assertion()) {
            let axiom = statement.axiom.clone().rename(&ontology.names, &mut tbox.names);
            tbox.add(axiom, statement.origin);
        }
        let class = class.map(|text| bracketed(text, |iri| ontology.names.classes.get(iri).is_some()));
        let class = class.map(|text| Resolver::new(ontology).class_expression(&text)).transpose();
        let class =
            class.map_err(|error| Error::resolving(&error))?.map(|it| it.rename(&ontology.names, &mut tbox.names));
        let mut findings = Findings::of(&tbox);
        class.iter().for_each(|class| findings.ask(class, &tbox));
        Ok(Self { whole, tbox, class, findings })
    }

    /// The assertions of some files, or those of the schema if there are none.
    fn read(&self, files: &[PathBuf]) -> Result<Ontology, Fault> {
        if files.is_empty() {
            let mut own = self.whole.ontology.clone();
            own.axioms.retain(|statement| statement.axiom.is_assertion());
            return Ok(own);
        }
        let start = declarations_of(&self.whole.ontology);
        let kinds =
            |ontology: &Ontology| ontology.declared.annotation_properties.len() + ontology.declared.datatypes.len();
        let (known, mut documents) = (kinds(&start), self.whole.like(start));
        documents.read_more(files.iter().fold(Loader::new(), Loader::file))?;
        let read = documents.ontology;
        // Another group would be read and cut without it.
        let advice = "belongs to the schema; give its file as one of the schema's";
        if let Some(statement) = read.axioms.iter().find(|statement| !statement.axiom.is_assertion()) {
            let (file, line) = read.place(statement.origin).unwrap_or_default();
            return Err(Fault::Unsupported(format!(
                "{file}:{line}: {} {advice}",
                read.names.functional(&statement.axiom)
            )));
        }
        if kinds(&read) > known {
            let files = Vec::from_iter(files.iter().map(|file| file.to_string_lossy())).join(", ");
            return Err(Fault::Unsupported(format!("{files}: a new annotation property or datatype {advice}")));
        }
        Ok(read)
    }

    /// With the findings of the data.
    fn ties(&self, findings: &[u8]) -> io::Result<Ties> {
        let mut all = self.findings.clone();
        all.merge(unpacked(findings)?);
        Ok(Ties::new(&self.tbox, &all))
    }
}

#[pyclass(frozen, module = "abox._native")]
pub struct Divider {
    schema: Arc<Schema>,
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
        let schema = options.caller.ask(py, |_| Ok(Arc::new(Schema::new(whole, class_)?)))?;
        Ok(Self { schema, caller: options.caller.clone() })
    }

    /// The findings of several groups as one, and whether the data is cut as it would be without them.
    fn merge(&self, findings: Vec<PyBackedBytes>) -> PyResult<(Vec<u8>, bool)> {
        let mut all = Findings::default();
        findings.iter().try_for_each(|each| unpacked(each).map(|each| all.merge(each)))?;
        let (merged, plain) = (packed(&all)?, Ties::new(&self.schema.tbox, &self.schema.findings));
        self.schema.ties(&merged).map(|ties| (merged, ties.cuts_like(&plain))).map_err(Into::into)
    }

    fn causes(&self, findings: &[u8], properties: Vec<String>) -> PyResult<Vec<String>> {
        Ok(self.schema.ties(findings)?.causes(&properties))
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
            let split = Split::new(&read, group, &schema.ties(&findings)?);
            let (nodes, weights) = (scatter(split.nodes(), 1, shards), scatter(split.weights(), 1, shards));
            Ok((packed(&Findings::of(&read))?, split.properties(), nodes, weights))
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
            let pieces = Split::new(&read, group, &schema.ties(&findings)?).pieces(|clump| routes.get(&clump).copied());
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
            pieces.into_iter().try_for_each(|piece| unpacked::<Piece>(&piece).map(|it| it.add_to(&mut ontology)))?;
            let version = schema.whole.like(ontology).check()?.version();
            let reasoner = &version.reasoner;
            if let Some(path) = rows.filter(|_| reasoner.is_consistent()) {
                let mut file = File::create(path)?;
                let written = abox_cli::write_rows(reasoner, schema.class.clone(), direct, &mut file);
                written.map_err(|error| Error::reasoning(&error, reasoner.ontology()))??;
                file.sync_all()?;
            }
            Ok(reasoner.is_consistent())
        })
    }
}
