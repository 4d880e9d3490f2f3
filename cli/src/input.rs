//! The files that are no ontologies: queries, class expressions and lists.

use std::borrow::Cow;
use std::fs;
use std::io::{self, Read};
use std::path::Path;

use crate::failure::{Failure, Status};

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What a message calls an input.
pub fn name(path: &Path) -> Cow<'_, str> {
    if is_dash(path) { "standard input".into() } else { path.to_string_lossy() }
}

/// A second reader would find nothing, and the answer would be that for an empty file.
pub fn require_one_use_of_stdin(inputs: &[&Path]) -> Result<(), Failure> {
    match inputs.iter().filter(|path| is_dash(path)).count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::new(Status::BadInput, "- is given more than once, but standard input can be read only once")),
    }
}

/// The text of a file or of standard input. It is UTF-8, unless a byte-order mark says UTF-16. A CR that ends a
/// line on its own becomes an LF.
pub fn text(path: &Path) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    let read = if is_dash(path) {
        io::stdin().read_to_end(&mut bytes)
    } else {
        fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    read.map_err(|error| Failure::at(name(path), error))?;
    match encoding_rs::UTF_8.decode(&bytes) {
        (text, _, false) => Ok(with_line_feeds(&text)),
        (_, encoding, true) => Err(Failure::at(name(path), format_args!("the text is not valid {}", encoding.name()))),
    }
}

fn with_line_feeds(text: &str) -> String {
    text.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n")
}
