use abox_vocabulary::Ontology;

use super::{assert_axioms, assert_same, lines, read};
use crate::rdf::RdfFormat::RdfXml;
use crate::{LoadError, LoadErrorKind};

const ROOT: &str =
    r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://e/" xml:base="http://e/">"#;

fn read_xml(prolog: &str, body: &str) -> Result<Ontology, LoadError> {
    read(RdfXml, &format!("{prolog}{ROOT}\n{body}")).map(|(ontology, _)| ontology)
}

#[test]
fn rdf_xml_is_read_as_people_write_it() {
    let prolog =
        "<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE r [<!-- <!ENTITY no> --><!ENTITY e 'http://e/'>]>";
    let body = r#"<A rdf:about="&e;a"/>
        <A rdf:ID="1.0" xml:lang="de"><d xml:lang="">rdf:<!-- c -->ID<![CDATA[="]]>2"</d></A>
        <B rdf:ID="x"/><A rdf:ID="x"/></rdf:RDF>"#;
    let mut ontology = read_xml(prolog, body).unwrap();
    assert_eq!(lines(&ontology), [2, 3, 3, 4, 4]);
    assert!(ontology.prefixes.contains(&("".into(), "http://e/".into())));
    let expected = r#"ClassAssertion(:A :a) ClassAssertion(:A <http://e/#1.0>) ClassAssertion(:A <http://e/#x>)
        ClassAssertion(:B <http://e/#x>) DataPropertyAssertion(:d <http://e/#1.0> "rdf:ID=\"2\"")"#;
    assert_axioms(&mut ontology, expected);

    let ontology = read_xml("", r#"<A rdf:nodeID="1"/><B rdf:nodeID="1"/><B rdf:nodeID="2"/></rdf:RDF>"#).unwrap();
    assert_eq!(ontology.names.individuals.len(), 2);
}

#[test]
fn an_xml_error_has_its_place() {
    let many = "<A rdf:ID='1'/>\n".repeat(40_000);
    let error = read_xml("", &format!("{many}<A>  </B>\n</rdf:RDF>")).unwrap_err();
    assert_eq!((error.line(), error.column(), error.text()), (Some(40_002), Some(6), Some("</B>")));
}

#[test]
fn truncated_xml_is_an_error() {
    let body = "<A rdf:about='a'><d>text</d></A><!-- c --></rdf:RDF>";
    assert!(read_xml("", body).is_ok());
    for end in 0..body.len() {
        assert_eq!(read_xml("", &body[..end]).unwrap_err().kind(), LoadErrorKind::Syntax, "{end}");
    }
}

#[test]
fn entities_cannot_grow_without_bound() {
    let entities: String = (0..40).map(|i| format!("<!ENTITY e{} '&e{i};&e{i};'>", i + 1)).collect();
    let error = read_xml(&format!("<!DOCTYPE r [<!ENTITY e0 'x'>{entities}]>"), "&e30;</rdf:RDF>").unwrap_err();
    assert_eq!(error.kind(), LoadErrorKind::Limit);
}

#[test]
fn entities_are_limited_wherever_they_are_declared_and_never_external() {
    let with = |entity: &str, count| {
        read_xml(
            &format!("<!DOCTYPE r [<!ENTITY e {entity}>]>"),
            &format!("<A><d>{}</d></A></rdf:RDF>", "&e;".repeat(count)),
        )
    };
    let long = format!("'{}'", "x".repeat(60_000));
    assert!(with(&long, 2).is_ok());
    assert_eq!(with(&long, 5000).unwrap_err().kind(), LoadErrorKind::Limit);
    assert!(with("SYSTEM 'other.xml'", 1).unwrap_err().message().contains("external"));
    let late = read_xml("", "<!DOCTYPE r [<!ENTITY e 'x'>]><A><d>&e;</d></A></rdf:RDF>");
    assert!(late.unwrap_err().message().contains("DOCTYPE"));
}

#[test]
fn a_doctype_is_read_whatever_its_comments_and_values_hold() {
    let prolog =
        r#"<!DOCTYPE r SYSTEM "a>b" [<!-- a -> 'b --><!ELEMENT r ANY><!ENTITY % p 'x'><!ENTITY e '"a" > b'>] >"#;
    let mut ontology =
        read_xml(prolog, "<A rdf:about='a' d='&e;'/></rdf:RDF>".replace(" d=", " xmlns:e='http://e/' e:d=").as_str())
            .unwrap();
    assert_axioms(&mut ontology, r#"ClassAssertion(:A :a) DataPropertyAssertion(:d :a "\"a\" > b")"#);
    assert!(read_xml("<!DOCTYPE r [<!ATTLIST A d CDATA 'x'>]>", "</rdf:RDF>").is_err());
}

#[test]
fn every_production_reads_as_in_oxrdfxml() {
    for body in [
        "<A rdf:about='' e:d='x' rdf:type='B' xml:lang='de'><d>y</d><d xml:lang='FR'>z</d><d/><d> </d></A>",
        "<rdf:Description rdf:about='a/../b' xml:base='http://f/g/h#i'><p rdf:resource='#j'/><p rdf:resource=''/></rdf:Description>",
        "<A><p> <B rdf:nodeID='n'><q rdf:nodeID='n'/></B> </p><p e:d='x' rdf:type='C'/><p rdf:resource='b' e:d='y'/></A>",
        "<A rdf:ID='a'><p rdf:parseType='Resource'><d rdf:datatype='T'>1</d></p><q rdf:ID='s' rdf:resource='b'/></A>",
        "<A rdf:about='a'><d>a &amp; &#xE9;</d><d><![CDATA[<b>]]></d><rdf:li>1</rdf:li><rdf:li>2</rdf:li></A>",
        "<o:Class rdf:about='A'><o:unionOf rdf:parseType='Collection'><o:Class rdf:about='B'/>
         <o:Class><o:oneOf rdf:parseType='Collection'/></o:Class><rdf:Description rdf:about='C'/></o:unionOf></o:Class>",
    ] {
        let root = ROOT.replace('>', " xmlns:e='http://e/' xmlns:o='http://www.w3.org/2002/07/owl#'>");
        let text = format!("{root}{body}</rdf:RDF>");
        assert_same(RdfXml, &text, oxrdfxml::RdfXmlParser::new().for_slice(&text).map(Result::unwrap));
    }
}

#[test]
fn an_xml_literal_stands_on_its_own() {
    let body =
        "<A xml:lang='de'><d rdf:parseType='Literal'>a &lt; <b rdf:c='\"'><i xml:lang='fr'/></b></d></A></rdf:RDF>";
    let assertions = read_xml("", body).unwrap().assertions;
    let expected = r#"a &lt; <b xmlns="http://e/" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" rdf:c="&quot;"><i xml:lang="fr"></i></b>"#;
    assert_eq!(assertions.literals.get(assertions.values[0].literal).lexical, expected);
}

#[test]
fn what_the_grammar_forbids_is_an_error() {
    for (body, cause) in [
        ("<A><p><B/><B/></p></A>", "has a value already"),
        ("<A><p>x<B/></p></A>", "has a value already"),
        ("<A><p rdf:resource='b'>x</p></A>", "not text"),
        ("<A><p rdf:about='b'/></A>", "cannot have `rdf:about`"),
        ("<A rdf:resource='b'/>", "a node cannot have"),
        ("<A rdf:about='a' rdf:nodeID='b'/>", "only one of"),
        ("<A><p rdf:parseType='collection'/></A>", "must be Collection"),
        ("<A><rdf:Description/></A>", "expected a property"),
        ("<A name='a'/>", "no attribute `name`"),
        ("<x:A/>", "`x:` is not declared"),
        ("</rdf:RDF><rdf:RDF>", "nothing after"),
    ] {
        let error = read_xml("", &format!("{body}</rdf:RDF>")).unwrap_err();
        assert!(error.message().contains(cause) && error.line() == Some(2), "{error}");
    }
}
