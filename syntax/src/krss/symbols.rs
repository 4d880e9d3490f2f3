//! Lisp symbols: letter case does not count, except between bars.

use abox_vocabulary::Names;
use hashbrown::{HashMap, HashSet};

/// A symbol as it stands in the text.
pub(super) struct Symbol {
    /// What identifies it: the name with its unquoted letters in upper case.
    pub key: String,
    /// The name without bars and backslashes.
    pub written: String,
}

/// The spelling of each symbol: the one that it first had.
#[derive(Default)]
pub(super) struct Spellings {
    by_key: HashMap<String, String>,
    taken: HashSet<String>,
}

impl Spellings {
    /// Starts from the names that are not IRIs, which an earlier load of KRSS left.
    pub fn of(names: &Names) -> Self {
        let classes = names.classes.ids().map(|id| names.classes.name(id));
        let properties = names.properties.ids().map(|id| names.properties.name(id));
        let individuals = names.individuals.ids().map(|id| names.individuals.name(id));
        let mut this = Self::default();
        for name in classes.chain(properties).chain(individuals).filter(|name| !name.contains(':')) {
            this.by_key.entry(name.to_uppercase()).or_insert_with(|| name.into());
            this.by_key.insert(name.into(), name.into());
            this.taken.insert(name.into());
        }
        this
    }

    /// `cat` and `|cat|` are different symbols, so whichever comes second is spelled `CAT` or `|cat|`.
    pub fn spell(&mut self, Symbol { key, written }: Symbol) -> &str {
        self.by_key.entry(key).or_insert_with_key(|key| {
            let mut spelling = if self.taken.contains(&written) { key.clone() } else { written };
            while !self.taken.insert(spelling.clone()) {
                spelling = format!("|{spelling}|");
            }
            spelling
        })
    }
}
