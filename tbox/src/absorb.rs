//! Absorption: general axioms become rules that fire only where their premises hold.
//!
//! A premise such as `∃R.B` gets an auxiliary name `T`, its *trigger*, with `B ⊑ ∀R⁻.T`. Reading `T` as exactly the premise
//! satisfies every new rule, so the rules say no more than the axioms did. A Horn ontology is left with no disjunction.

use hashbrown::{HashMap, HashSet};

use super::table::Memo;
use super::{Concept, Concepts, Form, Rule};
use abox_vocabulary::{DataProperty, Role, deep};

/// Up to this many disjoint concepts get a rule for each pair.
const PAIRWISE_LIMIT: usize = 24;
/// A rule has at most this many premises, since all of them are looked at whenever one arrives.
const BODY_LIMIT: usize = 64;

/// A name or nominal that holds wherever some concept does.
#[derive(Clone, Copy)]
struct Trigger {
    name: Concept,
    /// The rules derive it nowhere else, so it can replace the concept.
    exact: bool,
}

/// What absorption makes of the axioms.
#[derive(Default)]
pub(super) struct Absorbed {
    pub global: Vec<Concept>,
    pub rules: Vec<Rule>,
    pub domains: Vec<(Role, Concept)>,
    pub data_domains: Vec<(DataProperty, Concept)>,
    pub general_axioms: u64,
}

pub(super) struct Absorber<'a> {
    concepts: &'a Concepts,
    absorption: bool,
    unfolding: bool,
    triggers: Memo<Option<Trigger>>,
    horn: Memo<bool>,
    auxiliaries: u32,
    pub out: Absorbed,
}

impl<'a> Absorber<'a> {
    pub fn new(concepts: &'a Concepts, absorption: bool, unfolding: bool) -> Self {
        let (triggers, horn, out) = Default::default();
        Self { concepts, absorption, unfolding, triggers, horn, auxiliaries: 0, out }
    }

    pub fn finish(mut self) -> Absorbed {
        self.chain_domains();
        self.out
    }

    pub fn fresh(&mut self) -> Concept {
        self.auxiliaries += 1;
        self.concepts.auxiliary(self.auxiliaries)
    }

    pub fn is_atom(&self, concept: Concept) -> bool {
        matches!(self.concepts.form(concept), Form::Name(_) | Form::Nominal(_))
    }

    /// Whether the concept has an exact trigger.
    pub fn is_horn(&mut self, concept: Concept) -> bool {
        if let Some(known) = self.horn.get(concept) {
            return known;
        }
        let horn = deep(|| match *self.concepts.form(concept) {
            Form::Name(_) | Form::Nominal(_) | Form::AtLeast(1, _, Concept::TOP) => true,
            Form::And(ref parts) | Form::Or(ref parts) => parts.iter().all(|&part| self.is_horn(part)),
            Form::AtLeast(1, _, filler) => self.is_horn(filler),
            _ => false,
        });
        self.horn.insert(concept, horn);
        horn
    }

    fn rule(&mut self, mut body: Vec<Concept>, head: Concept) {
        body.sort_unstable();
        body.dedup();
        while body.len() > BODY_LIMIT {
            body = body.chunks(BODY_LIMIT).map(|premises| self.conjoin(premises.to_vec())).collect();
        }
        let heads = match self.concepts.form(head) {
            Form::Top => &[],
            Form::And(parts) => &parts[..],
            _ => std::slice::from_ref(&head),
        };
        if body.is_empty() {
            self.out.global.extend(heads);
        } else {
            self.out.rules.extend(heads.iter().map(|&head| Rule { body: body.as_slice().into(), head }));
        }
    }

    /// A name that the rules derive just where all of the premises hold.
    fn conjoin(&mut self, premises: Vec<Concept>) -> Concept {
        let name = self.fresh();
        self.rule(premises, name);
        name
    }

    /// `sub ⊑ sup`
    pub fn include(&mut self, sub: Concept, sup: Concept) {
        let concepts = self.concepts;
        match (concepts.form(sub), concepts.form(sup)) {
            (Form::Name(_) | Form::Nominal(_), _) if self.unfolding => self.rule(vec![sub], sup),
            _ if !self.absorption || self.is_atom(sub) => self.rule(Vec::new(), concepts.or([!sub, sup])),
            (Form::Or(parts), _) => parts.iter().for_each(|&part| deep(|| self.include(part, sup))),
            (Form::Top, Form::And(parts)) => parts.iter().for_each(|&part| deep(|| self.include(sub, part))),
            _ => self.absorb(concepts.or([!sub, sup])),
        }
    }

    /// `⊤ ⊑ clause`
    fn absorb(&mut self, clause: Concept) {
        let concepts = self.concepts;
        let disjuncts = match *concepts.form(clause) {
            Form::Top => return,
            Form::All(role, filler) => {
                self.out.general_axioms += 1;
                return self.domain(role.inverse(), filler);
            }
            Form::Or(ref parts) => &parts[..],
            _ => std::slice::from_ref(&clause),
        };
        let (negated, mut heads): (Vec<_>, Vec<_>) = disjuncts.iter().partition(|&&disjunct| self.is_atom(!disjunct));
        let mut body: Vec<Concept> = negated.into_iter().map(|atom: Concept| !atom).collect();
        for exact in [true, false] {
            let mut left = heads.len();
            heads.retain(|&head| {
                let is_wanted = (body.is_empty() || left > 1) && self.is_horn(!head) == exact;
                let Some(trigger) = is_wanted.then(|| self.trigger(!head)).flatten() else { return true };
                body.push(trigger.name);
                left -= usize::from(trigger.exact);
                !trigger.exact
            });
        }
        self.out.general_axioms += u64::from(!body.is_empty());
        self.rule(body, concepts.or(heads));
    }

    fn trigger(&mut self, concept: Concept) -> Option<Trigger> {
        if let Some(known) = self.triggers.get(concept) {
            return known;
        }
        let trigger = deep(|| self.make_trigger(concept)).map(|name| Trigger { name, exact: self.is_horn(concept) });
        self.triggers.insert(concept, trigger);
        trigger
    }

    fn make_trigger(&mut self, concept: Concept) -> Option<Concept> {
        let concepts = self.concepts;
        match *concepts.form(concept) {
            Form::Name(_) | Form::Nominal(_) => Some(concept),
            Form::And(ref parts) => {
                let body: Vec<Concept> = parts.iter().filter_map(|&part| Some(self.trigger(part)?.name)).collect();
                if body.len() <= 1 { body.first().copied() } else { Some(self.conjoin(body)) }
            }
            Form::Or(ref parts) => {
                let cases: Vec<Trigger> = parts.iter().map(|&part| self.trigger(part)).collect::<Option<_>>()?;
                let name = self.fresh();
                cases.into_iter().for_each(|case| self.rule(vec![case.name], name));
                Some(name)
            }
            Form::AtLeast(1, role, Concept::TOP) => {
                let name = self.fresh();
                self.domain(role, name);
                Some(name)
            }
            Form::AtLeast(1, role, filler) if self.trigger(filler).is_some() => {
                let (below, name) = (self.trigger(filler)?.name, self.fresh());
                self.rule(vec![below], concepts.all(role.inverse(), name));
                Some(name)
            }
            Form::AtLeast(2.., role, filler) => Some(self.trigger(concepts.some(role, filler))?.name),
            Form::AtLeast(_, role, _) | Form::SelfLoop(role) => {
                Some(self.trigger(concepts.some(role, Concept::TOP))?.name)
            }
            Form::DataAtLeast(_, property, _) => {
                let name = self.fresh();
                self.out.data_domains.push((property, name));
                Some(name)
            }
            _ => None,
        }
    }

    /// `∃role.⊤ ⊑ concept`
    pub fn domain(&mut self, role: Role, concept: Concept) {
        self.out.domains.push((role, concept));
    }

    /// The edges of a chain are no edges of the role that it implies, so its start gets that role's domain by a rule. That is
    /// needless where the first step already has the domain.
    fn chain_domains(&mut self) {
        let (concepts, roles) = (self.concepts, self.concepts.roles());
        let (mut told, mut next) = (None, 0);
        while let Some(&(role, domain)) = self.out.domains.get(next) {
            next += 1;
            for chain in roles.chains_under(role).filter(|chain| !roles.is_sub(chain.roles[0], role)) {
                let told = told.get_or_insert_with(|| ToldDomains::new(concepts, &self.out));
                if told.implies(chain.roles[0], domain) {
                    continue;
                }
                let path = chain.roles.iter().rev().fold(Concept::TOP, |rest, &step| concepts.some(step, rest));
                let start = self.trigger(path).expect("a path is Horn");
                self.rule(vec![start.name], domain);
            }
        }
    }

    /// No two of `members` overlap.
    pub fn disjoint(&mut self, members: &[Concept]) {
        if members.len() <= PAIRWISE_LIMIT {
            for (place, &first) in members.iter().enumerate() {
                for &second in &members[..place] {
                    self.include(self.concepts.and([first, second]), Concept::BOTTOM);
                }
            }
            return;
        }
        // Each member spells its place in base 16, with a set of disjoint names for each digit.
        for shift in (0..=(members.len() - 1).ilog2()).step_by(4) {
            let values: Vec<Concept> = (0..=((members.len() - 1) >> shift).min(15)).map(|_| self.fresh()).collect();
            for (place, &value) in values.iter().enumerate() {
                values[..place].iter().for_each(|&other| self.rule(vec![value, other], Concept::BOTTOM));
            }
            for (place, &member) in members.iter().enumerate() {
                self.include(member, values[place >> shift & 15]);
            }
        }
    }
}

/// What the domains of a role imply by rules of one premise.
struct ToldDomains<'a> {
    concepts: &'a Concepts,
    domains: HashMap<Role, Vec<Concept>>,
    unfoldings: HashMap<Concept, Vec<Concept>>,
    implied: HashMap<Role, HashSet<Concept>>,
}

impl<'a> ToldDomains<'a> {
    fn new(concepts: &'a Concepts, absorbed: &Absorbed) -> Self {
        let mut told = Self { concepts, domains: HashMap::new(), unfoldings: HashMap::new(), implied: HashMap::new() };
        absorbed.domains.iter().for_each(|&(role, domain)| told.domains.entry(role).or_default().push(domain));
        for rule in absorbed.rules.iter().filter(|rule| rule.body.len() == 1) {
            told.unfoldings.entry(rule.body[0]).or_default().push(rule.head);
        }
        told
    }

    fn implies(&mut self, role: Role, concept: Concept) -> bool {
        let implied = self.implied.entry(role).or_insert_with(|| {
            let own = self.concepts.roles().supers(role).filter_map(|sup| self.domains.get(&sup));
            let (mut implied, mut stack) = (HashSet::from([Concept::TOP]), Vec::from_iter(own.flatten().copied()));
            while let Some(concept) = stack.pop() {
                if implied.insert(concept) {
                    stack.extend(self.unfoldings.get(&concept).into_iter().flatten());
                    if let Form::And(parts) = self.concepts.form(concept) {
                        stack.extend(parts);
                    }
                }
            }
            implied
        });
        match self.concepts.form(concept) {
            Form::And(parts) => parts.iter().all(|part| implied.contains(part)),
            _ => implied.contains(&concept),
        }
    }
}
