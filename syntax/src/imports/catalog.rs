//! Reads the `uri` entries of an OASIS XML catalog, as Protégé writes them.

use std::fs::File;
use std::path::{Path, PathBuf};

use hashbrown::HashMap;

use crate::LoadError;
use crate::encoding::decoded;
use crate::fault::Stop;
use crate::readers::file_iri;
use crate::xml::{Token, Xml};

/// The name of the catalog of a folder.
pub(crate) const CATALOG: &str = "catalog-v001.xml";

/// The local file of each IRI.
pub(crate) type Catalog = HashMap<String, PathBuf>;

/// Reads a catalog. Entries that point at the network are left out.
pub(crate) fn read(path: &Path) -> Result<Catalog, LoadError> {
    let name = path.to_string_lossy();
    let mut input = File::open(path).and_then(decoded).map_err(|error| LoadError::io(&name, error))?;
    // Resolving an IRI removes `..` without regard to links, so the base must have neither.
    let folder = path.parent().unwrap_or(path);
    let real = Path::new(".").join(folder).canonicalize().map_err(|error| LoadError::io(&name, error))?;
    let mut xml = Xml::new(&mut input, &name, file_iri(&real.join(CATALOG)).as_deref())?;
    let shown = |file: PathBuf| file.strip_prefix(&real).map_or_else(|_| file.clone(), |inside| folder.join(inside));
    let entries = parse(&mut xml, &real).map_err(|fault| xml.error(*fault))?;
    Ok(entries.into_iter().map(|(iri, file)| (iri, shown(file))).collect())
}

fn parse(xml: &mut Xml<'_>, folder: &Path) -> Stop<Catalog> {
    let mut catalog = Catalog::new();
    let is_named = |xml: &Xml<'_>, name| xml.tag.name.rsplit(':').next() == Some(name);
    if xml.next()? != Token::Start || !is_named(xml, "catalog") {
        return Err(xml.fault("bad catalog: the root element is not `catalog`"));
    }
    loop {
        match xml.next()? {
            Token::Start if is_named(xml, "uri") => {
                let attribute =
                    |name| xml.tag.attributes.iter().find(|found| found.0 == name).map(|found| found.1.clone());
                if let (Some(iri), Some(target)) = (attribute("name"), attribute("uri"))
                    && let Some(file) = local(folder, &xml.scope.resolve(target))
                {
                    catalog.entry(iri).or_insert(file);
                }
            }
            Token::Finish => return Ok(catalog),
            _ => {}
        }
    }
}

/// The path that a `file:` IRI without a host stands for.
fn local(folder: &Path, iri: &str) -> Option<PathBuf> {
    let reference = iri.strip_prefix("file:")?;
    match ["//localhost/", "///", "/"].iter().find_map(|start| reference.strip_prefix(start)) {
        Some(path) => (!path.starts_with('/')).then(|| Path::new("/").join(unescape(path))),
        None => Some(folder.join(unescape(reference))),
    }
}

/// Undoes percent-encoding.
fn unescape(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let escape = piece.split_at_checked(2).and_then(|(hex, rest)| Some((u8::from_str_radix(hex, 16).ok()?, rest)));
        let (byte, rest) = escape.unwrap_or((b'%', piece));
        bytes.push(byte);
        bytes.extend(rest.bytes());
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
