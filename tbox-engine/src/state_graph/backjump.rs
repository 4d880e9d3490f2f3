//! From a clash to the prestate that it refutes.

use abox_kb::Concept;
use hashbrown::HashSet;

use super::trail::Trail;

/// More concepts than this from before the first choice are replaced by what was given, if that is less.
const SETTLED_LIMIT: usize = 8;

/// The given and chosen concepts that `concepts` rest on.
pub fn roots(trail: &Trail, concepts: &[Concept]) -> Vec<Concept> {
    let (mut stack, mut seen, mut roots) = (concepts.to_vec(), HashSet::new(), Vec::new());
    while let Some(concept) = stack.pop() {
        if seen.insert(concept) {
            match trail.premises(concept) {
                Some(premises) => stack.extend(premises),
                None => roots.push(concept),
            }
        }
    }
    roots
}

/// Whether the concept holds of every element.
fn is_valid(trail: &Trail, concept: Concept) -> bool {
    trail.premises(concept).is_some_and(<[Concept]>::is_empty)
}

/// The latest choice that a clash depends on, or 0 for none.
pub fn level(trail: &Trail, clash: &[Concept]) -> usize {
    clash
        .iter()
        .filter(|&&concept| !is_valid(trail, concept))
        .map(|&concept| trail.level_of(concept))
        .max()
        .unwrap_or(0)
}

/// An unsatisfiable set with just one concept from `level`, the level of the clash. The latest levels come first.
pub fn core(trail: &Trail, clash: &[Concept], level: usize) -> Vec<Concept> {
    let (mut seen, mut earlier, mut latest) = (HashSet::new(), Vec::new(), 0);
    let mut back = trail.known().iter().rev();
    let mut premises = clash;
    let culprit = loop {
        for &premise in premises {
            if is_valid(trail, premise) || !seen.insert(premise) {
                continue;
            }
            if trail.level_of(premise) == level { latest += 1 } else { earlier.push(premise) }
        }
        // The choice is the oldest concept of its level, so it is reached only when no other is left.
        let Some(&concept) = back.find(|&concept| seen.contains(concept)) else { break None };
        latest -= 1;
        match trail.premises(concept) {
            Some(next) if latest > 0 => premises = next,
            _ => break Some(concept),
        }
    };
    let mut settled: Vec<Concept> = earlier.extract_if(.., |concept| trail.level_of(*concept) == 0).collect();
    if settled.len() > SETTLED_LIMIT {
        settled = std::cmp::min_by_key(roots(trail, &settled), settled, Vec::len);
    }
    earlier.sort_unstable_by_key(|&concept| std::cmp::Reverse(trail.level_of(concept)));
    culprit.into_iter().chain(earlier).chain(settled).collect()
}

/// Without backjumping a clash blames every choice, the latest first, and what was given.
pub fn whole_branch(trail: &Trail) -> Vec<Concept> {
    trail.known().iter().rev().copied().filter(|&concept| trail.premises(concept).is_none()).collect()
}
