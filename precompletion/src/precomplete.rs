//! The consistency check: finds one precompletion, and keeps it for the questions that follow.

use std::sync::Arc;

use abox_kb::{Counter, Id, Individual, Ontology, Optimisation};
use rayon::prelude::*;
use tracing::info_span;

use crate::abox::{Abox, Told};
use crate::check::Watches;
use crate::error::{Error, Result};
use crate::fact::{Fact, Literal};
use crate::label::{Label, LabelRef, Labels};
use crate::model::{Base, Model};
use crate::pool::{Lease, Pool};
use crate::propagate::Propagation;
use crate::schema::Schema;
use crate::search::{Outcome, Search, Worker};
use crate::verify::Modal;

/// How many individuals one task checks.
const CHUNK: usize = 1 << 11;
/// The first search stores its changes whenever it has this many.
const OVERLAY_LIMIT: usize = 1 << 13;

/// A consistent ABox with one of its precompletions.
pub struct Precompletion {
    pub schema: Arc<Schema>,
    pub abox: Abox,
    pool: Pool,
    labels: Labels,
    certain: Vec<Label>,
    model: Model,
    /// Where the search began, if instance checks are to begin there too.
    start: Option<(Model, Vec<Individual>)>,
}

/// What the checks say of the deterministic labels.
#[derive(Default)]
struct Audit {
    /// Facts that hold in every model and are still missing.
    forced: Vec<Fact>,
    /// The individuals that need a search.
    open: Vec<Individual>,
    watches: Watches,
}

/// How much work a label leaves for each individual that has it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Settled,
    /// The check has to see the individual's neighbours or values.
    Depends,
    /// There is a choice to make, and perhaps a check too.
    Open {
        depends: bool,
    },
}

impl Precompletion {
    /// Fails with [`Error::Inconsistent`] if there is none.
    pub fn find(schema: Arc<Schema>, ontology: &Arc<Ontology>, told: Told) -> Result<Self> {
        let pool = Pool::default();
        let (abox, labels, certain, audit) =
            info_span!("propagate").in_scope(|| deterministic(&schema, &pool, ontology, told))?;
        schema.count(Counter::Labels, labels.len() - 1);
        let model = Model { label: certain.clone(), watches: audit.watches, ..Model::default() };
        let start = (!schema.uses(Optimisation::LocalRepair)).then(|| (model.clone(), audit.open.clone()));
        let mut precompletion = Self { schema, abox, pool, labels, certain, model, start };
        info_span!("search", individuals = audit.open.len()).in_scope(|| precompletion.search(&audit.open))?;
        Ok(precompletion)
    }

    pub fn worker(&self) -> Lease<'_> {
        self.pool.take(&self.schema, self.labels.late())
    }

    pub fn base(&self) -> Base<'_> {
        Base {
            schema: &self.schema,
            abox: &self.abox,
            labels: &self.labels,
            certain: &self.certain,
            model: &self.model,
        }
    }

    /// The model that an instance check starts from, and the individuals that break a rule in it.
    pub fn start(&self) -> (Base<'_>, &[Individual]) {
        self.start.as_ref().map_or((self.base(), &[]), |(model, open)| (Base { model, ..self.base() }, open))
    }

    /// Gives each open individual its turn. A turn may revise the choices of earlier ones, but leaves those of later ones open.
    fn search(&mut self, open: &[Individual]) -> Result<()> {
        let schema = Arc::clone(&self.schema);
        let mut worker = Worker::new(&schema);
        worker.waiting = vec![false; if open.is_empty() { 0 } else { self.abox.count() }];
        open.iter().for_each(|individual| worker.waiting[individual.index()] = true);
        let width = if schema.uses(Optimisation::EarlyDetection) { 1 } else { usize::MAX };
        // The last turn is nobody's: it asks the joint question even if no individual is open.
        let outcome = open.chunks(width).chain([&[][..]]).try_for_each(|turn| {
            let mut search = Search::new(self.base(), &mut worker);
            if let Outcome::Refuted(culprit) = search.run(&[], turn)? {
                return Err(Error::Inconsistent {
                    individual: culprit.filter(|&culprit| culprit != self.abox.spare()),
                });
            }
            search.commit();
            if turn.is_empty() || worker.overlay.size() > OVERLAY_LIMIT {
                self.model.absorb(&mut self.labels, &mut worker.overlay);
            }
            Ok(())
        });
        worker.flush_counts(&schema);
        self.model.watches.absorb(worker.watches);
        outcome
    }
}

/// Everything that needs no choice. New edges and merges change the graph, which is then built again. Once a round brings too
/// little to pay for that, the search takes over what is left.
fn deterministic(
    schema: &Schema,
    pool: &Pool,
    ontology: &Arc<Ontology>,
    mut told: Told,
) -> Result<(Abox, Labels, Vec<Label>, Audit)> {
    let build = |told: &Told| {
        let abox = Abox::new(Arc::clone(ontology), told, &schema.tbox, schema.settings.unique_names);
        abox.map_err(|individual| Error::Inconsistent { individual: Some(individual) })
    };
    let mut abox = build(&told)?;
    let mut propagation = Propagation::new(schema, pool, abox.count());
    propagation.seed(&abox, &told)?;
    for round in 0.. {
        let model = Model { label: propagation.label.clone(), ..Model::default() };
        let audit = audit(
            Base { schema, abox: &abox, labels: &propagation.labels, certain: &model.label, model: &model },
            pool,
        )?;
        if audit.forced.is_empty() || (round >= 4 && audit.forced.len() < abox.count() / 256) {
            propagation.compact();
            return Ok((abox, propagation.labels, propagation.label, audit));
        }
        let (known, mut members) = (told.edges.len() + told.same.len(), Vec::new());
        for fact in audit.forced {
            match fact {
                Fact::Member(individual, concept) => members.push((individual, concept)),
                Fact::Edge(subject, role, object) => told.edges.push((subject, role, object)),
                Fact::Same(first, second) => told.same.push((first, second)),
                Fact::Takes(..) => {}
            }
        }
        told.members.extend(&members);
        if told.edges.len() + told.same.len() == known {
            propagation.add(&abox, members)?;
        } else {
            abox = build(&told)?;
            propagation.seed(&abox, &told)?;
        }
    }
    unreachable!("the rounds have no end but their return")
}

fn standing(schema: &Schema, worker: &mut Worker, label: LabelRef<'_>) -> Result<Standing> {
    let (modal, tbox, mut open) = (Modal::of(schema, label), &schema.tbox, false);
    worker.rules.open_choices(label, |_| open = true);
    let is_keyed = tbox.keys().iter().any(|key| label.contains(key.class));
    // Parallel checks would not see each other's key values.
    open |= is_keyed && modal.data.iter().any(|&concept| matches!(tbox.form(concept), abox_kb::Form::DataAtLeast(..)));
    let mut depends = is_keyed || !(modal.at_most.is_empty() && modal.data.is_empty() && modal.ground.is_empty());
    if !open {
        for subset in worker.verifier.split(schema, &modal)? {
            depends = depends
                || subset.meets_nominals
                || subset.may_loop(tbox)
                || worker.verifier.verify(schema, label, &subset)?.is_some();
        }
    }
    Ok(match (open, depends) {
        (true, _) => Standing::Open { depends },
        (false, true) => Standing::Depends,
        (false, false) => Standing::Settled,
    })
}

/// Checks the deterministic labels, each once, and then the individuals that their label does not settle.
fn audit(base: Base<'_>, pool: &Pool) -> Result<Audit> {
    let (schema, tbox) = (base.schema, base.tbox());
    let individuals: Vec<Individual> = base.abox.individuals().collect();
    if !schema.uses(Optimisation::EarlyDetection) {
        return Ok(Audit { open: individuals, ..Audit::default() });
    }
    let mut used = vec![false; base.labels.len()];
    individuals.iter().for_each(|individual| used[base.certain[individual.index()].index()] = true);
    let lease = || pool.take(schema, base.labels.late());
    let standings = used.par_iter().enumerate().map_init(lease, |worker, (label, &used)| {
        if used { standing(schema, worker, base.labels.get(Label::from_index(label))) } else { Ok(Standing::Settled) }
    });
    let standings: Vec<Standing> = standings.collect::<Result<_>>()?;
    let mut data_properties = base.abox.ontology.names.data_properties.ids();
    let any_disjoint = !tbox.roles().disjoint_sets().is_empty()
        || data_properties.any(|property| tbox.data_roles().has_disjoint(property));
    let task = |chunk: &[Individual]| {
        let (mut worker, mut audit) = (lease(), Audit::default());
        for &individual in chunk {
            schema.settings.cancel.check()?;
            let standing = standings[base.certain[individual.index()].index()];
            let open = matches!(standing, Standing::Open { .. });
            worker.found.clear();
            match standing {
                Standing::Open { depends: true } => worker.checker(base).named_neighbours(individual)?,
                Standing::Settled if any_disjoint => worker.checker(base).individual(individual)?,
                Standing::Depends => worker.checker(base).individual(individual)?,
                Standing::Open { .. } | Standing::Settled => {}
            }
            for clause in worker.found.clauses.iter() {
                force(base, individual, clause, &mut audit.forced)?;
            }
            audit.open.extend((open || !worker.found.is_empty()).then_some(individual));
        }
        audit.watches = std::mem::take(&mut worker.watches);
        Ok(audit)
    };
    let (size, mut whole) = ((individuals.len() / 16).clamp(16, CHUNK), Audit::default());
    for part in individuals.par_chunks(size).map(task).collect::<Vec<Result<Audit>>>() {
        let part = part?;
        whole.forced.extend(part.forced);
        whole.open.extend(part.open);
        whole.watches.absorb(part.watches);
    }
    Ok(whole)
}

/// Notes the head of a violated clause if it has just one that is possible. Its premises all hold for certain.
fn force(base: Base<'_>, individual: Individual, clause: &[Literal], forced: &mut Vec<Fact>) -> Result<()> {
    let mut heads = clause
        .iter()
        .filter(|literal| literal.holds && base.fixed(literal.fact) != Some(false))
        .map(|literal| literal.fact);
    match heads.next() {
        None => {
            return Err(Error::Inconsistent { individual: (individual != base.abox.spare()).then_some(individual) });
        }
        Some(first) if heads.any(|other| other != first) => {}
        Some(Fact::Takes(subject, existential, witness)) => {
            forced.extend(
                base.taken(subject, existential, witness).into_iter().filter(|&part| base.fixed(part) != Some(true)),
            );
        }
        Some(only) => forced.push(only),
    }
    Ok(())
}
