//! Finds the local file of an imported ontology. Nothing is ever fetched.

mod catalog;
mod header;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use abox_vocabulary::{Cancel, Declared, Progress};
use hashbrown::{HashMap, HashSet};

use crate::context::{Context, Import};
use crate::folder::CATALOG;
use crate::paths::{canonical, folders_of, local};
use crate::readers::Readers;
use crate::standard::has_scheme;
use crate::{LoadError, folder};
use catalog::Catalogs;
use header::header;

/// The files that have been read, and what is known of those around them.
#[derive(Default)]
pub(crate) struct Finder {
    /// Canonical paths.
    read: HashSet<PathBuf>,
    /// Those of an earlier loader, which no import reads again.
    earlier: Arc<BTreeSet<PathBuf>>,
    /// The path of each file, by the name that messages give it.
    paths: HashMap<Box<str>, PathBuf>,
    catalogs: Catalogs,
    given: Option<PathBuf>,
    /// The catalog of each folder from which something has been imported, in that order.
    used: Vec<PathBuf>,
    /// The ontology and version IRIs of the files that have been looked into.
    headers: HashMap<PathBuf, HashSet<Box<str>>>,
}

/// The IRI, and then its twin with or without a `#` at the end. Both name one ontology.
fn spellings(iri: &str) -> [String; 2] {
    [iri.into(), iri.strip_suffix('#').map_or_else(|| format!("{iri}#"), Into::into)]
}

fn is_among(iri: &str, iris: &HashSet<Box<str>>) -> bool {
    spellings(iri).iter().any(|iri| iris.contains(&**iri))
}

impl Finder {
    /// `catalog` comes before the catalogs of the folders.
    pub fn new(catalog: Option<&Path>, earlier: Arc<BTreeSet<PathBuf>>) -> Result<Self, LoadError> {
        let mut finder = Self { given: catalog.map(Into::into), earlier, ..Self::default() };
        catalog.map(|path| finder.catalogs.check(path)).transpose()?;
        Ok(finder)
    }

    /// Notes that a file is to be read. Returns false if it has been already, under any name.
    pub fn visit(&mut self, path: &Path, progress: &Progress) -> bool {
        self.paths.insert(path.to_string_lossy().into(), path.into());
        let is_new = self.read.insert(canonical(path));
        if is_new {
            progress.expect(path.metadata().map_or(0, |metadata| metadata.len() as usize));
        }
        is_new
    }

    fn has_read(&self, path: &Path) -> bool {
        let path = canonical(path);
        self.read.contains(&path) || self.earlier.contains(&path)
    }

    /// Leaves the paths for later files.
    pub fn record(self, declared: &mut Declared) {
        self.read.into_iter().for_each(|path| _ = Arc::make_mut(&mut declared.files).insert(path));
    }

    /// Reads the imports of the files so far, and theirs in turn.
    pub fn read_imports(&mut self, readers: &mut Readers<'_>, progress: &Progress) -> Result<(), LoadError> {
        let (mut missing, mut seen) = (Vec::new(), HashSet::new());
        // A file may bring what an earlier import lacked: its header, or its catalog.
        loop {
            let known = (self.read.len(), self.used.len());
            let new = readers.context.imports.drain(..).filter(|import| seen.insert(import.clone()));
            missing.extend(new);
            for import in mem::take(&mut missing) {
                if !self.satisfy(&import, readers, progress)? {
                    missing.push(import);
                }
            }
            if known == (self.read.len(), self.used.len()) {
                break;
            }
        }
        let Context { ignore_imports, ignore_missing_imports, ref ontology_iris, ref described, .. } = readers.context;
        missing.retain(|import| !is_among(&import.iri, ontology_iris));
        for Import { file, iri } in missing.extract_if(.., |import| described.contains(import)) {
            tracing::warn!(
                "{file}: the import <{iri}> has no file, but this one describes it as an ontology; \
                 answers may be missing unless its axioms are here too"
            );
        }
        if !(missing.is_empty() || ignore_imports || ignore_missing_imports) {
            return Err(LoadError::imports(&missing));
        }
        for Import { file, iri } in missing {
            tracing::warn!("{file}: going on without the import <{iri}>; answers may be missing");
        }
        Ok(())
    }

    /// Reads the file of an import unless it has been read. Returns false if there is none.
    fn satisfy(&mut self, import: &Import, readers: &mut Readers<'_>, progress: &Progress) -> Result<bool, LoadError> {
        let (iri, context) = (&*import.iri, &mut readers.context);
        if is_among(iri, &context.ontology_iris) {
            return Ok(true);
        }
        let folders = self.paths.get(&import.file).map(|path| folders_of(path)).unwrap_or_default();
        if context.ignore_imports {
            let has_files = !(self.read.is_empty() && self.earlier.is_empty());
            return Ok(has_files && by_path(iri, &folders).is_some_and(|path| self.has_read(&path)));
        }
        let found = match self.in_catalogs(iri, &folders)?.or_else(|| by_path(iri, &folders)) {
            None => self.by_header(iri, &folders, &context.cancel)?,
            found => found,
        };
        let Some(path) = found else { return Ok(false) };
        // A relative IRI means another file in another folder.
        if has_scheme(iri) && local(Some(Path::new("")), iri).is_none_or(|path| path.has_root()) {
            context.ontology_iris.insert(iri.into());
        }
        if !self.earlier.contains(&canonical(&path)) && self.visit(&path, progress) {
            readers.read_file(&path, None, progress)?;
        }
        Ok(true)
    }

    /// The catalog beside a file also serves the files that it imports from other folders.
    fn in_catalogs(&mut self, iri: &str, folders: &[PathBuf]) -> Result<Option<PathBuf>, LoadError> {
        let beside: Vec<_> = folders.iter().map(|folder| folder.join(CATALOG)).filter(|path| path.is_file()).collect();
        for path in &beside {
            if !self.used.contains(path) {
                self.used.push(path.clone());
            }
        }
        for catalog in self.given.iter().chain(&beside).chain(&self.used) {
            if let Some(path) = self.catalogs.find(catalog, iri)? {
                return Ok(Some(path));
            }
        }
        Ok(None)
    }

    fn by_header(&mut self, iri: &str, folders: &[PathBuf], cancel: &Cancel) -> Result<Option<PathBuf>, LoadError> {
        for path in folders.iter().flat_map(|folder| neighbours(folder, iri)) {
            if !self.headers.contains_key(&path) && !self.has_read(&path) {
                self.headers.insert(path.clone(), header(&path, cancel)?);
            }
            if self.headers.get(&path).is_some_and(|iris| is_among(iri, iris)) {
                return Ok(Some(path));
            }
        }
        Ok(None)
    }
}

/// The file that a relative or `file:` IRI names.
fn by_path(iri: &str, folders: &[PathBuf]) -> Option<PathBuf> {
    let folders = folders.iter().map(|folder| Some(&**folder)).chain([None]);
    folders.filter_map(|folder| local(folder, iri)).find(|path| path.is_file())
}

/// The files of a folder, with those first that are likeliest to hold an ontology and not a copy of it.
fn neighbours(folder: &Path, iri: &str) -> Vec<PathBuf> {
    let end = iri.rsplit(['/', '#', ':']).find(|part| !part.is_empty()).unwrap_or_default().to_lowercase();
    let mut files = folder::entries(folder).unwrap_or_default();
    files.retain(|path| path.is_file());
    files.sort_by_cached_key(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_alike = name.split('.').next() == end.split('.').next();
        let suffixes = if is_alike { name.matches('.').count() } else { usize::MAX };
        (name != end, !folder::has_ontology_extension(path), suffixes)
    });
    files
}
