//! A knowledge base with questions about it, as text that can be shrunk and printed.

use std::fmt;

use abox_kb::{Axiom, Ontology};
use abox_syntax::Loader;

/// Axioms in functional syntax, with the empty prefix declared.
#[derive(Clone, Debug, Default)]
pub struct Case {
    /// The knowledge base.
    pub axioms: Vec<String>,
    /// Axioms that may or may not follow from it.
    pub questions: Vec<String>,
}

/// A [`Case`] that has been read.
pub struct Loaded {
    /// The knowledge base, with the names of the questions too.
    pub ontology: Ontology,
    /// The questions, in their order.
    pub questions: Vec<Axiom>,
}

impl Case {
    /// Reads the text, which must be well formed.
    pub fn load(&self) -> Loaded {
        let loader = |axioms| Loader::new().text("case", &document(axioms));
        let loaded = loader(&self.axioms).finish().and_then(|mut ontology| {
            let questions = loader(&self.questions).finish_axioms(&mut ontology)?;
            Ok(Loaded { ontology, questions: questions.into_iter().map(|statement| statement.axiom).collect() })
        });
        loaded.unwrap_or_else(|error| panic!("{error}\n{self}"))
    }

    /// A case that still `fails`, but would not without one of its axioms or with a class replaced by a part of it.
    #[must_use]
    pub fn shrink(mut self, fails: impl Fn(&Self) -> bool) -> Self {
        loop {
            let axioms = smaller(&self.axioms).into_iter().map(|axioms| Self { axioms, ..self.clone() });
            let questions = smaller(&self.questions).into_iter().map(|questions| Self { questions, ..self.clone() });
            match questions.chain(axioms).find(&fails) {
                Some(smaller) => self = smaller,
                None => return self,
            }
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&document(&self.axioms))?;
        self.questions.iter().try_for_each(|question| writeln!(f, "# question: {question}"))
    }
}

fn document(axioms: &[String]) -> String {
    format!("Prefix(:=<urn:x:>)\nOntology(\n{}\n)\n", axioms.join("\n"))
}

/// Every list that has one axiom less, and then every list that has one class expression made shorter.
fn smaller(axioms: &[String]) -> Vec<Vec<String>> {
    let replace = |index: usize, with: &[String]| [&axioms[..index], with, &axioms[index + 1..]].concat();
    let mut lists: Vec<_> = (0..axioms.len()).map(|index| replace(index, &[])).collect();
    for (index, axiom) in axioms.iter().enumerate() {
        for (start, class) in compound_classes(axiom) {
            let inner = compound_classes(&class[1..]).into_iter().map(|(_, part)| part);
            let names = [":A", ":B", ":C", ":D"].into_iter().filter(|name| class.contains(name));
            for part in names.chain(["owl:Thing", "owl:Nothing"]).chain(inner) {
                lists.push(replace(index, &[[&axiom[..start], part, &axiom[start + class.len()..]].concat()]));
            }
        }
    }
    lists
}

/// The class expressions in `text` that are no names, and where each starts.
fn compound_classes(text: &str) -> Vec<(usize, &str)> {
    let is_class = |word: &str| match word.split_once("Object") {
        Some(("", kind)) => !kind.starts_with("Inverse") && !kind.starts_with("Property"),
        _ => word.starts_with("Data") && ["From", "Value", "Cardinality"].iter().any(|end| word.ends_with(end)),
    };
    let (mut open, mut classes) = (Vec::new(), Vec::new());
    for (at, bracket) in text.match_indices(['(', ')']) {
        if bracket == "(" {
            let start = text[..at].rfind([' ', '(']).map_or(0, |before| before + 1);
            open.push(is_class(&text[start..at]).then_some(start));
        } else if let Some(Some(start)) = open.pop() {
            classes.push((start, &text[start..=at]));
        }
    }
    classes
}
