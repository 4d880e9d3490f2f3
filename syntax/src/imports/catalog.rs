//! Looks IRIs up in OASIS XML catalogs.

use std::cmp::Reverse;
use std::fs::File;
use std::path::{Path, PathBuf};

use hashbrown::{HashMap, HashSet};

use super::spellings;
use crate::LoadError;
use crate::encoding::decoded;
use crate::fault::Stop;
use crate::paths::{canonical, file_iri, folders_of, local};
use crate::xml::{Token, Xml};

/// The catalogs that have been read.
#[derive(Default)]
pub(super) struct Catalogs {
    read: HashMap<Key, Catalog>,
    warnings: HashSet<String>,
}

/// The canonical paths of a catalog, and of the folder that its entries are relative to.
type Key = [PathBuf; 2];

/// A catalog's file, and the folder that its entries are relative to.
type Place = (PathBuf, PathBuf);

/// The entries of one file. Their targets are absolute IRIs.
#[derive(Default)]
struct Catalog {
    uris: HashMap<String, Vec<String>>,
    /// These three are pairs of a part of an IRI and a target, with the longest part first.
    rewrites: Vec<(String, String)>,
    suffixes: Vec<(String, String)>,
    delegates: Vec<(String, String)>,
    next: Vec<String>,
}

impl Catalogs {
    /// Fails if the file is no catalog.
    pub fn check(&mut self, path: &Path) -> Result<(), LoadError> {
        places(path).try_for_each(|place| self.open(&place).map(drop))
    }

    fn open(&mut self, (path, folder): &Place) -> Result<Key, LoadError> {
        let key = [canonical(path), canonical(folder)];
        if !self.read.contains_key(&key) {
            self.read.insert(key.clone(), Catalog::read(path, folder)?);
        }
        Ok(key)
    }

    /// The first file that is there among those that a catalog gives for `iri`, or the catalogs that it leads to.
    /// Entries that point at the network are left out.
    pub fn find(&mut self, path: &Path, iri: &str) -> Result<Option<PathBuf>, LoadError> {
        let (mut open, mut seen): (Vec<_>, _) = (places(path).rev().collect(), HashSet::new());
        while let Some(place) = open.pop() {
            let key = self.open(&place)?;
            if !seen.insert(key.clone()) {
                continue;
            }
            let (catalog, (path, folder)) = (&self.read[&key], &place);
            let file = |target: &str| {
                let file = local(Some(folder), target)?;
                Some(file.strip_prefix(&key[1]).map_or_else(|_| file.clone(), |inside| folder.join(inside)))
            };
            let mut is_there = |file: &PathBuf, what: &str| {
                let warning = format!("{}: {what} {}, which is not a file", path.display(), file.display());
                if !file.is_file() && self.warnings.insert(warning.clone()) {
                    tracing::warn!("{warning}");
                }
                file.is_file()
            };
            let mut files = catalog.targets(iri).into_iter().filter_map(|target| file(&target));
            if let Some(found) = files.find(|file| is_there(file, &format!("the catalog maps <{iri}> to"))) {
                return Ok(Some(found));
            }
            let further = catalog.further(iri).filter_map(file).filter(|file| is_there(file, "the catalog leads to"));
            let further: Vec<_> = further.flat_map(|file| places(&file)).collect();
            open.extend(further.into_iter().rev());
        }
        Ok(None)
    }
}

fn places(path: &Path) -> impl DoubleEndedIterator<Item = Place> + use<> {
    let path = path.to_owned();
    folders_of(&path).into_iter().map(move |folder| (path.clone(), folder))
}

impl Catalog {
    fn read(path: &Path, folder: &Path) -> Result<Self, LoadError> {
        let name = path.to_string_lossy();
        let mut input = File::open(path).and_then(decoded).map_err(|error| LoadError::io(&name, error))?;
        let base = file_iri(folder).map(|folder| format!("{}/", folder.strip_suffix('/').unwrap_or(&folder)));
        let mut xml = Xml::new(&mut input, &name, base.as_deref())?;
        let mut catalog = Self::parse(&mut xml).map_err(|fault| xml.error(*fault))?;
        for entries in [&mut catalog.rewrites, &mut catalog.suffixes, &mut catalog.delegates] {
            entries.sort_by_key(|(part, _)| Reverse(part.len()));
        }
        Ok(catalog)
    }

    fn parse(xml: &mut Xml<'_>) -> Stop<Self> {
        let mut catalog = Self::default();
        if xml.next()? != Token::Start || xml.tag.name.rsplit(':').next() != Some("catalog") {
            return Err(xml.fault("bad catalog: the root element is not `catalog`"));
        }
        loop {
            match xml.next()? {
                Token::Start => catalog.add(xml),
                Token::Finish => return Ok(catalog),
                _ => {}
            }
        }
    }

    fn add(&mut self, xml: &Xml<'_>) {
        let attribute = |name| xml.tag.attributes.iter().find(|found| found.0 == name).map(|found| found.1.clone());
        let target = |name| attribute(name).map(|iri| xml.scope.resolve(iri));
        match xml.tag.name.rsplit(':').next().unwrap_or_default() {
            // A relative import has been resolved in some syntaxes, and is as written in the others.
            "uri" => {
                for name in [attribute("name"), target("name")].into_iter().flatten() {
                    self.uris.entry(name).or_default().extend(target("uri"));
                }
            }
            "rewriteURI" => self.rewrites.extend(attribute("uriStartString").zip(target("rewritePrefix"))),
            "uriSuffix" => self.suffixes.extend(attribute("uriSuffix").zip(target("uri"))),
            "delegateURI" => self.delegates.extend(attribute("uriStartString").zip(target("catalog"))),
            "nextCatalog" => self.next.extend(target("catalog")),
            _ => {}
        }
    }

    /// What the entries map an IRI to, in the order of the standard.
    fn targets(&self, iri: &str) -> Vec<String> {
        let iris = spellings(iri);
        let listed = iris.iter().filter_map(|iri| self.uris.get(iri)).flatten().cloned();
        let rewritten = self
            .rewrites
            .iter()
            .find_map(|(start, target)| iris.iter().find_map(|iri| Some([target, iri.strip_prefix(start)?].concat())));
        let by_suffix = self.suffixes.iter().find(|(end, _)| iris.iter().any(|iri| iri.ends_with(end)));
        listed.chain(rewritten).chain(by_suffix.map(|(_, target)| target.clone())).collect()
    }

    /// The catalogs to ask about an IRI after this one.
    fn further(&self, iri: &str) -> impl Iterator<Item = &str> {
        let iris = spellings(iri);
        let delegates = self.delegates.iter().filter(move |(start, _)| iris.iter().any(|iri| iri.starts_with(start)));
        delegates.map(|(_, catalog)| catalog).chain(&self.next).map(String::as_str)
    }
}
