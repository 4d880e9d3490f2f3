//! Tables by concept. A large TBox has millions of concepts, so none takes an allocation for each.

use super::Concept;
use abox_vocabulary::Id;

/// A list for each concept, in compressed rows.
#[derive(Debug)]
#[doc(hidden)]
pub struct Table<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { starts: Vec::new(), items: Vec::new() }
    }
}

impl<T: Copy> Table<T> {
    /// The items of a row stay in the order of their entries.
    pub fn new(entries: &[(Concept, T)]) -> Self {
        let Some(last) = entries.iter().map(|entry| entry.0.index()).max() else { return Self::default() };
        let mut starts = vec![0; last + 3];
        entries.iter().for_each(|entry| starts[entry.0.index() + 2] += 1);
        (2..starts.len()).for_each(|row| starts[row] += starts[row - 1]);
        let mut items = vec![entries[0].1; entries.len()];
        for &(concept, item) in entries {
            let next = &mut starts[concept.index() + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        starts.pop();
        Self { starts, items }
    }

    #[inline]
    pub fn row(&self, concept: Concept) -> &[T] {
        match self.starts.get(concept.index()..concept.index() + 2) {
            Some(&[start, end]) => &self.items[start as usize..end as usize],
            _ => &[],
        }
    }
}

/// What has been worked out about some of the concepts.
pub(super) struct Memo<T>(Vec<Option<T>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> Memo<T> {
    pub fn get(&self, concept: Concept) -> Option<T> {
        *self.0.get(concept.index())?
    }

    pub fn insert(&mut self, concept: Concept, value: T) {
        if self.0.len() <= concept.index() {
            self.0.resize(concept.index() + 1, None);
        }
        self.0[concept.index()] = Some(value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_keeps_its_order_and_a_missing_one_is_empty() {
        let table = Table::new(&[(3, 'b'), (0, 'c'), (3, 'a')].map(|(row, item)| (Concept::from_index(row), item)));
        let rows: Vec<String> = (0..5).map(|row| table.row(Concept::from_index(row)).iter().collect()).collect();
        assert_eq!(rows, ["c", "", "", "ba", ""]);
    }
}
