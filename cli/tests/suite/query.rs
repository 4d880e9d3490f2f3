//! The `query` command, end to end.

use std::fs;
use std::process::Command;

use oxrdf::{Literal, NamedNode, Term, Triple};
use oxttl::{NTriplesParser, TurtleParser};
use sparesults::{QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput};
use tempfile::TempDir;

const NOTE: &str = "a\t\"b\",\n<é>&";
const PETS: &str = "SubClassOf(:Cat :Pet) ClassAssertion(:Cat :tom) ClassAssertion(:Pet :rex) \
    AnnotationAssertion(rdfs:comment :tom \"a\t\\\"b\\\",\n<é>&\"@en)";
const SELECT: &str = "SELECT ?x ?note { ?x a :Pet OPTIONAL { ?x rdfs:comment ?note } } ORDER BY ?x";
const READABLE: [(&str, QueryResultsFormat); 3] =
    [("tsv", QueryResultsFormat::Tsv), ("json", QueryResultsFormat::Json), ("xml", QueryResultsFormat::Xml)];

/// The status, standard output and standard error. The query starts on line 2 of q.rq.
fn run(axioms: &str, query: &str, flags: &[&str]) -> (i32, String, String) {
    let folder = TempDir::new().unwrap();
    let prefixes = "PREFIX : <http://x/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>";
    fs::write(folder.path().join("kb.ofn"), format!("Prefix(:=<http://x/>) Ontology({axioms})")).unwrap();
    fs::write(folder.path().join("q.rq"), format!("{prefixes}\n{query}")).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_abox"));
    let done = command.current_dir(&folder).args(["query", "kb.ofn", "--sparql", "q.rq"]).args(flags).output().unwrap();
    (done.status.code().unwrap(), String::from_utf8(done.stdout).unwrap(), String::from_utf8(done.stderr).unwrap())
}

fn iri(name: &str) -> NamedNode {
    NamedNode::new(format!("http://x/{name}")).unwrap()
}

#[test]
fn solutions_are_read_back_from_each_format() {
    let note = Literal::new_language_tagged_literal(NOTE, "en").unwrap();
    let expected: [[Option<Term>; 2]; 2] =
        [[Some(iri("rex").into()), None], [Some(iri("tom").into()), Some(note.into())]];
    for (name, format) in READABLE {
        let (status, out, err) = run(PETS, SELECT, &["--format", name]);
        assert_eq!((status, &*err), (0, ""));
        let parsed = QueryResultsParser::from_format(format).for_slice(&out).unwrap();
        let SliceQueryResultsParserOutput::Solutions(rows) = parsed else { panic!("{out}") };
        let rows = rows.map(Result::unwrap).map(|row| ["x", "note"].map(|name| row.get(name).cloned()));
        assert_eq!(rows.collect::<Vec<_>>(), expected, "{name}");
    }
    assert_eq!(run(PETS, SELECT, &[]), run(PETS, SELECT, &["--format", "tsv"]));
    // The CSV format loses the kinds of the terms, so it has no parser.
    let csv = "x,note\r\nhttp://x/rex,\r\nhttp://x/tom,\"a\t\"\"b\"\",\n<é>&\"\r\n";
    assert_eq!(run(PETS, SELECT, &["--format", "csv"]).1, csv);
}

#[test]
fn the_table_is_aligned() {
    let query = "SELECT ?x (COUNT(*) AS ?count) { ?x a :Cat } GROUP BY ?x";
    assert_eq!(run(PETS, query, &["--format", "text"]).1, "?x   ?count\n---  ------\ntom  1\n(1 row)\n");
}

#[test]
fn a_false_ask_has_status_1() {
    for (query, holds) in [("ASK { :tom a :Pet }", true), ("ASK { :rex a :Cat }", false)] {
        for (name, format) in READABLE {
            let (status, out, _) = run(PETS, query, &["--format", name]);
            let parsed = QueryResultsParser::from_format(format).for_slice(&out).unwrap();
            assert!(matches!(parsed, SliceQueryResultsParserOutput::Boolean(found) if found == holds), "{out}");
            assert_eq!(status, i32::from(!holds));
        }
    }
}

#[test]
fn constructed_triples_are_read_back() {
    let query = "CONSTRUCT { ?x :is :tame } { ?x a :Cat, :Pet }";
    let expected = [Triple::new(iri("tom"), iri("is"), iri("tame"))];
    let (plain, turtle) = (run(PETS, query, &[]).1, run(PETS, query, &["--format", "turtle"]).1);
    assert_eq!(NTriplesParser::new().for_slice(&plain).map(Result::unwrap).collect::<Vec<_>>(), expected);
    assert_eq!(TurtleParser::new().for_slice(&turtle).map(Result::unwrap).collect::<Vec<_>>(), expected);
}

#[test]
fn failures_write_no_rows() {
    let endless = (0..12).map(|n| format!("?s{n} ?p{n} ?o{n} . ")).collect::<String>();
    let endless = format!("SELECT (COUNT(*) AS ?n) {{ {endless} }}");
    let deep = format!("ASK {}", "{".repeat(1_000_000));
    let cases: [(_, _, &[&str], _, _); 9] = [
        (PETS, &*deep, &[], 4, "q.rq: the query nests"),
        ("ClassAssertion(owl:Nothing :a)", SELECT, &[], 1, "inconsistent"),
        ("not even an ontology", "ASK { ?x }", &[], 2, "q.rq:2:"),
        (PETS, "ASK { SERVICE :s {} }", &[], 2, "q.rq: SERVICE is not supported"),
        (PETS, "SELECT * { ?x a rdfs:Resource }", &[], 3, "rdfs:Resource is no part"),
        (PETS, "SELECT * { ?x a :Cat FILTER(:f(?x)) }", &[], 2, "q.rq: "),
        (PETS, SELECT, &["--output", "out.ttl"], 2, "not turtle"),
        (PETS, "CONSTRUCT WHERE {}", &["--format", "csv"], 2, "not csv"),
        (PETS, &endless, &["--timeout", "0.2"], 4, "time limit"),
    ];
    for (axioms, query, flags, expected, words) in cases {
        let (status, out, err) = run(axioms, query, flags);
        assert!(status == expected && out.is_empty() && err.contains(words), "{query}: {status} {err}");
    }
}

#[test]
fn an_unknown_iri_gets_a_warning() {
    let (status, out, err) = run(PETS, "SELECT ?x { ?x a :Pet ; :own+ ?y ; rdfs:seeAlso ?z FILTER(?x != :tim) }", &[]);
    assert_eq!((status, &*out, err.lines().count()), (0, "?x\n", 3), "{err}");
    assert!(["<http://x/own>", "<http://x/tim>", "#seeAlso>"].iter().all(|iri| err.contains(iri)), "{err}");
}

#[test]
fn the_order_of_rows_is_fixed() {
    let query = "SELECT ?o (GROUP_CONCAT(STR(?s)) AS ?all) (BNODE() AS ?new) { ?s ?p ?o } GROUP BY ?o";
    let first = run(PETS, query, &["--threads", "1"]);
    assert!(first.1.lines().count() > 5);
    assert!(["1", "2", "3"].iter().all(|threads| run(PETS, query, &["--threads", threads]) == first));
}

#[test]
fn xml_results_hold_no_character_that_xml_forbids() {
    let axioms = "DataPropertyAssertion(:p :a \"x\") AnnotationAssertion(rdfs:comment :a \"a\u{1}b\u{ffff}\")";
    let query = r"SELECT ?v ('c\rd' AS ?w) { :a rdfs:comment ?v }";
    let (status, out, err) = run(axioms, query, &["--format", "xml"]);
    assert!(status == 0 && out.contains(">a\u{fffd}b\u{fffd}<") && out.contains(">c&#13;d<"), "{out}");
    assert!(err.contains("U+0001") && err.lines().count() == 1, "{err}");
}

#[test]
fn rows_are_written_before_the_query_ends() {
    let endless = (0..12).map(|n| format!("?s{n} a :Pet ; ?p{n} ?o{n} . ")).collect::<String>();
    let query = format!("SELECT DISTINCT ?x {{ {endless} BIND(:tom AS ?x) }}");
    let (status, out, err) = run(PETS, &query, &["--timeout", "1"]);
    assert!(status == 4 && out == "?x\n<http://x/tom>\n", "{status} {out} {err}");
}

#[test]
fn an_error_after_some_rows_has_its_status() {
    let query = "SELECT ?x { VALUES ?n { 1 100000000000000000000 } BIND(SUBSTR('a', 1, ?n) AS ?x) }";
    let (status, out, err) = run(PETS, query, &[]);
    assert!(status == 4 && out == "?x\n\"a\"\n" && err.starts_with("error"), "{status} {out} {err}");
}

#[test]
fn triples_are_written_once_and_as_they_are_found() {
    let lengths = "VALUES ?n { 1 2 100000000000000000000 } BIND(SUBSTR('a', 1, ?n) AS ?x)";
    let (status, out, err) = run(PETS, &format!("CONSTRUCT {{ :tom :says ?x }} {{ {lengths} }}"), &[]);
    assert_eq!((status, &*out), (4, "<http://x/tom> <http://x/says> \"a\" .\n"), "{err}");
}
