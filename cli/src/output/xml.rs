//! Keeps an XML document well-formed, whatever text is put into it.

use std::io::{self, Write};

use tracing::warn;

/// Passes on whole pieces of UTF-8, with a stand-in for each character that XML 1.0 forbids.
pub struct WellFormed<W> {
    out: W,
    has_warned: bool,
}

impl<W> WellFormed<W> {
    pub fn new(out: W) -> Self {
        Self { out, has_warned: false }
    }
}

impl<W: Write> Write for WellFormed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut rest = str::from_utf8(bytes).map_err(io::Error::other)?;
        let is_unsafe = |character| matches!(character, '\0'..='\x08' | '\x0b'..='\x1f' | '\u{fffe}' | '\u{ffff}');
        while let Some((at, character)) = rest.char_indices().find(|&(_, character)| is_unsafe(character)) {
            // A parser would read a bare CR as an LF.
            let stand_in = if character == '\r' { "&#13;" } else { "\u{fffd}" };
            if character != '\r' && !std::mem::replace(&mut self.has_warned, true) {
                let code = u32::from(character);
                warn!(
                    "XML cannot hold U+{code:04X}, so U+FFFD stands for each such character; --format json keeps them"
                );
            }
            write!(self.out, "{}{stand_in}", &rest[..at])?;
            rest = &rest[at + character.len_utf8()..];
        }
        self.out.write_all(rest.as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
