//! Where the answer goes, and what happens if it cannot.
#![cfg(unix)]

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

use super::{Folder, Run, many_cats};

#[test]
fn output_is_replaced_only_by_an_answer() {
    let folder = Folder::new().file("answer", "old").ontology("clash.ofn", "ClassAssertion(:Dog :tom)");
    folder.run("realize pets.ofn clash.ofn --output answer").gives(1, &[]);
    assert_eq!(folder.read("answer"), "old");
    folder.run("instances pets.ofn --class Cat --output answer").gives(0, &[]);
    assert_eq!(folder.read("answer"), "http://x/tom\n");
    folder.assert_no_draft();
}

#[test]
fn links_and_permissions_stay() {
    let folder = Folder::new().file("old", "old");
    let path = |name| folder.0.path().join(name);
    fs::set_permissions(path("old"), Permissions::from_mode(0o640)).unwrap();
    for (link, target) in [("link", "old"), ("second", "link"), ("dangling", "new"), ("loop", "loop")] {
        symlink(target, path(link)).unwrap();
    }
    for (link, file) in [("second", "old"), ("dangling", "new")] {
        folder.run(&format!("check pets.ofn --output {link}")).gives(0, &[]);
        assert!(path(link).is_symlink() && folder.read(file) == "consistent\n", "{link}");
    }
    assert_eq!(path("old").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    folder.run("check pets.ofn --output loop").gives(2, &[]).says("form a loop");
    folder.assert_no_draft();
}

#[test]
fn neither_an_input_nor_a_folder_is_replaced() {
    let folder = Folder::new().file("classes", "Cat");
    symlink("pets.ofn", folder.0.path().join("link")).unwrap();
    for line in ["realize pets.ofn -o ./pets.ofn", "check link -o pets.ofn --format tsv", "check pets.ofn -o link"] {
        folder.run(line).gives(2, &[]).says("also an input");
    }
    folder.run("instances pets.ofn --class-file classes -o classes").gives(2, &[]).says("also an input");
    for name in [".", "..", "/", "new/"] {
        folder.run(&format!("check pets.ofn -o {name}")).gives(2, &[]).says("directory");
    }
    folder.run("instances pets.ofn --class-file classes").gives(0, &["1 tom"]);
}

#[test]
fn devices_pipes_and_descriptors_are_written_in_place() {
    let folder = Folder::new();
    folder.run("check pets.ofn -o /dev/null").gives(0, &[]);
    folder.run("check pets.ofn -o /dev/stdout").gives(0, &["consistent"]);
    folder.shell("mkfifo pipe; cat pipe & abox check pets.ofn -o pipe; wait").gives(0, &["consistent"]);
    assert!(folder.0.path().join("pipe").metadata().unwrap().file_type().is_fifo());
    folder.shell("{ echo first; abox check pets.ofn -o /dev/stdout; echo last; } > log").gives(0, &[]);
    folder.shell("abox sat pets.ofn --class Cat -o /dev/fd/3 3>> log").gives(0, &[]);
    assert_eq!(folder.read("log"), "first\nconsistent\nlast\nsatisfiable\n");
}

/// Each command in each of its formats, with the status of its answer.
fn every_answer() -> (Folder, Vec<(String, i32)>) {
    let queries = [("select", "SELECT * { ?s ?p ?o }"), ("ask", "ASK {}"), ("graph", "CONSTRUCT WHERE { ?s ?p ?o }")];
    let folder = queries.iter().fold(Folder::new(), |folder, (name, text)| folder.file(name, text));
    let (rows, owl) = ("text tsv json", "text tsv json turtle ntriples functional");
    let commands = [
        ("check pets.ofn", rows, 0),
        ("check pets.ofn --each pets.ofn", rows, 0),
        ("instances pets.ofn --class Cat", rows, 0),
        ("instances pets.ofn --class-file classes", rows, 0),
        ("ask pets.ofn --individual tom --class Dog", rows, 1),
        ("realize pets.ofn", owl, 0),
        ("realize pets.ofn --properties", owl, 0),
        ("classify pets.ofn", owl, 0),
        ("classify pets.ofn sub.ofn --properties", owl, 0),
        ("sat pets.ofn --class Cat", rows, 0),
        ("entails pets.ofn --axioms pets.ofn", rows, 0),
        ("explain pets.ofn --class Chimera", "text tsv json html", 0),
        ("query pets.ofn --sparql select", "text tsv json csv xml", 0),
        ("query pets.ofn --sparql ask", "text tsv json csv xml", 0),
        ("query pets.ofn --sparql graph", "turtle ntriples", 0),
        ("engines", rows, 0),
        ("completions bash", "text", 0),
        ("manual", "text", 0),
    ];
    let lines = commands.iter().flat_map(|&(line, formats, status)| {
        formats.split(' ').map(move |format| (format!("{line} --format {format}"), status))
    });
    (folder.file("classes", "Cat").ontology("sub.ofn", "SubObjectPropertyOf(:owns :has)"), lines.collect())
}

const HELP: [&str; 4] = ["--help", "--version", "check -h", "help query"];

#[test]
fn a_closed_pipe_ends_quietly_with_the_status_of_the_answer() {
    let (folder, lines) = every_answer();
    for (line, status) in lines.into_iter().chain(HELP.map(|line| (line.into(), 0))) {
        let (_, writer) = std::io::pipe().unwrap();
        let run = Run::from(folder.command(&line).stdout(writer).output().unwrap());
        assert_eq!((run.status, &*run.err), (status, ""), "{line}");
    }
    let run = many_cats().shell("set -o pipefail; abox realize cats.ofn | head -n 1").gives(0, &["cat0 Cat"]);
    assert_eq!(run.err, "");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let (folder, lines) = every_answer();
    for line in lines.iter().map(|(line, _)| &**line).chain(HELP) {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let run = Run::from(folder.command(line).stdout(full).output().unwrap());
        run.gives(2, &[]).says("standard output: cannot be written: No space left");
    }
    for (line, _) in lines {
        folder.run(&format!("{line} --output /dev/full")).gives(2, &[]).says("/dev/full: cannot be written: No space");
    }
}

#[test]
fn a_write_that_fails_leaves_the_old_file() {
    let (folder, lines) = every_answer();
    let folder = folder.file("answer", "old");
    for (line, _) in lines {
        folder.shell(&format!("ulimit -f 0; abox {line} -o answer")).gives(2, &[]).says("answer: cannot be written");
    }
    assert_eq!(folder.read("answer"), "old");
    folder.assert_no_draft();
}
