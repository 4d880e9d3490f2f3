//! Many changes that are known to be good, made to documents before any reasoning, at the cost of one.

use abox_kb::{Names, Ontology, Origin, Statement};
use abox_precompletion::{Edit, Item, Part, rewrite};
use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::IndexMap;

use super::read::{read_triples, retract_annotations_too};
use crate::builder::Unchecked;
use crate::error::Result;
use crate::version::declarations_of;

/// The sum of the changes so far.
#[doc(hidden)]
pub struct Replay<'a> {
    documents: &'a mut Unchecked,
    /// As the next change would find them.
    declarations: Ontology,
    /// Has the sources of the added items. The names of its retracted part are those of all items.
    sum: Edit,
    retracted: HashSet<Item>,
    /// Those that no later change has retracted, by their plain form.
    added: IndexMap<Item, Option<Item>, DefaultHashBuilder>,
}

fn rename(item: &Item, from: &Names, names: &mut Names) -> Item {
    match item {
        Item::Axiom(it) => Item::Axiom(Statement::new(it.axiom.clone().rename(from, names), it.origin)),
        &Item::Individual(it) => Item::Individual(names.individuals.intern(from.individuals.name(it))),
        Item::Annotation(_) => item.clone(),
    }
}

/// Two items are the same if this is.
pub(super) fn plain(item: &Item) -> Item {
    match item {
        Item::Axiom(statement) => Item::Axiom(Statement::new(statement.axiom.clone().canonical(), Origin::default())),
        _ => item.clone(),
    }
}

fn absorb_schema(from: &Names, names: &mut Names) {
    names.classes.absorb(&from.classes);
    names.properties.absorb(&from.properties);
    names.data_properties.absorb(&from.data_properties);
}

impl<'a> Replay<'a> {
    pub fn new(documents: &'a mut Unchecked) -> Self {
        let (declarations, (sum, retracted, added)) = (declarations_of(&documents.ontology), Default::default());
        Self { documents, declarations, sum, retracted, added }
    }

    /// Takes up what [`Change::triples`](super::Change::triples) would do.
    pub fn triples(&mut self, name: &str, deleted: &str, inserted: &str) -> Result<()> {
        let (options, mut edit) = (&self.documents.options, Edit::default());
        let read = |text, part: &mut Part, declared: &mut _| {
            read_triples(name, text, &self.declarations, options, &options.settings.cancel, part, declared)
        };
        read(deleted, &mut edit.retracted, &mut Default::default())?;
        read(inserted, &mut edit.added, &mut edit.declared)?;
        retract_annotations_too(&mut edit.retracted, &self.declarations.names);

        let names = &mut self.sum.retracted.names;
        for item in edit.retracted.items.iter().map(|item| plain(&rename(item, &edit.retracted.names, names))) {
            self.added.get_mut(&item).map(Option::take);
            self.retracted.insert(item);
        }
        let origins = &mut edit.added.statements().map(|statement| statement.origin);
        let place_of = self.sum.added.sources.absorb(&edit.added.sources, origins);
        for mut item in edit.added.items.iter().map(|item| rename(item, &edit.added.names, names)) {
            if let Item::Axiom(statement) = &mut item {
                statement.origin = place_of(statement.origin);
            }
            self.added.entry(plain(&item)).or_default().get_or_insert(item);
        }
        for (names, declared) in [
            (&mut self.declarations.names, &mut self.declarations.declared),
            (&mut self.sum.added.names, &mut self.sum.declared),
        ] {
            absorb_schema(&edit.added.names, names);
            declared.annotation_properties.extend_from_slice(&edit.declared.annotation_properties);
            declared.datatypes.extend_from_slice(&edit.declared.datatypes);
        }
        Ok(())
    }

    /// Changes the documents.
    pub fn finish(self) {
        let Self { documents, mut sum, retracted, added, .. } = self;
        let Edit { added: new, retracted: old, .. } = &mut sum;
        new.items = added.into_values().flatten().map(|item| rename(&item, &old.names, &mut new.names)).collect();
        old.items = retracted.into_iter().collect();
        documents.ontology = rewrite(std::mem::take(&mut documents.ontology), &sum).0;
    }
}
