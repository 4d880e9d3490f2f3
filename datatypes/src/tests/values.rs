use super::*;

#[test]
fn literals_are_equal_within_a_row_and_differ_between_rows() {
    let rows: &[&[&str]] = &[
        &["9", "09^^int", " +9\n^^byte", "9.0^^decimal", "18/2^^owl:rational"],
        &["9^^float", "0.9e1^^float"],
        &["9^^double"],
        &["9^^string", "9^^token", "9@^^rdf:PlainLiteral"],
        &["9@en^^rdf:PlainLiteral", "9@EN^^rdf:PlainLiteral"],
        &["9^^anyURI"],
        &["9^^ex:a"],
        &["9^^ex:b"],
        &["0^^float", "1e-99^^float"],
        &["-0^^float"],
        &["INF^^float", "+INF^^float", "1e99^^float"],
        &["NaN^^float"],
        &[".5^^decimal", "1/2^^owl:rational", "0.50000000000000000000000000000000000000000000^^decimal"],
        &["0.50000000000000000000000000000000000000000001^^decimal"],
        &["true^^boolean", "1^^boolean"],
        &["0aFF^^hexBinary", "0Aff^^hexBinary"],
        &["Cv8=^^base64Binary", "C v8 =^^base64Binary"],
        &["2000-01-01T00:00:00Z^^dateTime", "1999-12-31T24:00:00.0-00:00^^dateTimeStamp"],
        &["2000-01-01T01:00:00+01:00^^dateTime"],
        &["2000-01-01T00:00:00^^dateTime"],
        &["00:00:00^^time", "24:00:00^^time"],
        &["P1Y^^duration", "P12M^^yearMonthDuration"],
        &["P1D^^duration", "PT23H60M^^dayTimeDuration"],
        &["P0Y^^yearMonthDuration", "-PT0.0S^^dayTimeDuration"],
        &["<a x='1' y=\"2\"/>&#65;^^rdf:XMLLiteral", "<a xmlns:u='u:' y='2'\n x='1'></a >A^^rdf:XMLLiteral"],
        &["<a xmlns='u:' x='1' y='2'/>A^^rdf:XMLLiteral"],
    ];
    let all: Vec<_> = rows.iter().enumerate().flat_map(|(row, texts)| texts.iter().map(move |t| (row, t))).collect();
    for (row, text) in &all {
        assert_eq!(Value::validate(literal(text).borrowed()), Ok(()));
        assert_eq!(one_of(&[text]).as_singleton(), Some(value(text)), "{text}");
        for (other_row, other) in &all {
            assert_eq!(value(text) == value(other), row == other_row, "{text} and {other}");
        }
    }
}

#[test]
fn bad_literals_are_refused() {
    let bad = "128^^byte -1^^unsignedLong 18446744073709551616^^unsignedLong 0^^negativeInteger 1.0^^integer ^^integer \
        .^^decimal 1e3^^decimal 1/0^^owl:rational 1^^owl:real inf^^float -NaN^^double +-1^^double yes^^boolean \
        a:b^^NCName 1a^^Name \0^^string a^^hexBinary Cv8^^base64Binary 1900-02-29^^date 99-01-01^^date \
        2000-01-01T24:00:01^^dateTime 2000-01-01T00:00:00^^dateTimeStamp 10:00:00+14:01^^time 10:00:00.^^time \
        1é:00:00^^time --02-30^^gMonthDay P^^duration P1DT^^duration P1M1Y^^duration P1.5D^^duration \
        P1D^^yearMonthDuration <a>^^rdf:XMLLiteral </a>^^rdf:XMLLiteral a@1^^rdf:PlainLiteral";
    for text in bad.split(' ') {
        let error = Value::parse(literal(text).borrowed()).expect_err(text);
        assert_eq!(Value::validate(literal(text).borrowed()), Err(error));
    }
    let error = Value::parse(literal("300^^byte").borrowed()).unwrap_err();
    assert_eq!(error.to_string(), "\"300\" is not a valid xsd:byte: it is out of range");
}

#[test]
fn an_exact_number_has_a_longest_form() {
    for (datatype, start, end) in [("integer", "", ""), ("decimal", "0.", ""), ("duration", "PT0.", "S")] {
        let datatype = &format!("http://www.w3.org/2001/XMLSchema#{datatype}");
        let parse = |digits| {
            let lexical = &format!("{start}{}{end}", "7".repeat(digits));
            crate::Value::parse(abox_vocabulary::LiteralRef { lexical, datatype, language: None })
        };
        assert!(parse(1000).is_ok());
        assert!(parse(1_000_000).unwrap_err().to_string().contains("limit"));
    }
}
