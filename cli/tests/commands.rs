//! The binary, end to end.

#[path = "output/explanations.rs"]
mod explanations;
#[path = "output/formats.rs"]
mod formats;

use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";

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
        let output = self.command(line).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap(), out, err }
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

#[test]
fn the_example_of_the_readme_needs_reasoning_by_cases() {
    let folder = Folder::new().file("oedipus.ofn", include_str!("oedipus.ofn"));
    let run = folder.run("instances oedipus.ofn --class TragicParent");
    assert_eq!((run.status, &*run.out, &*run.err), (0, "http://example.org/thebes#iokaste\n", ""));
}

#[test]
fn check_takes_files_of_different_syntaxes_together() {
    let folder = Folder::new().file("more.ttl", "<http://x/tom> a <http://x/Dog> .");
    folder.run("check pets.ofn").gives(0, &["consistent"]);
    folder.run("check more.ttl pets.ofn").gives(1, &["inconsistent"]).says("http://x/tom").says("explain");
}

#[test]
fn instances_leaves_out_anonymous_individuals() {
    let folder = Folder::new();
    folder.run("instances pets.ofn --class Pet").gives(0, &["tom", "rex"]);
    folder.run("instances pets.ofn --class owns~some~'animal~companion'").gives(0, &["ann"]);
    folder.run("instances pets.ofn --class Dog").gives(0, &[]);
}

#[test]
fn a_class_file_is_answered_by_line_number() {
    let folder = Folder::new().file("good", "Cat\r\n\r\nDog\r\n:Animal\r\n").file("bad", "Cat\nDgo\n");
    folder.run("instances pets.ofn --class-file good").gives(0, &["1 tom", "4 tom", "4 rex"]);
    folder.run("instances pets.ofn --class-file bad").gives(2, &[]).says("bad:2").says("Dgo");
}

#[test]
fn ask_has_three_answers() {
    let folder = Folder::new();
    folder.run("ask pets.ofn --individual rex --class Pet").gives(0, &["yes"]);
    folder.run("ask pets.ofn --individual tom --class Dog").gives(1, &["no"]);
    folder.run("ask pets.ofn --individual <http://x/rex> --class Dog").gives(1, &["unknown"]);
}

#[test]
fn realize_lists_all_types_or_the_direct_ones() {
    let folder = Folder::new();
    folder.run("realize pets.ofn").gives(0, &["tom Cat", "tom Pet", "tom Animal", "rex Pet", "rex Animal"]);
    folder.run("realize pets.ofn --direct").gives(0, &["tom Cat", "rex Pet"]);
}

#[test]
fn classify_gives_an_unsatisfiable_class_one_row() {
    let (folder, chimera) = (Folder::new(), format!("Chimera {NOTHING}"));
    let direct = ["Cat Pet", "Dog Pet", "Pet Animal", &chimera];
    folder.run("classify pets.ofn --direct").gives(0, &direct);
    folder.run("classify pets.ofn").gives(0, &[&direct[..], &["Cat Animal", "Dog Animal"]].concat());
}

#[test]
fn sat_answers_with_its_status() {
    let folder = Folder::new();
    folder.run("sat pets.ofn --class Pet~and~not~Cat").gives(0, &["satisfiable"]);
    folder.run("sat pets.ofn --class Cat~and~not~Animal").gives(1, &["unsatisfiable"]);
}

#[test]
fn entails_needs_every_axiom() {
    let folder = Folder::new()
        .ontology("true.ofn", "SubClassOf(:Cat :Animal) ClassAssertion(:Pet :rex)")
        .ontology("false.ofn", "SubClassOf(:Cat :Animal) ClassAssertion(:New :rex)")
        .ontology("clash.ofn", "ClassAssertion(:Dog :tom)");
    folder.run("entails pets.ofn --axioms true.ofn").gives(0, &["entailed"]);
    folder.run("entails pets.ofn --axioms false.ofn").gives(1, &["not entailed"]);
    folder.run("entails pets.ofn clash.ofn --axioms false.ofn").gives(0, &["entailed"]).says("inconsistent");
}

#[test]
fn an_inconsistent_knowledge_base_gives_no_rows() {
    let folder = Folder::new().ontology("clash.ofn", "ClassAssertion(:Dog :tom)");
    for command in
        ["instances --class Pet", "ask --individual ann --class Pet", "realize", "classify", "sat --class Pet"]
    {
        folder.run(&format!("{command} pets.ofn clash.ofn")).gives(1, &[]).says("inconsistent").says("explain");
    }
}

#[test]
fn text_has_short_names_unless_they_are_ambiguous() {
    let folder = Folder::new().ontology("more.ofn", "Declaration(Class(<http://y/Cat>))");
    assert_eq!(folder.run("realize pets.ofn --format text").out, "tom: Cat, Pet, Animal\nrex: Pet, Animal\n");
    assert_eq!(folder.run("realize pets.ofn more.ofn --direct --format text").out, "tom: :Cat\nrex: Pet\n");
}

#[test]
fn bad_usage_names_its_cause() {
    let folder = Folder::new();
    for (line, cause) in [
        ("check missing.ofn", "missing.ofn"),
        ("instances pets.ofn", "--class"),
        ("instances pets.ofn --class Animl", "Animal"),
        ("instances pets.ofn --class-file missing", "missing"),
        ("ask pets.ofn --individual tomm --class Pet", "tomm"),
        ("check pets.ofn --engine steam", "tableau"),
        ("check pets.ofn --without luck", "backjumping"),
        ("check pets.ofn --threads 0", "--threads"),
        ("check pets.ofn --timeout soon", "seconds"),
        ("check pets.ofn --output missing/answer", "missing/answer"),
    ] {
        folder.run(line).gives(2, &[]).says(cause);
    }
}

#[test]
fn a_syntax_error_gives_file_line_column_and_text() {
    let folder = Folder::new().ontology("bad.ofn", "SubClassOf(:A :B)\n  SubClassOff(:A :B)");
    folder.run("check bad.ofn").gives(2, &[]).says("bad.ofn:4:3").says("SubClassOff");
}

#[test]
fn an_axiom_outside_owl_2_dl_is_refused_or_ignored_aloud() {
    let folder = Folder::new().ontology("bad.ofn", "TransitiveObjectProperty(:owns)\nFunctionalObjectProperty(:owns)");
    folder.run("check pets.ofn bad.ofn").gives(3, &[]).says("bad.ofn:4").says("FunctionalObjectProperty");
    let ignoring = folder.run("check pets.ofn bad.ofn --ignore-unsupported").gives(0, &["consistent"]);
    ignoring.says("warning").says("FunctionalObjectProperty").says("may be missing");
}

#[test]
fn a_missing_import_is_an_error_unless_ignored() {
    let folder = Folder::new().ontology("main.ofn", "Import(<urn:x:absent>)");
    folder.run("check main.ofn").gives(2, &[]).says("urn:x:absent");
    folder.run("check main.ofn --ignore-imports").gives(0, &["consistent"]).says("warning");
}

#[test]
fn unique_names_forbid_a_merge() {
    let folder =
        Folder::new().ontology("one.ofn", "FunctionalObjectProperty(:owns) ObjectPropertyAssertion(:owns :ann :rex)");
    folder.run("instances pets.ofn one.ofn --class Cat").gives(0, &["tom", "rex"]);
    folder.run("check pets.ofn one.ofn --unique-names").gives(1, &["inconsistent"]);
}

#[test]
fn diagnostics_and_switches_leave_the_answer_alone() {
    let folder = Folder::new();
    let run = folder.run("realize pets.ofn -v --stats --without lemmas,msc --engine tableau --timeout 600");
    assert_eq!(run.says("engine-calls").says("read: done").out, folder.run("realize pets.ofn").out);
}

#[test]
fn output_is_replaced_only_by_an_answer() {
    let folder = Folder::new().file("answer", "old").ontology("clash.ofn", "ClassAssertion(:Dog :tom)");
    folder.run("realize pets.ofn clash.ofn --output answer").gives(1, &[]);
    assert_eq!(folder.read("answer"), "old");
    folder.run("instances pets.ofn --class Cat --output answer").gives(0, &[]);
    assert_eq!(folder.read("answer"), "http://x/tom\n");
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 3, "a temporary file is left");
}

/// A folder whose answer to `realize` is larger than a pipe's buffer.
fn many_cats() -> Folder {
    let cats: String = (0..20_000).map(|index| format!("ClassAssertion(:Cat :cat{index})\n")).collect();
    Folder::new().ontology("cats.ofn", &cats)
}

#[test]
fn the_order_of_rows_is_the_same_for_every_thread_count() {
    let folder = many_cats();
    let [one, four] = [1, 4].map(|threads| folder.run(&format!("realize pets.ofn cats.ofn --threads {threads}")).out);
    assert_eq!(one.lines().count(), 60_005);
    assert!(one == four);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = many_cats();
    let mut child = folder.command("realize cats.ofn").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]));
}

#[test]
fn the_time_limit_holds_while_a_write_blocks() {
    let folder = many_cats();
    let mut command = folder.command("realize cats.ofn --timeout 0.5");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(4));
}

#[cfg(unix)]
#[test]
fn the_time_limit_holds_while_a_read_blocks() {
    let folder = Folder::new().file("answer", "old");
    let mut command = folder.command("check /dev/stdin --timeout 0.1 --output answer");
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let _open = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*folder.read("answer")), (Some(4), "old"));
    assert!(String::from_utf8_lossy(&output.stderr).contains("time limit"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    Folder::new().run("realize pets.ofn --output /dev/full").gives(2, &[]).says("/dev/full");
}

#[test]
fn properties_lists_facts_and_the_hierarchy() {
    let axioms = r#"
        SubObjectPropertyOf(:r :s) SubObjectPropertyOf(:s :t) FunctionalObjectProperty(:s) SubDataPropertyOf(:d :e)
        ObjectPropertyRange(:never owl:Nothing) ObjectPropertyAssertion(:s :a :b) ObjectPropertyAssertion(:s :a :c)
        DataPropertyAssertion(:d :a "x") DataPropertyAssertion(:e :a "1"^^:T)"#;
    let (folder, same) = (Folder::new().ontology("kb.ofn", axioms), "http://www.w3.org/2002/07/owl#sameAs");
    let (b, c) = (format!("b {same} c"), format!("c {same} b"));
    let facts = ["a s b", "a s c", "a t b", "a t c", r#"a d "x""#, r#"a e "x""#, r#"a e "1"^^<T>"#, &b, &c];
    folder.run("realize kb.ofn --properties").gives(0, &facts).says("the datatype <http://x/T> is unknown");
    let never = "never http://www.w3.org/2002/07/owl#bottomObjectProperty";
    folder.run("classify kb.ofn --properties").gives(0, &["r s", "r t", "s t", "d e", never]);
    folder.run("classify kb.ofn --properties --direct").gives(0, &["r s", "s t", "d e", never]);
}

#[test]
fn each_checks_every_file_on_its_own_and_goes_on_after_a_bad_one() {
    let folder = Folder::new()
        .ontology("clash.ofn", "ClassAssertion(:Dog :tom)")
        .ontology("fine.ofn", "ClassAssertion(:Dog :fido)")
        .ontology("own.ofn", "SubClassOf(:Dog owl:Nothing)")
        .file("bad.ofn", "Ontology(Class");
    let run = folder.run("check pets.ofn --each own.ofn bad.ofn missing.ofn clash.ofn fine.ofn");
    let rows =
        "own.ofn\tinconsistent\nbad.ofn\terror\nmissing.ofn\terror\nclash.ofn\tinconsistent\nfine.ofn\tconsistent\n";
    assert!(
        run.status == 2 && run.out == rows && run.err.contains("bad.ofn:1") && run.err.contains("missing.ofn"),
        "{run:#?}"
    );
    folder.run("check pets.ofn --each fine.ofn clash.ofn").gives(1, &["fine.ofn consistent", "clash.ofn inconsistent"]);
}

#[test]
fn each_takes_folders_and_a_list_on_standard_input() {
    let folder = Folder::new().file("list", "models/b.ofn\n\n");
    fs::create_dir(folder.0.path().join("models")).unwrap();
    let folder = folder.ontology("models/b.ofn", "").ontology("models/a.ofn", "").file("models/.hidden", "no ontology");
    let list = fs::File::open(folder.0.path().join("list")).unwrap();
    let output = folder.command("check pets.ofn --each - models").stdin(list).output().unwrap();
    assert_eq!(output.stdout, b"models/b.ofn\tconsistent\nmodels/a.ofn\tconsistent\nmodels/b.ofn\tconsistent\n");
    assert!(output.status.success());
}

#[cfg(unix)]
#[test]
fn each_gives_up_on_a_slow_file_alone() {
    // Standard input stays open, so reading it never ends.
    let folder = Folder::new().ontology("fine.ofn", "");
    let mut command = folder.command("check pets.ofn --each /dev/stdin fine.ofn --timeout 3 --threads 1");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let _open = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.code(), &output.stdout[..]),
        (Some(4), &b"/dev/stdin\terror\nfine.ofn\tconsistent\n"[..])
    );
}

/// The lines of each explanation, sorted.
fn explained(folder: &Folder, arguments: &str) -> Vec<Vec<u32>> {
    let run = folder.run(&format!("explain {arguments}"));
    let mut all: Vec<Vec<u32>> = Vec::new();
    for row in run.out.lines().map(|row| row.split('\t').collect::<Vec<_>>()) {
        all.resize(row[0].parse().unwrap(), Vec::new());
        all.last_mut().unwrap().push(row[1].rsplit(':').next().unwrap().parse().unwrap());
    }
    assert_eq!(run.status, i32::from(all.is_empty()), "{run:?}");
    all.iter_mut().for_each(|lines| lines.sort_unstable());
    all.sort();
    all
}

#[test]
fn explain_lists_each_error_at_a_hub() {
    let axioms = "DisjointClasses(:Town :Person)\nObjectPropertyRange(:knows :Person)\nClassAssertion(:Town :hub)\n\
        ObjectPropertyAssertion(:knows :a :hub)\nObjectPropertyAssertion(:in :b :hub)\nObjectPropertyAssertion(:knows :c :hub)";
    let folder = Folder::new().ontology("hub.ofn", axioms);
    assert_eq!(explained(&folder, "hub.ofn").len(), 1);
    assert_eq!(explained(&folder, "hub.ofn --max all"), [[3, 4, 5, 6], [3, 4, 5, 8]]);
    assert!(
        folder.run("explain hub.ofn").out.contains("1\thub.ofn:5\tClassAssertion(<http://x/Town> <http://x/hub>)\n")
    );
    assert!(folder.run("check hub.ofn").err.contains("a clash at http://x/hub; `abox explain` says why"));
}

#[test]
fn explain_justifies_instances_and_unsatisfiable_classes() {
    let folder = Folder::new();
    assert_eq!(explained(&folder, "pets.ofn --individual rex --class Animal"), [[4, 4, 4, 6]]);
    assert_eq!(explained(&folder, "pets.ofn --class Chimera --max all"), [[4, 5]]);
    for nothing in ["pets.ofn", "pets.ofn --class Cat", "pets.ofn --individual rex --class Cat"] {
        assert!(explained(&folder, nothing).is_empty());
    }
    for bad in ["--max 0", "--individual rex"] {
        assert_eq!(folder.run(&format!("explain pets.ofn {bad}")).status, 2);
    }
}

#[test]
fn explain_honours_unique_names_and_ignored_axioms() {
    let axioms = "FunctionalObjectProperty(:r)\nObjectPropertyAssertion(:r :a :b)\nObjectPropertyAssertion(:r :a :c)\n\
        TransitiveObjectProperty(:t)\nIrreflexiveObjectProperty(:t)\nObjectPropertyAssertion(:t :a :a)";
    let folder = Folder::new().ontology("two.ofn", axioms);
    assert!(explained(&folder, "two.ofn --ignore-unsupported").is_empty());
    assert_eq!(explained(&folder, "two.ofn --ignore-unsupported --unique-names --max all"), [[3, 4, 5]]);
}
