//! `check --each`.

use std::fs;
use std::process::Stdio;

use super::Folder;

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

#[test]
fn each_refuses_a_file_that_shows_the_kind_of_a_property_to_be_guessed_wrong() {
    let folder = Folder::new()
        .file("rdf.ttl", "<http://x/p> a <http://www.w3.org/2002/07/owl#FunctionalProperty> .")
        .ontology("key.ofn", "InverseFunctionalObjectProperty(:p) DifferentIndividuals(:a :b)")
        .ontology("edges.ofn", "ObjectPropertyAssertion(:p :a :b)")
        .ontology(
            "values.ofn",
            r#"DataPropertyAssertion(:p :a "x") DataPropertyAssertion(:p :a "y") DataPropertyAssertion(:p :b "y")"#,
        );
    for schema in ["rdf.ttl", "key.ofn"] {
        folder.run(&format!("check {schema} values.ofn")).gives(1, &["inconsistent"]);
        let run = folder.run(&format!("check {schema} --each edges.ofn values.ofn"));
        run.gives(3, &["edges.ofn consistent", "values.ofn error"]).says("declare it");
    }
}

#[test]
fn each_reads_an_undeclared_property_of_an_ontology_as_an_annotation() {
    let prefixes = "PREFIX : <http://x/> PREFIX owl: <http://www.w3.org/2002/07/owl#>";
    let folder = Folder::new()
        .file("rdf.ttl", &format!("{prefixes} :p <http://www.w3.org/2000/01/rdf-schema#domain> owl:Nothing ."))
        .file("header.ttl", &format!("{prefixes} :o a owl:Ontology; :p :b ."))
        .file("edge.ttl", &format!("{prefixes} :a :p :b ."));
    folder.run("check rdf.ttl header.ttl").gives(0, &["consistent"]);
    folder
        .run("check rdf.ttl --each header.ttl edge.ttl")
        .gives(1, &["header.ttl consistent", "edge.ttl inconsistent"]);
}
