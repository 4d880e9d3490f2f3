//! The entailed graph. It asks the reasoner for what a pattern needs, and keeps the answers.

use std::cell::{OnceCell, RefCell};
use std::hash::Hash;
use std::iter::{empty, once};
use std::rc::Rc;

use abox_kb::{Class, ClassExpression, DataProperty, Id, Individual, Property, Role};
use abox_precompletion::{Realization, Reasoner};
use hashbrown::HashMap;

use crate::error::Reasoned;
use crate::hierarchy::Hierarchy;
use crate::table::{Pairs, Table, sorted};
use crate::terms::{Term, Terms};
use crate::vocabulary::{Entities, Relation, Vocabulary, Way};

/// A subject, a predicate and an object, of which any may be left open.
pub type Pattern = [Option<Term>; 3];
pub type Triples<'a> = Box<dyn Iterator<Item = Reasoned<[Term; 3]>> + 'a>;

/// How many individuals are asked in order to estimate the size of a relation.
const PROBES: usize = 128;

pub struct Graph<'a> {
    reasoner: &'a Reasoner,
    pub terms: Terms<'a>,
    pub vocabulary: Vocabulary,
    named: OnceCell<Vec<Individual>>,
    /// By class, sorted.
    instances: Vec<OnceCell<Vec<Individual>>>,
    realization: OnceCell<Realization>,
    /// One for the classes, and one for each kind of property.
    hierarchies: [OnceCell<Vec<Hierarchy>>; 2],
    /// The sorted relatives of a class or a property.
    relatives: Rows<(Term, Entities, Way)>,
    /// The sorted neighbours of an individual by a role, or its names if there is no role.
    neighbours: Rows<(Individual, Option<Role>)>,
    values: Rows<(Individual, DataProperty)>,
    /// By property, for the patterns that give no individual to start from.
    all_edges: Vec<OnceCell<Table>>,
    all_values: Vec<OnceCell<Table>>,
}

struct Rows<K>(RefCell<HashMap<K, Rc<[Term]>>>);

impl<K: Hash + Eq> Rows<K> {
    fn get_or_make(&self, key: K, make: impl FnOnce() -> Reasoned<Rc<[Term]>>) -> Reasoned<Rc<[Term]>> {
        if let Some(row) = self.0.borrow().get(&key) {
            return Ok(Rc::clone(row));
        }
        make().inspect(|row| _ = self.0.borrow_mut().insert(key, Rc::clone(row)))
    }
}

fn cached<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Reasoned<T>) -> Reasoned<&T> {
    match cell.get() {
        Some(known) => Ok(known),
        None => make().map(|made| cell.get_or_init(|| made)),
    }
}

fn cells<T>(count: usize) -> Vec<OnceCell<T>> {
    (0..count).map(|_| OnceCell::new()).collect()
}

fn each(row: Rc<[Term]>) -> impl Iterator<Item = Term> {
    (0..row.len()).map(move |place| row[place])
}

/// The pairs of a subject with its sorted row, or just the one with `object`.
fn starting_at(subject: Term, row: Rc<[Term]>, object: Option<Term>) -> Pairs<'static> {
    match object {
        Some(object) => Box::new(row.binary_search(&object).map(|_| (subject, object)).into_iter()),
        None => Box::new(each(row).map(move |end| (subject, end))),
    }
}

impl<'a> Graph<'a> {
    pub fn new(reasoner: &'a Reasoner) -> Self {
        let (ontology, names) = (reasoner.ontology(), &reasoner.ontology().names);
        let terms = Terms::new(names);
        Self {
            reasoner,
            vocabulary: Vocabulary::new(ontology, &terms),
            terms,
            named: OnceCell::new(),
            instances: cells(names.classes.len()),
            realization: OnceCell::new(),
            hierarchies: Default::default(),
            relatives: Rows(RefCell::default()),
            neighbours: Rows(RefCell::default()),
            values: Rows(RefCell::default()),
            all_edges: cells(names.properties.len()),
            all_values: cells(names.data_properties.len()),
        }
    }

    /// The triples that match, each once.
    pub fn triples<'g>(&'g self, [subject, predicate, object]: Pattern) -> Triples<'g> {
        let of_relation = move |predicate, relation: &'g Relation| -> Triples<'g> {
            match self.pairs(relation, subject, object) {
                Ok(pairs) => Box::new(pairs.map(move |(subject, object)| Ok([subject, predicate, object]))),
                Err(error) => Box::new(once(Err(error))),
            }
        };
        let of_predicate = move |predicate, relations: &'g [Relation]| -> Triples<'g> {
            match relations {
                [only] => of_relation(predicate, only),
                all => Box::new(all.iter().flat_map(move |relation| of_relation(predicate, relation))),
            }
        };
        let known = &self.vocabulary.predicates;
        match predicate {
            Some(predicate) => of_predicate(predicate, known.get(&predicate).map_or(&[][..], Vec::as_slice)),
            None => Box::new(known.iter().flat_map(move |(&predicate, all)| of_predicate(predicate, all.as_slice()))),
        }
    }

    /// About how many triples match. This never lists a whole property just to count it.
    pub fn estimate(&self, pattern: Pattern) -> Reasoned<f64> {
        let count = |pattern| self.triples(pattern).try_fold(0.0, |count, triple| triple.map(|_| count + 1.0));
        let [None, predicate, None] = pattern else { return count(pattern) };
        let Some(predicate) = predicate else { return Ok(f64::INFINITY) };
        let relation = self.vocabulary.predicates.get(&predicate).and_then(|relations| relations.first());
        if !matches!(relation, Some(Relation::Type | Relation::SameAs | Relation::Object(_) | Relation::Data(_))) {
            return count(pattern);
        }
        let step = self.named().len().div_ceil(PROBES).max(1);
        let probes = self.named().iter().step_by(step).map(|&probe| count([Some(probe.into()), Some(predicate), None]));
        // A relation that no probe finds may still have some pairs.
        Ok(probes.sum::<Reasoned<f64>>()?.max(1.0) * step as f64)
    }

    fn pairs<'g>(&'g self, relation: &'g Relation, subject: Option<Term>, object: Option<Term>) -> Reasoned<Pairs<'g>> {
        self.reasoner.settings().cancel.check()?;
        match *relation {
            Relation::Type => self.types(subject, object),
            Relation::SameAs => self.edges(None, subject, object),
            Relation::Object(property) => self.edges(Some(property), subject, object),
            Relation::Data(property) => self.data(property, subject, object),
            Relation::Annotation(ref table) => Ok(table.matches(&self.terms, subject, object)),
            Relation::Inclusion(entities, way) => self.inclusions(entities, way, subject, object),
        }
    }

    fn inclusions(
        &self,
        entities: Entities,
        way: Way,
        subject: Option<Term>,
        object: Option<Term>,
    ) -> Reasoned<Pairs<'_>> {
        // A hierarchy is dear, and of no use for a pattern about something else.
        let declared = |term| self.vocabulary.declarations.matches(&self.terms, term, None).next().is_some();
        if !declared(subject) || !declared(object) {
            return Ok(Box::new(empty()));
        }
        let all = cached(&self.hierarchies[entities as usize], || match entities {
            Entities::Classes => Hierarchy::of_classes(self.reasoner, &self.vocabulary).map(|only| vec![only]),
            Entities::Properties => Hierarchy::of_properties(self.reasoner, &self.terms).map(Vec::from),
        })?;
        let find = move |term, way| sorted(all.iter().flat_map(|hierarchy| hierarchy.relatives(term, way)));
        let row = |term, way| self.relatives.get_or_make((term, entities, way), || Ok(find(term, way).into()));
        Ok(match (subject, object) {
            (Some(subject), _) => starting_at(subject, row(subject, way)?, object),
            (None, Some(object)) => Box::new(each(row(object, way.reversed())?).map(move |end| (end, object))),
            (None, None) => {
                let subjects = sorted(all.iter().flat_map(Hierarchy::members)).into_iter();
                Box::new(subjects.flat_map(move |own| find(own, way).into_iter().map(move |end| (own, end))))
            }
        })
    }

    fn named(&self) -> &[Individual] {
        let names = &self.reasoner.ontology().names;
        self.named.get_or_init(|| names.individuals.ids().filter(|&each| !names.is_anonymous(each)).collect())
    }

    fn instances(&self, class: Class) -> Reasoned<&[Individual]> {
        if class == Class::THING {
            return Ok(self.named());
        }
        Ok(cached(&self.instances[class.index()], || self.reasoner.instances(&ClassExpression::Class(class)))?)
    }

    fn types(&self, subject: Option<Term>, object: Option<Term>) -> Reasoned<Pairs<'_>> {
        let vocabulary = &self.vocabulary;
        let declared = vocabulary.declarations.matches(&self.terms, subject, object);
        let individual = match subject.map(|subject| self.terms.individual(subject)) {
            Some(None) => return Ok(declared),
            individual => individual.flatten(),
        };
        let Some(object) = object else {
            let realization = cached(&self.realization, || self.reasoner.realize())?;
            let types = move |individual: Individual| {
                let classes = realization.types(individual).iter().chain(&[Class::THING]);
                let types = classes.map(|&class| vocabulary.class_term(class)).chain([vocabulary.named_individual]);
                types.map(move |class| (individual.into(), class))
            };
            return Ok(match individual {
                Some(individual) => Box::new(types(individual).chain(declared)),
                None => Box::new(self.named().iter().copied().flat_map(types).chain(declared)),
            });
        };
        let Some(&class) = vocabulary.classes.get(&object) else { return Ok(declared) };
        let mut instances = self.instances(class)?;
        if let Some(individual) = individual {
            instances = instances.binary_search(&individual).map_or(&[], |place| &instances[place..=place]);
        }
        Ok(Box::new(instances.iter().map(move |&individual| (individual.into(), object)).chain(declared)))
    }

    fn neighbours(&self, term: Term, role: Option<Role>) -> Reasoned<Rc<[Term]>> {
        let Some(individual) = self.terms.individual(term) else { return Ok(Rc::default()) };
        self.neighbours.get_or_make((individual, role), || {
            let mut found = match role {
                Some(role) => self.reasoner.related(individual, role)?,
                None => [self.reasoner.same_as(individual)?, vec![individual]].concat(),
            };
            found.sort_unstable();
            Ok(found.into_iter().map(Term::from).collect())
        })
    }

    /// The pairs of an object property, or those of equality.
    fn edges(&self, property: Option<Property>, subject: Option<Term>, object: Option<Term>) -> Reasoned<Pairs<'_>> {
        let role = property.map(Property::role);
        Ok(match (subject, object, property) {
            (Some(subject), ..) => starting_at(subject, self.neighbours(subject, role)?, object),
            (None, Some(object), _) => {
                Box::new(each(self.neighbours(object, role.map(Role::inverse))?).map(move |end| (end, object)))
            }
            (None, None, Some(property)) => {
                let table = cached(&self.all_edges[property.index()], || {
                    Ok(self.table(self.reasoner.related_of_each(self.named(), property.role())?, Term::from))
                })?;
                table.matches(&self.terms, None, None)
            }
            (None, None, None) => {
                let rows = self.named().iter().zip(self.reasoner.same_as_of_each(self.named())?);
                Box::new(
                    rows.flat_map(|(&own, others)| once(own).chain(others).map(move |end| (own.into(), end.into()))),
                )
            }
        })
    }

    fn data(&self, property: DataProperty, subject: Option<Term>, object: Option<Term>) -> Reasoned<Pairs<'_>> {
        let term = |literal| self.terms.literal(literal);
        if object.is_some_and(|object| !self.terms.is_literal(object)) {
            return Ok(Box::new(empty()));
        }
        let Some(subject) = subject else {
            let make = || Ok(self.table(self.reasoner.values_of_each(self.named(), property)?, term));
            return Ok(cached(&self.all_values[property.index()], make)?.matches(&self.terms, None, object));
        };
        let Some(individual) = self.terms.individual(subject) else { return Ok(Box::new(empty())) };
        let make = || Ok(self.reasoner.values(individual, property)?.into_iter().map(term).collect());
        let mut values = each(self.values.get_or_make((individual, property), make)?);
        Ok(match object {
            None => Box::new(values.map(move |value| (subject, value))),
            Some(object) => {
                let key = self.terms.key(object);
                Box::new(values.find(|&value| self.terms.key(value) == key).map(|_| (subject, object)).into_iter())
            }
        })
    }

    /// There is one row for each named individual.
    fn table<T>(&self, rows: Vec<Vec<T>>, term: impl Fn(T) -> Term + Copy) -> Table {
        let rows = self.named().iter().zip(rows);
        rows.flat_map(|(&subject, row)| row.into_iter().map(move |object| (subject.into(), term(object)))).collect()
    }
}
