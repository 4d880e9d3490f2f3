//! Lists the files of a folder.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::LoadError;

/// The name of the catalog of a folder.
pub(crate) const CATALOG: &str = "catalog-v001.xml";
const EXTENSIONS: &[&str] =
    &["owl", "rdf", "rdfs", "xml", "ttl", "n3", "nt", "nq", "trig", "jsonld", "ofn", "owx", "omn", "krss"];
const COMPRESSED: &[&str] = &["gz", "xz", "zst"];

/// The entries of a folder in the order of their names, without the hidden ones and the catalog.
pub(crate) fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let entries = fs::read_dir(Path::new(".").join(folder))?.map(|entry| Ok(entry?.file_name()));
    let mut names = entries.collect::<io::Result<Vec<_>>>()?;
    names.retain(|name| name != CATALOG && !name.as_encoded_bytes().starts_with(b"."));
    names.sort();
    Ok(names.iter().map(|name| folder.join(name)).collect())
}

/// Everything below a folder, in the order of the names. A link to another folder is listed, and not followed.
fn walk(folder: &Path) -> Result<Vec<PathBuf>, LoadError> {
    let (mut found, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(path) = pending.pop() {
        if path.is_dir() && (path == folder || !path.is_symlink()) {
            let entries = entries(&path).map_err(|error| LoadError::io(&path.to_string_lossy(), error))?;
            pending.extend(entries.into_iter().rev());
        } else {
            found.push(path);
        }
    }
    Ok(found)
}

/// The files below a folder, in the order of their names, without hidden entries, catalogs and links to other folders.
/// A path that is no folder stands for itself.
#[doc(hidden)]
pub fn files_below(path: &Path) -> Result<Vec<PathBuf>, LoadError> {
    Ok(walk(path)?.into_iter().filter(|path| !path.is_dir()).collect())
}

/// The files below a folder that are named like ontology files, with a warning if there are others.
pub(crate) fn ontology_files(folder: &Path) -> Result<Vec<PathBuf>, LoadError> {
    let (files, others): (Vec<_>, Vec<_>) =
        walk(folder)?.into_iter().partition(|path| !path.is_dir() && has_ontology_extension(path));
    let name = folder.to_string_lossy();
    if files.is_empty() {
        let message = format!("the folder has no file that ends in .{}", EXTENSIONS.join(", ."));
        return Err(LoadError::io(&name, io::Error::new(io::ErrorKind::NotFound, message)));
    }
    if let Some(first) = others.first() {
        let (count, first) = (others.len(), first.display());
        tracing::warn!("{name}: leaving out what is not named like an ontology file: {first} ({count} in all)");
    }
    Ok(files)
}

pub(crate) fn has_ontology_extension(path: &Path) -> bool {
    extension(path).is_some_and(|extension| EXTENSIONS.contains(&&*extension))
}

/// The last extension that names no compression, in lower case.
pub(crate) fn extension(path: impl AsRef<Path>) -> Option<String> {
    let name = path.as_ref().file_name()?.to_string_lossy().to_ascii_lowercase();
    name.split('.').skip(1).filter(|part| !COMPRESSED.contains(part)).last().map(Into::into)
}
