//! A batch of questions as a small ontology, with the part of the TBox that they reach.
//!
//! Each compound concept gets a name that implies it, so the text is linear in size however concepts are shared. A universal
//! implies its transitions, so the ontology has neither transitive roles nor chains. In a model, the concepts whose names
//! hold of an element form a label that satisfies the TBox. What is not reached is in no label, and needs no axiom.

use std::collections::BTreeSet;
use std::fmt;

use abox_kb::{Concept, Construct, EngineError, Form, Id, Individual, Role, TBox};
use abox_tbox::Reach;

use super::AsyncEngine;

/// A named class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// It implies the concept.
    Concept(Concept),
    /// It implies the question with this place in the batch.
    Question(usize),
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Concept(concept) => write!(f, "c{}", concept.index()),
            Self::Question(place) => write!(f, "q{place}"),
        }
    }
}

/// A class expression. None is more than a few levels deep, and `And` and `Or` have two parts or more.
#[derive(Debug)]
pub enum Class {
    Top,
    Bottom,
    Atom(Atom),
    Nominal(Individual),
    SelfLoop(Role),
    Not(Box<Class>),
    And(Vec<Class>),
    Or(Vec<Class>),
    All(Role, Box<Class>),
    AtLeast(u32, Role, Box<Class>),
    AtMost(u32, Role, Box<Class>),
}

impl Class {
    fn and(mut parts: Vec<Self>) -> Self {
        if parts.len() > 1 { Self::And(parts) } else { parts.pop().unwrap_or(Self::Top) }
    }

    fn complement(self) -> Self {
        match self {
            Self::Top => Self::Bottom,
            Self::Bottom => Self::Top,
            Self::Not(inner) => *inner,
            _ => Self::Not(Box::new(self)),
        }
    }
}

#[derive(Debug)]
pub enum Axiom {
    SubClass(Class, Class),
    Domain(Role, Class),
    SubRole(Role, Role),
    DisjointRoles(Role, Role),
}

/// An ontology in which [`Atom::Question`] is satisfiable exactly if that question is.
#[derive(Debug, Default)]
pub struct Theory {
    pub questions: usize,
    pub atoms: BTreeSet<Atom>,
    /// None is an inverse.
    pub roles: BTreeSet<Role>,
    pub individuals: BTreeSet<Individual>,
    pub axioms: Vec<Axiom>,
}

impl Theory {
    /// Fails if the TBox or a question is outside the logic of `engine`.
    pub fn new(engine: &impl AsyncEngine, tbox: &TBox, questions: &[&[Concept]]) -> Result<Self, EngineError> {
        let unsupported = |construct| EngineError::Unsupported { engine: engine.name().into(), construct };
        let asked = || questions.iter().copied().flatten().copied();
        if let Some(construct) = engine.logic().lacks(tbox.logic().union(tbox.concepts().logic(asked()))) {
            return Err(unsupported(construct));
        }
        let mut reach = Reach::new(tbox);
        reach.extend(asked());
        let live: BTreeSet<Role> = reach.roles().collect();
        let fresh = Role::from_index(live.last().map_or(0, |last| (last.index() | 1) + 1));
        let roles = live.iter().copied().filter(|role| !role.is_inverse()).collect();
        let theory = Self { questions: questions.len(), roles, ..Self::default() };
        let mut builder = Builder { tbox, live: &live, fresh, theory };
        builder.roles();
        builder.rules(reach.concepts());
        reach.concepts().iter().try_for_each(|&concept| builder.define(concept)).map_err(unsupported)?;
        for (place, question) in questions.iter().enumerate() {
            let (name, all) = (builder.atom(Atom::Question(place)), Class::and(builder.names(question)));
            builder.include(name, all);
        }
        Ok(builder.theory)
    }
}

struct Builder<'a> {
    tbox: &'a TBox,
    /// The roles that an edge can have. Any other is empty.
    live: &'a BTreeSet<Role>,
    /// A role without axioms, which leads to the individual of a [`Form::At`].
    fresh: Role,
    theory: Theory,
}

impl Builder<'_> {
    fn atom(&mut self, atom: Atom) -> Class {
        self.theory.atoms.insert(atom);
        Class::Atom(atom)
    }

    fn name(&mut self, concept: Concept) -> Class {
        match *self.tbox.form(concept) {
            Form::Top => Class::Top,
            Form::Bottom => Class::Bottom,
            Form::NotName(_) | Form::NotOnward(..) | Form::NotNominal(_) => self.name(!concept).complement(),
            Form::Nominal(individual) => self.nominal(individual),
            _ => self.atom(Atom::Concept(concept)),
        }
    }

    fn names(&mut self, concepts: &[Concept]) -> Vec<Class> {
        concepts.iter().map(|&concept| self.name(concept)).collect()
    }

    fn nominal(&mut self, individual: Individual) -> Class {
        self.theory.individuals.insert(individual);
        Class::Nominal(individual)
    }

    fn include(&mut self, sub: Class, sup: Class) {
        if !matches!(sup, Class::Top) {
            self.theory.axioms.push(Axiom::SubClass(sub, sup));
        }
    }

    fn roles(&mut self) {
        let (tbox, rbox) = (self.tbox, self.tbox.roles());
        let disjoint: Vec<Role> = self.live.iter().copied().filter(|&role| rbox.has_disjoint(role)).collect();
        for &role in self.live {
            let domain = if rbox.are_disjoint(role, role) { &[Concept::BOTTOM] } else { tbox.domain(role) };
            if !domain.is_empty() {
                let domain = Class::and(self.names(domain));
                self.theory.axioms.push(Axiom::Domain(role, domain));
            }
            if !role.is_inverse() {
                let supers = rbox.supers(role).filter(|&sup| sup != role);
                self.theory.axioms.extend(supers.map(|sup| Axiom::SubRole(role, sup)));
                let others = disjoint.iter().filter(|&&other| other > role && rbox.are_disjoint(role, other));
                self.theory.axioms.extend(others.map(|&other| Axiom::DisjointRoles(role, other)));
            }
        }
    }

    fn rules(&mut self, reached: &[Concept]) {
        let tbox = self.tbox;
        let global = Class::and(self.names(tbox.global()));
        self.include(Class::Top, global);
        let seen: hashbrown::HashSet<Concept> = reached.iter().copied().collect();
        for &concept in reached {
            let (name, heads) = (self.name(concept), Class::and(self.names(tbox.unfolding(concept))));
            self.include(name, heads);
            for rule in tbox.joins(concept) {
                if rule.body[0] == concept && rule.body.iter().all(|premise| seen.contains(premise)) {
                    let (body, head) = (Class::and(self.names(&rule.body)), self.name(rule.head));
                    self.include(body, head);
                }
            }
        }
    }

    fn define(&mut self, concept: Concept) -> Result<(), Construct> {
        let (tbox, live) = (self.tbox, self.live);
        let meaning = match *tbox.form(concept) {
            Form::Top | Form::Bottom | Form::Name(_) | Form::NotName(_) | Form::NotOnward(..) => return Ok(()),
            Form::Nominal(_) | Form::NotNominal(_) => return Ok(()),
            Form::AtMost(_, role, _) | Form::NotSelfLoop(role) if !live.contains(&role) => return Ok(()),
            Form::DataAtLeast(..) | Form::DataAtMost(..) => return Err(Construct::Data),
            Form::And(ref parts) => Class::And(self.names(parts)),
            Form::Or(ref parts) => Class::Or(self.names(parts)),
            Form::All(..) | Form::Onward(..) => {
                let steps = tbox.concepts().transitions(concept).iter().filter(|step| live.contains(&step.0));
                Class::and(steps.map(|&(role, filler)| Class::All(role, self.name(filler).into())).collect())
            }
            Form::AtLeast(n, role, filler) => Class::AtLeast(n, role, self.name(filler).into()),
            // A name only implies its concept, so every neighbour counts that is not known to be outside the qualifier.
            Form::AtMost(n, role, qualifier) => Class::AtMost(n, role, self.name(!qualifier).complement().into()),
            Form::SelfLoop(role) => Class::SelfLoop(role),
            Form::NotSelfLoop(role) => Class::SelfLoop(role).complement(),
            Form::At(individual, inner) => {
                self.theory.roles.insert(self.fresh);
                Class::AtLeast(1, self.fresh, Class::And(vec![self.nominal(individual), self.name(inner)]).into())
            }
            ref form => unreachable!("{form:?} is newer than this engine, which pins its version of abox-kb"),
        };
        let name = self.name(concept);
        self.include(name, meaning);
        Ok(())
    }
}
