//! Undoes the compression of an input, which its first bytes show.

use std::cell::Cell;
use std::io::{self, BufReader, Cursor, ErrorKind, Read};
use std::rc::Rc;

use flate2::bufread::MultiGzDecoder;
use lzma_rust2::XzReader;

/// The length of the longest signature.
const SIGNATURE_BYTES: u64 = 6;
/// Compressed data may give this many bytes, or [`RATIO`] times its own length if that is more.
const ALLOWANCE: u64 = 256 << 20;
const RATIO: u64 = 1000;
/// The widest window of zstd, as `--long` may choose it for large files. It takes memory only as the data fills it.
const WINDOW_BITS: u32 = if usize::BITS > 32 { 31 } else { 30 };

/// The kind of error by which a reader says that a limit is passed.
pub(crate) const PAST_LIMIT: ErrorKind = ErrorKind::FileTooLarge;

/// The content of `input`. Reading fails if compressed data is damaged, cut short or past the limit.
pub(crate) fn decompressed<'a>(input: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    decode(Box::new(input))
}

/// It is not generic, so that each decoder is compiled once.
fn decode<'a>(mut input: Box<dyn Read + 'a>) -> io::Result<Box<dyn Read + 'a>> {
    let mut head = Vec::new();
    input.by_ref().take(SIGNATURE_BYTES).read_to_end(&mut head)?;
    let whole = Cursor::new(head.clone()).chain(input);
    let read = Rc::new(Cell::new(0));
    let counter = Rc::clone(&read);
    let packed = |whole| BufReader::new(Counted(whole, move |bytes| counter.set(counter.get() + bytes as u64)));
    let (codec, inner): (_, Box<dyn Read>) = match head[..] {
        [0x1F, 0x8B, ..] => ("gzip", Box::new(MultiGzDecoder::new(packed(whole)))),
        [0xFD, b'7', b'z', b'X', b'Z', 0] => ("xz", Box::new(XzReader::new(packed(whole), true))),
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
            let mut decoder = zstd::Decoder::with_buffer(packed(whole))?;
            decoder.window_log_max(WINDOW_BITS)?;
            ("zstd", Box::new(decoder))
        }
        _ => return Ok(Box::new(whole)),
    };
    Ok(Box::new(Decoder { codec, inner, read, written: 0 }))
}

/// Reports how many bytes pass.
pub(crate) struct Counted<R, F>(pub R, pub F);

impl<R: Read, F: Fn(usize)> Read for Counted<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&bytes| self.1(bytes))
    }
}

/// Names the codec in its errors, and keeps to the limit.
struct Decoder<R> {
    codec: &'static str,
    inner: R,
    read: Rc<Cell<u64>>,
    written: u64,
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let named = |error: io::Error| io::Error::new(error.kind(), format!("bad {} data: {error}", self.codec));
        let count = self.inner.read(buffer).map_err(named)?;
        self.written += count as u64;
        if self.written > ALLOWANCE.max(self.read.get().saturating_mul(RATIO)) {
            let size = ALLOWANCE >> 20;
            let message = format!("the compressed data expands to more than {size} MiB and {RATIO} times its own size");
            return Err(io::Error::new(PAST_LIMIT, message));
        }
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::Compression;
    use flate2::write::GzEncoder;

    use super::*;

    fn gzip(text: &str) -> Vec<u8> {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    }

    fn read(bytes: &[u8]) -> io::Result<String> {
        io::read_to_string(decompressed(bytes)?)
    }

    #[test]
    fn plain_input_is_left_alone() {
        for text in ["", "a", "\u{1f}", "Ontology()"] {
            assert_eq!(read(text.as_bytes()).unwrap(), text);
        }
    }

    #[test]
    fn every_gzip_member_is_read() {
        assert_eq!(read(&[gzip("one "), gzip(""), gzip("two")].concat()).unwrap(), "one two");
    }

    #[test]
    fn xz_and_zstd_are_read_whole_or_not_at_all() {
        // The word `one`, as the two tools compress it.
        let xz = b"\xFD\x37\x7A\x58\x5A\0\0\x04\xE6\xD6\xB4\x46\x02\0\x21\x01\x0C\0\0\0\x8F\x98\
            \x41\x9C\x01\0\x02\x6F\x6E\x65\0\0\x7E\xE5\x10\xC5\xD5\x6A\x6C\x9A\0\x01\x1B\x03\
            \x0B\x2F\xB9\x10\x1F\xB6\xF3\x7D\x01\0\0\0\0\x04\x59\x5A";
        let zstd = b"\x28\xB5\x2F\xFD\x04\x58\x19\0\0\x6F\x6E\x65\xF6\xA1\x08\x24";
        for packed in [&xz[..], zstd] {
            assert_eq!(read(&packed.repeat(2)).unwrap(), "oneone");
            assert!((6..packed.len()).all(|length| read(&packed[..length]).is_err()));
            let damaged: Vec<u8> = packed.iter().map(|&byte| if byte == b'n' { b'r' } else { byte }).collect();
            assert!(read(&damaged).is_err());
        }
        assert_eq!(read(&[b"\x50\x2A\x4D\x18\x01\0\0\0?", &zstd[..]].concat()).unwrap(), "one");
    }

    #[test]
    fn zstd_may_have_a_window_of_a_gigabyte() {
        assert_eq!(read(b"\x28\xB5\x2F\xFD\0\xA0\x19\0\0one").unwrap(), "one");
    }

    #[test]
    fn decompression_is_limited() {
        // A zstd frame of blocks that each repeat a space 128 Ki times.
        let packed = [&b"\x28\xB5\x2F\xFD\0\x38"[..], &b"\x02\0\x10 ".repeat(4000)].concat();
        let error = io::copy(&mut decompressed(&packed[..]).unwrap(), &mut io::sink()).unwrap_err();
        assert_eq!(crate::LoadError::io("file", error).kind(), crate::LoadErrorKind::Limit);
    }

    #[test]
    fn cut_gzip_is_an_error() {
        let whole = gzip("<e:a> <e:p> <e:b> .\n");
        for length in 2..whole.len() {
            assert!(read(&whole[..length]).unwrap_err().to_string().starts_with("bad gzip data"));
        }
    }
}
