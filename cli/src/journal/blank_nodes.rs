//! Names for the blank nodes of the inputs that are the same on every start, and that N-Triples can write.

use std::collections::HashMap;

use abox_kb::{NameTable, Ontology};
use abox_vocabulary::AnnotationValue;

/// The number of the file, and the label.
fn parts(name: &str) -> Option<(usize, &str)> {
    let (file, label) = name.strip_prefix("_:f")?.split_once('.')?;
    Some((file.parse().ok()?, label))
}

/// For a node without a label, a reader makes one up: a hyphen, and a number that rises through all the files.
fn is_lasting(label: &str) -> bool {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
    !label.is_empty() && !label.starts_with('-') && label.bytes().all(is_plain)
}

fn annotated(ontology: &mut Ontology) -> impl Iterator<Item = &mut Box<str>> {
    ontology.annotations.iter_mut().flat_map(|annotation| {
        let value = if let AnnotationValue::Name(name) = &mut annotation.value { Some(name) } else { None };
        [&mut annotation.subject].into_iter().chain(value)
    })
}

/// The new names so far, and how many nodes of each file have been counted.
struct Namer<'a> {
    places: &'a [usize],
    names: HashMap<String, String>,
    counts: Vec<usize>,
}

impl Namer<'_> {
    fn take_up<'n>(&mut self, names: impl Iterator<Item = &'n str>) {
        let mut blank = Vec::from_iter(names.filter(|name| parts(name).is_some()));
        blank.sort_unstable_by_key(|name| (name.len(), *name));
        for name in blank {
            let Some((file, label)) = parts(name).filter(|_| !self.names.contains_key(name)) else { continue };
            // An IRI may look like a blank node.
            if !(1..=self.places.len()).contains(&file) {
                continue;
            }
            let (place, count) = (self.places[file - 1], &mut self.counts[file - 1]);
            if !is_lasting(label) {
                self.names.insert(name.into(), format!("_:u{place}.{count}"));
                *count += 1;
            } else if place != file {
                self.names.insert(name.into(), format!("_:f{place}.{label}"));
            }
        }
    }
}

/// `places` has the number that the journal gives each file. The nodes without a lasting label are counted through their file, the
/// individuals first, since not every command keeps the annotations.
pub fn settle(ontology: &mut Ontology, places: &[usize]) {
    let mut namer = Namer { places, names: HashMap::new(), counts: vec![0; places.len()] };
    let old = &ontology.names.individuals;
    namer.take_up(old.ids().map(|id| old.name(id)));
    if !namer.names.is_empty() {
        let mut new = NameTable::default();
        for name in old.ids().map(|id| old.name(id)) {
            new.intern(namer.names.get(name).map_or(name, String::as_str));
        }
        ontology.names.individuals = new;
    }
    namer.take_up(annotated(ontology).map(|name| &**name));
    for name in annotated(ontology).filter(|name| name.starts_with("_:")) {
        if let Some(new) = namer.names.get(&**name) {
            *name = new.as_str().into();
        }
    }
}
