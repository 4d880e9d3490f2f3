//! The unsatisfiability cache of Steigmiller, Liebig and Glimm, "Extended Caching, Backjumping and Merging for Expressive
//! Description Logics": sets of concepts that no element satisfies, in a trie that finds the subsets of a label.

use std::sync::{PoisonError, RwLock};

use abox_kb::Concept;
use hashbrown::HashMap;
use smallvec::SmallVec;

use super::node::{FactId, Node};

/// The cache starts afresh when its trie has this many branches.
const CAPACITY: usize = 1 << 20;

#[derive(Debug, Default)]
struct Branch {
    /// The concepts on the way here are an entry.
    ends: bool,
    children: HashMap<Concept, u32>,
}

#[derive(Debug, Default)]
pub struct UnsatCache {
    /// Empty, or with the root first. A path spells a set in descending order, as later concepts are the rarer ones.
    trie: RwLock<Vec<Branch>>,
}

impl UnsatCache {
    pub fn insert(&self, mut concepts: Vec<Concept>) {
        concepts.sort_unstable();
        let mut trie = self.trie.write().unwrap_or_else(PoisonError::into_inner);
        if trie.is_empty() || trie.len() > CAPACITY {
            *trie = vec![Branch::default()];
        }
        let mut at = 0;
        for &concept in concepts.iter().rev() {
            let fresh = trie.len() as u32;
            at = *trie[at].children.entry(concept).or_insert(fresh) as usize;
            if at == trie.len() {
                trie.push(Branch::default());
            }
        }
        trie[at].ends = true;
    }

    /// The facts of an entry within the node's label. Unless `subsets` is set, it has to be the whole label.
    pub fn find(&self, node: &Node, subsets: bool) -> Option<Vec<FactId>> {
        let trie = self.trie.read().unwrap_or_else(PoisonError::into_inner);
        let mut path = SmallVec::<[FactId; 16]>::new();
        let mut stack = SmallVec::<[(u32, usize, FactId); 16]>::new();
        let mut branch = trie.first()?;
        while !(branch.ends && (subsets || path.len() == node.label.len())) {
            let step = |child: u32, fact: FactId| (child, path.len(), fact);
            if branch.children.len() <= node.label.len() {
                stack.extend(branch.children.iter().filter_map(|(&c, &child)| Some(step(child, node.fact(c)?))));
            } else {
                stack.extend(node.label.iter().filter_map(|(c, &fact)| Some(step(*branch.children.get(c)?, fact))));
            }
            let (next, depth, fact) = stack.pop()?;
            path.truncate(depth);
            path.push(fact);
            branch = &trie[next as usize];
        }
        Some(path.into_vec())
    }
}
