//! Reads a journal, and tells an end that a crash has torn from damage.

use std::fmt::Display;
use std::io::{BufRead, Read};
use std::path::Path;

use crc32fast::Hasher;

use super::{ABORT, BEGIN, COMMIT, VERSION};
use crate::failure::Failure;

/// The triples of a transaction, in N-Triples.
#[derive(Default)]
pub struct Update {
    pub deleted: String,
    pub inserted: String,
}

/// Where the committed part of a journal ends.
#[derive(Clone, Default)]
pub struct End {
    /// In bytes, with the last line feed even if that is missing.
    pub length: u64,
    pub checksum: Hasher,
    pub updates: u64,
    /// The first line of what follows, if anything does.
    pub torn_at: Option<u64>,
}

impl End {
    pub fn take_in(&mut self, bytes: &[u8]) {
        self.length += bytes.len() as u64;
        self.checksum.update(bytes);
    }

    /// The line that commits what stands before it.
    pub fn commit_line(&self) -> String {
        let mut checksum = self.checksum.clone();
        checksum.update(COMMIT.as_bytes());
        format!("{COMMIT}{:08x}\n", checksum.finalize())
    }
}

pub struct Reader<'a, R> {
    input: R,
    path: &'a Path,
    lines: u64,
    end: End,
}

impl<'a, R: BufRead> Reader<'a, R> {
    pub fn new(input: R, path: &'a Path) -> Self {
        Self { input, path, lines: 0, end: End::default() }
    }

    /// Whether all that the file has is the start of `header`.
    pub fn ends_within(self, header: &str) -> Result<bool, Failure> {
        let mut start = Vec::new();
        let read = self.input.take(header.len() as u64).read_to_end(&mut start);
        Ok(read.map_err(|error| Failure::file(self.path, error))? < header.len()
            && header.as_bytes().starts_with(&start))
    }

    /// Checks the whole file.
    pub fn find_end(mut self) -> Result<End, Failure> {
        self.header()?;
        while self.update()?.is_some() {}
        Ok(self.end)
    }

    /// The lines that name the inputs.
    pub fn header(&mut self) -> Result<Vec<String>, Failure> {
        if !self.peek()?.starts_with(VERSION.as_bytes()) {
            let cause = match self.peek()?.starts_with(VERSION.split('1').next().unwrap_or_default().as_bytes()) {
                true => "this journal has another version than 1; use the abox that wrote it, or a later one",
                false => "this is no journal of abox; name a journal, or a new file",
            };
            return Err(Failure::at(format_args!("{}:1", self.path.display()), cause));
        }
        let mut lines = Vec::new();
        while self.peek()?.starts_with(b"H") {
            let line = self.line()?;
            self.end.take_in(&line);
            let line = String::from_utf8(line).ok().filter(|line| line.ends_with("\" .\n"));
            lines.push(line.ok_or_else(|| self.damage("this line of the header is malformed"))?);
        }
        Ok(lines.split_off(1))
    }

    /// The next committed transaction. Whatever follows the last one must be the start of another.
    pub fn update(&mut self) -> Result<Option<Update>, Failure> {
        let (mut update, mut next, first) = (Update::default(), self.end.clone(), self.lines + 1);
        loop {
            let line = self.line()?;
            let is_first = self.lines == first;
            if line.starts_with(COMMIT.as_bytes()) && !is_first {
                let commit = next.commit_line();
                // An editor may have taken the last line feed away.
                if line == commit.as_bytes() || line == commit.trim_end().as_bytes() {
                    next.take_in(commit.as_bytes());
                    self.end = End { updates: next.updates + 1, ..next };
                    return Ok(Some(update));
                } else if !commit.as_bytes().starts_with(&line) {
                    return Err(self.damage(format_args!("the checksum does not fit the update from line {first} on")));
                }
            }
            if !line.ends_with(b"\n") || (line.starts_with(ABORT.as_bytes()) && self.peek()?.is_empty()) {
                self.end.torn_at = (!is_first || !line.is_empty()).then_some(first);
                return Ok(None);
            }
            let row = str::from_utf8(&line).ok().filter(|row| row.ends_with(" .\n"));
            match row.and_then(|row| row.split_at_checked(2)) {
                _ if is_first && line == BEGIN.as_bytes() => {}
                Some(("D ", triple)) if !is_first => update.deleted += triple,
                Some(("A ", triple)) if !is_first => update.inserted += triple,
                _ => return Err(self.damage("this line does not belong here")),
            }
            next.take_in(&line);
        }
    }

    fn peek(&mut self) -> Result<&[u8], Failure> {
        self.input.fill_buf().map_err(|error| Failure::file(self.path, error))
    }

    fn line(&mut self) -> Result<Vec<u8>, Failure> {
        let mut line = Vec::new();
        self.lines += 1;
        self.input.read_until(b'\n', &mut line).map_err(|error| Failure::file(self.path, error))?;
        Ok(line)
    }

    fn damage(&self, cause: impl Display) -> Failure {
        let advice = "restore it from a backup, or cut a copy off before that update and lose the later ones";
        let place = format_args!("{}:{}", self.path.display(), self.lines);
        Failure::at(place, format_args!("the journal is damaged: {cause}; {advice}"))
    }
}
