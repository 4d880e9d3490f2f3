//! Parallel maps. Rayon's machinery is large, and behind these it is compiled once and not for each caller.

use std::sync::{Mutex, PoisonError};
use std::vec::IntoIter;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use crate::lock;

/// How many numbers one task of [`select`] tests. It fills whole blocks.
const RUN: usize = 1 << 12;

fn for_each(count: usize, task: &(dyn Fn(usize) + Sync)) {
    // Handing one task to the pool would cost more than a small task does.
    if count == 1 { task(0) } else { (0..count).into_par_iter().for_each(task) }
}

/// The results of `task` for the numbers below `count`, in their order.
pub fn tabulate<R: Send>(count: usize, task: impl Fn(usize) -> R + Sync) -> IntoIter<R> {
    let slots: Vec<Mutex<Option<R>>> = (0..count).map(|_| Mutex::new(None)).collect();
    for_each(count, &|place| {
        let result = task(place);
        *lock(&slots[place]) = Some(result);
    });
    let results = slots.into_iter().filter_map(|slot| slot.into_inner().unwrap_or_else(PoisonError::into_inner));
    results.collect::<Vec<R>>().into_iter()
}

/// The results of `task` for the items, in their order.
pub fn map<T: Sync, R: Send>(items: &[T], task: impl Fn(&T) -> R + Sync) -> IntoIter<R> {
    tabulate(items.len(), |place| task(&items[place]))
}

/// The same for runs of `size` items.
pub fn map_chunks<T: Sync, R: Send>(items: &[T], size: usize, task: impl Fn(&[T]) -> R + Sync) -> IntoIter<R> {
    map(&Vec::from_iter(items.chunks(size)), |chunk| task(chunk))
}

/// The numbers below `count` that pass the test.
pub fn select(count: usize, test: impl Fn(usize) -> bool + Sync) -> FixedBitSet {
    let runs = tabulate(count.div_ceil(RUN), |run| {
        let (first, mut set) = (run * RUN, FixedBitSet::with_capacity(RUN));
        set.extend((0..RUN.min(count - first)).filter(|offset| test(first + offset)));
        set
    });
    FixedBitSet::with_capacity_and_blocks(count, runs.as_slice().iter().flat_map(FixedBitSet::as_slice).copied())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_selection_spans_its_runs_and_ends_at_the_count() {
        for count in [0, 1, RUN, 2 * RUN + 65] {
            let set = select(count, |number| number % 3 != 2);
            assert_eq!(set.len(), count);
            assert!(set.ones().eq((0..count).filter(|number| number % 3 != 2)));
        }
    }
}
