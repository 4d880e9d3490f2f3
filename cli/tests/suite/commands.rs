//! The answers of the commands, and their flags.

use super::{Folder, many_cats};

const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";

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
        ("check pets.ofn --threads 100000", "1024"),
        ("check pets.ofn --max-memory much", "512M"),
        ("entails - --axioms -", "only once"),
        ("realize pets.ofn --output types.jsonld", "does not write .jsonld"),
        ("realize pets.ofn --output types.tsv.gz", "does not write .gz"),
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
fn the_imports_that_are_there_can_be_read_without_the_others() {
    let folder = Folder::new().ontology("main.ofn", "Import(<urn:x:one>) Import(<pets.ofn>) Import(<urn:x:two>)");
    folder.run("check main.ofn").gives(2, &[]).says("urn:x:one").says("urn:x:two").says("--ignore-missing-imports");
    folder.run("instances main.ofn --class Cat --ignore-missing-imports").gives(0, &["tom"]).says("urn:x:two");
}

#[test]
fn the_lines_of_a_class_file_may_end_in_cr() {
    let folder = Folder::new().file("classes.txt", "Cat\r\rCat\r\nCat\r");
    folder.run("instances pets.ofn --class-file classes.txt").gives(0, &["1 tom", "3 tom", "4 tom"]);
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
fn the_order_of_rows_is_the_same_for_every_thread_count() {
    let folder = many_cats();
    let [one, four] = [1, 4].map(|threads| folder.run(&format!("realize pets.ofn cats.ofn --threads {threads}")).out);
    assert_eq!(one.lines().count(), 60_005);
    assert!(one == four);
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

#[cfg(unix)]
#[test]
fn a_class_file_may_be_utf_16_on_standard_input() {
    let folder = Folder::new();
    folder.shell(r"printf '\377\376C\0a\0t\0' | abox instances pets.ofn --class-file -").gives(0, &["1 tom"]);
    folder.shell(r"printf 'C\344t' | abox instances pets.ofn --class-file -").gives(2, &[]).says("not valid UTF-8");
}

#[cfg(unix)]
#[test]
fn a_tab_or_a_line_end_in_a_name_breaks_no_row() {
    let folder = Folder::new().ontology("a\tb\nc", "ClassAssertion(owl:Nothing :a)");
    folder.run("check pets.ofn --each a\tb\nc").gives(1, &["a%09b%0Ac inconsistent"]);
    assert!(folder.run("explain a\tb\nc").out.starts_with("1\ta%09b%0Ac:3\t"));
}

#[test]
fn the_top_of_a_hierarchy_has_no_row() {
    let axioms = "SubObjectPropertyOf(owl:topObjectProperty :all) SubClassOf(owl:Thing :All)";
    let folder = Folder::new().ontology("top.ofn", axioms);
    folder.run("classify top.ofn").gives(0, &[]);
    folder.run("classify top.ofn --properties").gives(0, &[]);
}
