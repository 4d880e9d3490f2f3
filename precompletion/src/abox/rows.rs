//! A table with a sorted row for each individual.

use abox_kb::{Id, Individual};
use abox_vocabulary::narrow;

/// Compressed sparse rows, and a layer on top with the rows that have changed since. An item may stand in a row several times.
#[derive(Clone, Debug)]
pub struct Rows<T> {
    starts: Vec<u32>,
    items: Vec<T>,
    /// By individual: one more than the place of its changed row, or 0. The list may be short.
    places: Vec<u32>,
    changed: Vec<Vec<T>>,
}

impl<T: Copy + Ord + Send> Rows<T> {
    /// Goes through `entries` twice: to count, and to fill.
    pub fn new(count: usize, entries: impl Iterator<Item = (Individual, T)> + Clone) -> Self {
        let (places, changed) = Default::default();
        let Some((_, filler)) = entries.clone().next() else {
            return Self { starts: Vec::new(), items: Vec::new(), places, changed };
        };
        let mut starts = vec![0; count + 2];
        let tally = |(individual, _): (Individual, T)| {
            let length = &mut starts[individual.index() + 2];
            *length = u32::wrapping_add(*length, 1);
        };
        narrow(entries.clone().map(tally).fold(0, |count, ()| count + 1), "assertions and ends of edges");
        (2..count + 2).for_each(|row| starts[row] += starts[row - 1]);
        let mut items = vec![filler; starts[count + 1] as usize];
        entries.for_each(|(individual, item)| {
            let next = &mut starts[individual.index() + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        starts.pop();
        sort_rows(&starts, &mut items);
        Self { starts, items, places, changed }
    }

    #[inline]
    pub fn row(&self, individual: Individual) -> &[T] {
        if let Some(&place @ 1..) = self.places.get(individual.index()) {
            return &self.changed[place as usize - 1];
        }
        match self.starts.get(individual.index()..individual.index() + 2) {
            Some(ends) => &self.items[ends[0] as usize..ends[1] as usize],
            None => &[],
        }
    }

    fn row_mut(&mut self, individual: Individual) -> &mut Vec<T> {
        if self.places.len() <= individual.index() {
            self.places.resize(individual.index() + 1, 0);
        }
        if self.places[individual.index()] == 0 {
            self.changed.push(self.row(individual).to_vec());
            self.places[individual.index()] = self.changed.len() as u32;
        }
        &mut self.changed[self.places[individual.index()] as usize - 1]
    }

    /// Adds many items, and sorts each row once.
    pub fn extend(&mut self, mut entries: Vec<(Individual, T)>) {
        entries.sort_unstable();
        for group in entries.chunk_by(|first, second| first.0 == second.0) {
            if let [(individual, item)] = *group {
                self.set(individual, item, true);
            } else {
                let row = self.row_mut(group[0].0);
                row.extend(group.iter().map(|entry| entry.1));
                row.sort();
            }
        }
    }

    /// The number of items at the start.
    pub fn size(&self) -> usize {
        self.items.len()
    }

    /// Adds the item to a row, or removes it once.
    pub fn set(&mut self, individual: Individual, item: T, present: bool) {
        let row = self.row_mut(individual);
        match (row.binary_search(&item), present) {
            (Ok(place) | Err(place), true) => row.insert(place, item),
            (Ok(place), false) => _ = row.remove(place),
            (Err(_), false) => debug_assert!(false, "the item is not in its row"),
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

/// A row of pairs, in one run for each first member.
#[inline]
pub fn runs<K: Copy + PartialEq, T>(mut rest: &[(K, T)]) -> impl Iterator<Item = (K, &[(K, T)])> {
    std::iter::from_fn(move || {
        let key = rest.first()?.0;
        let short = rest.iter().take(8).position(|pair| pair.0 != key);
        let run;
        (run, rest) = rest.split_at(short.unwrap_or_else(|| rest.partition_point(|pair| pair.0 == key)));
        Some((key, run))
    })
}
