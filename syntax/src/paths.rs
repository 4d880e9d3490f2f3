//! Where a file really is, however its path was typed, and the `file:` IRIs of paths.

use std::path::{Path, PathBuf};

use crate::standard::has_scheme;

/// The absolute path without links, `.` and `..`. What has none, such as a pipe, keeps its path.
pub(crate) fn canonical(path: &Path) -> PathBuf {
    Path::new(".").join(path).canonicalize().unwrap_or_else(|_| path.into())
}

/// The folder that holds a file, spelt as in `path` if possible. For a link, the link's own folder follows.
pub(crate) fn folders_of(path: &Path) -> Vec<PathBuf> {
    let typed = path.parent().unwrap_or(path);
    let real = canonical(path).parent().filter(|&real| real != canonical(typed)).map(PathBuf::from);
    real.into_iter().chain([typed.into()]).collect()
}

/// The `file:` IRI of a file, against which a document without a base resolves its relative IRIs.
pub(crate) fn file_iri(path: &Path) -> Option<String> {
    let path = std::path::absolute(canonical(path)).ok()?;
    let path = path.to_string_lossy().trim_start_matches(r"\\?\").replace(std::path::MAIN_SEPARATOR, "/");
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/:-._~".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    Some(format!("file:///{}", path.trim_start_matches('/').bytes().map(escape).collect::<String>()))
}

/// The path that a relative IRI stands for, or a `file:` IRI without a host. One that is not absolute needs a `folder`.
pub(crate) fn local(folder: Option<&Path>, iri: &str) -> Option<PathBuf> {
    let reference = match iri.split_at_checked("file:".len()) {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file:") => rest,
        _ if has_scheme(iri) => return None,
        _ => iri,
    };
    let path = |reference: &str| match ["//localhost/", "///", "/"].iter().find_map(|s| reference.strip_prefix(s)) {
        Some(path) => (!path.starts_with('/')).then(|| Path::new("/").join(unescape(path))),
        None => Some(folder?.join(unescape(reference))),
    };
    // A `#` starts a fragment, unless it is part of a file's name.
    path(reference).filter(|path| path.is_file()).or_else(|| path(reference.split('#').next()?))
}

/// Undoes percent-encoding.
fn unescape(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let escape = piece.split_at_checked(2).and_then(|(hex, rest)| Some((u8::from_str_radix(hex, 16).ok()?, rest)));
        let (byte, rest) = escape.unwrap_or((b'%', piece));
        bytes.push(byte);
        bytes.extend(rest.bytes());
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
