//! Activity-based decisions. Only the variables that have been in a conflict of the present node are candidates, so a node
//! without conflicts assigns no more than its label needs.

use abox_kb::{Concept, Id};

use super::trail::{Trail, variable};

const DECAY: f64 = 0.95;
const RESCALE_ABOVE: f64 = 1e100;

#[derive(Clone, Copy, Debug, Default)]
struct Variable {
    activity: f64,
    /// Where it stands in the heap.
    place: Option<u32>,
    candidate: bool,
    /// Whether its last value was the literal with the odd index.
    odd: bool,
}

#[derive(Debug)]
pub struct Activity {
    variables: Vec<Variable>,
    candidates: Vec<usize>,
    /// The most active first. Every unassigned candidate is in it.
    heap: Vec<usize>,
    increment: f64,
}

impl Default for Activity {
    fn default() -> Self {
        Self { variables: Vec::new(), candidates: Vec::new(), heap: Vec::new(), increment: 1.0 }
    }
}

impl Activity {
    pub fn grow(&mut self, concepts: usize) {
        self.variables.resize(concepts / 2, Variable::default());
    }

    /// Leaves no candidate.
    pub fn start_node(&mut self) {
        self.heap.clear();
        for candidate in self.candidates.drain(..) {
            let own = &mut self.variables[candidate];
            (own.place, own.candidate) = (None, false);
        }
    }

    /// Notes that an assigned literal takes part in a conflict.
    pub fn bump(&mut self, literal: Concept) {
        let own = &mut self.variables[variable(literal)];
        own.activity += self.increment;
        if !std::mem::replace(&mut own.candidate, true) {
            self.candidates.push(variable(literal));
        }
        if let Some(place) = own.place {
            self.sift_up(place as usize, variable(literal));
        }
    }

    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > RESCALE_ABOVE {
            self.variables.iter_mut().for_each(|own| own.activity /= RESCALE_ABOVE);
            self.increment /= RESCALE_ABOVE;
        }
    }

    /// Notes that a true literal is taken back, and saves its phase.
    #[inline]
    pub fn release(&mut self, literal: Concept) {
        let own = &mut self.variables[variable(literal)];
        own.odd = literal.index() & 1 == 1;
        if own.candidate && own.place.is_none() {
            self.heap.push(variable(literal));
            self.sift_up(self.heap.len() - 1, variable(literal));
        }
    }

    /// The most active unassigned candidate, in its saved phase.
    pub fn pick(&mut self, trail: &Trail) -> Option<Concept> {
        while let Some(&top) = self.heap.first() {
            self.heap.swap_remove(0);
            self.variables[top].place = None;
            if let Some(&moved) = self.heap.first() {
                self.sift_down(moved);
            }
            let literal = Concept::from_index(2 * top + usize::from(self.variables[top].odd));
            if trail.is_open(literal) {
                return Some(literal);
            }
        }
        None
    }

    fn at(&self, place: usize) -> f64 {
        self.variables[self.heap[place]].activity
    }

    fn put(&mut self, place: usize, variable: usize) {
        self.heap[place] = variable;
        self.variables[variable].place = Some(place as u32);
    }

    fn sift_up(&mut self, mut place: usize, variable: usize) {
        while place > 0 && self.at((place - 1) / 2) < self.variables[variable].activity {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, variable);
    }

    fn sift_down(&mut self, variable: usize) {
        let mut place = 0;
        while 2 * place + 1 < self.heap.len() {
            let left = 2 * place + 1;
            let child = left + usize::from(left + 1 < self.heap.len() && self.at(left + 1) > self.at(left));
            if self.at(child) <= self.variables[variable].activity {
                break;
            }
            self.put(place, self.heap[child]);
            place = child;
        }
        self.put(place, variable);
    }
}
