//! The binary, end to end.

mod commands;
mod datatypes;
mod depth;
mod destinations;
mod each;
mod engines;
mod explanations;
mod formats;
mod help;
mod journal;
mod limits;
mod query;
mod questions;
mod refusals;

use std::fs;
use std::process::{Command, Output};

use tempfile::TempDir;

const PETS: &str = r#"
    SubClassOf(:Cat :Pet) SubClassOf(:Dog :Pet) SubClassOf(:Pet :Animal) DisjointClasses(:Cat :Dog)
    SubClassOf(:Chimera ObjectIntersectionOf(:Cat :Dog))
    ClassAssertion(:Cat :tom) ClassAssertion(ObjectUnionOf(:Cat :Dog) :rex) ClassAssertion(:Dog _:stray)
    ObjectPropertyAssertion(:owns :ann :tom)
    AnnotationAssertion(rdfs:label :Pet "animal companion")"#;

/// A folder to run the binary in. It holds pets.ofn.
struct Folder(TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap()).ontology("pets.ofn", PETS)
    }

    fn file(self, name: &str, text: &str) -> Self {
        fs::write(self.0.path().join(name), text).unwrap();
        self
    }

    /// The axioms start on line 3.
    fn ontology(self, name: &str, axioms: &str) -> Self {
        self.file(name, &format!("Prefix(:=<http://x/>)\nOntology(\n{axioms}\n)\n"))
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The words of `line` are parted by spaces. A tilde stands for a space within a word.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_abox"));
        command.current_dir(&self.0).args(line.split(' ').map(|word| word.replace('~', " ")));
        command
    }

    fn run(&self, line: &str) -> Run {
        self.command(line).output().unwrap().into()
    }

    /// Runs a script, in which `abox` is the binary.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Run {
        let script = format!("abox() {{ \"$0\" \"$@\"; }}; {script}");
        let mut shell = Command::new("bash");
        shell.current_dir(&self.0).args(["-c", &script, env!("CARGO_BIN_EXE_abox")]).output().unwrap().into()
    }

    #[track_caller]
    fn assert_no_draft(&self) {
        let names: Vec<_> = fs::read_dir(&self.0).unwrap().map(|entry| entry.unwrap().file_name()).collect();
        assert!(!names.iter().any(|name| name.to_string_lossy().starts_with('.')), "{names:?}");
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap_or_else(|| panic!("{}: {err}", output.status)), out, err }
    }
}

impl Run {
    /// Asserts the status and the rows, in any order. In `rows`, a space stands for a tab and IRIs lack their namespace.
    #[track_caller]
    fn gives(self, status: i32, rows: &[&str]) -> Self {
        let mut found: Vec<_> = self.out.lines().map(|row| row.replace("http://x/", "").replace('\t', " ")).collect();
        let mut rows = rows.to_vec();
        found.sort_unstable();
        rows.sort_unstable();
        assert!(self.status == status && found == rows, "{self:#?}");
        self
    }

    #[track_caller]
    fn says(self, words: &str) -> Self {
        assert!(self.err.contains(words), "{self:#?}");
        self
    }
}

/// A folder whose answer to `realize` is larger than a pipe's buffer.
fn many_cats() -> Folder {
    let cats: String = (0..20_000).map(|index| format!("ClassAssertion(:Cat :cat{index})\n")).collect();
    Folder::new().ontology("cats.ofn", &cats)
}
