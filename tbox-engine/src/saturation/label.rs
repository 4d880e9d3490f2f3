//! The concepts of a context, and the rules that wait for more.

use abox_kb::{Concept, Id};
use hashbrown::HashMap;

/// What a growing label knows of a concept and its complement.
#[derive(Clone, Copy, Debug, Default)]
struct Pair(u32);

impl Pair {
    fn key(concept: Concept) -> u32 {
        (concept.index() / 2) as u32
    }

    fn bit(concept: Concept) -> u32 {
        1 << (concept.index() % 2)
    }

    fn has(self, concept: Concept) -> bool {
        self.0 & Self::bit(concept) != 0
    }

    /// One more than the place of the last rule that waits for the atom of the two, or 0.
    fn last_waiting(self) -> u32 {
        self.0 >> 2
    }

    fn set_last_waiting(&mut self, last: u32) {
        self.0 = last << 2 | self.0 & 3;
    }
}

/// A set of concepts without `⊤`. It has `⊥` if it has a concept and its complement.
#[derive(Debug, Default)]
pub struct Label {
    /// In the order of their arrival, and sorted once the label is finished.
    concepts: Vec<Concept>,
    refuted: bool,
    growth: Option<Box<Growth>>,
}

/// What a finished label does without.
#[derive(Debug, Default)]
struct Growth {
    pairs: HashMap<u32, Pair>,
    /// Each waiting rule, with one more than the place of the one before it that waits for the same premise.
    waiting: Vec<(u32, u32)>,
    /// The rules whose awaited premise may have come.
    woken: Vec<u32>,
}

impl Label {
    pub fn with_capacity(capacity: usize) -> Self {
        let growth = Growth { pairs: HashMap::with_capacity(capacity), ..Growth::default() };
        Self { concepts: Vec::with_capacity(capacity), refuted: false, growth: Some(Box::new(growth)) }
    }

    pub fn concepts(&self) -> &[Concept] {
        &self.concepts
    }

    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    #[inline]
    pub fn has(&self, concept: Concept) -> bool {
        concept == Concept::TOP
            || match &self.growth {
                Some(growth) => growth.pairs.get(&Pair::key(concept)).is_some_and(|pair| pair.has(concept)),
                None => self.concepts.binary_search(&concept).is_ok(),
            }
    }

    /// Whether it has one of the concepts, which are sorted.
    pub fn has_any(&self, concepts: &[Concept]) -> bool {
        abox_tbox::has_any(self.concepts.len(), self.concepts.iter().copied(), |concept| self.has(concept), concepts)
    }

    /// Adds a concept to a label that is not finished.
    #[inline]
    pub fn add(&mut self, concept: Concept) {
        let Some(growth) = self.growth.as_deref_mut().filter(|_| concept != Concept::TOP) else { return };
        let pair = growth.pairs.entry(Pair::key(concept)).or_default();
        if pair.has(concept) {
            return;
        }
        pair.0 |= Pair::bit(concept);
        self.concepts.push(concept);
        let mut last = pair.last_waiting();
        while let Some(&(rule, before)) = growth.waiting.get((last as usize).wrapping_sub(1)) {
            growth.woken.push(rule);
            last = before;
        }
        pair.set_last_waiting(0);
        self.refuted |= concept == Concept::BOTTOM;
        if pair.has(!concept) {
            self.refute();
        }
    }

    #[cold]
    fn refute(&mut self) {
        self.add(Concept::BOTTOM);
    }

    /// Has the rule wait for the premise if that is missing, and says whether it is.
    #[inline]
    pub fn awaits(&mut self, premise: Concept, rule: u32) -> bool {
        let Some(growth) = self.growth.as_deref_mut() else { return true };
        let pair = growth.pairs.entry(Pair::key(premise)).or_default();
        if !pair.has(premise) {
            growth.waiting.push((rule, pair.last_waiting()));
            pair.set_last_waiting(growth.waiting.len() as u32);
        }
        !pair.has(premise)
    }

    /// A rule that has stopped waiting.
    pub fn next_woken(&mut self) -> Option<u32> {
        self.growth.as_mut()?.woken.pop()
    }

    pub fn finish(&mut self) {
        self.growth = None;
        self.concepts.sort_unstable();
        self.concepts.shrink_to_fit();
    }
}
