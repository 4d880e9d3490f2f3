//! Samples of sets, and the literals of values.

use super::{closed, one_of, range, value};
use crate::{Value, ValueSet, representatives};

#[test]
fn a_value_reads_back_from_its_literal() {
    let texts = "-12 0.05^^decimal -10.50^^decimal 1/3^^owl:rational -0^^float NaN^^double -INF^^float 1e300^^double \
        1^^boolean é x@en-GB^^rdf:PlainLiteral 00ff^^hexBinary AP8=^^base64Binary a:b^^anyURI <a/>^^rdf:XMLLiteral x^^my:type \
        2024-02-29T23:59:01.25-05:30^^dateTime -0044-03-15T24:00:00^^dateTime 00:00:00.5+14:00^^time 23:10:00^^time \
        2000-12-31Z^^date 0000-01-01^^date 1999-01-03:00^^gYearMonth -12345^^gYear --02-29+01:00^^gMonthDay --12^^gMonth \
        ---31Z^^gDay -P1Y2DT0.5S^^duration P3M^^yearMonthDuration PT0S^^dayTimeDuration";
    let xml = "<u:a xmlns:u='u:' u:x='\"&#9;' xml:lang='en'><b/>&lt;&#13;</u:a>^^rdf:XMLLiteral";
    for text in texts.split_whitespace().chain([xml]) {
        let literal = value(text).literal().unwrap();
        assert_eq!(Value::parse(literal.borrowed()), Ok(value(text)), "{text} became {literal:?}");
    }
}

#[test]
fn every_cell_has_its_samples() {
    let sets = [
        range("owl:real", &[]),
        range("owl:rational", &[("maxExclusive", "3")]),
        range("integer", &[("maxExclusive", "-7")]),
        closed("decimal", "1", "2"),
        closed("dateTime", "2020-01-01T00:00:00Z", "2020-01-01T00:00:00Z"),
        range("time", &[]),
        range("boolean", &[]),
        range("string", &[("pattern", "a*b")]),
        range("string", &[("minLength", "100")]),
        range("hexBinary", &[("maxLength", "70000")]),
        range("hexBinary", &[]),
        range("rdf:PlainLiteral", &[("rdf:langRange", "de"), ("length", "0")]),
        one_of(&["b", "ab", "1"]),
    ];
    let samples = representatives(sets.iter(), [value("aab")].into_iter(), 3).unwrap();
    let with_complements = || sets.iter().flat_map(|set| [set.clone(), set.complement()]);
    for cell in with_complements().flat_map(|first| with_complements().map(move |second| first.intersection(&second))) {
        let inside = samples.iter().filter(|sample| cell.contains(sample)).cloned().map(ValueSet::singleton);
        assert!(ValueSet::union_of(inside.collect()).size() >= cell.size().min(3), "{cell:?}");
    }
}
