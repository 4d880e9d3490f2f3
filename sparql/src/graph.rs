//! The entailed graph. It asks the reasoner for what a pattern needs, and keeps the answers.

use std::cell::{OnceCell, RefCell};
use std::iter::{empty, once};
use std::rc::Rc;
use std::sync::Arc;

use abox_kb::{Class, ClassExpression, DataProperty, Id, Individual, Property, Role};
use abox_precompletion::Reasoner;
use abox_vocabulary::LiteralRef;
use hashbrown::HashMap;

use crate::cache::{Rows, cached, cells, each, starting_at};
use crate::error::Reasoned;
use crate::lexicon::Lexicon;
use crate::lists::Lists;
use crate::mentions::Mentions;
use crate::regime::{Constructs, Meaning, Sort};
use crate::schema::Schema;
use crate::table::{Pairs, Table, sorted};
use crate::terms::{Term, Terms};
use crate::vocabulary::{Relation, Vocabulary};

/// A subject, a predicate and an object, of which any may be left open.
pub type Pattern = [Option<Term>; 3];
pub type Triples<'a> = Box<dyn Iterator<Item = Reasoned<[Term; 3]>> + 'a>;

/// How many individuals are asked in order to estimate the size of a relation.
const PROBES: usize = 128;
/// How many individuals are checked one by one against an expression, before all its instances are found at once.
const SINGLE_CHECKS: usize = 8;

pub struct Graph<'a> {
    reasoner: &'a Reasoner,
    pub terms: Terms<'a>,
    pub vocabulary: Arc<Vocabulary>,
    constructs: Constructs,
    schema: Schema<'a>,
    lists: &'a Lists,
    /// How many individuals have been asked for each class, and for all their classes.
    asked: RefCell<HashMap<Option<Class>, usize>>,
    /// The sorted instances of a class expression.
    members: Rows<ClassExpression>,
    /// How many individuals have been checked against each.
    checks: RefCell<HashMap<ClassExpression, usize>>,
    /// The sorted neighbours of an individual by a role, or its names if there is no role.
    neighbours: Rows<(Individual, Option<Role>)>,
    values: Rows<(Individual, DataProperty)>,
    /// By property, for the patterns that give no individual to start from.
    all_edges: Vec<OnceCell<Table>>,
    all_values: Vec<OnceCell<Table>>,
}

impl<'a> Graph<'a> {
    pub fn new(reasoner: &'a Reasoner, lexicon: &'a Lexicon, mentions: &Mentions) -> Self {
        let (ontology, names) = (reasoner.ontology(), &reasoner.ontology().names);
        let (terms, vocabulary) = lexicon.open(ontology, mentions);
        Self {
            reasoner,
            vocabulary,
            terms,
            constructs: Constructs::default(),
            schema: Schema::new(reasoner),
            lists: &lexicon.lists,
            asked: RefCell::default(),
            members: Rows::default(),
            checks: RefCell::default(),
            neighbours: Rows::default(),
            values: Rows::default(),
            all_edges: cells(names.properties.len()),
            all_values: cells(names.data_properties.len()),
        }
    }

    pub fn meaning(&self) -> Meaning<'_> {
        let names = &self.reasoner.ontology().names;
        Meaning { names, terms: &self.terms, vocabulary: &self.vocabulary, constructs: &self.constructs }
    }

    /// The triples that match, each once.
    pub fn triples<'g>(&'g self, [subject, predicate, object]: Pattern) -> Triples<'g> {
        if let (Some(subject), None) = (subject, predicate)
            && let Some(&variable) = self.constructs.variables(subject).first()
        {
            return self.fillings(subject, variable, object);
        }
        let of_subject = move |subject, predicate, relation: &'g Relation| -> Triples<'g> {
            match self.pairs(relation, subject, object) {
                Ok(pairs) => Box::new(pairs.map(move |(subject, object)| Ok([subject, predicate, object]))),
                Err(error) => Box::new(once(Err(error))),
            }
        };
        let of_relation = move |predicate, relation: &'g Relation| -> Triples<'g> {
            let subjects = match (subject, relation, object) {
                (None, &Relation::Entailed(question), None) => Schema::subjects(self.meaning(), question).to_vec(),
                (None, Relation::DifferentFrom, None) => self.range(Sort::Individual),
                _ => return of_subject(subject, predicate, relation),
            };
            Box::new(subjects.into_iter().flat_map(move |subject| of_subject(Some(subject), predicate, relation)))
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

    /// The triples `construct filled value`, in which `filled` is the construct with `value` for its first variable.
    fn fillings(&self, construct: Term, (variable, sort): (usize, Sort), value: Option<Term>) -> Triples<'_> {
        let values = value.map_or_else(|| self.range(sort), |value| vec![value]);
        Box::new(values.into_iter().map(move |value| {
            self.reasoner.settings().cancel.check()?;
            Ok([construct, self.constructs.substitute(&self.terms, construct, variable, value), value])
        }))
    }

    fn range(&self, sort: Sort) -> Vec<Term> {
        let vocabulary = &self.vocabulary;
        match sort {
            Sort::Class => sorted(vocabulary.class_terms.iter().chain(&vocabulary.datatypes).copied()),
            Sort::Property => vocabulary.properties.clone(),
            Sort::Individual => self.individuals().iter().map(|&individual| individual.into()).collect(),
        }
    }

    /// About how many triples match. This never lists a whole property just to count it.
    pub fn estimate(&self, pattern: Pattern) -> Reasoned<f64> {
        let count = |pattern| self.triples(pattern).try_fold(0.0, |count, triple| triple.map(|_| count + 1.0));
        let [None, predicate, None] = pattern else { return count(pattern) };
        let Some(predicate) = predicate else { return Ok(f64::INFINITY) };
        let relation = self.vocabulary.predicates.get(&predicate).and_then(|relations| relations.first());
        match relation {
            Some(&Relation::Entailed(question)) => {
                return Ok((Schema::subjects(self.meaning(), question).len() as f64).powi(2));
            }
            Some(Relation::DifferentFrom) => return Ok((self.individuals().len() as f64).powi(2)),
            _ => {}
        }
        if !matches!(relation, Some(Relation::Type | Relation::SameAs | Relation::Object(_) | Relation::Data(_))) {
            return count(pattern);
        }
        let step = self.individuals().len().div_ceil(PROBES).max(1);
        let probes =
            self.individuals().iter().step_by(step).map(|&probe| count([Some(probe.into()), Some(predicate), None]));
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
            Relation::Inclusion(entities, way) => {
                self.schema.inclusions(self.meaning(), (entities, way), subject, object)
            }
            Relation::Entailed(question) => self.schema.entailed(self.meaning(), question, subject, object),
            Relation::DifferentFrom => self.differences(subject, object),
        }
    }

    fn individuals(&self) -> &[Individual] {
        self.lists.individuals(self.reasoner)
    }

    /// So many individuals cost less one by one than a pass over all of them does.
    pub fn few(&self) -> usize {
        self.reasoner.ontology().names.individuals.len() / 128
    }

    /// Whether the matches can be found without a pass over all individuals.
    pub fn is_local(&self, [subject, predicate, object]: Pattern) -> bool {
        let relations = predicate.and_then(|predicate| self.vocabulary.predicates.get(&predicate));
        let is_typing = relations.is_none_or(|all| all.iter().any(|relation| matches!(relation, Relation::Type)));
        subject.is_some() || (object.is_some() && !is_typing)
    }

    /// Counts one more individual that is asked for a class, or for all its classes.
    fn are_still_few(&self, class: Option<Class>) -> bool {
        *self.asked.borrow_mut().entry(class).and_modify(|count| *count += 1).or_default() < self.few()
    }

    /// The sorted instances of an expression, or just the candidate if it is one.
    fn members(&self, class: ClassExpression, candidate: Option<Term>) -> Reasoned<Rc<[Term]>> {
        let all = |class: ClassExpression| {
            let make = || Ok(self.reasoner.all_instances(&class)?.into_iter().map(Term::from).collect());
            self.members.get_or_make(class.clone(), make)
        };
        let Some(candidate) = candidate else { return all(class) };
        let Some(individual) = self.terms.individual(candidate) else { return Ok(Rc::default()) };
        let checks = *self.checks.borrow_mut().entry(class.clone()).and_modify(|count| *count += 1).or_default();
        let holds = if checks < SINGLE_CHECKS {
            self.reasoner.is_instance(individual, &class)?
        } else {
            all(class)?.binary_search(&candidate).is_ok()
        };
        Ok(holds.then_some(candidate).into_iter().collect())
    }

    /// Those that differ from an individual are the instances of its complement. At least one end is given.
    fn differences(&self, subject: Option<Term>, object: Option<Term>) -> Reasoned<Pairs<'_>> {
        let Some(given) = subject.or(object).and_then(|term| self.terms.individual(term)) else {
            return Ok(Box::new(empty()));
        };
        let complement = ClassExpression::Not(ClassExpression::OneOf(vec![given]).into());
        let others = each(self.members(complement, subject.and(object))?);
        Ok(Box::new(others.map(move |end| if subject.is_some() { (given.into(), end) } else { (end, given.into()) })))
    }

    fn types(&self, subject: Option<Term>, object: Option<Term>) -> Reasoned<Pairs<'_>> {
        let vocabulary = &self.vocabulary;
        let declared = vocabulary.declarations.matches(&self.terms, subject, object);
        let individual = match subject.map(|subject| self.terms.individual(subject)) {
            Some(None) => return Ok(declared),
            individual => individual.flatten(),
        };
        let is_named = |individual| !self.reasoner.ontology().names.is_anonymous(individual);
        let Some(object) = object else {
            let pairs = move |individual: Individual, classes: Vec<Class>| {
                let named = is_named(individual).then_some(vocabulary.named_individual);
                let types = classes.into_iter().chain([Class::THING]).map(|class| vocabulary.class_term(class));
                types.chain(named).map(move |class| (individual.into(), class))
            };
            let is_alone = |&it: &Individual| is_named(it) && !self.lists.has_realization() && self.are_still_few(None);
            if let Some(individual) = individual.filter(is_alone) {
                return Ok(Box::new(pairs(individual, self.reasoner.types(individual)?).chain(declared)));
            }
            let realization = self.lists.realization(self.reasoner)?;
            let types = move |individual| pairs(individual, realization.types(individual).to_vec());
            return Ok(match individual {
                Some(individual) => Box::new(types(individual).chain(declared)),
                None => Box::new(self.individuals().iter().copied().flat_map(types).chain(declared)),
            });
        };
        let only_named = object == vocabulary.named_individual;
        let Some(&class) = vocabulary.classes.get(&object).or(only_named.then_some(&Class::THING)) else {
            let Some(class) = self.meaning().class(object) else { return Ok(declared) };
            return Ok(Box::new(each(self.members(class, subject)?).map(move |member| (member, object))));
        };
        let is_alone = |_: &_| !self.lists.has_instances(class) && self.are_still_few(Some(class));
        if let Some(individual) = individual.filter(is_alone) {
            let holds = (!only_named || is_named(individual))
                && self.reasoner.is_instance(individual, &ClassExpression::Class(class))?;
            return Ok(Box::new(holds.then_some((individual.into(), object)).into_iter().chain(declared)));
        }
        let mut instances = self.lists.instances(self.reasoner, class)?;
        if let Some(individual) = individual {
            instances = instances.binary_search(&individual).map_or(&[], |place| &instances[place..=place]);
        }
        let instances = instances.iter().filter(move |&&individual| !only_named || is_named(individual));
        Ok(Box::new(instances.map(move |&individual| (individual.into(), object)).chain(declared)))
    }

    fn neighbours(&self, term: Term, role: Option<Role>) -> Reasoned<Rc<[Term]>> {
        let Some(individual) = self.terms.individual(term) else { return Ok(Rc::default()) };
        self.neighbours.get_or_make((individual, role), || {
            let mut found = self.reasoner.all_related(individual, role)?;
            found.extend(role.is_none().then_some(individual));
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
                    Ok(self.table(self.reasoner.all_related_of_each(self.individuals(), role)?, Term::from))
                })?;
                table.matches(&self.terms, None, None)
            }
            (None, None, None) => {
                let rows = self.individuals().iter().zip(self.reasoner.all_related_of_each(self.individuals(), None)?);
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
        if let (None, Some(oxrdf::Term::Literal(given))) = (subject, object.map(|object| self.terms.resolve(object))) {
            let (lexical, datatype, language) = (given.value(), given.datatype().as_str(), given.language());
            let holders =
                self.lists.possible_holders(self.reasoner, property, LiteralRef { lexical, datatype, language })?;
            let each = holders.map(|holder| self.data(property, Some(holder.into()), object).map(|mut it| it.next()));
            return Ok(Box::new(each.collect::<Reasoned<Vec<_>>>()?.into_iter().flatten()));
        }
        let Some(subject) = subject else {
            let make = || Ok(self.table(self.reasoner.values_of_each(self.individuals(), property)?, term));
            return Ok(cached(&self.all_values[property.index()], make)?.matches(&self.terms, None, None));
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

    /// There is one row for each individual.
    fn table<T>(&self, rows: Vec<Vec<T>>, term: impl Fn(T) -> Term + Copy) -> Table {
        let rows = self.individuals().iter().zip(rows);
        rows.flat_map(|(&subject, row)| row.into_iter().map(move |object| (subject.into(), term(object)))).collect()
    }
}
