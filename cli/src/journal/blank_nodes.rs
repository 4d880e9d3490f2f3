//! Names for the blank nodes of the inputs that are the same on every start, and that N-Triples can write.

use std::borrow::Cow;
use std::collections::HashMap;

use abox_kb::{NameTable, Ontology};
use abox_vocabulary::AnnotationValue;

/// A reader makes up a label for a node that has none: a random number of 128 bits, in hexadecimal digits.
fn is_lasting(label: &str) -> bool {
    let may_be_made_up = (20..=32).contains(&label.len()) && label.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
    !may_be_made_up && !label.is_empty() && label.bytes().all(is_plain)
}

struct Namer<'a> {
    places: &'a [usize],
    /// By file: the number of each label that does not last.
    numbers: Vec<HashMap<Box<str>, usize>>,
}

impl Namer<'_> {
    fn name<'n>(&mut self, name: &'n str) -> Cow<'n, str> {
        let parts = name.strip_prefix("_:f").and_then(|rest| rest.split_once('.'));
        let Some((Ok(file @ 1..), label)) = parts.map(|(file, label)| (file.parse::<usize>(), label)) else {
            return name.into();
        };
        match (self.places.get(file - 1), is_lasting(label)) {
            (Some(place), true) if *place != file => format!("_:f{place}.{label}").into(),
            (Some(place), false) => {
                let (next, numbers) = (self.numbers[file - 1].len(), &mut self.numbers[file - 1]);
                format!("_:u{place}.{}", numbers.entry(label.into()).or_insert(next)).into()
            }
            _ => name.into(),
        }
    }
}

/// `places` has the number that the journal gives each file. The nodes without a lasting label are counted through their file.
pub fn settle(ontology: &mut Ontology, places: &[usize]) {
    let mut namer = Namer { places, numbers: vec![HashMap::new(); places.len()] };
    let old = &ontology.names.individuals;
    if old.ids().any(|id| matches!(namer.name(old.name(id)), Cow::Owned(_))) {
        let mut new = NameTable::default();
        old.ids().for_each(|id| _ = new.intern(&namer.name(old.name(id))));
        ontology.names.individuals = new;
    }
    for annotation in &mut ontology.annotations {
        let value = if let AnnotationValue::Name(name) = &mut annotation.value { Some(name) } else { None };
        for name in [&mut annotation.subject].into_iter().chain(value) {
            if let Cow::Owned(new) = namer.name(name) {
                *name = new.into();
            }
        }
    }
}
