use super::{assert_axioms, assert_same, lines, read};
use crate::LoadErrorKind;
use crate::rdf::RdfFormat::JsonLd;

const CONTEXT: &str = r#""@context": [{"e": "http://e/", "o": "http://www.w3.org/2002/07/owl#", "@base": "http://e/"},
    {"id": "@id", "is": {"@id": "@type"}, "v": "@value", "p": {"@id": "e:p", "@type": "@id"}, "of": {"@reverse": "e:p"},
     "union": {"@id": "o:unionOf", "@type": "@id", "@container": "@list"}, "d": {"@id": "e:d", "@language": "de"}}]"#;

#[test]
fn flattening_changes_no_triple() {
    let bodies = [
        r#""p": ["b", {"d": "x\"\n", "id": "c", "is": ["e:A", "e:B"]}, {}, null, [{"p": {"is": "e:C"}}]], "id": "a""#,
        r#""id": "a", "of": {"is": "e:A"}, "@reverse": {"e:q": [{"id": "b", "d": 1}, {"id": "c"}]}"#,
        r#""@graph": [{"id": "e:A", "union": ["e:B", {"o:oneOf": {"@list": [{"id": "a"}]}}]}], "id": "g", "d": true"#,
        r#""id": "a", "e:d": [{"v": "1", "is": "e:T"}, {"@language": "fr", "v": "x"}, {"@set": [1.5, "y"]}, {"v": null}]"#,
        r#""id": "a", "is": "e:A", "unknown": 1, "@included": {"id": "c", "is": "e:C"}"#,
        // These are not flattened.
        r#""id": "a", "p": {"@context": {"d": "e:other"}, "d": 1, "p": {"d": 2}}"#,
        r#""id": "a", "@nest": {"d": 1}"#,
    ];
    let others = [
        r#"[{"@context": {"@vocab": "e:"}, "p": {"d": 1}}, {"@id": "e:a", "e:d": 2, "p": {"@id": "e:b", "e:d": 3}}]"#,
        r#"{"@context": {"d": {"@id": "e:d", "@container": "@language"}}, "@id": "e:a", "d": {"de": "x"}}"#,
        r#"{"@context": {"@vocab": "e:", "p": null}, "@id": "e:a", "d": 1, "p": {"@id": "e:b", "d": 2}}"#,
    ];
    for text in bodies.map(|body| format!("{{{body}, {CONTEXT}}}")).into_iter().chain(others.map(String::from)) {
        assert_same(JsonLd, &text, oxjsonld::JsonLdParser::new().for_slice(&text).map(|quad| quad.unwrap().into()));
    }
}

#[test]
fn each_triple_has_the_line_of_its_object() {
    let text =
        format!("{{\"id\": \"a\",\n\"is\": [\"e:A\",\n\"e:B\"],\n\"p\": {{\n\"d\": 1\n}},\n\"d\": \"x\",\n{CONTEXT}}}");
    let (ontology, _) = read(JsonLd, &text).unwrap();
    assert_eq!(lines(&ontology), [2, 3, 4, 5, 7]);
    assert!(ontology.prefixes.contains(&("e".into(), "http://e/".into())));
}

#[test]
fn an_undefined_key_is_dropped_with_its_value() {
    let (ontology, _) =
        read(JsonLd, r#"{"@id": "e:a", "@type": "e:A", "unknown": {"@id": "e:b", "@type": "e:B"}}"#).unwrap();
    assert_eq!(ontology.statements().count(), 1);
}

#[test]
fn a_key_is_defined_only_within_the_scope_of_its_context() {
    let context = r#""@context": {"is": "@type", "T": {"@id": "e:T", "@context": {"k": "e:k"}},
        "p": {"@id": "e:p", "@context": {"k": "e:k"}}, "m": {"@id": "e:m", "@container": "@index"}}"#;
    for (body, kept) in [
        (r#""k": N"#, false),
        (r#""p": {"e:q": {"k": N}}"#, true),
        (r#""k": N, "is": "T""#, true),
        (r#""is": "T", "e:q": {"k": N}"#, false),
        (r#""p": {"@context": null, "k": N}"#, false),
        (r#""e:q": {"@context": {"@vocab": "e:"}, "k": N}"#, true),
        (r#""m": {"k": N}"#, true),
        (r#""m": {"index": {"k": N}}"#, false),
        (r#""@nest": {"k": N}"#, false),
    ] {
        let text = format!("{{{context}, {}}}", body.replace('N', r#"{"@id": "e:n", "@type": "e:Kept"}"#));
        let names = read(JsonLd, &text).unwrap().0.names;
        assert_eq!((names.classes.get("e:Kept").is_some(), names.properties.get("k")), (kept, None), "{body}");
    }
}

#[test]
fn rdf_json_is_not_taken_for_json_ld() {
    let error =
        read(JsonLd, r#"{"http://e/a": {"http://e/p": [{"type": "uri", "value": "http://e/b"}]}}"#).unwrap_err();
    assert!(error.message().contains("not JSON-LD"), "{error}");
}

#[test]
fn a_type_may_be_a_node() {
    let text = r#"[{"@id": "e:a", "@type": ["e:A", {"@id": "_:c"}]},
        {"@id": "_:c", "http://www.w3.org/2002/07/owl#complementOf": {"@id": "e:B"}}]"#;
    let expected = "ClassAssertion(<e:A> <e:a>) ClassAssertion(ObjectComplementOf(<e:B>) <e:a>)";
    assert_axioms(&mut read(JsonLd, text).unwrap().0, expected);
}

#[test]
fn a_string_has_a_limit() {
    let text = format!(r#"{{"@context": {{"x": null}}, "e:d": "{}"}}"#, "x".repeat(17 << 20));
    assert_eq!(read(JsonLd, &text).unwrap_err().kind(), LoadErrorKind::Limit);
}

#[test]
fn a_remote_context_is_refused() {
    let error = read(JsonLd, r#"{"@context": "e:context", "@id": "e:a"}"#).unwrap_err();
    assert!(error.message().contains("never fetched"), "{error}");
}

#[test]
fn contexts_within_contexts_nest_up_to_a_limit() {
    let nested = |depth| {
        let text = format!(
            r#"{}{{"@id":"e:a"}}{}"#,
            r#"{"@context":{},"@type":"e:A","e:p":"#.repeat(depth),
            "}".repeat(depth)
        );
        crate::Loader::new().text("test", &text).finish().map(|ontology| ontology.statements().count())
    };
    assert_eq!(nested(999).unwrap(), 2 * 999);
    assert_eq!(nested(1000).unwrap_err().kind(), LoadErrorKind::Limit);
}
