//! The names that people read.

use std::sync::OnceLock;

use abox_kb::{Id, NameTable};
use hashbrown::HashSet;

/// Shows an entity by its local name, or by its whole IRI if another entity of its kind has that local name too.
pub struct ShortNames<'a, I> {
    table: &'a NameTable<I>,
    ambiguous: OnceLock<HashSet<&'a str>>,
}

impl<'a, I: Id> ShortNames<'a, I> {
    pub fn new(table: &'a NameTable<I>) -> Self {
        Self { table, ambiguous: OnceLock::new() }
    }

    /// Appends the name. Control characters are escaped, so that a file cannot command the terminal.
    pub fn push(&self, id: I, text: &mut String) {
        let ambiguous = self.ambiguous.get_or_init(|| {
            let mut seen = HashSet::with_capacity(self.table.len());
            self.table.ids().map(|id| local(self.table.name(id))).filter(|&name| !seen.insert(name)).collect()
        });
        let name = self.table.name(id);
        let short = local(name);
        let parts = if short.is_empty() || ambiguous.contains(short) { ["<", name, ">"] } else { ["", short, ""] };
        for character in parts.into_iter().flat_map(str::chars) {
            if character.is_control() { text.extend(character.escape_unicode()) } else { text.push(character) }
        }
    }
}

/// A name that is no IRI, as in KRSS, is its own local name.
fn local(name: &str) -> &str {
    let cut = name.find(':').map(|colon| name.rfind(['#', '/']).or(name.rfind(':')).unwrap_or(colon));
    cut.map_or(name, |cut| &name[cut + 1..])
}
