//! A small knowledge base to ask questions of.

mod caching;
mod counting;
mod nominals;
mod portfolio;
mod random;
mod rules;
mod saturation;

use std::sync::Arc;

use abox_kb::{Answer, Cancel, Concept, Engine, Ontology, Optimisation, Settings, TBox};
use abox_syntax::{Loader, Resolver};
use abox_vocabulary::Counter;

use super::Tableau;

struct Fixture {
    ontology: Ontology,
    engine: Tableau,
}

impl Fixture {
    /// Axioms in functional syntax, over the classes `A` to `H`, the roles `r` to `u`, the data property `p` and the
    /// individuals `a` to `c`.
    fn without(axioms: &str, without: &[Optimisation]) -> Self {
        let kinds =
            [("Class", "ABCDEFGH"), ("ObjectProperty", "rstu"), ("DataProperty", "p"), ("NamedIndividual", "abc")];
        let declare = |(kind, names): (&'static str, &'static str)| {
            names.chars().map(move |name| format!("Declaration({kind}(:{name})) "))
        };
        let declarations: String = kinds.into_iter().flat_map(declare).collect();
        let text = format!("Prefix(:=<http://example.org/>) Ontology({declarations} {axioms})");
        let ontology = Loader::new().text("test", &text).finish().unwrap();
        let mut settings = Settings::default();
        settings.without = without.to_vec();
        let (tbox, refusals) = TBox::compile(&ontology, &settings, false);
        assert!(refusals.is_empty(), "{refusals:?}");
        Self { engine: Tableau::new(Arc::new(tbox), &settings), ontology }
    }

    /// The tableau without saturation.
    fn new(axioms: &str) -> Self {
        Self::without(axioms, &[Optimisation::Saturation])
    }

    /// A class expression in Manchester syntax, or `individual: expression`.
    fn concept(&self, text: &str) -> Concept {
        let (resolver, tbox) = (Resolver::new(&self.ontology), &self.engine.tbox);
        match text.split_once(": ") {
            Some((individual, inner)) => {
                tbox.concepts().at(resolver.individual(individual).unwrap(), self.concept(inner))
            }
            None => tbox.concept(&resolver.class_expression(text).unwrap()).unwrap(),
        }
    }

    fn concepts(&self, texts: &[&str]) -> Vec<Concept> {
        texts.iter().map(|text| self.concept(text)).collect()
    }

    fn answer(&self, question: &[Concept]) -> Answer {
        self.engine.satisfiable(question, &Cancel::default()).unwrap()
    }

    fn is_satisfiable(&self, question: &[&str]) -> bool {
        self.answer(&self.concepts(question)) == Answer::Satisfiable
    }

    #[track_caller]
    fn assert_core(&self, question: &[&str], core: &[&str]) {
        assert_eq!(self.answer(&self.concepts(question)), Answer::Unsatisfiable(self.concepts(core)));
    }

    fn count(&self, counter: Counter) -> u64 {
        self.engine.stats.get(counter)
    }
}
