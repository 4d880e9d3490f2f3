//! Where an axiom was read.

use std::collections::BTreeMap;

/// A line of an input file, as a number that runs on through all the files.
/// [`Ontology::place`](crate::Ontology::place) resolves it. The default is no line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Origin(u32);

impl Origin {
    /// The line that comes `lines` after this one in the same file.
    #[must_use]
    #[doc(hidden)]
    pub fn plus(self, lines: usize) -> Self {
        Self(crate::narrow(self.0 as usize + lines, "lines"))
    }
}

/// The files of a knowledge base.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// Each file with the origin of its first line, in rising order.
    files: Vec<(Box<str>, Origin)>,
    last: Origin,
}

impl Sources {
    /// Starts a file, and returns the origin of its first line.
    pub fn open(&mut self, name: &str) -> Origin {
        self.last = self.last.plus(1);
        self.files.push((name.into(), self.last));
        self.last
    }

    /// Ends the file that was opened last. `last` is its last line.
    pub fn close(&mut self, last: Origin) {
        self.last = self.last.max(last);
    }

    /// How many files have been opened.
    pub fn count(&self) -> usize {
        self.files.len()
    }

    /// The names of the files, in the order in which they were opened.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| &*file.0)
    }

    /// The place of the file, and the line in it, counted from 1.
    fn locate(&self, origin: Origin) -> Option<(usize, u32)> {
        let place = self.files.partition_point(|file| file.1 <= origin).checked_sub(1)?;
        Some((place, origin.0 - self.files[place].1.0 + 1))
    }

    /// The file and the line, counted from 1. The default origin has none.
    pub fn resolve(&self, origin: Origin) -> Option<(&str, u32)> {
        self.locate(origin).map(|(place, line)| (&*self.files[place].0, line))
    }

    /// Adds the files of `other` that the `used` origins are in. Returns the function from those origins to the ones here.
    pub fn absorb<'a>(
        &mut self,
        other: &'a Self,
        used: &mut dyn Iterator<Item = Origin>,
    ) -> impl Fn(Origin) -> Origin + use<'a> {
        let mut lengths = BTreeMap::new();
        for (place, line) in used.filter_map(|origin| other.locate(origin)) {
            let length = lengths.entry(place).or_insert(line);
            *length = line.max(*length);
        }
        let open = |(place, length): (usize, u32)| {
            let first = self.open(&other.files[place].0);
            self.close(first.plus(length as usize - 1));
            (place, first)
        };
        let firsts: BTreeMap<usize, Origin> = lengths.into_iter().map(open).collect();
        move |origin| {
            let moved =
                other.locate(origin).and_then(|(place, line)| Some(firsts.get(&place)?.plus(line as usize - 1)));
            moved.unwrap_or_default()
        }
    }
}
