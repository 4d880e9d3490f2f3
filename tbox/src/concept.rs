//! Concepts in negation normal form, hash-consed in complementary pairs.

use std::hash::BuildHasher;
use std::ops::Not;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use smallvec::SmallVec;

use super::RBox;
use abox_datatypes::{Bound, Restriction, ValueSet};
use abox_vocabulary::{Class, DataProperty, Id, Individual, Role, id};

id!(
    /// A concept in a [`Concepts`] store. `!concept` is its complement.
    pub Concept
);
id!(
    /// A set of data values. Only the built-in engines can look inside.
    pub Range
);

impl Concept {
    /// `⊤`.
    pub const TOP: Self = Self(0);
    /// `⊥`.
    pub const BOTTOM: Self = Self(1);
}

impl Not for Concept {
    type Output = Self;

    // A concept and its complement are stored together.
    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// An atomic concept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Name {
    /// A class of the ontology.
    Class(Class),
    /// A name that absorption introduced.
    Auxiliary(u32),
    /// A name that no axiom mentions. Questions use these to tell elements apart.
    Marker(u32),
}

/// The structure of a concept. The variants come in complementary pairs, and an engine meets only those of its
/// [`Logic`](crate::Logic).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// `⊤`
    Top,
    /// `⊥`
    Bottom,
    /// `A`
    Name(Name),
    /// `¬A`
    NotName(Name),
    /// Two or more conjuncts, sorted.
    And(Box<[Concept]>),
    /// Two or more disjuncts, sorted.
    Or(Box<[Concept]>),
    /// `∀R.C`. Apply it through [`Concepts::transitions`], which covers transitivity and chains.
    All(Role, Concept),
    /// `≥ n R.C` with `n ≥ 1`. `∃R.C` is `≥ 1 R.C`.
    AtLeast(u32, Role, Concept),
    /// `≤ n R.C` with `n ≥ 1`, on a simple role.
    AtMost(u32, Role, Concept),
    /// The rest of `∀R.C` at the end of an `R` path that a chain `R ∘ S ⊑ R` can prolong. It is a name whose only axioms are its
    /// [`Concepts::transitions`].
    Onward(Role, Concept),
    /// The complement of that name. It obliges to nothing.
    NotOnward(Role, Concept),
    /// `{a}`
    Nominal(Individual),
    /// `¬{a}`
    NotNominal(Individual),
    /// `∃R.Self`
    SelfLoop(Role),
    /// `¬∃R.Self`, on a simple role.
    NotSelfLoop(Role),
    /// `≥ n p.D` with `n ≥ 1`.
    DataAtLeast(u32, DataProperty, Range),
    /// `≤ n p.D`. `∀p.D` is `≤ 0 p.¬D`.
    DataAtMost(u32, DataProperty, Range),
    /// `a : C`, true of every element or of none. It occurs only at the top of a question.
    At(Individual, Concept),
}

impl Form {
    fn complement(&self) -> Self {
        let negated = |parts: &[Concept]| parts.iter().map(|&part| !part).collect();
        match *self {
            Self::Top => Self::Bottom,
            Self::Bottom => Self::Top,
            Self::Name(name) => Self::NotName(name),
            Self::NotName(name) => Self::Name(name),
            Self::And(ref parts) => Self::Or(negated(parts)),
            Self::Or(ref parts) => Self::And(negated(parts)),
            Self::All(role, filler) => Self::AtLeast(1, role, !filler),
            Self::AtLeast(1, role, filler) => Self::All(role, !filler),
            Self::AtLeast(n, role, filler) => Self::AtMost(n - 1, role, filler),
            Self::AtMost(n, role, filler) => Self::AtLeast(n + 1, role, filler),
            Self::Onward(role, filler) => Self::NotOnward(role, filler),
            Self::NotOnward(role, filler) => Self::Onward(role, filler),
            Self::Nominal(individual) => Self::NotNominal(individual),
            Self::NotNominal(individual) => Self::Nominal(individual),
            Self::SelfLoop(role) => Self::NotSelfLoop(role),
            Self::NotSelfLoop(role) => Self::SelfLoop(role),
            Self::DataAtLeast(n, property, range) => Self::DataAtMost(n - 1, property, range),
            Self::DataAtMost(n, property, range) => Self::DataAtLeast(n + 1, property, range),
            Self::At(individual, concept) => Self::At(individual, !concept),
        }
    }
}

/// A conjunct with more parts than this is not flattened, so that nested definitions stay linear in size.
const FLATTEN_LIMIT: usize = 64;

/// Operands that are being gathered.
pub(super) type Parts = SmallVec<[Concept; 16]>;

#[derive(Debug)]
pub(super) struct Node {
    pub(super) form: Form,
    pub(super) transitions: OnceLock<Box<[(Role, Concept)]>>,
}

/// The store of concepts. It grows as questions are asked, and an id stays valid for ever.
#[derive(Debug)]
pub struct Concepts {
    roles: RBox,
    /// The concepts of the TBox, which are the most read, and then those that came with questions.
    early: Vec<Node>,
    late: boxcar::Vec<Node>,
    /// The first concept of each pair, with its hash, so that the table grows without a look at the forms.
    index: Mutex<HashTable<(Concept, u32)>>,
    hasher: DefaultHashBuilder,
    ranges: boxcar::Vec<ValueSet>,
    range_index: Mutex<HashMap<ValueSet, Range>>,
    self_loops: AtomicBool,
}

impl Concepts {
    pub(super) fn new(roles: RBox) -> Self {
        let (early, late, index, hasher, ranges, range_index, self_loops) = Default::default();
        let concepts = Self { roles, early, late, index, hasher, ranges, range_index, self_loops };
        concepts.intern(Form::Top);
        concepts
    }

    /// The form is the first of its pair: its complement is never asked for.
    fn intern(&self, form: Form) -> Concept {
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = self.hasher.hash_one(&form) as u32;
        let mut index = self.index.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = index.find(spread(hash), |known| known.1 == hash && *self.form(known.0) == form) {
            return known.0;
        }
        let concept = self.push(form);
        index.insert_unique(spread(hash), (concept, hash), |known| spread(known.1));
        concept
    }

    /// Stores a new pair. No other thread may do so at the same time.
    fn push(&self, form: Form) -> Concept {
        let complement = form.complement();
        let [place, _] = [form, complement].map(|form| self.late.push(Node { form, transitions: OnceLock::new() }));
        Concept::from_index(self.early.len() + place)
    }

    /// Moves the concepts so far to where they are quickest to read.
    pub(super) fn settle(&mut self) {
        self.early.reserve_exact(self.late.count());
        self.early.extend(std::mem::take(&mut self.late));
    }

    #[inline]
    pub(super) fn node(&self, concept: Concept) -> &Node {
        self.early.get(concept.index()).unwrap_or_else(|| self.late_node(concept))
    }

    #[inline(never)]
    fn late_node(&self, concept: Concept) -> &Node {
        &self.late[concept.index() - self.early.len()]
    }

    /// The role hierarchy.
    #[inline]
    #[doc(hidden)]
    pub fn roles(&self) -> &RBox {
        &self.roles
    }

    /// One more than the highest index so far.
    #[doc(hidden)]
    pub fn count(&self) -> usize {
        self.early.len() + self.late.count()
    }

    /// The structure of a concept.
    #[inline]
    #[doc(hidden)]
    pub fn form(&self, concept: Concept) -> &Form {
        &self.node(concept).form
    }

    /// The values of a range.
    #[doc(hidden)]
    pub fn values(&self, range: Range) -> &ValueSet {
        &self.ranges[range.index()]
    }

    /// A data restriction, in the form that [`solve`](abox_datatypes::solve) takes.
    #[doc(hidden)]
    pub fn restriction(&self, concept: Concept) -> Option<Restriction<'_>> {
        let (bound, property, range) = match *self.form(concept) {
            Form::DataAtLeast(n, property, range) => (Bound::AtLeast(n), property, range),
            Form::DataAtMost(n, property, range) => (Bound::AtMost(n), property, range),
            _ => return None,
        };
        Some(Restriction { bound, property, set: self.values(range) })
    }

    /// Whether any concept so far is a self restriction.
    #[doc(hidden)]
    pub fn has_self_loops(&self) -> bool {
        self.self_loops.load(Ordering::Acquire)
    }

    /// The name of a class. [`TBox::class`](super::TBox::class) also knows the definitions.
    pub(super) fn class(&self, class: Class) -> Concept {
        match class {
            Class::THING => Concept::TOP,
            Class::NOTHING => Concept::BOTTOM,
            _ => self.name(Name::Class(class)),
        }
    }

    /// A new name for absorption, which is never looked up.
    pub(super) fn auxiliary(&self, number: u32) -> Concept {
        self.push(Form::Name(Name::Auxiliary(number)))
    }

    fn name(&self, name: Name) -> Concept {
        self.intern(Form::Name(name))
    }

    /// A name that no axiom mentions.
    #[doc(hidden)]
    pub fn marker(&self, number: u32) -> Concept {
        self.name(Name::Marker(number))
    }

    /// The conjunction, flattened, sorted and simplified.
    #[doc(hidden)]
    pub fn and(&self, conjuncts: impl IntoIterator<Item = Concept>) -> Concept {
        let mut parts = Parts::new();
        for conjunct in conjuncts {
            match self.form(conjunct) {
                Form::Top => {}
                Form::And(inner) if inner.len() <= FLATTEN_LIMIT => parts.extend_from_slice(inner),
                _ => parts.push(conjunct),
            }
        }
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [] => Concept::TOP,
            [only] => only,
            [Concept::BOTTOM, ..] => Concept::BOTTOM,
            _ if parts.windows(2).any(|pair| pair[0] == !pair[1]) => Concept::BOTTOM,
            _ => self.intern(Form::And(parts[..].into())),
        }
    }

    /// The disjunction, flattened, sorted and simplified.
    #[doc(hidden)]
    pub fn or(&self, disjuncts: impl IntoIterator<Item = Concept>) -> Concept {
        !self.and(disjuncts.into_iter().map(Not::not))
    }

    /// `∀role.filler`
    #[doc(hidden)]
    pub fn all(&self, role: Role, filler: Concept) -> Concept {
        !self.some(role, !filler)
    }

    /// `∃role.filler`
    #[doc(hidden)]
    pub fn some(&self, role: Role, filler: Concept) -> Concept {
        self.at_least(1, role, filler)
    }

    /// `≥ n role.filler`. The role must be simple if `n ≥ 2`.
    #[doc(hidden)]
    pub fn at_least(&self, n: u32, role: Role, filler: Concept) -> Concept {
        match (n, filler) {
            (0, _) => Concept::TOP,
            (_, Concept::BOTTOM) => Concept::BOTTOM,
            (2.., _) if matches!(self.form(filler), Form::Nominal(_)) => Concept::BOTTOM,
            _ => self.intern(Form::AtLeast(n, self.roles.canonical(role), filler)),
        }
    }

    /// `≤ n role.filler`, for `n < u32::MAX`. The role must be simple if `n ≥ 1`.
    #[doc(hidden)]
    pub fn at_most(&self, n: u32, role: Role, filler: Concept) -> Concept {
        !self.at_least(n + 1, role, filler)
    }

    pub(super) fn onward(&self, role: Role, filler: Concept) -> Concept {
        self.intern(Form::Onward(role, filler))
    }

    /// `{individual}`
    #[doc(hidden)]
    pub fn nominal(&self, individual: Individual) -> Concept {
        self.intern(Form::Nominal(individual))
    }

    /// `∃role.Self`
    #[doc(hidden)]
    pub fn self_loop(&self, role: Role) -> Concept {
        self.self_loops.store(true, Ordering::Release);
        self.intern(Form::SelfLoop(self.roles.canonical(role).min(self.roles.canonical(role.inverse()))))
    }

    /// `≥ n property.values`
    #[doc(hidden)]
    pub fn data_at_least(&self, n: u32, property: DataProperty, values: ValueSet) -> Concept {
        if n == 0 {
            return Concept::TOP;
        }
        if values.is_empty() {
            return Concept::BOTTOM;
        }
        let mut index = self.range_index.lock().unwrap_or_else(PoisonError::into_inner);
        let range = *index.entry(values).or_insert_with_key(|set| Range::from_index(self.ranges.push(set.clone())));
        self.intern(Form::DataAtLeast(n, property, range))
    }

    /// `individual : concept`
    #[doc(hidden)]
    pub fn at(&self, individual: Individual, concept: Concept) -> Concept {
        if concept < !concept {
            self.intern(Form::At(individual, concept))
        } else {
            !self.intern(Form::At(individual, !concept))
        }
    }
}

/// Whether a set of about `size` concepts has one of the `sorted` ones. It walks the shorter of the two, since an enumeration can
/// be as long as the ABox.
#[inline]
pub fn has_any(
    size: usize,
    mut members: impl Iterator<Item = Concept>,
    has: impl Fn(Concept) -> bool,
    sorted: &[Concept],
) -> bool {
    if sorted.len() > 8 * size {
        return members.any(|member| sorted.binary_search(&member).is_ok());
    }
    sorted.iter().any(|&concept| has(concept))
}
