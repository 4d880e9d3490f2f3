//! Labels: sets of concepts, stored once however many individuals have them.

use std::hash::BuildHasher;

use abox_kb::{Concept, Form, Id, TBox};
use abox_vocabulary::id;
use hashbrown::{DefaultHashBuilder, HashSet, HashTable};

id!(
    /// A set of concepts in a [`Labels`] store.
    pub Label
);

/// A TBox with more concepts than this gets sorted lists for labels, a smaller one bit sets.
const DENSE_LIMIT: usize = 2048;
/// A label that is being changed takes bits for its list at this length, so that a change need not move it all.
const LIST_LIMIT: usize = 2048;

/// A set of concepts: `dense` words with a bit for each early concept, then the indexes of the later ones, sorted.
#[derive(Clone, Copy, Debug)]
pub struct Set<W> {
    words: W,
    dense: usize,
}

pub type LabelRef<'a> = Set<&'a [u32]>;
pub type LabelBuf = Set<Vec<u32>>;

impl<'a> LabelRef<'a> {
    #[inline]
    pub fn contains(self, concept: Concept) -> bool {
        let index = concept.index();
        if index / 32 < self.dense {
            self.words[index / 32] >> (index % 32) & 1 == 1
        } else {
            self.words[self.dense..].binary_search(&(index as u32)).is_ok()
        }
    }

    #[inline]
    pub fn contains_all(self, concepts: &[Concept]) -> bool {
        concepts.iter().all(|&concept| self.contains(concept))
    }

    /// Whether it has a concept and its complement, whose indexes are an even number and the next.
    pub fn is_contradictory(self) -> bool {
        let (bits, list) = self.words.split_at(self.dense);
        bits.iter().any(|word| word & word >> 1 & 0x5555_5555 != 0)
            || list.windows(2).any(|pair| pair[0] ^ 1 == pair[1])
    }

    /// Whether it has one of the concepts, which are sorted.
    #[inline]
    pub fn contains_any(self, concepts: &[Concept]) -> bool {
        if concepts.len() > 64 {
            return self.contains_any_of_many(concepts);
        }
        concepts.iter().any(|&concept| self.contains(concept))
    }

    #[cold]
    fn contains_any_of_many(self, concepts: &[Concept]) -> bool {
        abox_tbox::has_any(self.words.len(), self.iter(), |concept| self.contains(concept), concepts)
    }

    /// The same set, with bits for the concepts of `dense` words.
    #[cold]
    fn with_dense(self, dense: usize) -> LabelBuf {
        let mut words = vec![0; dense];
        for index in self.iter().map(Concept::index) {
            if index / 32 < dense { words[index / 32] |= 1 << (index % 32) } else { words.push(index as u32) }
        }
        Set { words, dense }
    }

    /// The concepts, in rising order.
    #[inline]
    pub fn iter(self) -> Members<'a> {
        Members { label: self, mask: &[], word: 0, bits: 0 }
    }

    /// The concepts that `mask` has a bit for, and all that are too late to have a bit.
    #[inline]
    pub fn iter_masked(self, mask: &'a LabelBuf) -> Members<'a> {
        Members { mask: &mask.words, ..self.iter() }
    }

    /// Visits the concepts that both sets have as bits, in rising order.
    #[inline]
    pub fn for_each_common(self, other: LabelRef<'_>, mut visit: impl FnMut(Concept)) {
        for (word, (own, theirs)) in self.words[..self.dense].iter().zip(&other.words[..other.dense]).enumerate() {
            let mut bits = own & theirs;
            while bits != 0 {
                visit(Concept::from_index(word * 32 + bits.trailing_zeros() as usize));
                bits &= bits - 1;
            }
        }
    }

    pub fn to_owned(self) -> LabelBuf {
        Set { words: self.words.to_vec(), dense: self.dense }
    }
}

/// Whether the concept is in the label, or is the complement of a name that is not.
#[inline]
pub fn satisfies(tbox: &TBox, label: LabelRef<'_>, concept: Concept) -> bool {
    label.contains(concept) || (matches!(tbox.form(concept), Form::NotName(_)) && !label.contains(!concept))
}

#[derive(Clone)]
pub struct Members<'a> {
    label: LabelRef<'a>,
    mask: &'a [u32],
    /// The next word to read.
    word: usize,
    /// What is left of the last dense word read.
    bits: u32,
}

impl Iterator for Members<'_> {
    type Item = Concept;

    #[inline]
    fn next(&mut self) -> Option<Concept> {
        while self.bits == 0 {
            let word = *self.label.words.get(self.word)?;
            self.word += 1;
            if self.word > self.label.dense {
                return Some(Concept::from_index(word as usize));
            }
            self.bits = self.mask.get(self.word - 1).map_or(word, |mask| word & mask);
        }
        let bit = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(Concept::from_index((self.word - 1) * 32 + bit))
    }
}

impl LabelBuf {
    /// An empty label for a TBox with this many compiled concepts.
    pub fn new(compiled: usize) -> Self {
        let dense = if Self::has_bits(compiled) { compiled.div_ceil(32) } else { 0 };
        Self { words: vec![0; dense], dense }
    }

    /// Whether every label for such a TBox has a bit for each compiled concept.
    pub fn has_bits(compiled: usize) -> bool {
        compiled <= DENSE_LIMIT
    }

    /// A mask for [`LabelRef::iter_masked`]. It lets through the concepts that `keep` takes, and all that are not compiled.
    pub fn mask(compiled: usize, keep: impl Fn(Concept) -> bool) -> Self {
        let mut mask = Self::new(compiled);
        for concept in (0..mask.dense * 32).map(Concept::from_index) {
            mask.set(concept, concept.index() >= compiled || keep(concept));
        }
        mask
    }

    #[inline]
    pub fn borrowed(&self) -> LabelRef<'_> {
        Set { words: &self.words, dense: self.dense }
    }

    pub fn copy_from(&mut self, other: LabelRef<'_>) {
        self.words.clear();
        self.words.extend_from_slice(other.words);
        self.dense = other.dense;
    }

    /// Adds or removes a concept, and says whether that changed the set.
    #[inline]
    pub fn set(&mut self, concept: Concept, present: bool) -> bool {
        let index = concept.index();
        if index / 32 < self.dense {
            let (word, bit) = (&mut self.words[index / 32], 1 << (index % 32));
            let changed = (*word & bit != 0) != present;
            *word = if present { *word | bit } else { *word & !bit };
            return changed;
        }
        match (self.words[self.dense..].binary_search(&(index as u32)), present) {
            (Err(place), true) => self.words.insert(self.dense + place, index as u32),
            (Ok(place), false) => drop(self.words.remove(self.dense + place)),
            _ => return false,
        }
        if let [_, .., last] = self.words[self.dense..]
            && self.words.len() - self.dense > LIST_LIMIT
        {
            *self = self.borrowed().with_dense((2 * self.dense).max(last as usize / 32 + 1));
        }
        true
    }
}

/// The hash-consed labels.
#[derive(Clone, Debug)]
pub struct Labels {
    words: Vec<u32>,
    starts: Vec<usize>,
    dense: usize,
    /// Absent when labels are not shared.
    index: Option<HashTable<(Label, u32)>>,
    hasher: DefaultHashBuilder,
    compiled: usize,
    late: Vec<Concept>,
    late_set: HashSet<Concept>,
}

/// Spreads a stored 32-bit hash over the bits that the table reads.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Labels {
    pub fn new(compiled: usize, shared: bool) -> Self {
        let (words, hasher, late, late_set) = Default::default();
        let (dense, index) = (LabelBuf::new(compiled).dense, shared.then(HashTable::new));
        Self { words, starts: vec![0], dense, index, hasher, compiled, late, late_set }
    }

    /// A store of the same kind with no label. It remembers the late concepts, whose order workers rely on.
    pub fn emptied(&self) -> Self {
        Self {
            late: self.late.clone(),
            late_set: self.late_set.clone(),
            ..Self::new(self.compiled, self.index.is_some())
        }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn get(&self, label: Label) -> LabelRef<'_> {
        Set { words: &self.words[self.starts[label.index()]..self.starts[label.index() + 1]], dense: self.dense }
    }

    /// The concepts in any label that the TBox was compiled without, in the order they came.
    pub fn late(&self) -> &[Concept] {
        &self.late
    }

    pub fn intern(&mut self, set: LabelRef<'_>) -> Label {
        if set.dense != self.dense {
            return self.intern(set.with_dense(self.dense).borrowed());
        }
        let fresh = Label::from_index(self.len());
        if let Some(index) = &mut self.index {
            let hash = self.hasher.hash_one(set.words) as u32;
            let same = |&(label, stored): &(Label, u32)| {
                stored == hash && self.words[self.starts[label.index()]..self.starts[label.index() + 1]] == *set.words
            };
            if let Some(&(known, _)) = index.find(spread(hash), same) {
                return known;
            }
            index.insert_unique(spread(hash), (fresh, hash), |entry| spread(entry.1));
        }
        self.words.extend_from_slice(set.words);
        self.starts.push(self.words.len());
        let word = (self.compiled / 32).min(self.dense);
        let late = Members { word, ..set.iter() }.filter(|concept| concept.index() >= self.compiled);
        self.late.extend(late.filter(|&concept| self.late_set.insert(concept)));
        fresh
    }

    /// Interns every label of `other`, and returns their ids here.
    pub fn absorb(&mut self, other: &Self) -> Vec<Label> {
        (0..other.len()).map(|label| self.intern(other.get(Label::from_index(label)))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_contradiction_is_seen_among_the_bits_and_in_the_list() {
        for (first, second) in (0..200).flat_map(|first| [(first, first + 1), (first, first + 2)]) {
            let (mut label, pair) = (LabelBuf::new(64), [first, second].map(Concept::from_index));
            pair.into_iter().for_each(|concept| _ = label.set(concept, true));
            assert_eq!(label.borrowed().is_contradictory(), pair[0] == !pair[1]);
        }
    }
}
