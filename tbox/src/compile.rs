//! From the axioms of an ontology to a [`TBox`].

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};

use super::Polarity::{Negative, Positive};
use super::absorb::{Absorbed, Absorber};
use super::definitions::{Definition, Meaning, as_definition, definitions};
use super::refusal::quote;
use super::swrl::{self, Condition, SafeRule};
use super::translate::{Translator, mentions_top, require_ordinary, require_simple};
use super::{Concept, Concepts, Construct, Form, Key, Logic, Polarity, RBox, Reason, Refusal, Rule, TBox, Table};
use abox_datatypes::{DataRoles, Datatypes, ValueSet};
use abox_vocabulary::{
    Axiom, Class, ClassExpression, Counter, DataProperty, DataRange, Id, Individual, Ontology, Optimisation, Property,
    Settings, Statement,
};

impl TBox {
    /// Compiles the schema axioms of `ontology`, leaving out and returning those that are outside OWL 2 DL.
    ///
    /// `top_property` gives `owl:topObjectProperty` its meaning even if no axiom uses it. That meaning rests on the
    /// individual with index 0, which the caller provides if the ontology has none.
    #[doc(hidden)]
    pub fn compile(ontology: &Ontology, settings: &Settings, top_property: bool) -> (Self, Vec<Refusal>) {
        let mut refusals = Refusals::default();
        let concepts = Concepts::new(role_box(ontology, &mut refusals));
        let (data_roles, datatypes) = data_box(ontology, &mut refusals);
        let unfolding = settings.uses(Optimisation::LazyUnfolding);
        let mut compiler = Compiler {
            translator: Translator { concepts: &concepts, datatypes: &datatypes },
            absorber: Absorber::new(&concepts, settings.uses(Optimisation::Absorption), unfolding),
            undecided: if unfolding { definitions(ontology) } else { HashMap::new() },
            meanings: vec![None; ontology.names.classes.len()],
            polar_uses: 0,
            replaced: HashMap::new(),
            keys: Vec::new(),
            safe_rules: Vec::new(),
            ontology,
        };
        for class in ontology.names.classes.ids() {
            compiler.class(class, Polarity::Both);
        }
        for statement in &ontology.axioms {
            refusals.note(statement, compiler.add(statement));
        }
        let universal = top_property || ontology.axioms.iter().any(|statement| uses_top(&statement.axiom));
        settings.stats.add(Counter::LazyNames, compiler.replaced.len() as u64);
        let safe_rules = std::mem::take(&mut compiler.safe_rules);
        let (mut absorber, meanings, keys) = compiler.finish();
        absorber.domain(Property::BOTTOM.role(), Concept::BOTTOM);
        let Absorbed { mut global, mut rules, domains, mut data_domains, general_axioms } = absorber.finish();
        data_domains.push((DataProperty::BOTTOM, Concept::BOTTOM));
        if universal {
            global.push(concepts.some(Property::TOP.role(), concepts.nominal(Individual::from_index(0))));
        }
        settings.stats.add(Counter::Absorbed, general_axioms);
        remove_repeats(&mut rules);

        let roles = concepts.roles();
        let domains = inherit(&concepts, roles.all().map(|role| roles.supers(role)), &domains);
        let data_supers =
            ontology.names.data_properties.ids().map(|property| data_roles.supers(property).iter().copied());
        let data_domains = inherit(&concepts, data_supers, &data_domains);
        let path_role = |condition: &Condition| match *condition {
            Condition::Edge(_, role, _) if !roles.is_simple(role) => Some(role),
            _ => None,
        };
        let path_roles = BTreeSet::from_iter(safe_rules.iter().flat_map(|rule| &rule.body).filter_map(path_role));
        let (unfoldings, joins, compiled, logic) = Default::default();
        let mut tbox = Self {
            concepts,
            data_roles,
            datatypes,
            meanings,
            global,
            rules,
            unfoldings,
            joins,
            domains,
            data_domains,
            keys,
            safe_rules,
            path_roles: path_roles.into_iter().collect(),
            compiled,
            universal,
            logic,
        };
        tbox.close_concepts();
        tbox.index();
        refusals.0.sort_by_key(|refusal| refusal.statement.origin);
        (tbox, refusals.0)
    }

    /// Adds all that the universals pass on. No later concept belongs to the TBox.
    fn close_concepts(&mut self) {
        while self.compiled < self.concepts.count() {
            self.concepts.transitions(Concept::from_index(self.compiled));
            self.compiled += 1;
        }
        self.concepts.settle();
    }

    fn index(&mut self) {
        let (mut unfoldings, mut joins) = (Vec::new(), Vec::new());
        let mut uses = vec![0_u32; self.compiled];
        self.rules.iter().flat_map(|rule| &rule.body).for_each(|premise| uses[premise.index()] += 1);
        let rarest = |body: &[Concept], but: Concept| {
            body.iter().copied().filter(|&other| other != but).min_by_key(|other| uses[other.index()]).unwrap_or(but)
        };
        for (number, rule) in (0..).zip(&self.rules) {
            match *rule.body {
                [only] => unfoldings.push((only, rule.head)),
                ref body => joins.extend(body.iter().map(|&premise| (premise, (number, rarest(body, premise))))),
            }
        }
        (self.unfoldings, self.joins) = (Table::new(&unfoldings), Table::new(&joins));
        let in_rules = self.rules.iter().flat_map(|rule| rule.body.iter().chain([&rule.head]));
        let used = in_rules.chain(&self.global).chain(self.domains.iter().chain(&self.data_domains).flatten());
        self.logic = self.concepts.logic(used.copied());
        if !self.roles().disjoint_sets().is_empty() {
            self.logic = self.logic.union(Logic::of(&[Construct::DisjointRoles]));
        }
    }
}

fn remove_repeats(rules: &mut Vec<Rule>) {
    let mut seen = HashSet::with_capacity(rules.len());
    let mut is_first = rules.iter().map(|rule| seen.insert(rule)).collect::<Vec<bool>>().into_iter();
    drop(seen);
    rules.retain(|_| is_first.next() == Some(true));
}

#[derive(Default)]
struct Refusals(Vec<Refusal>);

impl Refusals {
    fn note(&mut self, statement: &Statement, outcome: Result<(), Reason>) {
        self.0.extend(outcome.err().map(|reason| Refusal { statement: statement.clone(), reason }));
    }
}

fn role_box(ontology: &Ontology, refusals: &mut Refusals) -> RBox {
    let (mut roles, irregular) = RBox::new(ontology.names.properties.len(), ontology.axioms.iter());
    irregular.iter().for_each(|statement| refusals.note(statement, Err(Reason::Irregular)));
    for statement in &ontology.axioms {
        let members = match statement.axiom {
            Axiom::DisjointObjectProperties(ref members) => members.clone(),
            Axiom::AsymmetricObjectProperty(role) => vec![role, role.inverse()],
            _ => continue,
        };
        let simple = members.iter().try_for_each(|&role| require_simple(&roles, role).map(drop));
        refusals.note(statement, simple.map(|()| roles.add_disjoint(&members)));
    }
    roles
}

fn data_box(ontology: &Ontology, refusals: &mut Refusals) -> (DataRoles, Datatypes) {
    let (mut inclusions, mut disjoint, mut datatypes) = (Vec::new(), Vec::new(), Datatypes::default());
    let ordinary = |members: &[DataProperty]| members.iter().try_for_each(|&member| require_ordinary(member).map(drop));
    for statement in &ontology.axioms {
        let outcome = match statement.axiom {
            Axiom::SubDataPropertyOf(_, DataProperty::TOP) => continue,
            Axiom::SubDataPropertyOf(sub, sup) => ordinary(&[sub]).map(|()| inclusions.push((sub, sup))),
            Axiom::EquivalentDataProperties(ref members) => ordinary(members)
                .map(|()| inclusions.extend(members.iter().copied().zip(members.iter().copied().cycle().skip(1)))),
            Axiom::DisjointDataProperties(ref members) => ordinary(members).map(|()| disjoint.push(members.clone())),
            Axiom::DatatypeDefinition(ref name, ref range) => {
                datatypes.define(name, range.clone()).map_err(Reason::from)
            }
            _ => continue,
        };
        refusals.note(statement, outcome);
    }
    (DataRoles::new(ontology.names.data_properties.len(), &inclusions, &disjoint), datatypes)
}

/// For each property, the concepts told of any of its super-properties.
fn inherit<P: Id>(
    concepts: &Concepts,
    supers: impl Iterator<Item = impl Iterator<Item = P>>,
    told: &[(P, Concept)],
) -> Vec<Vec<Concept>> {
    let mut own: HashMap<P, Vec<Concept>> = HashMap::new();
    for &(property, concept) in told {
        match concepts.form(concept) {
            Form::Top => {}
            Form::And(parts) => own.entry(property).or_default().extend(parts),
            _ => own.entry(property).or_default().push(concept),
        }
    }
    let inherited = supers.map(|supers| {
        let mut all: Vec<Concept> = supers.filter_map(|sup| own.get(&sup)).flatten().copied().collect();
        all.sort_unstable();
        all.dedup();
        all
    });
    inherited.collect()
}

fn uses_top(axiom: &Axiom) -> bool {
    let roles = match axiom {
        Axiom::SubObjectPropertyOf(_, sup) if sup.property() == Property::TOP => return false,
        _ => axiom.roles(),
    };
    roles.iter().any(|role| role.property() == Property::TOP) || axiom.expressions().any(mentions_top)
}

struct Compiler<'a> {
    translator: Translator<'a>,
    absorber: Absorber<'a>,
    /// The definitions that have not been looked at.
    undecided: HashMap<Class, Definition<'a>>,
    /// By class, once it is settled.
    meanings: Vec<Option<Meaning>>,
    /// How often a class was used whose meaning depends on the polarity.
    polar_uses: usize,
    /// The definitions that those meanings were made of.
    replaced: HashMap<Class, &'a ClassExpression>,
    keys: Vec<Key>,
    safe_rules: Vec<SafeRule>,
    ontology: &'a Ontology,
}

impl<'a> Compiler<'a> {
    fn finish(self) -> (Absorber<'a>, Vec<Meaning>, Vec<Key>) {
        (self.absorber, self.meanings.into_iter().map_while(|meaning| meaning).collect(), self.keys)
    }

    fn class(&mut self, class: Class, polarity: Polarity) -> Concept {
        let meaning = self.meanings[class.index()].unwrap_or_else(|| self.settle(class));
        self.polar_uses += usize::from(meaning.is_polar());
        meaning.get(polarity)
    }

    /// Decides what stands for a class. One that is met within its own definition is just its name.
    fn settle(&mut self, class: Class) -> Meaning {
        if let Some(definition) = self.undecided.remove(&class) {
            let polar_uses = self.polar_uses;
            let premise = self.concept(definition.body, Negative);
            if let (Ok(premise), None) = (premise, self.meanings[class.index()])
                && let Ok(Some(meaning)) = self.define(class, definition, premise, self.polar_uses > polar_uses)
            {
                self.replaced.insert(class, definition.body);
                return *self.meanings[class.index()].insert(meaning);
            }
        }
        *self.meanings[class.index()].insert(Meaning([self.translator.concepts.class(class); 3]))
    }

    /// Unfolds or splits an acyclic definition, if either is worth it. `premise` is its body in negative polarity,
    /// and in the others too unless it `is_polar`.
    fn define(
        &mut self,
        class: Class,
        definition: Definition<'_>,
        premise: Concept,
        is_polar: bool,
    ) -> Result<Option<Meaning>, Reason> {
        let (concepts, body) = (self.translator.concepts, definition.body);
        let translate = |this: &mut Self, polarity| if is_polar { this.concept(body, polarity) } else { Ok(premise) };
        if !self.absorber.is_horn(premise) {
            return Ok(match definition.is_sole {
                true => Some(Meaning([translate(self, Positive)?, premise, translate(self, Polarity::Both)?])),
                false => None,
            });
        }
        if !definition.may_split {
            return Ok(None);
        }
        let assumed = translate(self, Positive)?;
        if assumed == premise && body.parts().all(|part| part.role().is_none()) {
            return Ok(None);
        }
        let name = concepts.class(class);
        self.absorber.include(premise, name);
        let exact = concepts.and([name, translate(self, Polarity::Both)?]);
        Ok(Some(Meaning([concepts.and([name, assumed]), name, exact])))
    }

    fn concept(&mut self, expression: &ClassExpression, polarity: Polarity) -> Result<Concept, Reason> {
        let Translator { concepts, datatypes } = self.translator;
        Translator { concepts, datatypes }.concept(expression, polarity, &mut |class, used| self.class(class, used))
    }

    fn concepts(&mut self, expressions: &[ClassExpression], polarity: Polarity) -> Result<Vec<Concept>, Reason> {
        expressions.iter().map(|expression| self.concept(expression, polarity)).collect()
    }

    /// The members are given as premises and as conclusions.
    fn equate(&mut self, premises: &[Concept], conclusions: &[Concept]) {
        let hub = premises.iter().position(|&member| self.absorber.is_atom(member)).unwrap_or(0);
        for member in (0..premises.len()).filter(|&member| premises[member] != premises[hub]) {
            self.absorber.include(premises[hub], conclusions[member]);
            self.absorber.include(premises[member], conclusions[hub]);
        }
    }

    fn is_replaced(&self, axiom: &Axiom) -> bool {
        as_definition(axiom).is_some_and(|(class, body)| self.replaced.get(&class) == Some(&body))
    }

    /// `⊤`, or a name that a label has wherever the concept holds.
    fn name_for(&mut self, concept: Concept) -> Concept {
        if matches!(self.translator.concepts.form(concept), Form::Top | Form::Name(_)) {
            return concept;
        }
        let name = self.absorber.fresh();
        self.absorber.include(concept, name);
        name
    }

    /// Adds all of the axiom or, on an error, none of it.
    fn add(&mut self, statement: &Statement) -> Result<(), Reason> {
        let (concepts, axiom) = (self.translator.concepts, &statement.axiom);
        let simple = |role| require_simple(concepts.roles(), role);
        let functional = |role| Ok::<_, Reason>((role, concepts.at_most(1, simple(role)?, Concept::TOP)));
        let mut domain = None;
        let mut data_domain = None;
        match *axiom {
            Axiom::SubClassOf(ref sub, ref sup) => {
                let (sub, sup) = (self.concept(sub, Negative)?, self.concept(sup, Positive)?);
                self.absorber.include(sub, sup);
            }
            Axiom::EquivalentClasses(_) if self.is_replaced(axiom) => {}
            Axiom::EquivalentClasses(ref members) => {
                let (premises, conclusions) = (self.concepts(members, Negative)?, self.concepts(members, Positive)?);
                self.equate(&premises, &conclusions);
            }
            Axiom::DisjointClasses(ref members) => {
                let members = self.concepts(members, Negative)?;
                self.absorber.disjoint(&members);
            }
            Axiom::DisjointUnion(class, ref members) => {
                let (premises, conclusions) = (self.concepts(members, Negative)?, self.concepts(members, Positive)?);
                let whole = [Negative, Positive].map(|polarity| self.class(class, polarity));
                self.equate(&[whole[0], concepts.or(premises.iter().copied())], &[whole[1], concepts.or(conclusions)]);
                self.absorber.disjoint(&premises);
            }
            Axiom::ObjectPropertyDomain(role, ref class) => domain = Some((role, self.concept(class, Positive)?)),
            Axiom::ObjectPropertyRange(role, ref class) => {
                domain = Some((role.inverse(), self.concept(class, Positive)?));
            }
            Axiom::FunctionalObjectProperty(role) => domain = Some(functional(role)?),
            Axiom::InverseFunctionalObjectProperty(role) => domain = Some(functional(role.inverse())?),
            Axiom::IrreflexiveObjectProperty(role) => domain = Some((role, !concepts.self_loop(simple(role)?))),
            Axiom::ReflexiveObjectProperty(role) => self.absorber.out.global.push(concepts.self_loop(role)),
            Axiom::DataPropertyDomain(property, ref class) => {
                data_domain = Some((require_ordinary(property)?, self.concept(class, Positive)?));
            }
            Axiom::DataPropertyRange(property, ref range) => {
                data_domain = Some((property, self.translator.data_all(property, range)?));
            }
            Axiom::FunctionalDataProperty(property) => {
                data_domain =
                    Some((require_ordinary(property)?, !concepts.data_at_least(2, property, ValueSet::all())));
            }
            Axiom::DatatypeDefinition(ref name, _) if self.translator.datatypes.is_defined(name) => {
                self.translator.datatypes.value_set(&DataRange::Datatype(name.clone()))?;
            }
            Axiom::HasKey(ref class, ref roles, ref data) => {
                data.iter().try_for_each(|&property| require_ordinary(property).map(drop))?;
                let class = self.concept(class, Negative).map(|class| self.name_for(class))?;
                self.keys.push(Key { class, roles: roles.clone(), data: data.clone() });
            }
            // The ABox layer reports these. Translating them here gives their concepts low ids.
            Axiom::ClassAssertion(ref class, _) => drop(self.concept(class, Positive)),
            Axiom::Rule(ref rule) => {
                let (datatypes, quote) = (self.translator.datatypes, quote(statement, self.ontology).into());
                let mut rules = swrl::compile(rule, quote, datatypes, &mut |class, used| self.concept(class, used))?;
                let mut names = HashMap::new();
                for condition in rules.iter_mut().flat_map(|rule| &mut rule.body) {
                    if let Condition::Class(_, class) = condition {
                        *class = *names.entry(*class).or_insert_with(|| self.name_for(*class));
                    }
                }
                self.safe_rules.append(&mut rules);
            }
            Axiom::Foreign { ref reason, .. } => return Err(Reason::Outside(reason.to_string())),
            _ => {}
        }
        domain.into_iter().for_each(|(role, concept)| self.absorber.domain(role, concept));
        self.absorber.out.data_domains.extend(data_domain);
        Ok(())
    }
}
