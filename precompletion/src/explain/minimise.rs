//! Shrinks a set of axioms that clashes until none of them can go.
//!
//! The items are dropped from the last to the first, in runs that double while they can go and halve when they cannot. So a few
//! needed items among many cost a logarithmic number of tests each, as in Junker's QuickXplain, and where most are needed, as in a
//! puzzle, each costs one test.

use super::catalogue::Item;
use crate::error::Result;
use crate::parallel;

/// Once so many items are needed, the next ones are likely to be, and several are tested at once.
const DENSE: usize = 8;
/// The runs grow once so many in a row could go.
const STREAK: usize = 3;

/// A minimal part of `items` that `clashes`, as they do together. Earlier items are preferred, and the order is kept.
pub fn minimise(items: &[Item], clashes: impl Fn(&[Item]) -> Result<bool> + Sync) -> Result<Vec<Item>> {
    minimise_knowing(items, |part, _| clashes(part))
}

/// The same, for a test that is also told which items it tries to do without.
pub fn minimise_knowing(
    items: &[Item],
    clashes: impl Fn(&[Item], &[Item]) -> Result<bool> + Sync,
) -> Result<Vec<Item>> {
    // The items before `open` are undecided, and the others are needed.
    let (mut items, mut open) = (items.to_vec(), items.len());
    let (mut run, mut streak) = (1, 0);
    while open > 0 {
        run = open.min(run);
        let can_go = |end: usize| clashes(&[&items[..end - run], &items[end..]].concat(), &items[end - run..end]);
        let width = if run == 1 && items.len() - open >= DENSE { open.min(rayon::current_num_threads()) } else { 1 };
        let verdicts: Vec<Result<bool>> = parallel::tabulate(width, |ahead| can_go(open - ahead)).collect();
        for verdict in verdicts {
            match (verdict?, run) {
                (true, _) => {
                    items.drain(open - run..open);
                    (open, streak) = (open - run, streak + 1);
                    run *= if streak >= STREAK { 2 } else { 1 };
                    // The other tests had these items.
                    break;
                }
                (false, 1) => (open, streak) = (open - 1, 0),
                (false, _) => (run, streak) = (run / 2, 0),
            }
        }
    }
    Ok(items)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use abox_kb::Id;

    use super::*;

    /// The result and the number of tests, on one thread.
    fn among(count: usize, conflicts: &[Vec<usize>]) -> (Vec<usize>, usize) {
        let (items, tests): (Vec<_>, _) = ((0..count).map(Item::from_index).collect(), AtomicUsize::new(0));
        let clashes = |part: &[Item]| {
            tests.fetch_add(1, Relaxed);
            Ok(conflicts.iter().any(|it| it.iter().all(|&index| part.binary_search(&items[index]).is_ok())))
        };
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| minimise(&items, clashes)).unwrap().into_iter().map(Id::index).collect::<Vec<_>>()
        };
        let (found, tests) = (on(1), tests.load(Relaxed));
        assert_eq!(on(3), found);
        (found, tests)
    }

    #[test]
    fn few_needed_items_and_many_both_take_few_tests() {
        let (found, tests) = among(10_000, &[vec![7, 5000], vec![3, 9000]]);
        assert!(found == [7, 5000] && tests < 150, "{found:?} {tests}");
        let most: Vec<usize> = (0..300).filter(|index| index % 3 > 0).collect();
        assert_eq!(among(300, std::slice::from_ref(&most)), (most, 300));
        assert_eq!(among(5, &[vec![]]).0, []);
    }
}
