//! Reads the `uri` entries of an OASIS XML catalog, as Protégé writes them.

use std::error::Error;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use hashbrown::HashMap;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::LoadError;
use crate::encoding::decoded;

/// The name of the catalog of a folder.
pub(crate) const CATALOG: &str = "catalog-v001.xml";

/// The local file of each IRI.
pub(crate) type Catalog = HashMap<String, PathBuf>;

/// Reads a catalog. Entries that point at the network are left out.
pub(crate) fn read(path: &Path) -> Result<Catalog, LoadError> {
    let name = path.to_string_lossy();
    let text = File::open(path).and_then(decoded).and_then(io::read_to_string);
    parse(&text.map_err(|error| LoadError::io(&name, error))?, path)
        .map_err(|error| LoadError::syntax(&name, format!("bad catalog: {error}")))
}

fn parse(text: &str, path: &Path) -> Result<Catalog, Box<dyn Error>> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut catalog = Catalog::new();
    let root = Some(path.parent().unwrap_or(path).to_owned());
    // For each open element, the folder of its relative references, if that is local.
    let mut folders: Vec<Option<PathBuf>> = Vec::new();
    loop {
        match reader.read_event()? {
            Event::Start(tag) if folders.is_empty() && tag.local_name().as_ref() != b"catalog" => {
                return Err("the root element is not `catalog`".into());
            }
            Event::Start(tag) => {
                let mut folder = folders.last().unwrap_or(&root).clone();
                if let Some(base) = attribute(&tag, "xml:base")? {
                    folder = local(folder.as_deref(), &base[..base.rfind('/').map_or(0, |at| at + 1)]);
                }
                if tag.local_name().as_ref() == b"uri"
                    && let (Some(iri), Some(target)) = (attribute(&tag, "name")?, attribute(&tag, "uri")?)
                    && let Some(file) = local(folder.as_deref(), &target)
                {
                    catalog.entry(iri).or_insert(file);
                }
                folders.push(folder);
            }
            Event::End(_) => drop(folders.pop()),
            Event::Eof if folders.is_empty() => return Ok(catalog),
            Event::Eof => return Err("the file ends before its XML elements are closed".into()),
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>, Box<dyn Error>> {
    let Some(attribute) = tag.try_get_attribute(name)? else { return Ok(None) };
    Ok(Some(attribute.unescape_value()?.into_owned()))
}

/// The path that a relative reference or a `file:` IRI without a host stands for.
fn local(folder: Option<&Path>, reference: &str) -> Option<PathBuf> {
    let file = ["file://localhost/", "file:///", "file:/"].iter().find_map(|start| reference.strip_prefix(start));
    match file {
        Some(path) => (!path.starts_with('/')).then(|| Path::new("/").join(unescape(path))),
        None if reference.contains("://") || reference.starts_with("//") => None,
        None => Some(folder?.join(unescape(reference.strip_prefix("file:").unwrap_or(reference)))),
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
