//! Why states were too small.

use abox_kb::Concept;

use super::table::Table;

/// `premises ⊑ X1 ⊔ … ⊔ Xn`, which follows from the TBox.
///
/// A label with the premises and none of the alternatives is too small. With no alternative at all, it is unsatisfiable.
#[derive(Clone, Debug)]
pub struct Lemma {
    /// An existential, and then universals.
    pub premises: Vec<Concept>,
    pub alternatives: Vec<Concept>,
}

impl Lemma {
    /// The memory in use, in concepts.
    pub fn size(&self) -> usize {
        self.premises.len() + self.alternatives.len() + size_of::<Self>() / size_of::<Concept>()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct LemmaId(u32);

/// The lemmas that have alternatives.
#[derive(Debug, Default)]
pub struct Lemmas {
    all: Vec<Lemma>,
    by_existential: Table<Vec<LemmaId>>,
    size: usize,
}

impl Lemmas {
    pub fn insert(&mut self, lemma: Lemma) {
        self.size += lemma.size();
        self.by_existential.at(lemma.premises[0]).push(LemmaId(self.all.len() as u32));
        self.all.push(lemma);
    }

    pub fn get(&self, id: LemmaId) -> &Lemma {
        &self.all[id.0 as usize]
    }

    pub fn about(&self, existential: Concept) -> &[LemmaId] {
        self.by_existential.get(existential)
    }

    /// The memory in use, in concepts.
    pub fn size(&self) -> usize {
        self.size
    }
}
