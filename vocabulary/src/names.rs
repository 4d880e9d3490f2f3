//! Interned IRIs, one table for each kind of entity.

use std::hash::BuildHasher;
use std::marker::PhantomData;
use std::mem;
use std::ops::Range;
use std::sync::LazyLock;

use fixedbitset::FixedBitSet;
use hashbrown::{DefaultHashBuilder, HashTable};
use rayon::prelude::*;

use crate::{Class, DataProperty, Id, Individual, Property};

const OWL: &str = "http://www.w3.org/2002/07/owl#";

/// How many names are looked up together.
const BATCH: usize = 64;

/// How many look-ups are worth sharing between threads.
const MANY: usize = 8192;

/// Shared by all tables, so that a name's hash stays good when one table absorbs another.
static HASHER: LazyLock<DefaultHashBuilder> = LazyLock::new(DefaultHashBuilder::default);

/// The names of one kind of entity. Ids follow the order of first mention.
#[derive(Clone, Debug)]
pub struct NameTable<I> {
    text: String,
    ends: Vec<usize>,
    hashes: Vec<u32>,
    index: HashTable<u32>,
    /// Whether any name is that of a blank node.
    has_blank: bool,
    /// The ids that have lost their names.
    vacant: FixedBitSet,
    kind: PhantomData<I>,
}

impl<I> Default for NameTable<I> {
    fn default() -> Self {
        let (text, ends, hashes, index, has_blank, vacant) = Default::default();
        Self { text, ends, hashes, index, has_blank, vacant, kind: PhantomData }
    }
}

#[inline]
fn span_of(ends: &[usize], index: usize) -> Range<usize> {
    index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]
}

#[inline]
fn hash(name: &str) -> u32 {
    let hash = HASHER.hash_one(name);
    (hash >> 32) as u32 ^ hash as u32
}

/// The table takes its slot from the low bits and its tag from the high ones.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[inline]
fn enter(id: u32, hash: u32, index: &mut HashTable<u32>, hashes: &[u32]) {
    index.insert_unique(widen(hash), id, |&i| widen(hashes[i as usize]));
}

/// Enters the ids from `first` on, in a loop so short that its cache misses overlap.
fn enter_from(first: usize, index: &mut HashTable<u32>, hashes: &[u32]) {
    let count = index.len() + hashes.len() - first;
    if count > index.capacity() {
        // Left to itself, the table would wait for each hash in turn.
        let larger = HashTable::with_capacity(count.max(index.len() * 3 / 2));
        let (mut old, mut batch) = (mem::replace(index, larger).into_iter(), Vec::new());
        while old.len() > 0 {
            batch.extend(old.by_ref().take(MANY).map(|id| (id, 0)));
            batch.iter_mut().for_each(|(id, hash)| *hash = hashes[*id as usize]);
            batch.drain(..).for_each(|(id, hash)| enter(id, hash, index, hashes));
        }
    }
    (first..hashes.len()).for_each(|id| enter(id as u32, hashes[id], index, hashes));
}

impl<I: Id> NameTable<I> {
    /// The id of `name`, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, name: &str) -> I {
        let hash = hash(name);
        self.find(name, hash).unwrap_or_else(|| self.push(name, hash))
    }

    /// The id of `name`, if it is known.
    pub fn get(&self, name: &str) -> Option<I> {
        self.find(name, hash(name))
    }

    /// Interns every name of `other`, in order. The result holds the id here at the index of the id there.
    #[doc(hidden)]
    pub fn absorb(&mut self, other: &Self) -> Vec<I> {
        let mut known = vec![None; other.len()];
        let look_up = |(batch, known)| self.look_up(other, batch * BATCH, known);
        let is_much = self.len().min(other.len()) >= MANY;
        if is_much {
            known.par_chunks_mut(BATCH).enumerate().with_min_len(16).for_each(look_up);
        } else {
            known.chunks_mut(BATCH).enumerate().for_each(look_up);
        }
        let (first, mut new) = (self.len(), Vec::new());
        let mut add = |id| {
            new.push(id);
            I::from_index(first + new.len() - 1)
        };
        let ids = known.into_iter().zip(other.ids()).map(|(known, id)| known.unwrap_or_else(|| add(id))).collect();
        let Self { text, ends, hashes, index, has_blank, .. } = self;
        hashes.extend(new.iter().map(|id| other.hashes[id.index()]));
        let mut store = || {
            for name in new.iter().map(|&id| other.name(id)) {
                *has_blank |= name.starts_with("_:");
                text.push_str(name);
                ends.push(text.len());
            }
        };
        if is_much {
            rayon::join(|| enter_from(first, index, hashes), store);
        } else {
            enter_from(first, index, hashes);
            store();
        }
        ids
    }

    /// Finds the names of `other` from `first` on. A look-up in a large table is a chain of cache misses, so each link
    /// is followed for the whole batch before the next, which lets the misses overlap.
    fn look_up(&self, other: &Self, first: usize, known: &mut [Option<I>]) {
        let hashes = &other.hashes[first..];
        for (known, &hash) in known.iter_mut().zip(hashes) {
            *known = self.index.find(widen(hash), |_| true).map(|&i| I::from_index(i as usize));
        }
        let mut spans = [const { 0..0 }; BATCH];
        for (span, guess) in spans.iter_mut().zip(&*known) {
            *span = guess.map_or(0..0, |id| span_of(&self.ends, id.index()));
        }
        // Slicing a string reads the bytes at both ends, and so fetches it.
        let guesses = spans.map(|span| &self.text[span]);
        for (offset, known) in known.iter_mut().enumerate().filter(|(_, guess)| guess.is_some()) {
            let name = other.name(I::from_index(first + offset));
            if guesses[offset] != name {
                *known = self.find(name, hashes[offset]);
            }
        }
    }

    #[inline]
    fn find(&self, name: &str, hash: u32) -> Option<I> {
        let found = self.index.find(widen(hash), |&i| self.text[span_of(&self.ends, i as usize)] == *name);
        found.map(|&i| I::from_index(i as usize))
    }

    fn push(&mut self, name: &str, hash: u32) -> I {
        self.has_blank |= name.starts_with("_:");
        let Self { text, ends, hashes, index, .. } = self;
        let id = ends.len();
        text.push_str(name);
        ends.push(text.len());
        hashes.push(hash);
        enter(id as u32, hash, index, hashes);
        I::from_index(id)
    }

    /// The full IRI without brackets, a KRSS name as written, or `_:label` for an anonymous individual.
    #[inline]
    pub fn name(&self, id: I) -> &str {
        &self.text[span_of(&self.ends, id.index())]
    }

    /// How many names there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no name.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Every id, in order.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = I> + use<I> {
        (0..self.len()).map(I::from_index)
    }

    /// Every name, in the order of the ids.
    #[doc(hidden)]
    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.ids().map(|id| self.name(id))
    }
}

/// What a knowledge base that changes needs. A *vacant* id is not found by its name, which may get a new id.
#[doc(hidden)]
impl<I: Id> NameTable<I> {
    #[inline]
    pub fn is_vacant(&self, id: I) -> bool {
        self.vacant.contains(id.index())
    }

    /// Makes an id vacant, or gives it its name back.
    pub fn set_vacant(&mut self, id: I, vacant: bool) {
        let Self { hashes, index, .. } = self;
        let (hash, number) = (widen(hashes[id.index()]), id.index() as u32);
        match index.find_entry(hash, |&other| other == number) {
            Ok(entry) if vacant => _ = entry.remove(),
            Err(_) if !vacant => _ = index.insert_unique(hash, number, |&i| widen(hashes[i as usize])),
            _ => {}
        }
        self.vacant.grow(id.index() + 1);
        self.vacant.set(id.index(), vacant);
    }

    /// Adds an id that has never had a name.
    pub fn push_vacant(&mut self) -> I {
        let id = self.push("", hash(""));
        self.set_vacant(id, true);
        id
    }

    /// Takes the last id away.
    pub fn pop(&mut self) {
        let Some(last) = self.len().checked_sub(1) else { return };
        self.set_vacant(I::from_index(last), true);
        self.vacant.remove(last);
        self.text.truncate(span_of(&self.ends, last).start);
        self.ends.pop();
        self.hashes.pop();
    }
}

/// The signature of a knowledge base. One IRI may name entities of several kinds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Names {
    /// Classes, starting with `owl:Thing` and `owl:Nothing`.
    pub classes: NameTable<Class>,
    /// Object properties, starting with the top and bottom properties.
    pub properties: NameTable<Property>,
    /// Data properties, starting with the top and bottom properties.
    pub data_properties: NameTable<DataProperty>,
    /// Named and anonymous individuals.
    pub individuals: NameTable<Individual>,
}

impl Default for Names {
    fn default() -> Self {
        fn built_in<I: Id>(top: &str, bottom: &str) -> NameTable<I> {
            let mut table = NameTable::default();
            table.intern(&format!("{OWL}{top}"));
            table.intern(&format!("{OWL}{bottom}"));
            table
        }
        Self {
            classes: built_in("Thing", "Nothing"),
            properties: built_in("topObjectProperty", "bottomObjectProperty"),
            data_properties: built_in("topDataProperty", "bottomDataProperty"),
            individuals: NameTable::default(),
        }
    }
}

impl Names {
    /// Whether the individual is a blank node.
    #[inline]
    pub fn is_anonymous(&self, individual: Individual) -> bool {
        let table = &self.individuals;
        (table.has_blank && table.name(individual).starts_with("_:")) || table.is_vacant(individual)
    }

    /// Whether the IRI is an object property or a data property.
    #[doc(hidden)]
    pub fn is_property(&self, iri: &str) -> bool {
        self.properties.get(iri).is_some() || self.data_properties.get(iri).is_some()
    }

    /// Whether it is both.
    #[doc(hidden)]
    pub fn is_property_of_both_kinds(&self, iri: &str) -> bool {
        self.properties.get(iri).is_some() && self.data_properties.get(iri).is_some()
    }

    /// The individuals that are no blank nodes, in order.
    #[doc(hidden)]
    pub fn named_individuals(&self) -> impl Iterator<Item = Individual> {
        self.individuals.ids().filter(|&individual| !self.is_anonymous(individual))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn absorbing_gives_the_ids_of_interning() {
        let table = |step: usize, count: usize| {
            let mut table = NameTable::<Individual>::default();
            (0..count).for_each(|n| _ = table.intern(&format!("é{}", n * step)));
            table
        };
        for count in [0, BATCH + 1, 3 * MANY] {
            let (mut absorbing, other) = (table(2, count), table(3, count));
            let mut interning = absorbing.clone();
            let expected: Vec<_> = other.ids().map(|id| interning.intern(other.name(id))).collect();
            assert_eq!(absorbing.absorb(&other), expected);
            assert!(interning.ids().all(|id| absorbing.get(interning.name(id)) == Some(id)));
        }
    }
}
