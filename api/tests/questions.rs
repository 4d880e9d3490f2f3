//! The library as a program sees it.

use abox_api::{Builder, Cancel, ErrorKind, KnowledgeBase, Verdict};

const PETS: &str = r#"Prefix(:=<e:>) Ontology(
    SubClassOf(:Cat :Pet) DisjointClasses(:Cat :Dog) SubClassOf(:Odd ObjectIntersectionOf(:Cat :Dog))
    EquivalentClasses(:Owner ObjectSomeValuesFrom(:has :Pet)) SubClassOf(:Kitten :Cat)
    SubObjectPropertyOf(:feeds :has) ClassAssertion(:Cat :tom) SameIndividual(:ann :anna)
    ObjectPropertyAssertion(:feeds :ann :tom) DataPropertyAssertion(:name :ann "Ann"))"#;

fn pets() -> KnowledgeBase {
    Builder::new().text("pets", PETS).build().unwrap()
}

#[test]
fn questions_take_text_and_give_iris() {
    let kb = pets();
    assert!(kb.is_consistent() && !kb.is_satisfiable("Cat and Dog").unwrap());
    assert_eq!(kb.instances("has some Cat").unwrap(), ["e:ann", "e:anna"]);
    let verdicts = ["Pet", "Dog", "Kitten"].map(|class| kb.ask("tom", class).unwrap());
    assert_eq!(verdicts, [Verdict::Yes, Verdict::No, Verdict::Unknown]);
    assert_eq!(kb.types("tom").unwrap(), ["e:Cat", "e:Pet"]);
    assert_eq!(kb.types("anna").unwrap(), ["e:Owner"]);
    assert_eq!(kb.realize(false).unwrap()["e:tom"], ["e:Cat", "e:Pet"]);
    assert_eq!(kb.realize(true).unwrap()["e:tom"], ["e:Cat"]);
    let facts = kb.facts("anna").unwrap();
    assert_eq!((&*facts.related["e:has"][0], &*facts.values["e:name"][0].lexical), ("e:tom", "Ann"));
    assert_eq!(facts.same_as, ["e:ann"]);
}

#[test]
fn the_types_of_one_individual_may_take_reasoning_by_cases() {
    let text = "Prefix(:=<e:>) Ontology(ClassAssertion(ObjectUnionOf(:A :B) :a) SubClassOf(:A :C) SubClassOf(:B :C)
        EquivalentClasses(:D ObjectAllValuesFrom(:r :C)) SubClassOf(:C ObjectAllValuesFrom(:r :A)))";
    assert_eq!(Builder::new().text("cases", text).build().unwrap().types("a").unwrap(), ["e:C", "e:D"]);
}

#[test]
fn hierarchies_list_all_and_the_nearest() {
    let (classes, (roles, data)) = (pets().classify().unwrap(), pets().classify_properties().unwrap());
    assert_eq!(classes.above["e:Kitten"], ["e:Cat", "e:Pet"]);
    assert_eq!(classes.nearest["e:Kitten"], ["e:Cat"]);
    assert!(classes.unsatisfiable.iter().eq(["e:Odd"]));
    assert_eq!(roles.above["e:feeds"], ["e:has"]);
    assert!(data.above["e:name"].is_empty());
}

#[test]
fn a_question_may_use_new_names() {
    let kb = pets();
    assert_eq!(kb.instances("Cat and (<e:Big> or not :Big)").unwrap(), ["e:tom"]);
    assert_eq!(kb.instances("{:rex, tom}").unwrap(), ["e:rex", "e:tom"]);
    assert_eq!(kb.ask(":rex", "not (Cat and Dog)").unwrap(), Verdict::Yes);
    assert!(!kb.is_satisfiable(":likes some Odd").unwrap());
    assert!(!kb.is_satisfiable(":age some xsd:integer[> 2, < 1]").unwrap());
    assert!(kb.entails("Ontology(SubClassOf(ObjectIntersectionOf(<e:Big> <e:Cat>) <e:Pet>))").unwrap());
    assert!(!kb.entails("<e:rex> a <e:Pet> .").unwrap() && kb.entails("<e:ann> <e:has> <e:tom> .").unwrap());
    // None of them has stayed.
    assert_eq!(kb.instances("Big").unwrap_err().kind(), ErrorKind::Name);
}

#[test]
fn a_name_that_is_likely_a_slip_is_not_new() {
    for class in ["Cta", "owl:Thnig", "nowhere:Cat", ":tom", "name some xsd:strnig"] {
        assert_eq!(pets().instances(class).unwrap_err().kind(), ErrorKind::Name, "{class}");
    }
}

#[test]
fn explanations_have_their_places() {
    let found = pets().explain_instance("tom", "Pet", 5).unwrap();
    let axioms: Vec<_> = found.iter().flat_map(|it| &it.axioms).map(|it| (&*it.functional, it.place.clone())).collect();
    let at = |line| Some(("pets".to_owned(), line));
    assert_eq!(axioms, [("ClassAssertion(<e:Cat> <e:tom>)", at(4)), ("SubClassOf(<e:Cat> <e:Pet>)", at(2))]);
    assert_eq!(pets().explain_unsatisfiable("Odd", 1).unwrap()[0].axioms.len(), 2);
    assert!(pets().explain_inconsistency(1).unwrap().is_empty());
}

#[test]
fn every_failure_is_one_type_with_a_kind() {
    let build = |text: &str| Builder::new().text("pets", PETS).text("more", text).build();
    let error = build("Ontology(\nSubClassOf(<e:A>))").unwrap_err();
    assert_eq!((error.kind(), error.file(), error.line()), (ErrorKind::Syntax, Some("more"), Some(2)));
    assert_eq!(KnowledgeBase::load(["no such file"]).unwrap_err().kind(), ErrorKind::Io);
    let counted = "Ontology(TransitiveObjectProperty(<e:has>) FunctionalObjectProperty(<e:has>))";
    assert_eq!(build(counted).unwrap_err().kind(), ErrorKind::Unsupported);
    let broken = build("<e:tom> a <e:Dog> .").unwrap();
    assert_eq!(broken.instances("Cat").unwrap_err().kind(), ErrorKind::Inconsistent);
    assert_eq!(broken.explain_inconsistency(1).unwrap()[0].axioms.len(), 3);
    let cancel = Cancel::default();
    cancel.cancel();
    assert_eq!(Builder::new().text("pets", PETS).cancel(cancel).build().unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn threads_share_one_knowledge_base() {
    let kb = pets();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(kb.instances("Pet").unwrap(), ["e:tom"]));
        }
    });
}

#[cfg(feature = "sparql")]
#[test]
fn sparql_sees_entailments_and_annotations() {
    let note = "<e:tom> <http://www.w3.org/2000/01/rdf-schema#comment> 'grey' .";
    let kb = Builder::new().text("pets", PETS).text("note", note).build().unwrap();
    assert_eq!(kb.query("ASK { ?pet a <e:Pet> ; ?any 'grey' }").unwrap(), abox_api::Results::Boolean(true));
    assert_eq!(kb.query("ASK {").unwrap_err().kind(), ErrorKind::Syntax);
}
