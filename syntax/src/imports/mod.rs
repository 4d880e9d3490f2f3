//! Finds the local file of an imported ontology. Nothing is ever fetched.

mod catalog;
mod header;

use std::path::{Path, PathBuf};

use abox_kb::{Cancel, Progress};
use hashbrown::{HashMap, HashSet};

use crate::context::Import;
use crate::readers::{Readers, file_iri};
use crate::{LoadError, folder};
pub(crate) use catalog::CATALOG;
use catalog::Catalog;
use header::header;

/// The files that have been read, and what is known of those around them.
#[derive(Default)]
pub(crate) struct Finder {
    /// Canonical paths.
    read: HashSet<PathBuf>,
    /// The folder of each file, by the name that messages give it.
    folders: HashMap<Box<str>, PathBuf>,
    given: Catalog,
    /// The catalog of each folder from which something has been imported, in that order.
    catalogs: Vec<(PathBuf, Catalog)>,
    /// The ontology and version IRIs of the files that have been looked into.
    headers: HashMap<PathBuf, HashSet<Box<str>>>,
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

impl Finder {
    /// `catalog` comes before the catalogs of the folders.
    pub fn new(catalog: Option<&Path>) -> Result<Self, LoadError> {
        Ok(Self { given: catalog.map(catalog::read).transpose()?.unwrap_or_default(), ..Self::default() })
    }

    /// Notes that a file is to be read. Returns false if it has been already, under any name.
    pub fn visit(&mut self, path: &Path, progress: &Progress) -> bool {
        self.folders.insert(path.to_string_lossy().into(), path.parent().unwrap_or(path).into());
        let is_new = self.read.insert(canonical(path));
        if is_new {
            progress.expect(path.metadata().map_or(0, |metadata| metadata.len() as usize));
        }
        is_new
    }

    /// Reads the imports of the files so far, and theirs in turn.
    pub fn read_imports(&mut self, readers: &mut Readers<'_>, progress: &Progress) -> Result<(), LoadError> {
        let mut next = 0;
        while let Some(import) = readers.context.imports.get(next).filter(|_| !readers.context.ignore_imports).cloned()
        {
            next += 1;
            if !readers.context.ontology_iris.contains(&import.iri)
                && let Some(path) = self.find(&import, &readers.context.cancel)?
            {
                readers.context.ontology_iris.insert(import.iri);
                if self.visit(&path, progress) {
                    readers.read_file(&path, None, progress)?;
                }
            }
        }
        let context = &readers.context;
        for import in context.imports.iter().filter(|import| !context.ontology_iris.contains(&import.iri)) {
            if !context.ignore_imports {
                return Err(LoadError::import(&import.file, &import.iri));
            }
            tracing::warn!("{}: going on without the import <{}>; answers may be missing", import.file, import.iri);
        }
        Ok(())
    }

    fn find(&mut self, import: &Import, cancel: &Cancel) -> Result<Option<PathBuf>, LoadError> {
        let (iri, folder) = (&*import.iri, self.folders.get(&import.file).cloned());
        if let Some(path) = self.in_catalogs(import, folder.as_deref())? {
            return Ok(Some(path));
        }
        let mut siblings = folder.and_then(|folder| folder::entries(&folder).ok()).unwrap_or_default();
        // A file that is named like the end of the IRI is the likeliest, and wins among several.
        let stem = |name: &str| name.split('.').next().map(str::to_lowercase);
        let wanted = iri.rsplit(['/', '#', ':']).find(|part| !part.is_empty()).and_then(stem);
        siblings.sort_by_cached_key(|path| path.file_name().and_then(|name| stem(name.to_str()?)) != wanted);
        for path in siblings.into_iter().filter(|path| path.is_file()) {
            if file_iri(&path).as_deref() == Some(iri) {
                return Ok(Some(path));
            }
            if !self.headers.contains_key(&path) && !self.read.contains(&canonical(&path)) {
                self.headers.insert(path.clone(), header(&path, cancel)?);
            }
            if self.headers.get(&path).is_some_and(|iris| iris.contains(iri)) {
                return Ok(Some(path));
            }
        }
        Ok(None)
    }

    /// The catalog beside a file also serves the files that it imports from other folders.
    fn in_catalogs(&mut self, import: &Import, folder: Option<&Path>) -> Result<Option<PathBuf>, LoadError> {
        if let Some(folder) = folder
            && self.catalogs.iter().all(|(known, _)| known != folder)
            && folder.join(CATALOG).is_file()
        {
            self.catalogs.push((folder.into(), catalog::read(&folder.join(CATALOG))?));
        }
        let beside = self.catalogs.iter().filter(|(known, _)| Some(&**known) == folder);
        let catalogs = [&self.given].into_iter().chain(beside.chain(&self.catalogs).map(|(_, catalog)| catalog));
        let mut paths = catalogs.filter_map(|catalog| catalog.get(&*import.iri)).peekable();
        if let Some(path) = paths.peek().filter(|path| !path.is_file()) {
            tracing::warn!("a catalog maps <{}> to {}, which is not a file", import.iri, path.display());
        }
        Ok(paths.find(|path| path.is_file()).cloned())
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use tempfile::TempDir;

    use super::*;
    use crate::{LoadErrorKind, Loader};

    fn folder(files: &[(&str, &str)]) -> TempDir {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        folder
    }

    fn files_read(loader: Loader) -> usize {
        loader.finish().unwrap().sources.count()
    }

    #[test]
    fn a_catalog_leads_to_other_folders_and_back() {
        let catalog = "<catalog><group xml:base='lib/'><uri name='e:b' uri='b%20c.ofn'/></group>
            <uri name='e:alias' uri='lib/../a.ofn'/></catalog>";
        let root = folder(&[
            ("a.ofn", "Ontology(<e:a> Import(<e:b>))"),
            ("lib/b c.ofn", "Ontology(Import(<e:alias>) Import(<e:a>))"),
            (CATALOG, catalog),
        ]);
        assert_eq!(files_read(Loader::new().file(root.path().join("a.ofn"))), 2);
        let text = Loader::new().text("text", "Ontology(Import(<e:b>))");
        assert_eq!(files_read(text.catalog(root.path().join(CATALOG))), 3);
    }

    #[test]
    fn siblings_are_found_by_their_headers_however_long_they_are() {
        const OWL: &str = "http://www.w3.org/2002/07/owl#";
        let long = |start: &str, line: &str, end: &str| format!("{start}\n{}{end}", line.repeat(20_000));
        let rdf = format!("<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='{OWL}'>");
        for sibling in [
            long("Ontology(<e:b> <e:v2>", "SubClassOf(<e:A> <e:B>)\n", ")"),
            long(&format!("<e:b> <{OWL}versionIRI> <e:v2> ."), "<e:x> a\n <e:A> .\n", ""),
            long(&format!("<e:g> {{ <e:b> <{OWL}versionIRI> <e:v2> ."), "<e:x> a <e:A> .\n", "}"),
            long(&format!("{rdf}<Ontology r:about='e:v2'/>"), "<Class r:about='e:A'/>\n", "</r:RDF>"),
        ] {
            let root = folder(&[("a", "Ontology(Import(<e:v2>))"), ("notes", "(("), ("z", &sibling)]);
            assert_eq!(files_read(Loader::new().file(root.path().join("a"))), 2);
        }
    }

    #[test]
    fn a_missing_import_is_named() {
        let root = folder(&[("a", "Ontology(Import(<e:gone>))"), ("b", "Ontology(<e:b> Import(<e:gone>))")]);
        let loader = || Loader::new().file(root.path().join("a"));
        let error = loader().finish().unwrap_err();
        assert!(error.kind() == LoadErrorKind::Import && error.message().contains("<e:gone>"));
        assert_eq!(files_read(loader().ignore_imports(true)), 1);
    }

    #[test]
    fn an_ignored_import_is_not_read_even_if_it_is_there() {
        let root = folder(&[("a", "Ontology(Import(<e:b>))"), ("b", "Ontology(<e:b>)")]);
        let loader = || Loader::new().file(root.path().join("a"));
        assert_eq!((files_read(loader()), files_read(loader().ignore_imports(true))), (2, 1));
    }

    #[test]
    fn a_folder_stands_for_its_ontology_files() {
        let empty = "Ontology()";
        let root = folder(&[("b.OWL", empty), ("a/c.ofn", empty), (".d.ofn", "?"), ("e.md", "?"), (CATALOG, "?")]);
        let expected = ["a/c.ofn", "b.OWL"].map(|name| root.path().join(name));
        assert_eq!(folder::ontology_files(root.path()).unwrap(), expected);
        assert_eq!(files_read(Loader::new().file(root.path()).file(&expected[1])), 2);
        assert!(Loader::new().file(folder(&[]).path()).finish().is_err());
    }
}
