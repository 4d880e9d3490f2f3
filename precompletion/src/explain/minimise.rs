//! Junker's QuickXplain ("Preferred Explanations and Relaxations for Over-Constrained Problems").

use super::catalogue::Item;
use crate::error::Result;

/// A minimal part of `items` that `clashes`, as they do together. Earlier items are preferred, and the order is kept.
pub fn minimise(items: &[Item], clashes: impl Fn(&[Item]) -> Result<bool>) -> Result<Vec<Item>> {
    needed(&mut Vec::new(), true, items, &clashes)
}

/// The recursion is as deep as the logarithm of the number of items. `kept` is known not to clash unless it has `grown`.
fn needed(
    kept: &mut Vec<Item>,
    grown: bool,
    items: &[Item],
    clashes: &impl Fn(&[Item]) -> Result<bool>,
) -> Result<Vec<Item>> {
    if items.is_empty() || (grown && clashes(kept)?) {
        return Ok(Vec::new());
    }
    if items.len() == 1 {
        return Ok(items.to_vec());
    }
    let ((early, late), size) = (items.split_at(items.len() / 2), kept.len());
    kept.extend(early);
    let late = needed(kept, true, late, clashes)?;
    kept.truncate(size);
    kept.extend(&late);
    let early = needed(kept, !late.is_empty(), early, clashes)?;
    kept.truncate(size);
    Ok([early, late].concat())
}
