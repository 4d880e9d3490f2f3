//! What stops a parser, at an offset in the text that it was given.

use crate::LoadError;
use crate::context::MAX_DEPTH;

/// A position in a document: how many lines, and how many characters of its own line, come before it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub line: usize,
    pub column: usize,
}

impl Place {
    /// The position after `bytes`, which start here.
    pub fn after(self, bytes: &[u8]) -> Self {
        let characters = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        match memchr::memrchr(b'\n', bytes) {
            Some(end) => Self { line: self.line + count_lines(bytes), column: characters(&bytes[end + 1..]) },
            None => Self { line: self.line, column: self.column + characters(bytes) },
        }
    }
}

/// The number of line ends in `bytes`.
#[inline]
pub(crate) fn count_lines(bytes: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', bytes).count()
}

pub(crate) type Stop<T> = Result<T, Box<Fault>>;

/// A syntax error or a limit, not yet tied to a file.
#[derive(Debug)]
pub(crate) struct Fault {
    pub offset: usize,
    pub message: String,
    pub is_limit: bool,
    /// The text ended too soon, so more of it may mend the fault.
    pub is_truncation: bool,
}

impl Fault {
    #[cold]
    pub fn syntax(offset: usize, message: impl Into<String>) -> Box<Self> {
        Box::new(Self { offset, message: message.into(), is_limit: false, is_truncation: false })
    }

    #[cold]
    pub fn truncated(offset: usize, message: impl Into<String>) -> Box<Self> {
        Box::new(Self { is_truncation: true, ..*Self::syntax(offset, message) })
    }

    #[cold]
    pub fn limit(offset: usize, message: impl Into<String>) -> Box<Self> {
        Box::new(Self { is_limit: true, ..*Self::syntax(offset, message) })
    }

    #[cold]
    pub fn not_utf_8(offset: usize) -> Box<Self> {
        Self::syntax(offset, "the text is not valid UTF-8; save the file as UTF-8")
    }

    pub fn too_deep(offset: usize) -> Box<Self> {
        Self::limit(offset, format!("an expression is nested more than {MAX_DEPTH} deep"))
    }

    /// The error in `file`, given the parsed `bytes` and the place where they start.
    pub fn locate(self, file: &str, bytes: &[u8], start: Place) -> LoadError {
        let (before, rest) = bytes.split_at(self.offset.min(bytes.len()));
        let place = start.after(before);
        let error =
            if self.is_limit { LoadError::limit(file, self.message) } else { LoadError::syntax(file, self.message) };
        let rest = String::from_utf8_lossy(&rest[..rest.len().min(256)]);
        error.at(place.line as u64 + 1, place.column as u64 + 1).quoting(&rest)
    }
}
