//! No top-level modules of a crate use each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Each module with those that it uses.
type Uses = BTreeMap<String, BTreeSet<String>>;

/// The words and signs of a file, up to its own tests and without comments.
fn tokens(source: &str) -> Vec<&str> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens = Vec::new();
    for mut rest in code.lines().map(|line| line.split("//").next().unwrap().trim()) {
        while let Some(first) = rest.chars().next() {
            let length =
                if is_word(first) { rest.find(|c| !is_word(c)).unwrap_or(rest.len()) } else { first.len_utf8() };
            tokens.extend((first != ':').then_some(&rest[..length]));
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

/// The first names of the paths in a tree such as `a::B` or `{a::{B, C}, D}`.
fn heads<'a>(tree: &[&'a str]) -> Vec<&'a str> {
    let (mut heads, mut depth) = (vec![tree[0]], 0);
    for pair in tree.windows(2) {
        depth += i32::from(pair[0] == "{") - i32::from(pair[0] == "}");
        match (depth, pair[0]) {
            (0, _) => break,
            (1, "{" | ",") => heads.push(pair[1]),
            _ => {}
        }
    }
    heads
}

/// `files` are by their paths below `src`. An item that the root exports counts as its module.
fn uses(files: &BTreeMap<PathBuf, String>) -> Uses {
    let root = tokens(["lib.rs", "main.rs"].iter().find_map(|name| files.get(Path::new(name))).unwrap());
    let modules = root.windows(2).filter(|pair| pair[0] == "mod").map(|pair| pair[1]);
    let mut homes: BTreeMap<&str, &str> = modules.map(|module| (module, module)).collect();
    for import in root.split(|&token| token == "use").skip(1) {
        let path: Vec<_> =
            import.iter().take_while(|&&it| it != ";").skip_while(|it| ["self", "crate"].contains(it)).collect();
        if let Some(&home) = homes.get(path[0]) {
            path.iter()
                .filter(|item| item.starts_with(char::is_alphabetic))
                .for_each(|item| _ = homes.entry(item).or_insert(home));
        }
    }
    let mut uses = Uses::new();
    for (path, source) in files.iter().filter(|(path, _)| !path.with_extension("").iter().any(|part| part == "tests")) {
        let module = path.with_extension("").iter().next().unwrap().to_string_lossy().into_owned();
        let (tokens, depth) = (tokens(source), path.iter().count() - usize::from(path.ends_with("mod.rs")));
        for start in 0..tokens.len() {
            let ups = tokens[start..].iter().take_while(|&&token| token == "super").count();
            let skipped = if tokens[start] == "crate" { 1 } else { ups };
            if tokens[start] == "crate" || ups == depth {
                let used = heads(&tokens[start + skipped..]).into_iter().filter_map(|name| homes.get(name));
                uses.entry(module.clone()).or_default().extend(used.filter(|&&it| it != module).map(|&it| it.into()));
            }
        }
    }
    uses
}

/// What is left when the modules that stand on lower floors alone, or have none above them, are taken away.
fn circles(mut uses: Uses) -> Vec<String> {
    loop {
        let before = uses.clone();
        let is_used = |module: &String| before.values().any(|used| used.contains(module));
        uses.retain(|module, used| is_used(module) && used.iter().any(|other| before.contains_key(other)));
        if uses == before {
            return uses.into_keys().collect();
        }
    }
}

fn sources(root: &Path, folder: &Path, files: &mut BTreeMap<PathBuf, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            sources(root, &path, files);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.insert(path.strip_prefix(root).unwrap().into(), fs::read_to_string(&path).unwrap().replace('\r', ""));
        }
    }
}

#[test]
fn no_crate_has_a_circle() {
    let workspace = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()).unwrap();
    let crates: Vec<_> = workspace.map(|entry| entry.unwrap().path().join("src")).filter(|it| it.is_dir()).collect();
    assert!(crates.len() >= 10);
    for root in crates {
        let mut files = BTreeMap::new();
        sources(&root, &root, &mut files);
        assert_eq!(circles(uses(&files)), [""; 0], "in {}", root.display());
    }
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let found = |low: &str, inner: &str| {
        let root = "mod high; mod low; mod top; pub use high::{Other, Thing};";
        let files = [("lib.rs", root), ("top.rs", "use crate::high;"), ("high.rs", "use crate::low::Part;")];
        let files = files.into_iter().chain([("low/mod.rs", low), ("low/inner.rs", inner)]);
        circles(uses(&files.map(|(path, source)| (path.into(), source.into())).collect()))
    };
    assert!(found("// crate::high", "use super::high;").is_empty());
    for (low, inner) in [
        ("use crate::high::Thing;", ""),
        ("use crate::{other::{A, B}, Thing};", ""),
        ("use super::Other;", ""),
        ("", "fn f() { super::super::high::g() }"),
    ] {
        assert_eq!(found(low, inner), ["high", "low"], "{low} {inner}");
    }
}
