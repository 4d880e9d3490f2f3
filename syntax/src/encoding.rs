//! Turns the text of an input into UTF-8, with lines that end in LF or CRLF.

use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::excerpt;

/// How much is searched for an XML declaration.
const HEAD: u64 = 1 << 10;
const BUFFER: usize = 1 << 15;

/// The text of `input` in UTF-8. Text that is UTF-8 already passes untouched, and its reader checks it.
pub(crate) fn decoded<'a>(mut input: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut head = Vec::new();
    input.by_ref().take(HEAD).read_to_end(&mut head)?;
    let encoding = encoding(&head)?;
    let whole = Cursor::new(head).chain(input);
    if encoding == UTF_8 {
        return Ok(Box::new(whole));
    }
    let (input, decoder) = (BufReader::new(whole), encoding.new_decoder_with_bom_removal());
    Ok(Box::new(Transcoder { input, decoder, ready: Cursor::default(), line: 1, ended: false }))
}

/// The text that starts with `head`. If that has CR but no LF, its lines end in CR, and each becomes LF. Elsewhere a
/// lone CR may be part of a literal.
pub(crate) fn with_line_feeds<'a>(head: &'a [u8], rest: &'a mut dyn Read) -> impl Read + 'a {
    // A CR at the very end may be the first half of CRLF.
    let is_cr = !head.contains(&b'\n') && head.split_last().is_some_and(|(_, start)| start.contains(&b'\r'));
    LineFeeds { input: head.chain(rest), is_cr }
}

struct LineFeeds<R> {
    input: R,
    is_cr: bool,
}

impl<R: Read> Read for LineFeeds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        if self.is_cr {
            buffer[..count].iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
        }
        Ok(count)
    }
}

fn invalid(message: String) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, message)
}

/// Every syntax starts with an ASCII character, so a zero byte beside it shows UTF-16 that has no mark.
fn encoding(head: &[u8]) -> io::Result<&'static Encoding> {
    match head {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [b'\t'..=b'~', 0, 0, 0, ..] | [0, 0, 0, b'\t'..=b'~', ..] => {
            Err(invalid("the text is in UTF-32; save it as UTF-8".into()))
        }
        [0xFF, 0xFE, ..] | [b'\t'..=b'~', 0, ..] => Ok(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, b'\t'..=b'~', ..] => Ok(UTF_16BE),
        _ => match declared(&String::from_utf8_lossy(head)) {
            None => Ok(UTF_8),
            // The library would read these as Windows-1252, and so hide text that is really UTF-8.
            Some(label) if ["ascii", "us-ascii"].contains(&&*label.to_ascii_lowercase()) => Ok(UTF_8),
            // A declaration that is legible byte by byte is not in UTF-16, whatever it says.
            Some(label) => Encoding::for_label_no_replacement(label.as_bytes())
                .map(Encoding::output_encoding)
                .ok_or_else(|| invalid(format!("the encoding `{}` is not known; save it as UTF-8", excerpt(label)))),
        },
    }
}

/// The encoding that an XML declaration names.
fn declared(head: &str) -> Option<&str> {
    let declaration = head.trim_start().strip_prefix("<?xml")?.split_once("?>")?.0;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

/// Fails on bytes that are no character.
struct Transcoder<R> {
    input: R,
    decoder: Decoder,
    /// Decoded text. The caller's buffer may have no room for a whole character.
    ready: Cursor<Vec<u8>>,
    line: usize,
    ended: bool,
}

impl<R: BufRead> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.ended && self.ready.fill_buf()?.is_empty() {
            self.ready.set_position(0);
            let text = self.ready.get_mut();
            text.resize(BUFFER, 0);
            let bytes = self.input.fill_buf()?;
            self.ended = bytes.is_empty();
            let (result, read, written) = self.decoder.decode_to_utf8_without_replacement(bytes, text, self.ended);
            text.truncate(written);
            self.input.consume(read);
            self.line += memchr::memchr_iter(b'\n', text).count();
            if let DecoderResult::Malformed(..) = result {
                return Err(invalid(format!("line {} is not valid {}", self.line, self.decoder.encoding().name())));
            }
        }
        self.ready.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> io::Result<String> {
        io::read_to_string(decoded(bytes)?)
    }

    #[test]
    fn utf_16_is_read_with_or_without_a_mark() {
        let text = "#猫 Zoë 🐈\r\n".repeat(9000);
        for mark in ["", "\u{feff}"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = format!("{mark}{text}").encode_utf16().flat_map(order).collect();
                assert!(read(&bytes).unwrap() == text);
                let error = read(&bytes[..bytes.len() - 1]).unwrap_err();
                assert!(error.to_string().starts_with("line 9000 is not valid UTF-16"), "{error}");
            }
        }
    }

    #[test]
    fn the_declared_encoding_counts() {
        let xml = |label, text: &[u8]| read(&[format!("<?xml encoding = '{label}'?>").as_bytes(), text].concat());
        assert!(xml("ISO-8859-1", b"Zo\xEB").unwrap().ends_with("Zoë"));
        assert!(xml("Shift_JIS", b"\x94\x4C").unwrap().ends_with('猫'));
        assert!(xml("UTF-16", "Zoë".as_bytes()).unwrap().ends_with("Zoë"));
        assert!(xml("runes", b"").unwrap_err().to_string().contains("`runes`"));
    }
}
