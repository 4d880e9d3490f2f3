//! Finds the entities of one kind by their local names.

use std::borrow::Cow;
use std::sync::OnceLock;

use abox_vocabulary::{Id, NameTable};

/// How alike two names must be, from 0 to 1, for one to be offered for the other.
const ALIKE: f64 = 0.6;

/// Whether a name is a KRSS symbol, not an IRI.
pub(super) fn is_symbol(name: &str) -> bool {
    !name.contains(':')
}

/// What follows an IRI's last `#` or `/`, or else its last colon. A symbol is its own local name.
pub(super) fn local_name(name: &str) -> &str {
    let Some(colon) = name.rfind(':') else { return name };
    &name[name.rfind(['#', '/']).unwrap_or(colon) + 1..]
}

/// FNV-1a over the letters in upper case.
fn folded_hash(local: &str) -> u32 {
    local
        .chars()
        .flat_map(char::to_uppercase)
        .fold(0x811C_9DC5, |hash, c| (hash ^ u32::from(c)).wrapping_mul(0x0100_0193))
}

/// The names of one kind of entity, whatever the type of their ids.
pub(super) trait Table {
    /// The stored name that equals `name`.
    fn exact(&self, name: &str) -> Option<&str>;

    /// The names whose local name may equal `local` in some letter case.
    fn candidates<'a>(&'a self, local: &str) -> Box<dyn Iterator<Item = &'a str> + 'a>;

    /// The names whose local name is like `local`, each with how alike.
    fn alike(&self, local: &str) -> Vec<(f64, &str)>;
}

pub(super) struct Index<'a, I: Clone> {
    pub names: Cow<'a, NameTable<I>>,
    /// Sorted by the hash of the local name, and built on first use.
    by_local: OnceLock<Vec<(u32, I)>>,
}

impl<'a, I: Id> Index<'a, I> {
    pub fn new(names: Cow<'a, NameTable<I>>) -> Self {
        Self { names, by_local: OnceLock::new() }
    }
}

impl<I: Id> Table for Index<'_, I> {
    fn exact(&self, name: &str) -> Option<&str> {
        self.names.get(name).map(|id| self.names.name(id))
    }

    fn candidates<'a>(&'a self, local: &str) -> Box<dyn Iterator<Item = &'a str> + 'a> {
        let entries = self.by_local.get_or_init(|| {
            let mut entries: Vec<_> =
                self.names.ids().map(|id| (folded_hash(local_name(self.names.name(id))), id)).collect();
            entries.sort_unstable();
            entries
        });
        let hash = folded_hash(local);
        let from = &entries[entries.partition_point(|entry| entry.0 < hash)..];
        Box::new(from.iter().take_while(move |entry| entry.0 == hash).map(|entry| self.names.name(entry.1)))
    }

    fn alike(&self, local: &str) -> Vec<(f64, &str)> {
        let wanted = local.to_lowercase();
        let likeness = |name: &str| {
            let other = local_name(name).to_lowercase();
            let (short, long) = (wanted.len().min(other.len()), wanted.len().max(other.len()));
            let part = if short >= 3 && other.contains(&wanted) { ALIKE } else { 0.0 };
            if 2 * short < long {
                return part;
            }
            part.max(1.0 - strsim::osa_distance(&wanted, &other) as f64 / long.max(1) as f64)
        };
        let names = self.names.ids().map(|id| self.names.name(id));
        names.map(|name| (likeness(name), name)).filter(|found| found.0 >= ALIKE).collect()
    }
}
