//! Rewrites the prolog of an XML document into the forms that `oxrdfxml` reads. No byte changes its position.

use hashbrown::HashMap;
use memchr::{memchr, memmem};

use super::xml::HEAD;
use crate::LoadError;

/// How long the text of one entity may be, in bytes, with the entities in it expanded.
const MAX_ENTITY: usize = 1 << 16;

/// Blanks the declared encoding (the text is UTF-8 by now) and the comments, puts the values of entities in double
/// quotes, and refuses entities that grow past the limit. Returns the expanded size of each entity.
pub(super) fn normalise(head: &mut [u8], file: &str) -> Result<HashMap<Vec<u8>, usize>, LoadError> {
    let mut sizes = HashMap::new();
    let mut at = 0;
    while let Some(skipped) = memchr(b'<', &head[at..]) {
        at += skipped;
        let rest = &mut head[at..];
        let length = if rest.starts_with(b"<?") {
            let length = memmem::find(rest, b"?>");
            length.inspect(|&length| blank_encoding(&mut rest[..length]))
        } else if rest.starts_with(b"<!--") {
            memmem::find(rest, b"-->").inspect(|&length| blank(&mut rest[..length + 3]))
        } else if rest.starts_with(b"<!ENTITY") {
            let length = entity(rest, &mut sizes);
            if length.is_some_and(|(_, size)| size > MAX_ENTITY) {
                return Err(LoadError::limit(file, format!("an XML entity expands to more than {MAX_ENTITY} bytes")));
            }
            length.map(|(length, _)| length)
        } else if rest.starts_with(b"<!") || rest.len() == 1 {
            Some(1)
        } else {
            return Ok(sizes);
        };
        match length {
            Some(length) => at += length,
            None => break,
        }
    }
    // Entities that are declared past the head would escape the limits.
    if head.len() as u64 >= HEAD {
        return Err(LoadError::limit(file, format!("more than {HEAD} bytes come before the root element")));
    }
    Ok(sizes)
}

fn blank(text: &mut [u8]) {
    text.iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
}

/// The positions of the first quote in `text` and of the one that closes it.
fn quotes(text: &[u8]) -> Option<(usize, usize)> {
    let open = memchr::memchr2(b'"', b'\'', text)?;
    Some((open, open + 1 + memchr(text[open], &text[open + 1..])?))
}

fn blank_encoding(declaration: &mut [u8]) {
    if let Some(start) = memmem::find(declaration, b"encoding")
        && let Some((_, close)) = quotes(&declaration[start..])
    {
        blank(&mut declaration[start..=start + close]);
    }
}

/// Takes the entity declaration that starts `text`. Returns its length up to the last quote, and its expanded size.
fn entity(text: &mut [u8], sizes: &mut HashMap<Vec<u8>, usize>) -> Option<(usize, usize)> {
    let (open, close) = quotes(text)?;
    if memchr(b'"', &text[open + 1..close]).is_none() {
        (text[open], text[close]) = (b'"', b'"');
    }
    let name = text[..open].split(|&byte| byte.is_ascii_whitespace() || byte == b'%').rfind(|word| !word.is_empty())?;
    let value = &text[open + 1..close];
    let references = value.split(|&byte| byte == b'&').skip(1).filter_map(|rest| rest.get(..memchr(b';', rest)?));
    let size = value.len() + references.filter_map(|name| sizes.get(name)).sum::<usize>();
    sizes.insert(name.to_vec(), size);
    Some((close, size))
}
