//! Long lists, long chains and deep classes, each read on a small stack. Anything but linear time would show as a hang.

use abox_vocabulary::{Axiom, ClassExpression, Ontology};

use crate::context::MAX_DEPTH;
use crate::{LoadError, LoadErrorKind, Loader};

const LONG: usize = 100_000;
const DEEP: usize = 10_000;

#[derive(Clone, Copy, Debug)]
enum Syntax {
    Functional,
    Manchester,
    Krss,
    OwlXml,
    RdfXml,
    Turtle,
    NTriples,
    JsonLd,
}
use Syntax::*;

const ALL: [Syntax; 8] = [Functional, Manchester, Krss, OwlXml, RdfXml, Turtle, NTriples, JsonLd];

fn document(syntax: Syntax, body: &str) -> String {
    use crate::standard::{OWL, RDF, RDFS};
    match syntax {
        Functional => format!("Prefix(:=<e:>) Ontology({body})"),
        Manchester => format!("Prefix: : <e:> ObjectProperty: r {body}"),
        Krss => body.into(),
        OwlXml => format!("<Ontology xmlns='{OWL}'>{body}</Ontology>"),
        RdfXml => format!("<r:RDF xmlns='{OWL}' xmlns:r='{RDF}' xmlns:s='{RDFS}' xmlns:e='e:'>{body}</r:RDF>"),
        Turtle => format!("PREFIX : <e:> PREFIX o: <{OWL}> PREFIX s: <{RDFS}> {body}"),
        NTriples => [("<o:", OWL), ("<r:", RDF), ("<s:", RDFS)]
            .iter()
            .fold(body.into(), |text: String, (prefix, iri)| text.replace(prefix, &format!("<{iri}"))),
        JsonLd => format!(r#"{{"@graph": [{body}], "@context": {{"@vocab": "{OWL}", "s": "{RDFS}"}}}}"#),
    }
}

/// The pattern so many times, with `#` for the count from 0 and `+` for the next.
fn times(count: usize, pattern: &str) -> String {
    (0..count).map(|n| pattern.replace('#', &n.to_string()).replace('+', &(n + 1).to_string())).collect()
}

/// Reads the start, `count` times the middle, the centre, `count` times the closer, and the end.
fn read<T: Send>(syntax: Syntax, parts: [&str; 5], count: usize, look: fn(&Ontology) -> T) -> Result<T, LoadError> {
    let [start, middle, centre, closer, end] = parts;
    let centre = centre.replace('#', &count.to_string());
    let text = document(syntax, &[start, &times(count, middle), &centre, &closer.repeat(count), end].concat());
    let work = || Loader::new().text("test", &text).finish().map(|ontology| look(&ontology));
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

/// The length of the longest list.
fn width(ontology: &Ontology) -> Option<usize> {
    let axioms = || ontology.axioms.iter().map(|statement| &statement.axiom);
    let of_axioms = axioms().map(|axiom| match axiom {
        Axiom::DifferentIndividuals(members) => members.len(),
        _ => axiom.expressions().count(),
    });
    let of_classes = axioms().flat_map(Axiom::expressions).map(|class| match class {
        ClassExpression::Or(members) => members.len(),
        ClassExpression::OneOf(members) => members.len(),
        _ => 0,
    });
    of_axioms.chain(of_classes).max()
}

/// Reads a list of one kind in each syntax. `starts` has what opens it in each.
fn long_list(kind: &str, starts: [&str; 8], ends: [&str; 8]) {
    let owl_xml = format!("<{kind} IRI='e:x#'/>\n");
    let manchester = if starts[2].contains("(or") { "x# or\n" } else { "x#,\n" };
    let members = [":x# ", manchester, "x# ", &owl_xml, "<r:Description r:about='e:x#'/>\n", ":x#\n"];
    let members = [&members[..], &["_:l# <r:first> <e:x#> .\n_:l# <r:rest> _:l+ .\n", r#"{"@id": "e:x#"},"#]].concat();
    for (at, syntax) in ALL.into_iter().enumerate() {
        let last = members[at].trim_end().trim_end_matches(',').trim_end_matches(" or").replace("_:l+", "<r:nil>");
        let parts = [starts[at], members[at], &last, "", ends[at]];
        assert_eq!(read(syntax, parts, LONG - 1, width).unwrap(), Some(LONG), "{syntax:?}");
    }
}

/// A class that is defined by a list.
fn long_class(kind: &str, constructor: &str, property: &str, manchester: [&str; 2], krss: &str) {
    let starts = [
        &*format!("SubClassOf(:A {constructor}("),
        &format!("Class: A SubClassOf: {}", manchester[0]),
        &format!("(implies A ({krss} "),
        &format!("<SubClassOf><Class IRI='e:A'/><{constructor}>"),
        &format!("<Class r:about='e:A'><{property} r:parseType='Collection'>"),
        &format!(":A o:{property} ("),
        &format!("<e:A> <o:{property}> _:l0 .\n"),
        &format!(r#"{{"@id": "e:A", "{property}": {{"@list": ["#),
    ];
    let (owl_xml, rdf_xml) = (format!("</{constructor}></SubClassOf>"), format!("</{property}></Class>"));
    long_list(kind, starts, ["))", manchester[1], "))", &owl_xml, &rdf_xml, ") .", "", "]}}"]);
}

/// An axiom that is a list.
fn long_axiom(kind: &str, axiom: &str, class: &str, krss: &str) {
    let starts = [
        &*format!("{axiom}("),
        &format!("{axiom}: "),
        &format!("({krss} "),
        &format!("<{axiom}>"),
        &format!("<{class}><members r:parseType='Collection'>"),
        &format!("[] a o:{class}; o:members ("),
        &format!("_:a <r:type> <o:{class}> .\n_:a <o:members> _:l0 .\n"),
        &format!(r#"{{"@type": "{class}", "members": {{"@list": ["#),
    ];
    long_list(kind, starts, [")", "", ")", &format!("</{axiom}>"), &format!("</members></{class}>"), ") .", "", "]}}"]);
}

#[test]
fn a_long_union() {
    long_class("Class", "ObjectUnionOf", "unionOf", ["", ""], "or");
}

#[test]
fn a_long_enumeration() {
    long_class("NamedIndividual", "ObjectOneOf", "oneOf", ["{", "}"], "one-of");
}

#[test]
fn many_different_individuals() {
    long_axiom("NamedIndividual", "DifferentIndividuals", "AllDifferent", "all-different");
}

#[test]
fn many_disjoint_classes() {
    long_axiom("Class", "DisjointClasses", "AllDisjointClasses", "disjoint");
}

/// Where the syntax allows it, each individual stands inside the one before.
#[test]
fn a_long_chain_of_individuals() {
    let owl_xml = "<ObjectPropertyAssertion><ObjectProperty IRI='e:r'/><NamedIndividual IRI='e:x#'/>\
        <NamedIndividual IRI='e:x+'/></ObjectPropertyAssertion>";
    for (syntax, parts) in ALL.into_iter().zip([
        ["", "ObjectPropertyAssertion(:r :x# :x+) ", "", "", ""],
        ["", "Individual: x# Facts: r x+ ", "", "", ""],
        ["", "(related x# x+ r)", "", "", ""],
        ["", owl_xml, "", "", ""],
        ["", "<r:Description r:about='e:x#'><e:r>", "<r:Description/>", "</e:r></r:Description>", ""],
        ["", "[ :r\n", ":x", "]", "."],
        ["", "<e:x#> <e:r> <e:x+> .\n", "", "", ""],
        ["", r#"{"e:r": "#, "{}", "}", ""],
    ]) {
        let sizes = read(syntax, parts, LONG, |o| (o.assertions.edges.len(), o.names.individuals.len()));
        assert_eq!(sizes.unwrap(), (LONG, LONG + 1), "{syntax:?}");
    }
}

#[test]
fn a_long_chain_of_subclasses() {
    for (syntax, parts) in ALL.into_iter().zip([
        ["", "SubClassOf(:x# :x+)", "", "", ""],
        ["", "Class: x# SubClassOf: x+\n", "", "", ""],
        ["", "(implies x# x+)", "", "", ""],
        ["", "<SubClassOf><Class IRI='e:x#'/><Class IRI='e:x+'/></SubClassOf>", "", "", ""],
        ["", "<Class r:about='e:x#'><s:subClassOf>", "<Class r:about='e:x#'/>", "</s:subClassOf></Class>", ""],
        ["", ":x# s:subClassOf :x+ . ", "", "", ""],
        ["", "<e:x#> <s:subClassOf> <e:x+> .\n", "", "", ""],
        ["", r#"{"@id": "e:x#", "s:subClassOf": "#, r#"{"@id": "e:x#"}"#, "}", ""],
    ]) {
        let sizes = read(syntax, parts, LONG, |o| (o.axioms.len(), o.names.classes.len()));
        assert_eq!(sizes.unwrap(), (LONG, LONG + 3), "{syntax:?}");
    }
}

#[test]
fn a_deep_class() {
    let some = "<ObjectSomeValuesFrom><ObjectProperty IRI='e:r'/>";
    let restriction = "<Restriction><onProperty r:resource='e:r'/><someValuesFrom>";
    let (rdf_start, rdf_end) = ("<Class r:about='e:A'><s:subClassOf>", "</s:subClassOf></Class>");
    let triples = "_:c# <o:onProperty> <e:r> .\n_:c# <o:someValuesFrom> _:c+ .\n";
    let json = r#"{"onProperty": {"@id": "e:r"}, "@type": "Restriction", "someValuesFrom": ["#;
    for (syntax, parts) in ALL.into_iter().zip([
        ["SubClassOf(:A ", "ObjectSomeValuesFrom(:r ", ":B", ")", ")"],
        ["Class: A SubClassOf: ", "r some (", "B", ")", ""],
        ["(implies A ", "(some r ", "B", ")", ")"],
        ["<SubClassOf><Class IRI='e:A'/>", some, "<Class IRI='e:B'/>", "</ObjectSomeValuesFrom>", "</SubClassOf>"],
        [rdf_start, restriction, "<Class r:about='e:B'/>", "</someValuesFrom></Restriction>", rdf_end],
        [":A s:subClassOf ", "[ o:onProperty :r; o:someValuesFrom ", ":B", "]", "."],
        ["<e:A> <s:subClassOf> _:c0 .\n", triples, "_:c# <o:unionOf> <r:nil> .", "", ""],
        [r#"{"@id": "e:A", "s:subClassOf": "#, json, r#"{"@id": "e:B"}"#, "]}", "}"],
    ]) {
        let size: fn(&Ontology) -> usize = |o| o.axioms[0].axiom.expressions().flat_map(ClassExpression::parts).count();
        assert_eq!(read(syntax, parts, DEEP, size).unwrap(), DEEP + 2, "{syntax:?}");
        assert_eq!(read(syntax, parts, MAX_DEPTH + 1, size).unwrap_err().kind(), LoadErrorKind::Limit, "{syntax:?}");
    }
}
