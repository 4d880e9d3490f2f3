//! A value for each concept.

use abox_kb::{Concept, Id};

/// It grows on demand, because questions and transitions add to the store of concepts.
#[derive(Debug, Default)]
pub struct Table<T> {
    rows: Vec<T>,
    blank: T,
}

impl<T: Default> Table<T> {
    #[inline]
    pub fn get(&self, concept: Concept) -> &T {
        self.rows.get(concept.index()).unwrap_or(&self.blank)
    }

    #[inline]
    pub fn at(&mut self, concept: Concept) -> &mut T {
        if concept.index() >= self.rows.len() {
            self.rows.resize_with(concept.index() + 1, T::default);
        }
        &mut self.rows[concept.index()]
    }
}
