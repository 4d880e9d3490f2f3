//! The children of `rdf:RDF`, block by block.

use abox_vocabulary::Origin;
use memchr::{memmem, memrchr, memrchr_iter};

use super::plain::Plain;
use super::{Open, Parser};
use crate::blocks::Grammar;
use crate::error::printable;
use crate::fault::{Stop, count_lines};
use crate::rdf::batch::Batch;
use crate::standard::RDF;
use crate::xml::{Entities, Root};

pub(super) struct Children<'a> {
    root: Root,
    /// A prefix that stands for the namespace of RDF, with its colon.
    rdf: Option<String>,
    blank_prefix: &'a str,
}

/// A block that is being read.
struct Reading<'a> {
    bytes: &'a [u8],
    last: bool,
    batch: Batch,
    entities: Entities,
    /// Where the children that have been read end, and on which line.
    consumed: usize,
    line: Origin,
}

impl<'a> Children<'a> {
    pub fn new(root: Root, blank_prefix: &'a str) -> Self {
        let is_plain =
            |prefix: &str| prefix.bytes().all(|byte| byte.is_ascii_alphanumeric()) && !prefix.starts_with("xml");
        let mut prefixes = root.scope.prefixes().into_iter();
        let rdf = prefixes.find(|(prefix, iri)| **iri == *RDF && !prefix.is_empty() && is_plain(prefix));
        Self { rdf: rdf.map(|(prefix, _)| format!("{prefix}:")), root, blank_prefix }
    }

    /// The fast path and the general parser take turns. `text` is `bytes`, or empty if they are not UTF-8.
    fn read(&self, bytes: &[u8], text: &str, first: Origin, last: bool) -> Stop<(Batch, usize)> {
        let (batch, entities) = (Batch::new(self.blank_prefix), self.root.entities.clone());
        let mut block = Reading { bytes, last, batch, entities, consumed: 0, line: first };
        let (mut elements, mut stretch) = (Default::default(), 0);
        loop {
            let start = block.consumed;
            if let (Some(rdf), Some(rest)) = (&self.rdf, text.get(start..)) {
                let Reading { batch, entities, line, .. } = &mut block;
                let (scope, elements) = (&self.root.scope, &mut elements);
                let plain = Plain { rest, end: text.len(), line: *line, rdf, scope, entities, elements, batch };
                (block.consumed, block.line) = plain.nodes();
            }
            // Where the fast path takes nothing, it is tried ever more seldom.
            stretch = if block.consumed == start { 2 * stretch + 256 } else { 0 };
            if !self.general(&mut block, stretch)? {
                return Ok((block.batch, block.consumed));
            }
        }
    }

    /// Reads at least one child and `stretch` bytes, and tells whether the block may have more.
    fn general(&self, block: &mut Reading<'_>, stretch: usize) -> Stop<bool> {
        let Reading { bytes, last, ref mut batch, ref mut entities, consumed: start, line: first } = *block;
        let (mut consumed, mut count) = (start, batch.triples.len());
        let result = self.root.resume(bytes, start, entities, |xml, in_text| {
            let mut parser = Parser { xml, open: vec![Open::Root], batch, first };
            loop {
                let was_inside = parser.open.len() > 1;
                match parser.step() {
                    // The end of the root waits for the end of the document.
                    Ok(_) | Err(_) if !last && parser.xml.is_exhausted() => return Ok(false),
                    Ok(true) if was_inside && parser.is_between_nodes() => {
                        (consumed, count) = (in_text(parser.xml.end()), parser.batch.triples.len());
                        if consumed - start >= stretch {
                            return Ok(true);
                        }
                    }
                    Ok(true) => {}
                    Ok(false) => {
                        (consumed, count) = (bytes.len(), parser.batch.triples.len());
                        return Ok(false);
                    }
                    Err(mut fault) => {
                        fault.message = printable(&fault.message);
                        return Err(fault);
                    }
                }
            }
        });
        batch.triples.truncate(count);
        if !last && bytes[consumed..].trim_ascii().is_empty() {
            consumed = bytes.len();
        }
        (block.consumed, block.line) = (consumed, first.plus(count_lines(&bytes[start..consumed])));
        result
    }
}

impl Grammar for Children<'_> {
    type State = ();
    type Output = Batch;

    /// Before a node that follows the end of an element. Any other node is the value of a property.
    fn cut(&self, bytes: &[u8]) -> Option<usize> {
        let (mut end, mut is_before_node) = (bytes.len(), false);
        for start in memrchr_iter(b'<', bytes) {
            let tag = bytes[start..std::mem::replace(&mut end, start)].trim_ascii_end();
            if is_before_node && (tag.starts_with(b"</") || tag.ends_with(b"/>")) {
                return Some(start + tag.len());
            } else if !tag.starts_with(b"<!") {
                let has = |part: &&str| memmem::find(tag, part.as_bytes()).is_some();
                is_before_node = !tag.starts_with(b"</") && ["about=", ":ID=", ":Description"].iter().any(has);
            }
        }
        memrchr(b'<', bytes)
    }

    fn parse(&self, text: &str, first: Origin, last: bool, (): &mut ()) -> Stop<(Batch, usize)> {
        self.read(text.as_bytes(), text, first, last)
    }

    /// A comment may be in any encoding.
    fn parse_bytes(&self, bytes: &[u8], first: Origin, last: bool, (): &mut ()) -> Stop<(Batch, usize)> {
        match std::str::from_utf8(bytes) {
            Ok(text) => self.parse(text, first, last, &mut ()),
            Err(_) => self.read(bytes, "", first, last),
        }
    }
}

#[cfg(test)]
mod tests {
    use abox_vocabulary::Cancel;

    use super::*;
    use crate::LoadError;
    use crate::blocks::Blocks;
    use crate::context::Source;
    use crate::xml::Xml;

    const HEAD: &str =
        "<!DOCTYPE r [<!ENTITY e 'http://e/'>]>\n<r:RDF xmlns='http://e/' xmlns:e='http://f/' xml:lang='de'
        xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xml:base='http://e/b'>";
    const NODES: &str = "<!-- a\n<A r:about='x'/> -->\r\n<A r:about=\"&e;a\">\n <p r:resource='#b'/><e:d>é\r\n&lt;</e:d><d/>
        <d r:datatype='T'>1</d><d xml:lang='FR'>y</d><p>\n<r:Description r:nodeID='n'><r:type r:resource='e:C'></r:type>
        </r:Description> </p></A><B\nr:ID='c' /><A><q r:parseType='Collection'>\n<A r:about='a'/>\n<B/></q><p r:nodeID='n'/></A>\n";
    const PIECES: &[&str] = &[
        " ",
        "\n",
        "\r",
        "\t",
        "<",
        ">",
        "/",
        "'",
        "\"",
        "=",
        ":",
        "&",
        ";",
        "-",
        "--",
        "!",
        "?",
        "é",
        "e:",
        "r:",
        "r:li",
        "xml:",
        "<A/>",
        "<!---->",
        "<![CDATA[<]]>",
        " e:d='v'",
        " xmlns:e='g:'",
        " xml:lang=''",
        "</r:RDF>",
        "",
        "",
        "",
    ];

    /// The triples with their lines, and the last line. Blank nodes without a label are numbered.
    fn summary(
        read: impl FnOnce(&mut (dyn FnMut(Batch) -> Result<(), LoadError> + Send)) -> Result<Origin, LoadError>,
    ) -> String {
        let (mut text, mut blanks) = (String::new(), Vec::new());
        let last = read(&mut |batch| {
            let mut show = |node| match batch.names.name(node) {
                name if name.starts_with("_:")
                    && name.len() > 24
                    && name[2..].bytes().all(|it| it.is_ascii_hexdigit()) =>
                {
                    blanks.push(name.to_owned());
                    format!("{:?}", blanks.iter().position(|known| known == name))
                }
                name => name.to_owned(),
            };
            for triple in &batch.triples {
                let nodes = [Some(triple.subject), Some(triple.predicate), triple.object.node()];
                let literal = triple.object.literal().map(|literal| batch.literals.get(literal));
                text += &format!("{:?} {literal:?} {:?}\n", nodes.map(|node| node.map(&mut show)), triple.origin);
            }
            Ok(())
        });
        last.map_or_else(
            |error| format!("{:?} {:?} {}", error.line(), error.column(), error.message()),
            |last| format!("{text}{last:?}"),
        )
    }

    fn in_one_pass(text: &[u8]) -> String {
        let source = Source { input: &mut &*text, file: "", base: None, first: Origin::default() };
        summary(|merge| crate::rdf::xml::read(source, "_:", &Cancel::default(), false, merge))
    }

    fn with_children<T>(text: &[u8], read: impl FnOnce(Children<'_>, Blocks<'_>) -> T) -> T {
        let mut input = text;
        let mut xml = Xml::new(&mut input, "", None).unwrap();
        xml.next().unwrap();
        let (root, mut rest, place) = xml.into_root();
        read(Children::new(root, "_:"), Blocks::new(&mut rest, "", Origin::default()).starting_at(place))
    }

    fn in_blocks(text: &[u8], size: usize) -> String {
        with_children(text, |children, blocks| {
            summary(|merge| blocks.of_size(size).parse(&children, (), &Cancel::default(), merge))
        })
    }

    #[test]
    fn the_fast_path_takes_the_common_forms() {
        with_children(HEAD.as_bytes(), |Children { root: Root { scope, mut entities, .. }, .. }, _| {
            let (batch, elements, entities) = (&mut Batch::new("_:"), &mut Default::default(), &mut entities);
            let (end, line) = (NODES.len(), Origin::default());
            let plain = Plain { rest: NODES, end, line, rdf: "r:", scope: &scope, entities, elements, batch };
            assert_eq!(plain.nodes().0, NODES.len() - 1);
        });
    }

    #[test]
    fn blocks_read_what_one_pass_reads() {
        let (mut random, mut valid) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..4000 {
            let mut body = NODES.repeat(2);
            for _ in 0..random.usize(..3) {
                let at = body.floor_char_boundary(random.usize(..body.len()));
                let end = body.floor_char_boundary(at + random.usize(..2) * random.usize(..20).pow(2) / 20);
                body.replace_range(at..end, PIECES[random.usize(..PIECES.len())]);
            }
            let text = format!("{HEAD}{body}</r:RDF>\n<!-- end -->\n");
            let expected = in_one_pass(text.as_bytes());
            valid += usize::from(expected.starts_with('['));
            assert_eq!(in_blocks(text.as_bytes(), 8 << random.usize(..9)), expected, "{body:?}");
        }
        assert!(valid > 1500, "{valid}");
    }

    #[test]
    fn only_a_comment_may_be_in_another_encoding() {
        for (odd, is_valid) in [(&b"<!-- \xE9 -->"[..], true), (b"<A r:about='\xE9'/>", false)] {
            let text = [HEAD.as_bytes(), NODES.as_bytes(), odd, NODES.as_bytes(), b"</r:RDF>"].concat();
            assert_eq!(in_one_pass(&text).starts_with('['), is_valid);
            assert_eq!(in_blocks(&text, 256), in_one_pass(&text));
        }
    }
}
