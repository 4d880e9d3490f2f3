//! A table with a sorted row for each individual.

use abox_kb::{Id, Individual};

/// Compressed sparse rows.
#[derive(Clone, Debug)]
pub struct Rows<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Ord + Send> Rows<T> {
    /// Goes through `entries` twice: to count, and to fill.
    pub fn new(count: usize, entries: impl Iterator<Item = (Individual, T)> + Clone) -> Self {
        let Some((_, filler)) = entries.clone().next() else { return Self { starts: Vec::new(), items: Vec::new() } };
        let mut starts = vec![0; count + 2];
        entries.clone().for_each(|(individual, _)| starts[individual.index() + 2] += 1);
        (2..count + 2).for_each(|row| starts[row] += starts[row - 1]);
        let mut items = vec![filler; starts[count + 1] as usize];
        entries.for_each(|(individual, item)| {
            let next = &mut starts[individual.index() + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        starts.pop();
        sort_rows(&starts, &mut items);
        Self { starts, items }
    }

    #[inline]
    pub fn row(&self, individual: Individual) -> &[T] {
        match self.starts.get(individual.index()..individual.index() + 2) {
            Some(ends) => &self.items[ends[0] as usize..ends[1] as usize],
            None => &[],
        }
    }
}

fn sort_rows<T: Ord + Send>(starts: &[u32], items: &mut [T]) {
    let offset = |row: usize| (starts[row] - starts[0]) as usize;
    if starts.len() > 2 && items.len() > 1 << 15 {
        let middle = starts.len() / 2;
        let (left, right) = items.split_at_mut(offset(middle));
        rayon::join(|| sort_rows(&starts[..=middle], left), || sort_rows(&starts[middle..], right));
    } else {
        (1..starts.len()).for_each(|row| items[offset(row - 1)..offset(row)].sort_unstable());
    }
}
