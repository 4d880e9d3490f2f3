//! What depends on the TBox alone: its clauses, its engine, and all that was learned from the engine.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use abox_kb::{Concept, Counter, Engine, EngineError, Form, Id, Logic, Optimisation, Settings, TBox};
use hashbrown::HashSet;

use crate::error::Result;
use crate::label::{LabelBuf, Labels};
use crate::relevance::Relevance;
use crate::rules::{Clause, Index, Rules};
use crate::verify::Caches;

/// Locks a mutex whose content is valid at every moment.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A compiled TBox with its engine. Nothing in it speaks of an ABox.
pub struct Schema {
    pub tbox: Arc<TBox>,
    pub engine: Box<dyn Engine>,
    pub caches: Caches,
    pub index: Arc<Index>,
    pub relevance: Relevance,
    /// Lets through what can oblige an individual to more than a clause does.
    pub modal: LabelBuf,
    pub settings: Settings,
    lemmas: Mutex<(Vec<Clause>, HashSet<Clause>)>,
    lemma_count: AtomicUsize,
}

impl Schema {
    pub fn new(tbox: Arc<TBox>, engine: Box<dyn Engine>, settings: Settings) -> Result<Self> {
        let propositional = |concept| {
            matches!(tbox.form(concept), Form::Top | Form::Name(_) | Form::NotName(_) | Form::And(_) | Form::Or(_))
        };
        let modal = LabelBuf::mask(tbox.compiled(), |concept| !propositional(concept));
        let (index, (caches, lemmas, lemma_count)) = (Arc::new(Index::compile(&tbox)), Default::default());
        let schema = Self {
            relevance: Relevance::new(&tbox),
            tbox,
            engine,
            caches,
            index,
            modal,
            settings,
            lemmas,
            lemma_count,
        };
        schema.require(schema.tbox.logic())?;
        Ok(schema)
    }

    fn require(&self, needed: Logic) -> Result<()> {
        match self.engine.logic().lacks(needed) {
            Some(construct) => Err(EngineError::Unsupported { engine: self.engine.name().into(), construct }.into()),
            None => Ok(()),
        }
    }

    /// Counts a question that is about to go to the engine, and refuses one that is beyond it.
    pub fn admit(&self, question: &[Concept]) -> Result<()> {
        self.count(Counter::EngineCalls, 1);
        if self.engine.logic() == Logic::SROIQ_D {
            return Ok(());
        }
        self.require(self.tbox.concepts().logic(question.iter().copied()))
    }

    #[inline]
    pub fn uses(&self, optimisation: Optimisation) -> bool {
        self.settings.uses(optimisation)
    }

    pub fn count(&self, counter: Counter, amount: usize) {
        self.settings.stats.add(counter, amount as u64);
    }

    pub fn new_labels(&self) -> Labels {
        Labels::new(self.tbox.compiled(), self.uses(Optimisation::SharedLabels))
    }

    /// Gives a lemma to one worker and, unless it is about a passing question, offers it to all.
    pub fn learn(&self, lemma: &Clause, rules: &mut Rules) {
        if !self.uses(Optimisation::Lemmas) {
            return;
        }
        rules.learn(lemma);
        if lemma.body.iter().chain(&lemma.heads).all(|concept| concept.index() < self.tbox.compiled()) {
            let (list, set) = &mut *lock(&self.lemmas);
            if set.insert(lemma.clone()) {
                list.push(lemma.clone());
                self.lemma_count.store(list.len(), Ordering::Release);
                self.count(Counter::Lemmas, 1);
            }
        }
    }

    /// Gives a worker the lemmas after the first `known`.
    pub fn share_lemmas(&self, known: &mut usize, rules: &mut Rules) {
        if self.lemma_count.load(Ordering::Acquire) > *known {
            let (list, _) = &*lock(&self.lemmas);
            list[*known..].iter().for_each(|lemma| rules.learn(lemma));
            *known = list.len();
        }
    }
}
