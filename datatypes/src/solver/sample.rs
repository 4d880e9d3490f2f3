//! A few values that stand for all.

use hashbrown::HashSet;

use crate::values::{RangeError, Value, ValueSet};

/// Cuts the data domain into the cells that the sets and the values cannot tell apart, and returns `each` values of every cell, or
/// all of a smaller one. The cells of one value come last.
///
/// Only what is known cuts the cells, since a swap of two values can take the reading along.
///
/// # Errors
/// If a cell has only strings that are too long to write down.
pub fn representatives<'a>(
    sets: impl Iterator<Item = &'a ValueSet>,
    values: impl Iterator<Item = Value>,
    each: usize,
) -> Result<Vec<Value>, RangeError> {
    let (mut cells, mut seen) = (vec![ValueSet::all()], HashSet::new());
    let mut values: Vec<_> = values.filter(Value::is_known).collect();
    let leaves = sets.flat_map(ValueSet::branches).map(|branch| branch.leaf);
    for set in leaves.filter(|set| seen.insert(set.clone())) {
        if let Some(value) = set.as_singleton() {
            values.push(value);
            continue;
        }
        let halves = cells.iter().flat_map(|cell| [cell.intersection(&set), cell.minus(&set)]);
        cells = halves.filter(|cell| !cell.is_empty()).collect();
    }
    values.sort_unstable();
    values.dedup();
    let mentioned = ValueSet::union_of(values.iter().cloned().map(ValueSet::singleton).collect());
    let mut samples = Vec::new();
    for cell in cells.iter().map(|cell| cell.minus(&mentioned)) {
        let found = cell.samples(each);
        if (found.len() as u64) < cell.size().min(each as u64) {
            return Err(RangeError::Limit("a data range has only strings that are too long to try".into()));
        }
        samples.extend(found);
    }
    samples.extend(values);
    Ok(samples)
}
