//! Imports between files in a temporary folder.

use std::fs;

use tempfile::TempDir;

use super::*;
use crate::{LoadErrorKind, Loader};

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn files_read(loader: Loader) -> usize {
    loader.finish().unwrap().sources.count()
}

#[test]
fn a_catalog_leads_to_other_folders_and_back() {
    let catalog = "<catalog><group xml:base='lib/'><uri name='e:b' uri='b%20c.ofn'/></group>
        <uri name='e:alias' uri='lib/../a.ofn'/></catalog>";
    let root = folder(&[
        ("a.ofn", "Ontology(<e:a> Import(<e:b>))"),
        ("lib/b c.ofn", "Ontology(Import(<e:alias>) Import(<e:a>))"),
        (CATALOG, catalog),
    ]);
    assert_eq!(files_read(Loader::new().file(root.path().join("a.ofn"))), 2);
    let text = Loader::new().text("text", "Ontology(Import(<e:b>))");
    assert_eq!(files_read(text.catalog(root.path().join(CATALOG))), 3);
}

#[test]
fn an_earlier_file_is_not_imported_again_by_its_path_or_a_catalog() {
    let root = folder(&[
        ("a.ofn", "Ontology(SubClassOf(<e:A> <e:B>))"),
        ("b.ofn", "Ontology(Import(<a.ofn>) Import(<e:alias>))"),
        (CATALOG, "<catalog><uri name='e:alias' uri='a.ofn'/></catalog>"),
    ]);
    let mut ontology = Loader::new().file(root.path().join("a.ofn")).finish().unwrap();
    Loader::new().file(root.path().join("b.ofn")).as_if_together().finish_into(&mut ontology).unwrap();
    assert_eq!((ontology.sources.count(), ontology.axioms.len()), (2, 1));
}

#[test]
fn siblings_are_found_by_their_headers_however_long_they_are() {
    const OWL: &str = "http://www.w3.org/2002/07/owl#";
    let long = |start: &str, line: &str, end: &str| format!("{start}\n{}{end}", line.repeat(20_000));
    let rdf = format!("<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='{OWL}'>");
    for sibling in [
        long("Ontology(<e:b> <e:v2>", "SubClassOf(<e:A> <e:B>)\n", ")"),
        long(&format!("<e:b> <{OWL}versionIRI> <e:v2> ."), "<e:x> a\n <e:A> .\n", ""),
        long(&format!("<e:g> {{ <e:b> <{OWL}versionIRI> <e:v2> ."), "<e:x> a <e:A> .\n", "}"),
        long(&format!("{rdf}<Ontology r:about='e:v2'/>"), "<Class r:about='e:A'/>\n", "</r:RDF>"),
    ] {
        let root = folder(&[("a", "Ontology(Import(<e:v2>))"), ("notes", "(("), ("z", &sibling)]);
        assert_eq!(files_read(Loader::new().file(root.path().join("a"))), 2);
    }
}

#[test]
fn a_missing_import_is_named() {
    let root = folder(&[("a", "Ontology(Import(<e:gone>))"), ("b", "Ontology(<e:b> Import(<e:gone>))")]);
    let loader = || Loader::new().file(root.path().join("a"));
    let error = loader().finish().unwrap_err();
    assert!(error.kind() == LoadErrorKind::Import && error.message().contains("<e:gone>"));
    assert_eq!(files_read(loader().ignore_imports(true)), 1);
}

#[test]
fn an_ignored_import_is_not_read_even_if_it_is_there() {
    let root = folder(&[("a", "Ontology(Import(<e:b>))"), ("b", "Ontology(<e:b>)")]);
    let loader = || Loader::new().file(root.path().join("a"));
    assert_eq!((files_read(loader()), files_read(loader().ignore_imports(true))), (2, 1));
}

#[test]
fn a_folder_stands_for_its_ontology_files() {
    let empty = "Ontology()";
    let root = folder(&[("b.OWL", empty), ("a/c.ofn", empty), (".d.ofn", "?"), ("e.md", "?"), (CATALOG, "?")]);
    let expected = ["a/c.ofn", "b.OWL"].map(|name| root.path().join(name));
    assert_eq!(folder::ontology_files(root.path()).unwrap(), expected);
    assert_eq!(files_read(Loader::new().file(root.path()).file(&expected[1])), 2);
    assert!(Loader::new().file(folder(&[]).path()).finish().is_err());
}

const OWL: &str = "@prefix owl: <http://www.w3.org/2002/07/owl#> .";

/// The files that are read for `name`, from within `root`.
#[track_caller]
fn names_read(root: &TempDir, name: &str) -> String {
    let mut finder = Finder::new(None, Arc::default()).unwrap();
    let (mut ontology, progress, path) = (Default::default(), Progress::default(), root.path().join(name));
    let mut readers = Readers::new(&mut ontology, Default::default());
    finder.visit(&path, &progress);
    readers.read_file(&path, None, &progress).unwrap();
    finder.read_imports(&mut readers, &progress).unwrap();
    let inside = |path: &PathBuf| path.strip_prefix(canonical(root.path())).unwrap().display().to_string();
    let mut names: Vec<_> = finder.read.iter().map(inside).collect();
    names.sort();
    names.join(", ")
}

#[test]
fn only_a_header_satisfies_an_import() {
    let root = folder(&[
        ("main", &format!("{OWL} <e:lib> a owl:Ontology . <e:main> a owl:Ontology ; owl:imports <e:lib> .")),
        ("n1", &format!("{OWL} <e:n1> a owl:Ontology . <e:lib> a owl:Ontology .")),
        ("n2", &format!("{OWL} <e:lib> a owl:Ontology ; owl:versionIRI <e:v> . [] owl:imports <e:lib> .")),
        ("n3", &format!("{OWL} <e:lib> a owl:Ontology . <e:n3> a owl:Ontology ; owl:versionIRI <e:v3> .")),
        ("z", &format!("{OWL} <e:lib> a owl:Ontology ; owl:imports <e:main>, <e:lib> .")),
    ]);
    assert_eq!(names_read(&root, "main"), "main, z");
    fs::remove_file(root.path().join("z")).unwrap();
    assert_eq!(names_read(&root, "main"), "main");
    assert!(Loader::new().file(root.path().join("main")).text("text", "Ontology(Import(<e:lib>))").finish().is_err());
}

#[test]
fn a_backup_is_not_taken_for_the_ontology() {
    let lib = "Ontology(<e:x/lib>)";
    let main = ("main", "Ontology(Import(<e:x/lib>))");
    let root = folder(&[main, ("a.ofn", lib), ("lib.bak", lib), ("lib.1.ofn", lib), ("lib.ofn", lib)]);
    assert_eq!(names_read(&root, "main"), "lib.ofn, main");
}

#[test]
fn relative_and_file_iris_are_paths() {
    let root = folder(&[
        ("a/main", "Ontology(Import(<part>) Import(<../b%20c/main#>))"),
        ("a/part", "Ontology()"),
        ("b c/main", "Ontology(Import(<part>))"),
        ("b c/part", &format!("{OWL} [] owl:imports <../a/main>, <file:%C3%A9> .")),
        ("b c/é", "Ontology()"),
    ]);
    assert_eq!(names_read(&root, "a/main"), "a/main, a/part, b c/main, b c/part, b c/é");
    let iri = crate::paths::file_iri(&root.path().join("b c/é")).unwrap();
    for start in ["file:///", "file:/", "FILE://localhost/"] {
        let text = format!("Ontology(Import(<{}>))", iri.replace("file:///", start));
        assert_eq!(files_read(Loader::new().text("text", &text)), 2);
    }
}

#[test]
fn a_trailing_hash_makes_no_difference() {
    for (imported, own) in [("e:b#", "e:b"), ("e:b", "e:b#")] {
        let (main, other) = (format!("Ontology(Import(<{imported}>))"), format!("Ontology(<{own}>)"));
        assert_eq!(files_read(Loader::new().text("main", &main).text("other", &other)), 2);
        assert_eq!(names_read(&folder(&[("main", &main), ("z", &other)]), "main"), "main, z");
        let catalog = format!("<catalog><uri name='{own}' uri='x/y'/></catalog>");
        assert_eq!(names_read(&folder(&[("main", &main), ("x/y", &other), (CATALOG, &catalog)]), "main"), "main, x/y");
    }
}

#[test]
fn catalogs_rewrite_delegate_and_chain() {
    let first = "<catalog><nextCatalog catalog='gone.xml'/><nextCatalog catalog='n/next.xml'/>
        <rewriteURI uriStartString='e:r/' rewritePrefix='wrong/'/>
        <group xml:base='lib/'><rewriteURI uriStartString='e:r/long/' rewritePrefix='r/'/></group>
        <delegateURI uriStartString='e:other' catalog='wrong/all.xml'/>
        <delegateURI uriStartString='e:d' catalog='d/own.xml'/></catalog>";
    let next = "<catalog><nextCatalog catalog='../catalog-v001.xml'/><uri name='e:n' uri='n'/>
        <uri name='e:d' uri='n'/><uriSuffix uriSuffix='/s' uri='s'/></catalog>";
    let mut files = vec![
        ("main", "Ontology(Import(<e:r/long/a>) Import(<e:d>) Import(<e:n>) Import(<e:any/s>))"),
        ("lost", "Ontology(Import(<e:lost>))"),
        (CATALOG, first),
        ("n/next.xml", next),
        ("d/own.xml", "<catalog><uri name='e:d' uri='d'/></catalog>"),
        ("wrong/all.xml", "<catalog><uri name='e:n' uri='long/a'/></catalog>"),
    ];
    files.extend(["lib/r/a", "wrong/long/a", "d/d", "n/n", "n/s"].map(|name| (name, "Ontology()")));
    let root = folder(&files);
    assert_eq!(names_read(&root, "main"), "d/d, lib/r/a, main, n/n, n/s");
    assert_eq!(Loader::new().file(root.path().join("lost")).finish().unwrap_err().kind(), LoadErrorKind::Import);
}

#[test]
fn a_later_catalog_serves_an_earlier_import() {
    let root = folder(&[
        ("main", "Ontology(Import(<e:late>) Import(<x/a>))"),
        ("x/a", "Ontology(Import(<e:b>))"),
        ("x/b", "Ontology(<e:b>)"),
        ("x/late", "Ontology()"),
        ("x/catalog-v001.xml", "<catalog><uri name='e:late' uri='late'/></catalog>"),
    ]);
    assert_eq!(names_read(&root, "main"), "main, x/a, x/b, x/late");
}

#[test]
fn all_missing_imports_are_named_or_left_out() {
    let root = folder(&[
        ("a", "Ontology(Import(<e:one>) Import(<e:b>) Import(<e:one>))"),
        ("b", "Ontology(<e:b> Import(<e:two>))"),
    ]);
    let loader = || Loader::new().file(root.path().join("a"));
    let message = loader().finish().unwrap_err().message().replace(&*root.path().to_string_lossy(), "");
    assert!(message.ends_with("(--ignore-missing-imports):\n  <e:one>, imported by /a\n  <e:two>, imported by /b"));
    assert_eq!(files_read(loader().ignore_missing_imports(true)), 2);
    assert_eq!(files_read(loader().ignore_missing_imports(true).ignore_imports(true)), 1);
}

#[test]
#[cfg(unix)]
fn the_spelling_of_a_path_makes_no_difference() {
    let root = folder(&[
        ("real/main", &format!("{OWL} [] owl:imports <e:b>, <e:c> . <#x> a <#A> .")),
        ("real/b", "Ontology(<e:b>)"),
        ("real/sub/c", "Ontology()"),
        ("real/catalog-v001.xml", "<catalog><uri name='e:c' uri='sub/c'/></catalog>"),
    ]);
    for (target, link) in [("real/main", "file"), ("real/sub", "deep")] {
        std::os::unix::fs::symlink(target, root.path().join(link)).unwrap();
    }
    let expected = format!("{}#x", crate::paths::file_iri(&root.path().join("real/main")).unwrap());
    for name in ["real//main", "./real/sub/../main", "deep/../main", "file"] {
        assert_eq!(names_read(&root, name), "real/b, real/main, real/sub/c");
        let ontology = crate::load(&[name, "real/main"].map(|name| root.path().join(name))).unwrap();
        assert!(ontology.sources.count() == 3 && ontology.names.individuals.get(&expected).is_some(), "{name}");
    }
}
