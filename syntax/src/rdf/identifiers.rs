//! Accepts the values of `rdf:ID` and `rdf:nodeID` that are no XML names, such as `1.0`. Real files have them, and
//! `oxrdfxml` refuses them even when lenient. Also turns CRLF into LF, which XML demands and that parser leaves undone.

use std::io::{self, Cursor, Read};

use memchr::{memchr, memmem, memrchr, memrchr2};

const STEP: u64 = 1 << 16;

/// An XML document, with such attributes rewritten to valid ones that mean the same. Lines stay as they are.
pub(super) struct Mended<R> {
    input: R,
    /// Read but not yet mended, since its last tag may be incomplete.
    pending: Vec<u8>,
    ready: Cursor<Vec<u8>>,
}

impl<R: Read> Mended<R> {
    pub fn new(input: R) -> Self {
        Self { input, pending: Vec::new(), ready: Cursor::default() }
    }
}

impl<R: Read> Read for Mended<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let old = self.pending.len();
            let end = match self.input.by_ref().take(STEP).read_to_end(&mut self.pending)? {
                0 if old == 0 => return Ok(0),
                0 => old,
                // No `<` stands inside a tag.
                _ => memrchr(b'<', &self.pending[old..]).map_or(0, |at| old + at),
            };
            self.ready = Cursor::new(without_crlf(mend(&self.pending[..end])));
            self.pending.drain(..end);
        }
    }
}

fn without_crlf(text: Vec<u8>) -> Vec<u8> {
    if memchr(b'\r', &text).is_none() {
        return text;
    }
    let (mut plain, mut done) = (Vec::with_capacity(text.len()), 0);
    for at in memmem::find_iter(&text, b"\r\n").chain([text.len()]) {
        plain.extend_from_slice(&text[done..at]);
        done = at + 1;
    }
    plain
}

fn mend(text: &[u8]) -> Vec<u8> {
    let mut mended = Vec::with_capacity(text.len());
    let mut done = 0;
    for at in memmem::find_iter(text, b"ID") {
        let Some((quote, value, end)) = value(text, at + 2).filter(|(_, value, _)| !is_name(value)) else { continue };
        let Some(before) = text.get(done..at) else { continue };
        let (before, attribute, value) = if let Some(before) = before.strip_suffix(b"rdf:") {
            (before, "rdf:about=", [b"#", value].concat())
        } else if let Some(before) = before.strip_suffix(b"rdf:node") {
            let digits = value.iter().flat_map(|byte| format!("{byte:02x}").into_bytes());
            (before, "rdf:nodeID=", b"_hex.".iter().copied().chain(digits).collect())
        } else {
            continue;
        };
        if is_in_tag(before) {
            mended.extend([before, attribute.as_bytes(), &[quote], &value, &[quote]].concat());
            done = end;
        }
    }
    mended.extend_from_slice(&text[done..]);
    mended
}

/// The quote, the value and the end of the attribute whose name ends at `at`.
fn value(text: &[u8], at: usize) -> Option<(u8, &[u8], usize)> {
    let [b'=', quote @ (b'"' | b'\''), rest @ ..] = &text[at..] else { return None };
    let length = memchr(*quote, rest)?;
    Some((*quote, &rest[..length], at + length + 3))
}

/// Whether the ASCII characters of the value are those of an XML name.
fn is_name(value: &[u8]) -> bool {
    let starts = |byte: &u8| byte.is_ascii_alphabetic() || *byte == b'_' || !byte.is_ascii();
    let continues = |byte: &u8| starts(byte) || byte.is_ascii_digit() || b"-.".contains(byte);
    value.first().is_some_and(starts) && value.iter().all(continues)
}

fn is_in_tag(before: &[u8]) -> bool {
    memrchr2(b'<', b'>', before).is_some_and(|at| before[at] == b'<' && before.get(at + 1) != Some(&b'!'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crlf_becomes_lf() {
        let text = "<a>b\r\n\r\nc</a>\r\n".repeat(9000);
        assert!(io::read_to_string(Mended::new(text.as_bytes())).unwrap() == text.replace('\r', ""));
    }
}
