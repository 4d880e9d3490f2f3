//! Regular languages with constraints on length.

use std::hash::Hash;
use std::sync::Arc;

use hashbrown::HashMap;

use super::line::Line;
use super::number::Number;
use super::scale::Scale;
use super::{Connective, MANY};

/// Half-open ranges of code points.
pub(crate) type Alphabet = &'static [(u32, u32)];

/// The edges of a state. Each is taken from its code point up to that of the next, and the first starts at 0.
pub(crate) type Edges<Target> = Vec<(u32, Target)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct State {
    /// A word that ends here is accepted if it has one of these lengths. So a length facet costs no states.
    lengths: Line,
    edges: Edges<usize>,
}

/// A minimal complete deterministic automaton. Its states are in breadth-first order from the start.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Regular(Arc<[State]>);

/// Numbers keys in the order in which they first occur, and counts them.
fn classes<Key: Hash + Eq>(keys: impl Iterator<Item = Key>) -> (Vec<usize>, usize) {
    let mut numbers = HashMap::new();
    let classes = keys
        .map(|key| {
            let next = numbers.len();
            *numbers.entry(key).or_insert(next)
        })
        .collect();
    (classes, numbers.len())
}

impl State {
    fn next(&self, code: u32) -> usize {
        self.edges[self.edges.partition_point(|edge| edge.0 <= code) - 1].1
    }

    fn accepts(&self, length: u64) -> bool {
        self.lengths.contains(&Number::from(i128::from(length)).into())
    }

    fn edges_to(&self, class: &[usize]) -> Edges<usize> {
        let mut edges: Vec<_> = self.edges.iter().map(|&(code, target)| (code, class[target])).collect();
        edges.dedup_by_key(|edge| edge.1);
        edges
    }

    /// The edges, as ranges of letters.
    fn ranges(&self, alphabet: Alphabet) -> impl Iterator<Item = (std::ops::Range<u32>, usize)> {
        self.edges.iter().enumerate().flat_map(move |(i, &(start, target))| {
            let end = self.edges.get(i + 1).map_or(u32::MAX, |edge| edge.0);
            let ranges = alphabet.iter().map(move |&(low, high)| (low.max(start)..high.min(end), target));
            ranges.filter(|(range, _)| !range.is_empty())
        })
    }
}

impl Regular {
    /// All words of these lengths.
    pub fn of_lengths(lengths: Line) -> Self {
        Self(Arc::new([State { lengths, edges: vec![(0, 0)] }]))
    }

    pub fn constant(member: bool) -> Self {
        Self::of_lengths(Line::constant(member))
    }

    /// The automaton of the states that `expand` reaches, unless it gives up. It is told how many there are so far.
    pub fn explore<Key: Clone + Hash + Eq, Error>(
        start: Key,
        mut expand: impl FnMut(&Key, usize) -> Result<(Line, Edges<Key>), Error>,
    ) -> Result<Self, Error> {
        let mut numbers = HashMap::<Key, usize>::from([(start.clone(), 0)]);
        let (mut keys, mut states) = (vec![start], Vec::new());
        while let Some(key) = keys.get(states.len()) {
            let (lengths, edges) = expand(key, keys.len())?;
            let number = |key: Key| {
                *numbers.entry(key).or_insert_with_key(|key| {
                    keys.push(key.clone());
                    keys.len() - 1
                })
            };
            let (codes, targets): (Vec<_>, Vec<_>) = edges.into_iter().unzip();
            states.push(State { lengths, edges: codes.into_iter().zip(targets.into_iter().map(number)).collect() });
        }
        Ok(Self::minimise(&states))
    }

    /// Moore's partition refinement. A round looks only at the states with an edge to one that has just changed its
    /// class, so that a long chain takes linear time.
    fn minimise(states: &[State]) -> Self {
        let mut sources = vec![Vec::new(); states.len()];
        for (source, state) in states.iter().enumerate() {
            state.edges.iter().for_each(|edge| sources[edge.1].push(source));
        }
        let (mut class, count) = classes(states.iter().map(|state| &state.lengths));
        let mut sizes = vec![0; count];
        class.iter().for_each(|own| sizes[*own] += 1);
        let mut touched: Vec<_> = (0..states.len()).collect();
        while !touched.is_empty() {
            touched.sort_unstable();
            touched.dedup();
            let mut keyed: Vec<_> = touched.drain(..).map(|i| (class[i], states[i].edges_to(&class), i)).collect();
            keyed.sort_unstable();
            let mut groups: Vec<_> = keyed.chunk_by(|a, b| (a.0, &a.1) == (b.0, &b.1)).collect();
            groups.sort_by_key(|group| group.len());
            // The untouched states of a class keep its number. If there are none, the largest group does.
            for group in groups {
                if group.len() < sizes[group[0].0] {
                    sizes[group[0].0] -= group.len();
                    for &(_, _, state) in group {
                        class[state] = sizes.len();
                        touched.extend(&sources[state]);
                    }
                    sizes.push(group.len());
                }
            }
        }
        let (class, count) = classes(class.into_iter());
        let mut minimal = Vec::with_capacity(count);
        for (state, &own) in states.iter().zip(&class) {
            if own == minimal.len() {
                minimal.push(State { lengths: state.lengths.clone(), edges: state.edges_to(&class) });
            }
        }
        Self(minimal.into())
    }

    pub fn complement(&self) -> Self {
        let flip = |state: &State| State { lengths: state.lengths.complement(), edges: state.edges.clone() };
        Self(self.0.iter().map(flip).collect())
    }

    pub fn combine(&self, other: &Self, connective: Connective) -> Self {
        if let ([left], [right]) = (&*self.0, &*other.0) {
            return Self::of_lengths(left.lengths.combine(&right.lengths, connective));
        }
        let Ok(product) = Self::explore::<_, std::convert::Infallible>((0, 0), |&(left, right), _| {
            let (left, right) = (&self.0[left], &other.0[right]);
            let mut codes: Vec<_> = left.edges.iter().chain(&right.edges).map(|edge| edge.0).collect();
            codes.sort_unstable();
            codes.dedup();
            let edges = codes.into_iter().map(|code| (code, (left.next(code), right.next(code)))).collect();
            Ok((left.lengths.combine(&right.lengths, connective), edges))
        });
        product
    }

    pub fn contains(&self, word: &str) -> bool {
        let end = if self.0.len() == 1 { 0 } else { word.chars().fold(0, |state, c| self.0[state].next(c.into())) };
        let state = &self.0[end];
        state.lengths.as_constant().unwrap_or_else(|| state.accepts(word.chars().count() as u64))
    }

    pub fn size(&self, alphabet: Alphabet) -> u64 {
        match &*self.0 {
            // Every alphabet has at least 256 letters, so the words of length 8 are too many to count.
            [only] => (only.lengths.intervals())
                .map(|(start, end)| (start.map_or(0, |cut| cut.at.to_size()), end.map_or(MANY, |cut| cut.at.to_size())))
                .flat_map(|(start, end)| (start..end).take(9))
                .map(|length| letters(alphabet).saturating_pow(length.min(8) as u32))
                .fold(0, u64::saturating_add),
            _ => self.completions(&self.weights(alphabet), 0, 0),
        }
    }

    fn weights(&self, alphabet: Alphabet) -> Matrix {
        let row = |state: &State| {
            let mut row = HashMap::new();
            state.ranges(alphabet).for_each(|(range, target)| *row.entry(target).or_insert(0) += range.len() as u64);
            row.into_iter().collect()
        };
        Matrix(self.0.iter().map(row).collect())
    }

    /// The number of ways to go on from a word of this length that ends in this state to an accepted one.
    fn completions(&self, weights: &Matrix, state: usize, mut length: u64) -> u64 {
        let states = self.0.len();
        let mut cuts: Vec<_> = self.0.iter().flat_map(|state| state.lengths.cuts()).map(|c| c.at.to_size()).collect();
        cuts.retain(|cut| *cut > length);
        cuts.sort_unstable();
        cuts.dedup();
        // Past the last cut the pumping lemma holds: the language is infinite just if it has a word that is between
        // one and two times `states` letters longer.
        let last = cuts.last().copied().unwrap_or(length);
        let pumped = last + 2 * states as u64;
        cuts.extend([last + states as u64, pumped]);
        let (mut words, mut total) = (vec![(state, 1)], 0u64);
        for cut in cuts {
            // One more state sums up the accepted words.
            let mut step = weights.clone();
            for (row, _) in step.0.iter_mut().zip(&*self.0).filter(|(_, state)| state.accepts(length)) {
                row.push((states, 1));
            }
            step.0.push(vec![(states, 1)]);
            words = step.advance(words, cut - length);
            let accepted = words.pop_if(|entry| entry.0 == states).map_or(0, |entry| entry.1);
            total = total.saturating_add(accepted);
            if total == MANY || (cut == pumped && accepted > 0) {
                return MANY;
            }
            length = cut;
        }
        total
    }

    /// At most `limit` words of any language. Very long ones are left out.
    pub fn samples(&self, alphabet: Alphabet, limit: usize) -> Vec<String> {
        if let [only] = &*self.0
            && let Some((start, _)) = only.lengths.and(&Scale::Length.between(20, 1 << 24)).intervals().next()
        {
            let padding = "0".repeat(start.map_or(0, |cut| cut.at.to_size() as usize).saturating_sub(20));
            return (0..limit).map(|number| format!("{padding}{number:020}")).collect();
        }
        let enough = self.size(alphabet).min(limit as u64);
        let shorter = |bits: u32| self.combine(&Self::of_lengths(Scale::Length.between(0, 1 << bits)), |a, b| a && b);
        let finite = (0..=14).map(shorter).find(|finite| finite.size(alphabet) >= enough);
        finite.map_or_else(Vec::new, |finite| finite.members(alphabet, 0, limit))
    }

    /// The words of a finite language that follow the first `skip`.
    pub fn members(&self, alphabet: Alphabet, mut skip: u64, limit: usize) -> Vec<String> {
        let weights = self.weights(alphabet);
        let (mut found, mut counts) = (Vec::new(), HashMap::new());
        let mut open = vec![(String::new(), 0, 0)];
        while found.len() < limit
            && let Some((word, state, length)) = open.pop()
        {
            let state = &self.0[state];
            let is_wanted = state.accepts(length) && skip == 0;
            skip = skip.saturating_sub(state.accepts(length).into());
            let mut count =
                |to| *counts.entry((to, length)).or_insert_with(|| self.completions(&weights, to, length + 1));
            let letters = (state.ranges(alphabet))
                .map(|(range, to)| (range, to, count(to)))
                .filter(|&(.., count)| count > 0)
                .flat_map(|(range, to, count)| range.filter_map(char::from_u32).map(move |letter| (letter, to, count)))
                .skip_while(|&(.., count)| skip.checked_sub(count).map(|rest| skip = rest).is_some());
            let longer: Vec<_> = letters.take(limit).map(|(c, to, _)| (format!("{word}{c}"), to, length + 1)).collect();
            open.extend(longer.into_iter().rev());
            if is_wanted {
                found.push(word);
            }
        }
        found
    }
}

fn letters(alphabet: Alphabet) -> u64 {
    alphabet.iter().map(|(start, end)| u64::from(end - start)).sum()
}

/// The non-zero counts by state.
type Counts = Vec<(usize, u64)>;

/// For each state, the number of ways to each other state. The arithmetic saturates.
#[derive(Clone)]
struct Matrix(Vec<Counts>);

impl Matrix {
    /// One step. The result is ordered by state.
    fn apply(&self, counts: &Counts) -> Counts {
        let mut next = Counts::new();
        for &(state, count) in counts {
            next.extend(self.0[state].iter().map(|&(target, ways)| (target, ways.saturating_mul(count))));
        }
        next.sort_unstable();
        next.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 = kept.1.saturating_add(later.1);
            }
            same
        });
        next
    }

    /// Many steps, by squaring while that is the cheaper way.
    fn advance(mut self, mut counts: Counts, mut steps: u64) -> Counts {
        while steps > 0 {
            if steps.is_multiple_of(2) && steps > (self.0.len() as u64).pow(2) {
                self = Self(self.0.iter().map(|row| self.apply(row)).collect());
                steps /= 2;
                continue;
            }
            let next = self.apply(&counts);
            if next == counts {
                break;
            }
            (counts, steps) = (next, steps - 1);
        }
        counts
    }
}
