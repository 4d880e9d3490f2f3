//! The role hierarchy, with chains and disjointness.

use hashbrown::{HashMap, HashSet};

use abox_vocabulary::{Axiom, Id, Property, Role, Statement};

/// Up to this many roles, `is_sub` reads a bit matrix.
const MATRIX_LIMIT: usize = 8192;

/// Where a chain mentions the role `R` that it implies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// `R ∘ R ⊑ R`
    Transitive,
    /// `R ∘ S… ⊑ R`
    Prolongs,
    /// `S… ∘ R ⊑ R`
    Precedes,
    /// `S… ⊑ R`
    Implies,
}

#[derive(Clone, Debug)]
pub(super) struct Chain {
    pub roles: Vec<Role>,
    pub implied: Role,
    pub shape: Shape,
    source: Option<Statement>,
}

impl Chain {
    /// The roles that regularity wants strictly below the implied one.
    fn smaller(&self) -> &[Role] {
        match self.shape {
            Shape::Transitive => &[],
            Shape::Prolongs => &self.roles[1..],
            Shape::Precedes => &self.roles[..self.roles.len() - 1],
            Shape::Implies => &self.roles,
        }
    }
}

/// The axioms about object properties. A role that it has never heard of is simple and unrelated to any other.
#[derive(Debug)]
pub struct RBox {
    /// By role: the told super-roles, each with the axiom that tells it.
    told: Vec<Vec<(Role, Option<usize>)>>,
    /// By role: the told sub-roles.
    told_below: Vec<Vec<Role>>,
    sources: Vec<Statement>,
    /// By role, sorted, the role itself included.
    supers: Vec<Vec<Role>>,
    matrix: Vec<u64>,
    canonical: Vec<Role>,
    /// Each chain and its inverse.
    chains: Vec<Chain>,
    /// By role: the chains that imply one of its sub-roles.
    chains_under: Vec<Vec<u32>>,
    /// By role: each disjointness that a super-role is in, and that super-role's place in it.
    disjoint: Vec<Vec<(u32, u32)>>,
    disjoint_sets: Vec<Vec<Role>>,
}

impl RBox {
    /// Builds the hierarchy from the statements that concern it, and returns the chains it left out as irregular.
    pub(super) fn new<'a>(
        properties: usize,
        statements: impl Iterator<Item = &'a Statement>,
    ) -> (Self, Vec<Statement>) {
        let (sources, supers, matrix, canonical, chains, chains_under, disjoint, disjoint_sets) = Default::default();
        let (told, told_below) = (vec![Vec::new(); 2 * properties], vec![Vec::new(); 2 * properties]);
        let mut rbox = Self {
            told,
            told_below,
            sources,
            supers,
            matrix,
            canonical,
            chains,
            chains_under,
            disjoint,
            disjoint_sets,
        };
        // With `⊤ ⊑ ∃U.{a}`, which compilation adds if the top property is used, these two make it universal.
        let top = Property::TOP.role();
        rbox.tell(top, top.inverse(), None);
        let mut chains = vec![(vec![top, top], top, None)];
        for statement in statements {
            let mut inclusions = Vec::new();
            match statement.axiom {
                Axiom::SubObjectPropertyOf(_, sup) if sup.property() == Property::TOP => {}
                Axiom::SubObjectPropertyOf(ref roles, sup) => match roles[..] {
                    [] => {}
                    [sub] => inclusions.push((sub, sup)),
                    _ => chains.push((roles.clone(), sup, Some(statement))),
                },
                Axiom::TransitiveObjectProperty(role) => chains.push((vec![role, role], role, Some(statement))),
                Axiom::EquivalentObjectProperties(ref roles) => {
                    inclusions.extend(roles.iter().copied().zip(roles.iter().copied().cycle().skip(1)));
                }
                Axiom::InverseObjectProperties(r, s) => inclusions.extend([(r, s.inverse()), (s.inverse(), r)]),
                Axiom::SymmetricObjectProperty(role) => inclusions.push((role, role.inverse())),
                _ => {}
            }
            if !inclusions.is_empty() {
                let source = Some(rbox.sources.len());
                rbox.sources.push(statement.clone());
                inclusions.into_iter().for_each(|(sub, sup)| rbox.tell(sub, sup, source));
            }
        }
        rbox.close();
        for (roles, implied, source) in chains {
            rbox.add_chain(roles.iter().rev().map(|role| role.inverse()).collect(), implied.inverse(), source);
            rbox.add_chain(roles, implied, source);
        }
        let irregular = rbox.remove_irregular();
        rbox.chains_under = vec![Vec::new(); rbox.count()];
        for (number, chain) in (0..).zip(&rbox.chains) {
            rbox.supers[chain.implied.index()].iter().for_each(|sup| rbox.chains_under[sup.index()].push(number));
        }
        (rbox, irregular)
    }

    fn tell(&mut self, sub: Role, sup: Role, source: Option<usize>) {
        for (sub, sup) in [(sub, sup), (sub.inverse(), sup.inverse())] {
            self.told[sub.index()].push((sup, source));
            self.told_below[sup.index()].push(sub);
        }
    }

    /// The sub-roles of `role`, itself included.
    fn descend(&self, role: Role) -> HashSet<Role> {
        let (mut seen, mut stack) = (HashSet::from([role]), vec![role]);
        while let Some(sup) = stack.pop() {
            stack.extend(self.told_below[sup.index()].iter().filter(|&&sub| seen.insert(sub)));
        }
        seen
    }

    /// The roles above `role`, each with the role below it and the axiom on a shortest way there.
    fn ascend(&self, role: Role) -> HashMap<Role, Option<(Role, Option<usize>)>> {
        let (mut seen, mut queue) = (HashMap::from([(role, None)]), std::collections::VecDeque::from([role]));
        while let Some(sub) = queue.pop_front() {
            for &(sup, source) in &self.told[sub.index()] {
                if seen.try_insert(sup, Some((sub, source))).is_ok() {
                    queue.push_back(sup);
                }
            }
        }
        seen
    }

    fn close(&mut self) {
        self.supers = self.all().map(|role| self.ascend(role).into_keys().collect()).collect();
        self.supers.iter_mut().for_each(|supers| supers.sort_unstable());
        let count = self.count();
        if count <= MATRIX_LIMIT {
            self.matrix = vec![0; (count * count).div_ceil(64)];
            for (sub, supers) in self.supers.iter().enumerate() {
                supers
                    .iter()
                    .map(|sup| sub * count + sup.index())
                    .for_each(|bit| self.matrix[bit / 64] |= 1 << (bit % 64));
            }
        }
        // A named direction is preferred, so that an inverse appears only where it must.
        let best = |role: Role| {
            let equivalents = self.supers(role).filter(|&sup| self.is_sub(sup, role));
            equivalents.min_by_key(|same| (same.is_inverse(), *same)).unwrap_or(role)
        };
        self.canonical = self.all().map(best).collect();
    }

    fn add_chain(&mut self, roles: Vec<Role>, implied: Role, source: Option<&Statement>) {
        let implied = self.canonical(implied);
        let roles: Vec<Role> = roles.into_iter().map(|role| self.canonical(role)).collect();
        let shape = match roles[..] {
            [first, last] if first == implied && last == implied => Shape::Transitive,
            [first, ..] if first == implied => Shape::Prolongs,
            [.., last] if last == implied => Shape::Precedes,
            _ => Shape::Implies,
        };
        self.chains.push(Chain { roles, implied, shape, source: source.cloned() });
    }

    /// A chain is irregular if one of its smaller roles is defined, through inclusions and chains, from the role it implies.
    fn remove_irregular(&mut self) -> Vec<Statement> {
        let mut feeds: HashMap<Role, Vec<Role>> = HashMap::new();
        for chain in &self.chains {
            chain.smaller().iter().for_each(|&role| feeds.entry(role).or_default().push(chain.implied));
        }
        let is_regular = |chain: &Chain| {
            let (mut seen, mut stack) = (HashSet::new(), vec![chain.implied, chain.implied.inverse()]);
            while let Some(role) = stack.pop() {
                for sup in self.supers(role).filter(|&sup| seen.insert(sup)) {
                    stack.extend(feeds.get(&sup).into_iter().flatten());
                }
            }
            !chain.smaller().iter().any(|role| seen.contains(role))
        };
        let (regular, irregular): (Vec<_>, Vec<_>) = self.chains.iter().cloned().partition(is_regular);
        self.chains = regular;
        let mut irregular: Vec<Statement> = irregular.into_iter().filter_map(|chain| chain.source).collect();
        irregular.dedup();
        irregular
    }

    pub(super) fn add_disjoint(&mut self, roles: &[Role]) {
        self.disjoint.resize(self.count(), Vec::new());
        let set = self.disjoint_sets.len() as u32;
        self.disjoint_sets.push(roles.to_vec());
        for (place, &member) in (0..).zip(roles) {
            for sub in self.descend(member) {
                self.disjoint[sub.index()].push((2 * set, place));
                self.disjoint[sub.inverse().index()].push((2 * set + 1, place));
            }
        }
    }

    /// One more than the highest index of a known role.
    #[inline]
    #[doc(hidden)]
    pub fn count(&self) -> usize {
        self.told.len()
    }

    /// Every known role.
    pub fn all(&self) -> impl Iterator<Item = Role> + use<> {
        (0..self.count()).map(Role::from_index)
    }

    /// `sub ⊑ sup`, reflexive and transitive.
    #[inline]
    pub fn is_sub(&self, sub: Role, sup: Role) -> bool {
        let count = self.count();
        if sub.index() >= count || sup.index() >= count {
            return sub == sup;
        }
        let bit = sub.index() * count + sup.index();
        match self.matrix.get(bit / 64) {
            Some(word) => word >> (bit % 64) & 1 == 1,
            None => self.supers[sub.index()].binary_search(&sup).is_ok(),
        }
    }

    /// The super-roles of `role`, itself included.
    pub fn supers(&self, role: Role) -> impl Iterator<Item = Role> {
        let known = self.supers.get(role.index());
        known.into_iter().flatten().copied().chain(known.is_none().then_some(role))
    }

    /// The one role that concepts use for all those equivalent to `role`.
    #[inline]
    #[doc(hidden)]
    pub fn canonical(&self, role: Role) -> Role {
        self.canonical.get(role.index()).copied().unwrap_or(role)
    }

    /// The chains that imply a sub-role of `role`.
    pub(super) fn chains_under(&self, role: Role) -> impl Iterator<Item = &Chain> {
        super::row(&self.chains_under, role).iter().map(|&chain| &self.chains[chain as usize])
    }

    /// The chains that imply exactly `role`.
    pub(super) fn chains_into(&self, role: Role) -> impl Iterator<Item = &Chain> {
        self.chains_under(role).filter(move |chain| chain.implied == self.canonical(role))
    }

    /// Whether the chain adds nothing to `role`, which is above all of its steps and transitive.
    pub(super) fn is_covered(&self, chain: &Chain, role: Role) -> bool {
        chain.roles.iter().all(|&step| self.is_sub(step, role)) && self.is_transitive(role)
    }

    /// The widest of the strict sub-roles of `role` that chains give paths which `role` would otherwise lack.
    pub(super) fn implied_below(&self, role: Role) -> Vec<Role> {
        let below = self.chains_under(role).filter(|chain| chain.implied != self.canonical(role));
        let mut implied: Vec<Role> = below.filter(|chain| !self.is_covered(chain, role)).map(|it| it.implied).collect();
        implied.sort_unstable();
        implied.dedup();
        let is_widest = |&sub: &Role| !implied.iter().any(|&sup| sup != sub && self.is_sub(sub, sup));
        implied.iter().copied().filter(is_widest).collect()
    }

    /// Whether no sub-role is transitive or implied by a chain.
    #[doc(hidden)]
    pub fn is_simple(&self, role: Role) -> bool {
        self.chains_under(role).next().is_none()
    }

    /// Whether the role is said to be transitive.
    pub(super) fn is_transitive(&self, role: Role) -> bool {
        self.chains_into(role).any(|chain| chain.shape == Shape::Transitive)
    }

    /// The axioms that make `role` non-simple: a chain or transitivity, then the inclusions that lead up to `role`.
    pub(super) fn why_not_simple(&self, role: Role) -> Vec<Statement> {
        let Some(chain) = self.chains_under(role).next() else { return Vec::new() };
        let told = match chain.source.as_ref().map(|source| &source.axiom) {
            Some(&(Axiom::TransitiveObjectProperty(told) | Axiom::SubObjectPropertyOf(_, told))) => told,
            _ => chain.implied,
        };
        let ways = self.ascend(if self.is_sub(told, role) { told } else { told.inverse() });
        let (mut why, mut at) = (Vec::new(), role);
        while let Some(&Some((below, source))) = ways.get(&at) {
            why.extend(source.map(|source| self.sources[source].clone()));
            at = below;
        }
        why.extend(chain.source.clone());
        why.reverse();
        why
    }

    /// Whether `role` is disjoint with any role. Asymmetry is disjointness with the inverse.
    #[inline]
    #[doc(hidden)]
    pub fn has_disjoint(&self, role: Role) -> bool {
        !super::row(&self.disjoint, role).is_empty()
    }

    /// Whether no pair of elements can be related by both roles. A role can be disjoint with itself.
    pub fn are_disjoint(&self, first: Role, second: Role) -> bool {
        let others = super::row(&self.disjoint, second);
        super::row(&self.disjoint, first)
            .iter()
            .any(|&(set, place)| others.iter().any(|&(s, p)| s == set && p != place))
    }

    /// The sets of pairwise disjoint roles, as they were told.
    #[doc(hidden)]
    pub fn disjoint_sets(&self) -> &[Vec<Role>] {
        &self.disjoint_sets
    }
}
