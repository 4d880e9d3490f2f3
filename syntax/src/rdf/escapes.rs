//! The escapes in the prefixed names of Turtle. The lenient parser drops any backslash, and reads `\u00e9` as `u00e9`.

use memchr::{memchr, memchr2, memrchr};

use crate::fault::{Fault, Stop};

/// Fails at the first backslash in a name that escapes no punctuation. From `at` on, the text is whole statements.
pub(super) fn check(text: &[u8], mut at: usize) -> Stop<()> {
    let end = memrchr(b'\\', text).map_or(0, |last| last + 1);
    while at < end {
        let rest = &text[at + 1..];
        at += 1 + match text[at] {
            b'<' => memchr(b'>', rest).unwrap_or(rest.len()),
            b'#' => memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            quote @ (b'"' | b'\'') if rest.starts_with(&[quote; 2]) => 2 + string_length(&rest[2..], &[quote; 3]),
            quote @ (b'"' | b'\'') => string_length(rest, &[quote]),
            b'\\' if rest.first().is_some_and(|&byte| byte.is_ascii_punctuation() || byte == b' ') => 1,
            b'\\' => {
                let message = "a prefixed name can escape only punctuation, and has no `\\u`; \
                    write the character itself, or the name as a full <IRI>";
                return Err(Fault::syntax(at, message));
            }
            _ => 0,
        };
    }
    Ok(())
}

/// The length of the rest of a string, with its closing quotes.
fn string_length(text: &[u8], close: &[u8]) -> usize {
    let mut at = 0;
    while let Some(skipped) = text.get(at..).and_then(|rest| memchr2(close[0], b'\\', rest)) {
        at += skipped;
        if text[at..].starts_with(close) {
            return at + close.len();
        }
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    text.len()
}
