//! Plugs an engine of your own into the reasoner: a textbook tableau for SH, with no optimisation.
//!
//! Run it with `cargo run -p abox-examples --example own_engine`.

use std::collections::BTreeSet;
use std::error::Error;
use std::sync::Arc;

use abox_kb::{Answer, Cancel, Concept, Engine, EngineError, Form, Logic, Role, Settings, TBox, deep};
use abox_precompletion::Reasoner;
use abox_syntax::{Loader, Resolver};

type Label = BTreeSet<Concept>;

struct Textbook(Arc<TBox>);

impl Textbook {
    /// What the universals of a label pass along an edge.
    fn passed(&self, label: &Label, role: Role) -> Label {
        let steps = label.iter().flat_map(|&concept| self.0.concepts().transitions(concept));
        steps.filter(|step| self.0.roles().is_sub(role, step.0)).map(|step| step.1).collect()
    }

    /// Applies the deterministic rules until nothing changes.
    fn saturate(&self, mut label: Label) -> Label {
        let mut todo = [&[Concept::TOP], self.0.global(), &Vec::from_iter(std::mem::take(&mut label))].concat();
        while let Some(concept) = todo.pop() {
            if label.insert(concept) {
                todo.extend(self.0.unfolding(concept));
                let fired = self.0.joins(concept).filter(|rule| rule.body.iter().all(|name| label.contains(name)));
                todo.extend(fired.map(|rule| rule.head));
                match self.0.form(concept) {
                    Form::And(parts) => todo.extend(parts),
                    Form::AtLeast(_, role, _) => todo.extend(self.0.domain(*role)),
                    _ => {}
                }
            }
        }
        label
    }

    /// `above` holds the label of each ancestor, and the role that leads down from it.
    fn search(&self, label: Label, above: &[(&Label, Role)], cancel: &Cancel) -> Result<bool, EngineError> {
        cancel.check()?;
        let label = self.saturate(label);
        if label.iter().any(|&concept| label.contains(&!concept)) {
            return Ok(false);
        }
        for &concept in &label {
            if let Form::Or(parts) = self.0.form(concept)
                && !parts.iter().any(|part| label.contains(part))
            {
                let mut tries = parts.iter().map(|&part| deep(|| self.search(&label | &[part].into(), above, cancel)));
                return tries.find(|outcome| *outcome != Ok(false)).unwrap_or(Ok(false));
            }
        }
        if above.last().is_some_and(|&(parent, role)| !self.passed(&label, role.inverse()).is_subset(parent)) {
            return Err(EngineError::Failed("the textbook engine cannot push a concept back to a parent".into()));
        }
        if above.iter().any(|&(ancestor, _)| *ancestor == label) {
            return Ok(true);
        }
        for &concept in &label {
            if let Form::AtLeast(_, role, filler) = *self.0.form(concept) {
                let mut successor = self.passed(&label, role);
                successor.extend([&[filler], self.0.domain(role.inverse())].concat());
                if !deep(|| self.search(successor, &[above, &[(&label, role)]].concat(), cancel))? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

impl Engine for Textbook {
    fn name(&self) -> &str {
        "textbook"
    }

    /// The reasoner refuses whatever needs more. SHI is the least that an engine can claim, so `search` fails where an
    /// inverse role matters.
    fn logic(&self) -> Logic {
        Logic::SHI
    }

    /// The whole question is always a correct core. A smaller one saves further questions.
    fn satisfiable(&self, question: &[Concept], cancel: &Cancel) -> Result<Answer, EngineError> {
        let satisfiable = self.search(question.iter().copied().collect(), &[], cancel)?;
        Ok(if satisfiable { Answer::Satisfiable } else { Answer::Unsatisfiable(question.to_vec()) })
    }
}

/// Whoever keeps a pet and only cats keeps a cat. No assertion names it, so only the engine can tell.
const PETS: &str = "Prefix(:=<http://example.org/>) Ontology(
    SubClassOf(:Keeper ObjectSomeValuesFrom(:keeps ObjectUnionOf(:Cat :Dog)))
    ClassAssertion(:Keeper :ann)  ClassAssertion(ObjectAllValuesFrom(:keeps ObjectComplementOf(:Dog)) :ann)
    ClassAssertion(:Keeper :bob))";

fn cat_keepers() -> Result<Vec<String>, Box<dyn Error>> {
    let ontology = Loader::new().text("pets", PETS).finish()?;
    let class = Resolver::new(&ontology).class_expression("keeps some Cat")?;
    let reasoner = Reasoner::new(ontology, Settings::default(), |tbox, _| Ok(Box::new(Textbook(tbox))))?;
    let names = &reasoner.ontology().names.individuals;
    Ok(reasoner.instances(&class)?.into_iter().map(|individual| names.name(individual).to_string()).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{} keeps a cat", cat_keepers()?.join(", "));
    Ok(())
}

#[test]
fn finds_the_keeper_of_a_cat() {
    assert_eq!(cat_keepers().unwrap(), ["http://example.org/ann"]);
}
