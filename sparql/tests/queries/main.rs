//! Queries over a small knowledge base in which most facts are only entailed.

mod regime;

use abox_kb::Settings;
use abox_precompletion::Reasoner;
use abox_sparql::{Error, Query, Results, Term};
use abox_syntax::{KeepAnnotations, Loader};
use abox_tbox_engine::EngineChoice;
use oxrdf::{Dataset, GraphName, Triple};
use spareval::{QueryEvaluator, QueryResults};
use spargebra::SparqlParser;

const PREFIXES: &str = "PREFIX : <e:> PREFIX owl: <http://www.w3.org/2002/07/owl#> \
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n";

const FAMILY: &str = r#"
    EquivalentClasses(:Parent ObjectSomeValuesFrom(:child owl:Thing)) EquivalentClasses(:Person :Human)
    SubClassOf(:Parent :Person) SubClassOf(:Ghost owl:Nothing) SubClassOf(:Adult DataHasValue(:votes "true"^^xsd:boolean))
    SubObjectPropertyOf(:son :child) InverseObjectProperties(:child :parent) SubDataPropertyOf(:age :number)
    SubObjectPropertyOf(ObjectPropertyChain(:child :child) :grandchild) FunctionalObjectProperty(:spouse)
    ObjectPropertyAssertion(:son :ann :bob) ObjectPropertyAssertion(:parent :cy :bob)
    ObjectPropertyAssertion(:spouse :bob :liz) ObjectPropertyAssertion(:spouse :bob :beth)
    ObjectPropertyAssertion(:child :dan _:unnamed) ClassAssertion(:Person _:unnamed)
    ClassAssertion(ObjectUnionOf(:Cat :Dog) :rex) ClassAssertion(:Adult :ann) ClassAssertion(:Species :Cat)
    DataPropertyAssertion(:age :ann "070"^^xsd:int) DataPropertyAssertion(:age :bob "40"^^xsd:integer)
    DataPropertyAssertion(:weight :cy "40.0"^^xsd:decimal) DataPropertyAssertion(:born :cy "2001-02-03"^^xsd:date)
    AnnotationAssertion(rdfs:label :Cat "chat"@fr) AnnotationAssertion(rdfs:seeAlso :ann :page)
    AnnotationAssertion(rdfs:comment _:unnamed "hidden")"#;

fn reasoner(axioms: &str) -> Reasoner {
    let text = format!("Prefix(:=<e:>) Ontology({axioms})");
    let ontology = Loader::new().keep_annotations(KeepAnnotations::All).text("test", &text).finish().unwrap();
    let engine: EngineChoice = "auto".parse().unwrap();
    Reasoner::new(ontology, Settings::default(), engine.factory()).unwrap()
}

fn family() -> Reasoner {
    reasoner(FAMILY)
}

fn evaluate(reasoner: &Reasoner, query: &str) -> Result<Results, Error> {
    Query::parse(&format!("{PREFIXES}{query}")).unwrap().evaluate(reasoner)
}

fn select(reasoner: &Reasoner, query: &str) -> Vec<Vec<Option<Term>>> {
    let Results::Solutions { rows, .. } = evaluate(reasoner, query).unwrap() else { panic!("{query}") };
    rows
}

fn construct(reasoner: &Reasoner, query: &str) -> Vec<[Term; 3]> {
    let Results::Graph(triples) = evaluate(reasoner, query).unwrap() else { panic!("{query}") };
    triples
}

/// Local names and lexical forms, and a dash for what is unbound.
fn short(row: &[Option<Term>]) -> String {
    let entry = |term: &Option<Term>| match term {
        Some(Term::Iri(iri)) => iri.rsplit([':', '#']).next().unwrap().to_owned(),
        Some(Term::Literal(literal)) => literal.lexical.to_string(),
        Some(other) => other.to_string(),
        None => "-".into(),
    };
    row.iter().map(entry).collect::<Vec<_>>().join(" ")
}

/// Each case is a query or a bare pattern, and its rows in the order of the alphabet.
#[track_caller]
fn check_in(axioms: &str, cases: &[(&str, &str)]) {
    let reasoner = reasoner(axioms);
    for (text, expected) in cases {
        let query = if text.starts_with("SELECT") { (*text).into() } else { format!("SELECT * {{ {text} }}") };
        let mut rows: Vec<_> = select(&reasoner, &query).iter().map(|row| short(row)).collect();
        rows.sort();
        assert_eq!(rows.join(", "), *expected, "{text}");
    }
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    check_in(FAMILY, cases);
}

#[test]
fn types_are_entailed() {
    check(&[
        ("?x a :Human", "_:b0, ann, bob, dan"),
        (":bob a ?c", "Human, NamedIndividual, Parent, Person, Thing"),
        (":Cat a ?c", "Class, NamedIndividual, Species, Thing"),
        ("?p a owl:DatatypeProperty", "age, born, number, votes, weight"),
        ("{ ?x a :Cat } UNION { ?x a :Dog }", ""),
        ("?x a :Unknown", ""),
    ]);
}

#[test]
fn edges_follow_hierarchies_inverses_chains_and_equality() {
    check(&[
        ("?a :child ?b", "ann bob, bob cy, dan _:b0"),
        ("?x :parent :ann", "bob"),
        (":ann :grandchild ?x", "cy"),
        (":ann ?p :bob", "child, son"),
        (":liz owl:sameAs ?x", "beth, liz"),
        ("?a owl:sameAs ?b FILTER(?a != ?b)", "beth liz, liz beth"),
        ("?x :child ?x", ""),
        ("?x :child []", "ann, bob, dan"),
    ]);
}

#[test]
fn literals_match_by_value() {
    check(&[
        ("?x :number ?y", "ann 070, bob 40"),
        ("?x :number 70", "ann"),
        ("?x ?p 40.00", "age bob, number bob, weight cy"),
        (":ann ?p 70.0", "age, number"),
        ("?x :age 7e1", ""),
        ("?x :age '40'", ""),
        ("?x :age 'old'^^xsd:integer", ""),
        (":ann :votes ?v", "true"),
        ("SELECT ?a ?b { ?a :age ?v . ?b :weight ?v }", "bob cy"),
        ("?x :age ?y FILTER(?y > 50)", "ann 070"),
        ("SELECT ?x { ?x :born ?y FILTER(?y < '2002-01-01'^^xsd:date) }", "cy"),
    ]);
}

#[test]
fn hierarchies_and_annotations_are_there() {
    check(&[
        (":Parent rdfs:subClassOf ?c", "Human, Parent, Person, Thing"),
        ("?c rdfs:subClassOf :Human", "Ghost, Human, Nothing, Parent, Person"),
        ("?c owl:equivalentClass owl:Nothing", "Ghost, Nothing"),
        ("?c rdfs:subClassOf :Cat, :Dog, owl:Thing", "Ghost, Nothing"),
        ("?a owl:equivalentClass ?b FILTER(?a != ?b)", "Ghost Nothing, Human Person, Nothing Ghost, Person Human"),
        ("?p rdfs:subPropertyOf :child", "child, son"),
        (":age rdfs:subPropertyOf ?p", "age, number"),
        (":son owl:equivalentProperty ?p", "son"),
        ("?x rdfs:label 'chat'@FR", "Cat"),
        (":ann rdfs:seeAlso ?x", "page"),
        ("?x rdfs:comment ?y", "_:b0 hidden"),
    ]);
}

#[test]
fn an_empty_property_is_below_all_of_its_kind() {
    let reasoner =
        reasoner("ObjectPropertyDomain(:never owl:Nothing) SubObjectPropertyOf(:r :s) SubDataPropertyOf(:d :e)");
    let rows = select(&reasoner, "SELECT ?p ?q { ?p rdfs:subPropertyOf ?q FILTER(?p != ?q) } ORDER BY ?p ?q");
    assert_eq!(rows.iter().map(|row| short(row)).collect::<Vec<_>>(), ["d e", "never r", "never s", "r s"]);
}

#[test]
fn operators_work_on_the_entailed_graph() {
    check(&[
        ("?x a :Parent OPTIONAL { ?x :child ?y . ?y :age ?z }", "ann bob 40, bob - -, dan - -"),
        ("?x a :Parent FILTER NOT EXISTS { ?x :child ?y FILTER isIRI(?y) }", "dan"),
        ("?x a :Parent MINUS { ?x :age ?y }", "dan"),
        ("VALUES ?x { :ann :cy } ?x :child ?y VALUES ?y { :bob :rex }", "ann bob"),
        (":ann :child+ ?x", "bob, cy"),
        ("?x :child* :cy", "ann, bob, cy"),
        (":cy ^:child/(:spouse|:parent) ?x", "ann, beth, liz"),
        (":cy !(a|owl:sameAs|:weight|:born) ?x", "bob"),
        ("SELECT (COUNT(*) AS ?n) (SUM(?y) AS ?s) { ?x :age ?y }", "2 110"),
        ("SELECT ?x (COUNT(?y) AS ?n) { ?x :spouse|:child ?y } GROUP BY ?x HAVING(COUNT(?y) > 1)", "bob 3"),
        ("SELECT ?y { { SELECT ?x { ?x :age ?a } ORDER BY DESC(?a) LIMIT 1 } ?x :child ?y }", "bob"),
    ]);
}

#[test]
fn ask_and_construct() {
    let reasoner = family();
    assert_eq!(evaluate(&reasoner, "ASK { :ann :grandchild :cy }"), Ok(Results::Boolean(true)));
    assert_eq!(evaluate(&reasoner, "ASK { :cy :child [] }"), Ok(Results::Boolean(false)));
    let triples = construct(&reasoner, "CONSTRUCT { :bob :is :wed . [] :of ?y } { :bob :spouse ?y }");
    let mut lines: Vec<_> = triples.iter().map(|[s, p, o]| format!("{s} {p} {o}")).collect();
    lines.sort();
    assert_eq!(lines, ["<e:bob> <e:is> <e:wed>", "_:b0 <e:of> <e:liz>", "_:b1 <e:of> <e:beth>"]);
}

#[test]
fn each_shape_of_pattern_selects_from_the_whole_graph() {
    // Here no value has two spellings, so that equal terms and equal values are the same.
    let reasoner = reasoner(&FAMILY.replace("40.0", "41.0").replace("_:", ":"));
    let all = select(&reasoner, "SELECT ?s ?p ?o { ?s ?p ?o }");
    assert_eq!(all.len(), construct(&reasoner, "CONSTRUCT WHERE { ?s ?p ?o }").len());
    let sorted = |rows: Vec<&Vec<Option<Term>>>| {
        let mut rows: Vec<_> = rows.into_iter().map(|row| format!("{row:?}")).collect();
        rows.sort();
        rows
    };
    for (triple, shape) in all.iter().flat_map(|triple| (1..8).map(move |shape| (triple, shape))) {
        let bound: Vec<usize> = (0..3).filter(|place| shape >> place & 1 == 1).collect();
        let (mut places, mut binds) = (["?s", "?p", "?o"].map(String::from), String::new());
        for &place in &bound {
            let term = triple[place].as_ref().unwrap().to_string();
            binds += &format!(" VALUES {} {{ {term} }}", places[place]);
            places[place] = term;
        }
        let query = format!("SELECT ?s ?p ?o {{ {} {binds} }}", places.join(" "));
        let expected = all.iter().filter(|other| bound.iter().all(|&place| other[place] == triple[place]));
        assert_eq!(sorted(select(&reasoner, &query).iter().collect()), sorted(expected.collect()), "{query}");
    }
}

fn random_group(random: &mut fastrand::Rng, depth: u32) -> String {
    let part = |random: &mut fastrand::Rng| {
        let [a, b] = [(); 2].map(|()| random.choice(["?x", "?y", "?z", "?x", "?y", "?z", ":bob"]).unwrap());
        let inner = |random: &mut _| random_group(random, depth - 1);
        match random.u32(..if depth == 0 { 5 } else { 11 }) {
            0 => format!("{a} a :Person ."),
            1..5 => {
                let predicates = [":child", ":parent", ":spouse", "owl:sameAs", ":child+", ":son|:spouse", "?p"];
                format!("{a} {} {b} .", random.choice(predicates).unwrap())
            }
            5 => format!("OPTIONAL {}", inner(random)),
            6 => format!("MINUS {}", inner(random)),
            7 => format!("{} UNION {}", inner(random), inner(random)),
            8 => format!("{{ SELECT ?x {} }}", inner(random)),
            9 => format!("{{ {} FILTER(!BOUND(?z)) }}", inner(random)),
            _ => "VALUES ?y { :bob :liz UNDEF }".into(),
        }
    };
    format!("{{ {} }}", (0..random.u32(1..4)).map(|_| part(random)).collect::<Vec<_>>().join(" "))
}

#[test]
fn planning_changes_no_result() {
    let axioms = FAMILY.lines().filter(|line| line.contains("ObjectProperty")).collect::<String>().replace("_:", ":");
    let reasoner = reasoner(&format!("{axioms} ObjectPropertyDomain(:child :Person)"));
    let triples = construct(&reasoner, "CONSTRUCT WHERE { ?s ?p ?o }");
    let parsed = |[s, p, o]: [Term; 3]| format!("{s} {p} {o} .").parse::<Triple>().unwrap();
    let copy: Dataset = triples.into_iter().map(|triple| parsed(triple).in_graph(GraphName::DefaultGraph)).collect();
    let iri = |term: &oxrdf::Term| Term::Iri(term.to_string().trim_matches(['<', '>']).into());
    let (mut random, mut with_rows) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..400 {
        let text = format!("SELECT ?x ?y ?z ?p {}", random_group(&mut random, 1));
        let query = SparqlParser::new().parse_query(&format!("{PREFIXES}{text}")).unwrap();
        let evaluator = QueryEvaluator::new().without_optimizations();
        let Ok(QueryResults::Solutions(plain)) = evaluator.prepare(&query).execute(&copy) else { panic!("{text}") };
        let rows = plain.map(Result::unwrap).map(|row| short(&["x", "y", "z", "p"].map(|name| row.get(name).map(iri))));
        let mut expected: Vec<_> = rows.collect();
        let mut found: Vec<_> = select(&reasoner, &text).iter().map(|row| short(row)).collect();
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "{text}");
        with_rows += usize::from(!found.is_empty());
    }
    assert!(with_rows > 100);
}

#[test]
fn what_cannot_be_answered_is_an_error() {
    use abox_precompletion::Error::{Cancelled, Inconsistent};
    for (query, word) in [
        ("DESCRIBE <e:a>", "DESCRIBE"),
        ("ASK FROM <e:g> {}", "FROM"),
        ("ASK { GRAPH ?g {} }", "GRAPH"),
        ("ASK { FILTER EXISTS { SERVICE SILENT <e:s> {} } }", "SERVICE"),
        ("ASK { ?x a ub:A }", "prefix"),
        ("ASK { ?x a <A> }", "BASE"),
        ("SELEC ?x {}", "syntax error"),
        ("SELECT ?x { ?x ?p ?o } GROUP BY ?p", "unbound"),
    ] {
        let error = Query::parse(query).unwrap_err().to_string();
        assert!(error.contains(word), "{query}: {error}");
    }
    assert_eq!(Query::parse("ASK {\n?x ?y }").unwrap_err().place().unwrap().0, 2);
    assert!(matches!(evaluate(&family(), "ASK { ?x a :Parent FILTER(:f(?x)) }"), Err(Error::Query(_))));

    let clash = reasoner("ClassAssertion(owl:Nothing :a)");
    assert!(matches!(evaluate(&clash, "ASK {}"), Err(Error::Reasoner(Inconsistent { .. }))));
    let cancelled = family();
    cancelled.settings().cancel.cancel();
    assert_eq!(evaluate(&cancelled, "ASK { FILTER NOT EXISTS { ?x :child ?y } }"), Err(Error::Reasoner(Cancelled)));
}

/// The threads of tests have small stacks.
#[test]
fn deep_and_long_queries_are_answered_or_refused() {
    let nested =
        |open: &str, inner: &str, close: &str, depth| [&open.repeat(depth), inner, &close.repeat(depth)].concat();
    let reasoner = family();
    let shapes: [(&dyn Fn(usize) -> String, usize); 7] = [
        (&|n| nested("{", "?x :child ?y", "}", n), 499),
        (&|n| nested("FILTER EXISTS {", "", "}", n), 499),
        (&|n| nested("{ SELECT * {", "?x :child ?y", "}}", n), 249),
        (&|n| format!("FILTER({})", nested("STR(", "1", ")", n)), 498),
        (&|n| format!("FILTER(0<{}&&1>0)", nested("(", "1", ")", n)), 498),
        (&|n| format!("FILTER(0<1{}&&1>0)", "+1".repeat(n)), 2000),
        (&|n| format!("?x :child{} ?y", "|:son".repeat(n)), 2000),
    ];
    for (shape, size) in shapes {
        assert_eq!(evaluate(&reasoner, &format!("ASK {{ {} }}", shape(size))), Ok(Results::Boolean(true)));
        assert!(Query::parse(&format!("ASK {{ {} }}", shape(100_000))).unwrap_err().is_limit(), "{}", shape(1));
    }
    let table = format!("SELECT * {{ VALUES (?x ?y) {{ {} }} }}", "(-1 <e:(#>)".repeat(20_000));
    assert_eq!(select(&reasoner, &table).len(), 20_000);
}

/// Each case is an expression and its value, with `?v` bound to the asserted `"070"^^xsd:int`.
#[track_caller]
fn check_values(cases: &[(&str, &str)]) {
    let reasoner = family();
    for (expression, expected) in cases {
        let expression =
            expression.replace("BIG", "100000000000000000000000").replace("TINY", "0.0000000000000000000001");
        let rows = select(&reasoner, &format!("SELECT ({expression} AS ?x) {{ :ann :age ?v }}"));
        assert_eq!(short(&rows[0]), *expected, "{expression}");
    }
}

#[test]
fn functions_see_a_literal_as_it_was_asserted() {
    check_values(&[
        ("STR(?v)", "070"),
        ("DATATYPE(?v)", "int"),
        ("STR(IF(?v, COALESCE(?none, ?v), 1 + 1))", "070"),
        ("CONCAT(STR(1.50), STR(1e0), STR('1'^^xsd:boolean))", "1.501e01"),
        ("DATATYPE(STRDT('01', xsd:byte))", "byte"),
        ("sameTerm(STRDT('070', xsd:int), ?v) && !sameTerm(?v, 70) && ?v = 70 && ?v IN (1, 70.0)", "true"),
        ("?v IN (1 / 0, 7e1) && ?v != 'a' && ?v NOT IN (:ann, 1)", "true"),
        ("STR(?v + 1)", "71"),
        ("DATATYPE(-?v)", "integer"),
        ("SUBSTR('abc', '02'^^xsd:int)", "bc"),
        ("HOURS('2020-01-01T10:00:00.50+00:00'^^xsd:dateTime + 'PT60M'^^xsd:dayTimeDuration)", "11"),
        ("'2020-01-01T10:00:00+00:00'^^xsd:dateTime < '2020-01-01T10:00:01.0Z'^^xsd:dateTime", "true"),
        ("IF('0'^^xsd:boolean, 1, 2)", "2"),
        ("LANG('a'@zh-Hant-TW-x-ab)", "zh-Hant-TW-x-ab"),
        ("LANG('a'@en-us) = 'en-us' && LANG('a'@en-US) IN ('de', 'en-US') && LANG(?v) = ''", "true"),
    ]);
    check(&[
        ("SELECT (STR(MAX(?v)) AS ?s) (DATATYPE(MAX(?v)) AS ?d) (SUM(?v) AS ?t) { ?x :age ?v }", "070 int 110"),
        ("SELECT (STR(SAMPLE(?v)) AS ?s) { :ann :age ?v }", "070"),
        ("SELECT ?t { BIND(LANG('a'@en-us) AS ?t) FILTER(?t = 'en-us') }", "en-US"),
    ]);
}

#[test]
fn long_numbers_are_exact() {
    check_values(&[
        ("BIG > ?v && TINY > 0 && -TINY < TINY && BIG + 1 != BIG && BIG = BIG.0 && BIG > 1e0", "true"),
        ("BIG IN (1, 0BIG) && isNumeric(BIG) && TINY && !(BIG - BIG) && BIG != 'a'", "true"),
        ("9223372036854775807 + 1", "9223372036854775808"),
        ("0.0000000001 * 0.0000000001", "0.00000000000000000001"),
        ("1 / BIG", "0.00000000000000000000001"),
        ("1 / 3", "0.333333333333333333"),
        ("TINY / 3 > 0", "true"),
        ("BIG / 0", "-"),
        ("ABS(-BIG) = BIG && CEIL(TINY) = 1 && FLOOR(-TINY) = -1 && ROUND(-2.5) = -2 && ROUND(2.5 - TINY) = 2", "true"),
        ("xsd:integer('BIG') = BIG && xsd:integer(BIG.9) = BIG && xsd:decimal(1e23) = BIG", "true"),
        ("xsd:double(BIG) = 1e23 && xsd:boolean(TINY)", "true"),
    ]);
    let sorted = "-1e30 -100000000000000000001 -100000000000000000000 -9 -0.12 -0.1 0 0.1 0.10000000000000000000001 2e0 \
        10 100000000000000000000 100000000000000000001";
    let values = format!("VALUES ?v {{ {} }}", sorted.rsplit(' ').collect::<Vec<_>>().join(" "));
    let rows = select(&family(), &format!("SELECT ?v {{ {values} }} ORDER BY ?v"));
    assert_eq!(short(&rows.concat()), sorted);
    let query = "SELECT (MIN(?v) AS ?a) (MAX(?v) AS ?b) (SUM(?v) AS ?c) (AVG(?v) AS ?d) { VALUES ?v { 9 100000000000000000000 } }";
    check(&[(query, "9 100000000000000000000 100000000000000000009 50000000000000000004.5")]);
}

#[test]
fn a_number_past_the_limit_is_an_error() {
    let squares: String = (0..20).map(|step| format!("BIND(?v{step} * ?v{step} AS ?v{})", step + 1)).collect();
    for pattern in [format!("BIND(10 AS ?v0) {squares}"), "FILTER(SUBSTR('a', 1, 100000000000000000000))".into()] {
        let result = evaluate(&family(), &format!("SELECT * {{ {pattern} }}"));
        assert!(matches!(result, Err(Error::Reasoner(abox_precompletion::Error::Limit(_)))), "{pattern}");
    }
}

#[test]
fn a_join_that_never_asks_the_graph_is_cancelled() {
    let numbers: String = (0..1000).map(|number| format!("{number} ")).collect();
    let table = |name| format!("VALUES ?{name} {{ {numbers} }}");
    for (before, after) in [("", ""), ("OPTIONAL {", "}"), ("LATERAL {", "}")] {
        let tables: String = "abcde".chars().map(|name| format!("{before} {} {after}", table(name))).collect();
        let reasoner = family();
        reasoner.settings().cancel.cancel();
        let counted = evaluate(&reasoner, &format!("SELECT (COUNT(*) AS ?n) {{ {tables} }}"));
        assert_eq!(counted, Err(Error::Reasoner(abox_precompletion::Error::Cancelled)), "{before}");
    }
}

#[test]
fn few_individuals_among_many_get_the_same_answers_one_by_one() {
    let crowd: String = (0..2000).map(|number| format!("ClassAssertion(:Stone :s{number})")).collect();
    let (alone, among_many) = (family(), reasoner(&format!("{FAMILY} {crowd}")));
    for pattern in [
        ":ann a ?class",
        ":ann :child ?x . ?x a ?class",
        ":dan :child ?x . ?x a ?class",
        "?x a :Parent ; :child :cy",
        ":dan :child ?x . ?x a :Human",
        ":dan :child ?x . ?x a owl:NamedIndividual",
        ":bob :spouse ?x . ?x a owl:Thing",
        "?x :number 70.0 ; a :Person",
        "?x :votes true",
        ":Cat a ?class",
    ] {
        let [first, second] = [&alone, &among_many].map(|reasoner| {
            let rows = select(reasoner, &format!("SELECT * {{ {pattern} }}"));
            std::collections::BTreeSet::from_iter(rows.iter().map(|row| short(row)))
        });
        assert!(first == second && first.is_empty() == pattern.ends_with("NamedIndividual"), "{pattern}: {second:?}");
    }
}
