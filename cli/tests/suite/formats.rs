//! Each format is read back by a parser that shares no code with its writer.

use std::collections::BTreeSet;

use oxttl::{NTriplesParser, TurtleParser};
use serde_json::{Value, json};

use super::Folder;

const ZOO: &str = r#"
    EquivalentClasses(:Cat :Feline) SubClassOf(:Cat :Pet) SubClassOf(:Cat :Hunter) SubClassOf(:Kitten :Cat)
    SubClassOf(:Pet :Animal) SubClassOf(owl:Thing :Entity) SubClassOf(:Ghost owl:Nothing) ClassAssertion(:Cat :tom)
    SubObjectPropertyOf(:owns :knows) EquivalentObjectProperties(:owns :has) SubDataPropertyOf(:nick :name)
    ObjectPropertyDomain(:haunts :Ghost) ObjectPropertyAssertion(:owns :ann :tom) ClassAssertion(:Pet _:stray)"#;

const ODD: &str = "SameIndividual(<http://x/a.> <http://x/é(1)>) ClassAssertion(<http://x/-C> <http://x/>)
    DataPropertyAssertion(:p <http://x/a.> \"q\\\"\\\\\n\t\u{1}é\") DataPropertyAssertion(:p :b \"x\"@en)
    DataPropertyAssertion(:p :b \"1\"^^xsd:integer)";

impl Folder {
    pub(super) fn json(&self, line: &str) -> Value {
        let run = self.run(&format!("{line} --format json"));
        serde_json::from_str(&run.out.replace("http://x/", "")).unwrap_or_else(|error| panic!("{error}: {run:#?}"))
    }

    /// The logical axioms of a file, in functional syntax, with the members of symmetric ones in order.
    fn axioms(&self, name: &str) -> BTreeSet<String> {
        let ontology = abox_syntax::Loader::new().file(self.0.path().join(name)).finish().unwrap();
        let text = |statement: abox_kb::Statement| {
            let text = ontology.names.functional(&statement.axiom).to_string();
            let noise = ["http://x/", "http://www.w3.org/2002/07/owl#", "http://www.w3.org/2001/XMLSchema#", "<", ">"];
            let text = noise.iter().fold(text, |text, part| text.replace(part, ""));
            let (keyword, operands) = text[..text.len() - 1].split_once('(').unwrap();
            let mut operands: Vec<_> = operands.split(' ').collect();
            if keyword.starts_with("Equivalent") || keyword.starts_with("Same") {
                operands.sort_unstable();
            }
            format!("{keyword} {}", operands.join(" "))
        };
        ontology.statements().map(text).collect()
    }

    /// Asserts that Turtle and N-Triples hold one graph, and that it and the functional syntax hold these axioms.
    #[track_caller]
    fn writes(&self, line: &str, axioms: &[&str]) {
        for file in ["out.ttl", "out.nt", "out.ofn"] {
            self.run(&format!("{line} --output {file}")).gives(0, &[]);
            assert_eq!(self.axioms(file), axioms.iter().map(|&axiom| axiom.into()).collect(), "{}", self.read(file));
        }
        let turtle: Result<Vec<_>, _> = TurtleParser::new().for_slice(&self.read("out.ttl")).collect();
        let triples: Result<Vec<_>, _> = NTriplesParser::new().for_slice(&self.read("out.nt")).collect();
        assert_eq!(turtle.unwrap(), triples.unwrap());
    }
}

#[test]
fn a_format_that_the_command_lacks_is_refused_before_any_file_is_read() {
    let folder = Folder::new();
    folder.run("check absent.ofn --format turtle").gives(2, &[]).says("its formats are text, tsv, json");
    folder.run("realize absent.ofn --output types.csv").gives(2, &[]).says("does not write .csv files");
    folder.run("engines --format html").gives(2, &[]).says("does not write html");
    folder.run("check pets.ofn --output a.JSON").gives(0, &[]);
    folder.run("check pets.ofn --output b.json --format tsv").gives(0, &[]);
    assert_eq!([folder.read("a.JSON"), folder.read("b.json")], ["{\"answer\":\"consistent\"}\n", "consistent\n"]);
}

#[test]
fn entailments_are_written_as_ontologies() {
    let folder = Folder::new().ontology("zoo.ofn", ZOO);
    let types = ["ClassAssertion Cat tom", "ClassAssertion Feline tom", "ClassAssertion Entity ann"];
    folder.writes("realize zoo.ofn --direct", &types);
    let facts = ["owns", "has", "knows"].map(|property| format!("ObjectPropertyAssertion {property} ann tom"));
    folder.writes("realize zoo.ofn --properties", &facts.each_ref().map(String::as_str));
    let classes = "EquivalentClasses Cat Feline,EquivalentClasses Entity Thing,SubClassOf Ghost Nothing,\
        SubClassOf Cat Pet,SubClassOf Cat Hunter,SubClassOf Feline Pet,SubClassOf Feline Hunter,SubClassOf Pet Animal,\
        SubClassOf Kitten Cat,SubClassOf Kitten Feline,SubClassOf Animal Entity,SubClassOf Hunter Entity";
    folder.writes("classify zoo.ofn --direct", &classes.split(',').collect::<Vec<_>>());
    let properties = "EquivalentObjectProperties has owns,SubObjectPropertyOf owns knows,SubObjectPropertyOf has knows,\
        SubObjectPropertyOf haunts bottomObjectProperty,SubDataPropertyOf nick name";
    folder.writes("classify zoo.ofn --properties", &properties.split(',').collect::<Vec<_>>());
}

#[test]
fn what_is_written_gives_the_same_rows_as_its_source() {
    let folder = Folder::new().ontology("zoo.ofn", ZOO);
    for (command, file) in [("realize", "all.ttl"), ("classify", "all.nt"), ("classify", "all.ofn")] {
        folder.run(&format!("{command} zoo.ofn --output {file}")).gives(0, &[]);
        let rows = folder.run(&format!("{command} zoo.ofn")).out.replace("http://x/", "").replace('\t', " ");
        folder.run(&format!("{command} {file}")).gives(0, &rows.lines().collect::<Vec<_>>());
    }
}

#[test]
fn odd_names_and_literals_survive() {
    let folder = Folder::new().ontology("odd.ofn", ODD);
    folder.writes("realize odd.ofn", &["ClassAssertion -C "]);
    let values = ["a.", "é(1)"].map(|name| format!("DataPropertyAssertion p {name} \"q\\\"\\\\\\n\\t\u{1}é\"^^string"));
    let others =
        ["SameIndividual a. é(1)", "DataPropertyAssertion p b \"x\"@en", "DataPropertyAssertion p b \"1\"^^integer"];
    folder.writes("realize odd.ofn --properties", &[&others[..], &[&values[0], &values[1]]].concat());
    let first = &folder.json("realize odd.ofn --properties")["individuals"][0];
    assert_eq!([&first["values"][0]["value"], &first["same_as"][0]], ["q\"\\\n\t\u{1}é", "é(1)"]);
}

#[test]
fn facts_that_are_found_in_several_batches_make_one_document() {
    const COUNT: usize = 5000;
    let next = |n: usize| (n + 1) % COUNT;
    let edges = String::from_iter((0..COUNT).map(|n| format!("ObjectPropertyAssertion(:r :i{n} :i{})\n", next(n))));
    let value = format!("DataPropertyAssertion(:p :i{} \"v\"^^:own)", COUNT - 1);
    let folder = Folder::new().ontology("ring.ofn", &format!("SymmetricObjectProperty(:r) {edges} {value}"));
    let both = (0..COUNT).flat_map(|n| [(n, next(n)), (next(n), n)]);
    let mut facts = Vec::from_iter(both.map(|(from, to)| format!("ObjectPropertyAssertion r i{from} i{to}")));
    facts.push(format!("DataPropertyAssertion p i{} \"v\"^^own", COUNT - 1));
    folder.writes("realize ring.ofn --properties", &Vec::from_iter(facts.iter().map(String::as_str)));
    assert!(folder.read("out.ofn").contains("Declaration(Datatype("));
    assert_eq!(folder.run("realize ring.ofn --properties").out.lines().count(), facts.len());
    assert_eq!(folder.run("realize ring.ofn --properties --new").out.lines().count(), COUNT);
    let listed = folder.json("realize ring.ofn --properties");
    let listed = listed["individuals"].as_array().unwrap().iter().map(|it| it["individual"].clone());
    assert!(listed.eq((0..COUNT).map(|n| format!("i{n}"))));
}

#[test]
fn names_that_are_no_iris_get_distinct_ones() {
    let folder = Folder::new().file("odd.krss", "(instance |a b>| Mouse) (instance |a%20b%3E| Mouse)");
    let types = ["a%20b%3E", "a%2520b%253E"].map(|name| format!("ClassAssertion urn:abox:Mouse urn:abox:{name}"));
    folder.writes("realize odd.krss", &[&types[0], &types[1]]);
    folder.run("realize odd.krss --format turtle").says("no absolute IRIs");
}

#[test]
fn every_command_writes_json() {
    let folder = Folder::new().ontology("zoo.ofn", ZOO).file("classes.txt", "Cat\n\nGhost\n");
    assert_eq!(folder.json("check zoo.ofn"), json!({"answer": "consistent"}));
    assert_eq!(folder.json("sat zoo.ofn --class Ghost"), json!({"answer": "unsatisfiable"}));
    assert_eq!(folder.json("ask zoo.ofn --individual ann --class Cat"), json!({"answer": "unknown"}));
    assert_eq!(folder.json("entails zoo.ofn --axioms pets.ofn"), json!({"answer": "not entailed"}));
    let files = json!([{"file": "pets.ofn", "answer": "consistent"}, {"file": "absent.ofn", "answer": "error"}]);
    assert_eq!(folder.json("check zoo.ofn --each pets.ofn absent.ofn"), json!({"files": files}));
    assert_eq!(folder.json("instances zoo.ofn --class Entity"), json!({"instances": ["tom", "ann"]}));
    assert_eq!(folder.json("instances zoo.ofn --class Ghost"), json!({"instances": []}));
    let queries = json!([
        {"line": 1, "expression": "Cat", "instances": ["tom"]},
        {"line": 3, "expression": "Ghost", "instances": []},
    ]);
    assert_eq!(folder.json("instances zoo.ofn --class-file classes.txt"), json!({"queries": queries}));
    let types = json!([
        {"individual": "tom", "types": ["Cat"]},
        {"individual": "rex", "types": ["Pet"]},
        {"individual": "ann", "types": []},
    ]);
    assert_eq!(folder.json("realize pets.ofn --direct"), json!({"direct": true, "individuals": types}));
    let ann = json!({"individual": "ann", "related": [{"property": "owns", "individual": "tom"}], "values": [], "same_as": []});
    assert_eq!(folder.json("realize pets.ofn --properties")["individuals"][2], ann);

    let classes = &folder.json("classify zoo.ofn --direct")["classes"];
    let cat =
        json!({"class": "Cat", "satisfiable": true, "equivalents": ["Feline"], "superclasses": ["Pet", "Hunter"]});
    let ghost = json!({"class": "Ghost", "satisfiable": false, "equivalents": [], "superclasses": []});
    assert_eq!([&classes[0], &classes[7]], [&cat, &ghost]);
    let properties = folder.json("classify zoo.ofn --properties");
    let nick = json!({"property": "nick", "satisfiable": true, "equivalents": [], "superproperties": ["name"]});
    assert_eq!(properties["data_properties"][0], nick);
    assert_eq!(properties["object_properties"][0]["equivalents"], json!(["has"]));
    let engines = folder.json("engines");
    assert!(
        engines["engines"].as_array().unwrap().iter().any(|each| each["name"] == "tableau" && each["state"] == "ready")
    );
}

#[test]
fn classify_draws_a_tree() {
    let tree = "\
Thing ≡ Entity
├── Animal
│   └── Pet
│       └── Cat ≡ Feline
│           └── Kitten
└── Hunter
    └── Cat (see above)

Unsatisfiable (1):
  Ghost
";
    let folder = Folder::new().ontology("zoo.ofn", ZOO);
    assert_eq!(folder.run("classify zoo.ofn --format text").out, tree);
    let properties = folder.run("classify zoo.ofn --properties --format text").out;
    assert!(properties.contains("└── knows\n    └── has ≡ owns\n") && properties.ends_with("└── name\n    └── nick\n"));
}

#[test]
fn the_tree_of_a_deep_lattice_has_a_short_line_for_each_edge() {
    let depth = 150;
    let level =
        |at| ["A", "B"].map(|side| format!("SubClassOf(:{side}{} ObjectIntersectionOf(:A{at} :B{at}))", at + 1));
    let folder = Folder::new().ontology("deep.ofn", &(0..depth).flat_map(level).collect::<String>());
    let tree = folder.run("classify deep.ofn --format text").out;
    assert_eq!(tree.lines().filter(|line| line.contains("── ")).count(), 2 + 4 * depth);
    assert!(tree.lines().all(|line| line.chars().count() < 120) && tree.contains(" (continued)\n"));
}
