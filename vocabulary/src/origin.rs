//! Where an axiom was read.

/// A line of an input file, as a number that runs on through all the files.
/// [`Ontology::place`](crate::Ontology::place) resolves it. The default is no line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Origin(u32);

impl Origin {
    /// The line that comes `lines` after this one in the same file.
    #[must_use]
    #[doc(hidden)]
    pub fn plus(self, lines: usize) -> Self {
        Self(self.0.saturating_add(u32::try_from(lines).unwrap_or(u32::MAX)))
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

    /// The file and the line, counted from 1. The default origin has none.
    pub fn resolve(&self, origin: Origin) -> Option<(&str, u32)> {
        let (name, first) = self.files[..self.files.partition_point(|file| file.1 <= origin)].last()?;
        Some((name, origin.0 - first.0 + 1))
    }
}
