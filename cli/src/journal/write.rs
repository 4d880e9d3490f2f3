//! Appends to a journal.
//!
//! An update takes its room in the file before it is made, as a transaction that is aborted. Committing it changes one letter.
//! So a full disk refuses an update while that is still possible, and no crash leaves a refused update behind.

use std::fs::{File, TryLockError};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::SystemTime;

use abox_api::Unchecked;
use abox_sparql::Patch;

use super::inputs::Inputs;
use super::read::End;
use super::{ABORT, BEGIN, COMMIT, name_of, replay_from};
use crate::failure::Failure;

/// A journal that no other server has, and that is not yet read.
pub struct Locked {
    file: File,
    path: &'static Path,
}

pub struct Journal {
    file: File,
    pub path: &'static Path,
    end: End,
}

/// An update that is in the file, and leaves it again unless it is committed.
pub struct Pending<'a> {
    journal: &'a mut Journal,
    /// Where its last line starts.
    last_line: u64,
    end: End,
    is_settled: bool,
}

impl Locked {
    /// Makes the file if there is none.
    pub fn open(path: &'static Path) -> Result<Self, Failure> {
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path);
        let file = file.map_err(|error| Failure::file(path, error))?;
        if !file.metadata().is_ok_and(|found| found.is_file()) {
            return Err(Failure::file(path, "a journal must be a regular file"));
        }
        match file.try_lock() {
            Ok(()) => Ok(Self { file, path }),
            Err(TryLockError::WouldBlock) => {
                Err(Failure::file(path, "another server is using this journal; stop that one, or name another file"))
            }
            Err(TryLockError::Error(error)) => Err(Failure::file(path, format_args!("cannot be locked: {error}"))),
        }
    }

    /// Brings the documents to the journal's state. Their reading `started` then.
    pub fn replay(self, documents: &mut Unchecked, started: SystemTime) -> Result<Journal, Failure> {
        let (Self { file, path }, inputs) = (&self, Inputs::of(&documents.ontology, self.path, started)?);
        let end = replay_from(file, path, &inputs, documents)?;
        let mut journal = Journal { file: self.file, path: self.path, end: End::default() };
        let ready = match end {
            Some(end) => journal.resume(end),
            None => journal.begin(&inputs.header()),
        };
        ready.map_err(|error| Failure::file(journal.path, format_args!("cannot be written: {error}")))?;
        Ok(journal)
    }
}

impl Journal {
    fn begin(&mut self, header: &str) -> io::Result<()> {
        self.end.take_in(header.as_bytes());
        self.write_at(0, header.as_bytes())?;
        self.file.sync_all()?;
        // The name of a new file is on disk only once its folder is.
        let path = self.path.canonicalize()?;
        path.parent().filter(|_| cfg!(unix)).map_or(Ok(()), |folder| File::open(folder)?.sync_all())
    }

    /// What was replayed may not be on disk yet, if the last server was killed.
    fn resume(&mut self, end: End) -> io::Result<()> {
        self.end = end;
        if self.file.metadata()?.len() < self.end.length {
            self.write_at(self.end.length - 1, b"\n")?;
        }
        self.cut_off()?;
        self.file.sync_data()
    }

    fn write_at(&mut self, place: u64, bytes: &[u8]) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(place))?;
        self.file.write_all(bytes)
    }

    /// Drops what is not committed.
    fn cut_off(&mut self) -> io::Result<()> {
        if self.file.metadata()?.len() > self.end.length { self.file.set_len(self.end.length) } else { Ok(()) }
    }

    /// The name of the next update, and what the labels of its new blank nodes start with.
    pub fn next(&self) -> (String, String) {
        (name_of(self.end.updates + 1), format!("j{}.", self.end.updates + 1))
    }

    pub fn reserve(&mut self, patch: &Patch) -> io::Result<Pending<'_>> {
        let (mut text, mut end) = (String::from(BEGIN), self.end.clone());
        text.extend(patch.deleted.iter().flat_map(|triple| ["D ", triple, "\n"]));
        text.extend(patch.inserted.iter().flat_map(|triple| ["A ", triple, "\n"]));
        end.take_in(text.as_bytes());
        let (last_line, commit) = (end.length, end.commit_line());
        end.take_in(commit.as_bytes());
        end.updates += 1;
        text += &commit.replace(COMMIT, ABORT);
        self.cut_off()?;
        let (start, pending) = (self.end.length, Pending { journal: self, last_line, end, is_settled: false });
        pending.journal.write_at(start, text.as_bytes())?;
        Ok(pending)
    }
}

impl Pending<'_> {
    /// After an error, nobody knows whether the update is on disk.
    pub fn commit(mut self) -> io::Result<()> {
        self.is_settled = true;
        self.journal.write_at(self.last_line, COMMIT.as_bytes())?;
        self.journal.file.sync_data()?;
        self.journal.end = self.end.clone();
        Ok(())
    }
}

impl Drop for Pending<'_> {
    fn drop(&mut self) {
        if !self.is_settled {
            // If this fails, the next update tries again.
            _ = self.journal.cut_off();
        }
    }
}
