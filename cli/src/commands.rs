//! Reads the knowledge base and the question, and asks the reasoner.

use abox_kb::{ClassExpression, Ontology, Settings};
use abox_precompletion::{Conclusion, Error, Pairs, Reasoner, Verdict};
use tracing::{info_span, warn};

use crate::answer::{Answer, Disjoint, Types, WhyNot};
use crate::args::{Command, Options};
use crate::facts::AllFacts;
use crate::failure::{Failure, Status};
use crate::output::printable;
use crate::question::Question;
use crate::{documents, idle, keep, log};

/// Runs a command on one knowledge base.
pub fn answer(
    command: &Command,
    options: &Options,
    settings: Settings,
) -> Result<(&'static Ontology, Answer<'static>), Failure> {
    let mut documents =
        documents::read::<Failure>(options.builder(command.files(), settings), options.journal.as_deref())?;
    // A mistyped name is reported before any time goes into reasoning.
    let question = Question::read(command, &mut documents)?;
    match &question {
        Question::Check | Question::Realize { .. } => idle::forget_strings(&mut documents.ontology, &[]),
        Question::Instances { classes, .. } => idle::forget_strings(&mut documents.ontology, classes),
        _ => {}
    }
    let reasoner = &keep(documents.check()?.version()).reasoner;
    let answer = info_span!("answer").in_scope(|| question.ask(reasoner));
    let answer = answer.map_err(|error| Failure::reasoning(&error, reasoner.ontology()))?;
    say_what_is_missing(&answer, reasoner.ontology());
    Ok((reasoner.ontology(), answer))
}

/// Says why an answer has no explanation.
fn say_what_is_missing(answer: &Answer, ontology: &Ontology) {
    let note = |why: &str| log::line(format_args!("note: nothing to explain: {why}"));
    match answer {
        Answer::Roots(none) if none.is_empty() => note("every named class is satisfiable"),
        Answer::Axioms(all) => {
            for (conclusion, _) in all.iter().filter(|each| each.1.is_empty()) {
                if let Conclusion::Axiom(axiom) = conclusion {
                    note(&format!("{} does not follow", printable(&ontology.names.functional(axiom).to_string())));
                }
            }
        }
        Answer::WhyNot(WhyNot { counterexample: None, .. }) => {
            log::line(format_args!("note: the individual is in the class; without --why-not, this says why"));
        }
        Answer::Explanations(conclusion, none) if none.is_empty() => note(match conclusion {
            Conclusion::Inconsistent => {
                "the knowledge base is consistent; --unsatisfiable explains the classes that can have no instance"
            }
            Conclusion::Instance(..) => "the individual is not certainly in the class; --why-not says why",
            _ => "the class is satisfiable",
        }),
        _ => {}
    }
}

impl Question {
    pub fn ask(self, reasoner: &Reasoner) -> Result<Answer<'_>, Error> {
        let ontology = reasoner.ontology();
        Ok(match self {
            Self::Check => check(reasoner)?,
            Self::Instances { lines, classes, closed_world } => {
                let each = if closed_world { Reasoner::closed_instances } else { Reasoner::instances_of_each };
                let mut members = each(reasoner, &classes)?;
                match lines {
                    Some(lines) => Answer::InstancesOfEach(lines.into_iter().zip(members).collect()),
                    None => Answer::Instances(members.pop().unwrap_or_default()),
                }
            }
            Self::Ask { individual, class, closed_world: true } => {
                Answer::either(reasoner.closed_ask(individual, &class)?, "yes", "no")
            }
            Self::Ask { individual, class, .. } => match reasoner.ask(individual, &class)? {
                Verdict::Yes => Answer::Word("yes", Status::Yes),
                Verdict::No => Answer::Word("no", Status::No),
                Verdict::Unknown => Answer::Word("unknown", Status::No),
            },
            Self::Realize { direct, new } => {
                let (taxonomy, realization) = (direct.then(|| reasoner.classify()).transpose()?, reasoner.realize()?);
                let stated = new.then(|| Pairs::types(ontology));
                Answer::Types(Types { realization, taxonomy, stated, hidden: Default::default() })
            }
            Self::Classify { direct, new } => {
                let stated = new.then(|| Pairs::superclasses(ontology));
                Answer::Hierarchy { taxonomy: reasoner.classify()?, direct, stated }
            }
            Self::RealizeProperties { new } => Answer::Facts(AllFacts::new(reasoner, new)?),
            Self::ClassifyProperties { direct, new } => {
                let object = new.then(|| Pairs::superproperties(ontology));
                let stated = (object, new.then(|| Pairs::data_superproperties(ontology)));
                Answer::PropertyHierarchy { taxonomy: reasoner.classify_properties()?, direct, stated }
            }
            Self::Position { class, direct, new } => {
                let mut position = reasoner.position(&class, direct)?;
                if new {
                    position.remove_stated(&class, ontology);
                }
                Answer::Position { position, direct }
            }
            Self::Disjoint { new } => {
                let stated = new.then(|| Pairs::disjoint(ontology));
                Answer::Disjoint(Disjoint { pairs: reasoner.disjoint_classes()?, stated })
            }
            Self::Unsatisfiable => Answer::Unsatisfiable(reasoner.unsatisfiable_classes()?),
            Self::ExplainRoots(max) => {
                let roots = reasoner.explain_roots(max)?.into_iter();
                let roots = roots.map(|(root, why)| (Conclusion::Unsatisfiable(ClassExpression::Class(root)), why));
                Answer::Roots(roots.collect())
            }
            Self::ExplainAxioms(axioms, max) => {
                let all = reasoner.explain_axioms(&axioms, max)?;
                Answer::Axioms(all.into_iter().map(|(axiom, why)| (Conclusion::Axiom(axiom), why)).collect())
            }
            Self::WhyNot(individual, class) => {
                Answer::WhyNot(WhyNot { counterexample: reasoner.why_not(individual, &class)?, individual, class })
            }
            Self::Sat(class) => Answer::either(reasoner.is_satisfiable(&class)?, "satisfiable", "unsatisfiable"),
            Self::Explain(conclusion, max) => {
                let explanations = reasoner.explain(&conclusion, max)?;
                Answer::Explanations(conclusion, explanations)
            }
            Self::Entails(axioms) => {
                let entailed = reasoner.entails_all(&axioms)?;
                if entailed && !reasoner.is_consistent() {
                    warn!("the knowledge base is inconsistent, so it entails everything");
                }
                Answer::either(entailed, "entailed", "not entailed")
            }
        })
    }
}

fn check(reasoner: &Reasoner) -> Result<Answer<'_>, Error> {
    let consistent = reasoner.is_consistent();
    if let Err(error) = reasoner.require_consistent() {
        log::line(format_args!("note: {}", Failure::reasoning(&error, reasoner.ontology()).message));
    }
    Ok(Answer::either(consistent, "consistent", "inconsistent"))
}
