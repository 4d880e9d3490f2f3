use std::collections::BTreeSet;

use super::*;
use crate::values::MANY;

fn pattern(pattern: &str) -> ValueSet {
    range("string", &[("pattern", &format!("{pattern}^^string"))])
}

#[test]
fn numbers_nest_and_are_counted() {
    let tower = ["byte", "int", "long", "integer", "decimal", "owl:rational", "owl:real"].map(|name| range(name, &[]));
    for pair in tower.windows(2) {
        assert!(pair[0].minus(&pair[1]).is_empty() && !pair[1].minus(&pair[0]).is_empty());
    }
    assert_eq!(range("byte", &[]).intersection(&range("unsignedInt", &[])), closed("integer", "0", "127"));
    assert_eq!(range("int", &[("minExclusive", "0.5^^decimal"), ("maxExclusive", "3")]), one_of(&["1", "2"]));
    assert_eq!(closed("owl:rational", "1/3", "1/3").as_singleton(), Some(value("1/3^^owl:rational")));
    assert!(closed("owl:rational", "1/3", "1/3").intersection(&range("decimal", &[])).is_empty());
    assert_eq!(closed("decimal", "0", "0.001").size(), MANY);
    assert_eq!(range("boolean", &[]), one_of(&["true^^boolean", "false^^boolean"]));
}

#[test]
fn floats_are_discrete() {
    assert_eq!(closed("float", "0", "-0"), one_of(&["0^^float", "-0^^float"]));
    assert!(range("float", &[("minExclusive", "0^^float"), ("maxExclusive", "1.4e-45^^float")]).is_empty());
    assert_eq!(closed("float", "1", "2").size(), (1 << 23) + 1);
    assert_eq!(range("double", &[]).minus(&closed("double", "-INF", "INF")), one_of(&["NaN^^double"]));
    assert!(range("double", &[("maxInclusive", "NaN^^double")]).is_empty());
}

#[test]
fn time_zones_multiply_values_and_blur_the_order() {
    assert_eq!(closed("dateTime", "2000-01-01T00:00:00Z", "2000-01-01T00:00:00Z").size(), 1681);
    assert_eq!(closed("dateTime", "2000-01-01T00:00:00", "2000-01-01T00:00:00").size(), 1);
    assert_eq!(closed("date", "2000-01-02+12:00", "2000-01-01-12:00").size(), 2);
    assert_eq!(range("gMonthDay", &[]).size(), 366 * 1682);
    assert_eq!(closed("gYear", "2000", "2002").size(), 3 + 1681);
    for (datatype, bound, inside, outside) in [
        ("dateTime", "2000-01-01T00:00:00Z", "2000-01-01T14:00:00.1", "2000-01-01T14:00:00"),
        ("date", "2000-03-01", "2000-03-02+09:59", "2000-03-02+10:00"),
        ("time", "12:00:00Z", "11:00:00-01:00", "12:59:59+01:00"),
        ("gYearMonth", "-0001-12", "0000-01", "-0001-11"),
        ("gDay", "---31Z", "---31-14:00", "---30-14:00"),
        ("duration", "P1M", "P31DT1S", "P31D"),
        ("duration", "P30D", "P1M2DT1S", "P1M2D"),
        ("duration", "-P1M", "-P27D", "-P28D"),
        ("dayTimeDuration", "PT1H", "PT60M", "PT59M59.9S"),
    ] {
        let set = range(datatype, &[("minInclusive", &format!("{bound}^^{datatype}"))]);
        assert!(set.contains(&value(&format!("{inside}^^{datatype}"))), "{inside}");
        assert!(!set.contains(&value(&format!("{outside}^^{datatype}"))), "{outside}");
    }
    assert_eq!(closed("yearMonthDuration", "-P1Y", "P1Y").size(), 25);
    assert_eq!(closed("duration", "P1M1D", "P1M1D"), one_of(&["P1M1D^^duration"]));
}

#[test]
fn patterns_are_counted_and_compared() {
    assert_eq!(pattern("[a-z-[aeiou]]{2}|x?").size(), 21 * 21 + 2);
    assert_eq!(pattern("(a|b)*"), pattern("(a*b*)*"));
    assert_eq!(pattern("^a$").as_singleton(), Some(value("^a$")));
    assert_eq!(pattern(r"[\p{IsBasicLatin}-[\P{Lu}]]"), pattern("[A-Z]"));
    assert_eq!(pattern("[+-]é").members(9), [value("+é"), value("-é")]);
    assert!(pattern("a|b").minus(&one_of(&["a", "b"])).is_empty());
    assert!(pattern("a|b").complement().union(&one_of(&["a", "b"])).is_all());
    let tower = ["language", "NCName", "Name", "NMTOKEN", "token", "normalizedString", "string", "rdf:PlainLiteral"];
    for pair in tower.map(|name| range(name, &[])).windows(2) {
        assert!(pair[0].minus(&pair[1]).is_empty() && !pair[1].minus(&pair[0]).is_empty());
    }
}

#[test]
fn lengths_cost_no_states() {
    let length = |facet, bound| range("string", &[(facet, bound)]);
    assert_eq!(length("length", "0").as_singleton(), Some(value("")));
    assert_eq!(range("hexBinary", &[("maxLength", "2")]).size(), 1 + 256 + 65536);
    assert!(pattern("(aa)*").intersection(&length("length", "2000000001")).is_empty());
    assert_eq!(pattern("a*b*").intersection(&length("length", "2000000000")).size(), 2_000_000_001);
    assert_eq!(pattern("(aa)*").intersection(&length("maxLength", "5")).members(9), ["", "aa", "aaaa"].map(value));
    assert_eq!(pattern("a*").intersection(&length("minLength", "5")).size(), MANY);
}

#[test]
fn language_ranges_filter_tags() {
    let language = |tags| range("rdf:PlainLiteral", &[("rdf:langRange", tags)]);
    for (tag, matches) in [("de-de", true), ("de-latn-de-x", true), ("de-x-de", false), ("de", false), ("", false)] {
        assert_eq!(language("de-*-DE").contains(&value(&format!("a@{tag}^^rdf:PlainLiteral"))), matches, "{tag}");
    }
    assert!(language("en").intersection(&language("de")).is_empty());
    assert!(language("en-gb").minus(&language("en")).is_empty());
    assert_eq!(language("*"), range("rdf:langString", &[]));
}

#[test]
fn facets_outside_the_datatype_map_are_refused() {
    let patterns = ["(a", "a)", "[b-a]", "a**", r"\b", r"\p{Nope}", "[]", "a{2,1}"];
    let others = [("int", "length", "1"), ("float", "minInclusive", "1"), ("ex:a", "minInclusive", "1")];
    for (datatype, facet, bound) in patterns.map(|bad| ("string", "pattern", bad)).into_iter().chain(others) {
        assert!(matches!(try_range(datatype, &[(facet, bound)]), Err(RangeError::Unsupported(_))), "{bound}");
    }
    assert!(matches!(try_range("string", &[("pattern", "(a|b)*a(a|b){20}")]), Err(RangeError::Limit(_))));
    assert!(matches!(try_range("int", &[("minInclusive", "x^^int")]), Err(RangeError::BadLiteral(_))));
}

#[test]
fn definitions_come_in_any_order_and_are_acyclic() {
    let named = |name| DataRange::Datatype(iri(name));
    let mut datatypes = Datatypes::default();
    datatypes.define("ex:a", DataRange::Not(Box::new(named("ex:b")))).unwrap();
    assert!(datatypes.define("ex:b", named("ex:a")).is_err());
    datatypes.define("ex:b", named("int")).unwrap();
    datatypes.define("ex:b", named("int")).unwrap();
    assert!(datatypes.define("ex:b", named("byte")).is_err());
    assert!(datatypes.define(&iri("int"), named("byte")).is_err());
    assert_eq!(datatypes.value_set(&named("ex:a")), Ok(range("int", &[]).complement()));
}

#[test]
fn operations_agree_with_membership() {
    let probes = ["0", "1", "5", "0.5^^decimal", "", "a", "ab", "b", "a@en^^rdf:PlainLiteral", "a b^^IDREFS"];
    let mut sets = vec![
        range("integer", &[]),
        closed("decimal", "0", "1"),
        pattern("a.*"),
        range("rdf:PlainLiteral", &[("maxLength", "1")]),
        range("rdf:PlainLiteral", &[("rdf:langRange", "en")]),
        range("NMTOKENS", &[]),
    ];
    sets.extend(probes.map(|probe| one_of(&[probe])));
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let [a, b] = [(); 2].map(|()| &sets[random.usize(..sets.len())]);
        let results = [a.union(b), a.intersection(b), a.complement()];
        for probe in probes.map(value) {
            let (x, y) = (a.contains(&probe), b.contains(&probe));
            assert_eq!(results.each_ref().map(|set| set.contains(&probe)), [x || y, x && y, !x]);
        }
        assert!(results[1].minus(a).is_empty() && results[2].union(a).is_all());
        sets.extend(results.into_iter().filter(|set| !set.is_empty() && !set.is_all()));
    }
}

/// A pattern over `a` and `b`, and its words of at most four letters.
fn random_pattern(random: &mut fastrand::Rng, depth: u32) -> (String, BTreeSet<String>) {
    let join = |left: &BTreeSet<String>, right: &BTreeSet<String>| -> BTreeSet<String> {
        left.iter().flat_map(|l| right.iter().map(move |r| format!("{l}{r}"))).filter(|w| w.len() <= 4).collect()
    };
    if depth == 0 {
        let word = ["a", "b", "ab", ""][random.usize(..4)].to_owned();
        return (word.clone(), [word].into());
    }
    let ((p, left), (q, right)) = (random_pattern(random, depth - 1), random_pattern(random, depth - 1));
    let optional = &left | &[String::new()].into();
    match random.usize(..4) {
        0 => (format!("({p})({q})"), join(&left, &right)),
        1 => (format!("{p}|{q}"), &left | &right),
        2 => (format!("({p}){{1,2}}"), join(&left, &optional)),
        _ => (format!("({p})*"), (0..3).fold(optional.clone(), |words, _| join(&words, &optional))),
    }
}

#[test]
fn patterns_agree_with_their_definition() {
    let short = range("string", &[("maxLength", "4")]);
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let (text, words) = random_pattern(&mut random, 4);
        let set = pattern(&text).intersection(&short);
        assert_eq!(set.size(), words.len() as u64, "{text}");
        assert_eq!(set.members(99), words.iter().map(|word| value(word)).collect::<Vec<_>>(), "{text}");
        let skip = random.usize(..=words.len());
        assert_eq!(set.members_after(skip as u64, 99), set.members(99)[skip..], "{text}");
    }
}

#[test]
fn a_taste_goes_round_a_set_and_leaves_the_taken_values_for_last() {
    let words = pattern("[ab]{1,3}").minus(&pattern("b")).union(&ValueSet::singleton(value("z")));
    let words = words.minus(&ValueSet::singleton(value("ab")));
    let set = words.union(&range("byte", &[])).union(&range("boolean", &[]));
    let (all, taken) = (set.members(999), words.members(3));
    for start in 0..2 * all.len() as u64 {
        let taste = crate::Taste { start, is_taken: &|value| taken.contains(value) };
        let mut picked = taste.pick(&set, 999);
        assert!(picked[all.len() - 3..].iter().all(|value| taken.contains(value)));
        assert!(!taken.contains(&taste.pick(&set, 1)[0]));
        assert!(start >= 258 || picked[0] == all[start as usize]);
        picked.retain(|value| all.contains(value));
        picked.sort();
        picked.dedup();
        assert_eq!(picked.len(), all.len());
    }
}
