//! Undoes the compression of an input, which its first bytes show.

use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;

/// The length of the longest signature.
const SIGNATURE_BYTES: u64 = 2;

/// The content of `input`. Reading fails if compressed data is damaged or cut short.
pub fn decompressed<'a>(mut input: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut head = Vec::new();
    input.by_ref().take(SIGNATURE_BYTES).read_to_end(&mut head)?;
    let whole = Cursor::new(head.clone()).chain(input);
    Ok(match head[..] {
        [0x1F, 0x8B, ..] => Box::new(Decoder { codec: "gzip", inner: MultiGzDecoder::new(whole) }),
        _ => Box::new(whole),
    })
}

/// Names the codec in its errors.
struct Decoder<R> {
    codec: &'static str,
    inner: R,
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let named = |error: io::Error| io::Error::new(error.kind(), format!("bad {} data: {error}", self.codec));
        self.inner.read(buffer).map_err(named)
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
    fn cut_gzip_is_an_error() {
        let whole = gzip("<e:a> <e:p> <e:b> .\n");
        for length in 2..whole.len() {
            assert!(read(&whole[..length]).unwrap_err().to_string().starts_with("bad gzip data"));
        }
    }
}
