//! Finds the entities of one kind by their local names.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::OnceLock;

use abox_vocabulary::{Id, NameTable};

/// How alike two names must be, from 0 to 1, for one to be offered for the other.
const ALIKE: f64 = 0.6;

/// Whether a name is a KRSS symbol, not an IRI.
pub(super) fn is_symbol(name: &str) -> bool {
    !name.contains(':')
}

/// What follows an IRI's last `#` or `/`, or else its last colon. A symbol is its own local name.
pub fn local_name(name: &str) -> &str {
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

/// The ids of a table by the hash of their local names. It is built on first use.
#[derive(Clone, Debug, Default)]
pub(super) struct ByLocal {
    sorted: OnceLock<Vec<(u32, u32)>>,
    /// Those that the table has gained since.
    later: BTreeSet<(u32, u32)>,
}

fn entry<I: Id>(names: &NameTable<I>, id: I) -> (u32, u32) {
    (folded_hash(local_name(names.name(id))), id.index() as u32)
}

impl ByLocal {
    pub fn catch_up<I: Id>(&mut self, names: &NameTable<I>) {
        if let Some(sorted) = self.sorted.get() {
            let new = (sorted.len() + self.later.len()..names.len()).map(I::from_index);
            self.later.extend(new.map(|id| entry(names, id)));
        }
    }
}

pub(super) struct Index<'a, I: Clone> {
    pub names: Cow<'a, NameTable<I>>,
    by_local: Cow<'a, ByLocal>,
}

impl<'a, I: Id> Index<'a, I> {
    pub fn new(names: Cow<'a, NameTable<I>>, by_local: Option<&'a ByLocal>) -> Self {
        Self { names, by_local: by_local.map(Cow::Borrowed).unwrap_or_default() }
    }

    fn present(&self, ids: impl Iterator<Item = I>) -> impl Iterator<Item = &str> {
        ids.filter(|&id| !self.names.is_vacant(id)).map(|id| self.names.name(id))
    }
}

impl<I: Id> Table for Index<'_, I> {
    fn exact(&self, name: &str) -> Option<&str> {
        self.names.get(name).map(|id| self.names.name(id))
    }

    fn candidates<'a>(&'a self, local: &str) -> Box<dyn Iterator<Item = &'a str> + 'a> {
        let entries = self.by_local.sorted.get_or_init(|| {
            let mut entries: Vec<_> = self.names.ids().map(|id| entry(&self.names, id)).collect();
            entries.sort_unstable();
            entries
        });
        let hash = folded_hash(local);
        let from = &entries[entries.partition_point(|entry| entry.0 < hash)..];
        let later = self.by_local.later.range((hash, 0)..=(hash, u32::MAX));
        let found = from.iter().take_while(move |entry| entry.0 == hash).chain(later);
        Box::new(self.present(found.map(|entry| I::from_index(entry.1 as usize))))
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
        self.present(self.names.ids()).map(|name| (likeness(name), name)).filter(|found| found.0 >= ALIKE).collect()
    }
}
