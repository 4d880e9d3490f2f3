//! The states, each once, and the propagation of their status.

use std::sync::Arc;

use abox_kb::{Concept, Form, Role, TBox};
use hashbrown::HashMap;

/// The memory that a state or a special node takes beside its concepts, in concepts.
pub const OVERHEAD: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StateId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The current question has not needed it.
    Undefined,
    Open,
    Sat,
    Unsat,
    TooSmall,
}

#[derive(Debug)]
struct State {
    label: Arc<[Concept]>,
    status: Status,
    /// The existentials that have no successor.
    unserved: Vec<Concept>,
    /// How many of its successors are open.
    waiting: usize,
    /// The states that wait for this one, and the existential that it serves in each.
    parents: Vec<(StateId, Concept)>,
}

/// The role and the sorted first label of a successor.
pub type Seed = (Role, Vec<Concept>);

/// The special node that a tree of prestates last ended in.
#[derive(Debug)]
pub struct Special {
    pub state: StateId,
    /// It is compatible with any parent that has these.
    pub demands: Vec<Concept>,
}

/// Invariant: an open state with an unserved existential and an open parent is on the stack.
#[derive(Debug, Default)]
pub struct Graph {
    states: Vec<State>,
    by_label: HashMap<Arc<[Concept]>, StateId>,
    specials: HashMap<Seed, Special>,
    stack: Vec<StateId>,
    /// The states that the current question has opened.
    opened: Vec<StateId>,
    size: usize,
}

impl Graph {
    fn state(&self, id: StateId) -> &State {
        &self.states[id.0 as usize]
    }

    fn state_mut(&mut self, id: StateId) -> &mut State {
        &mut self.states[id.0 as usize]
    }

    pub fn status(&self, id: StateId) -> Status {
        self.state(id).status
    }

    pub fn label(&self, id: StateId) -> Arc<[Concept]> {
        Arc::clone(&self.state(id).label)
    }

    pub fn find(&self, label: &[Concept]) -> Option<StateId> {
        self.by_label.get(label).copied()
    }

    /// Makes the state for a sorted label that has none.
    pub fn insert_label(&mut self, label: Vec<Concept>) -> StateId {
        let (unserved, waiting, parents) = Default::default();
        self.insert(State { label: label.into(), status: Status::Undefined, unserved, waiting, parents })
    }

    fn insert(&mut self, state: State) -> StateId {
        let id = StateId(self.states.len() as u32);
        self.size += state.label.len() + OVERHEAD;
        self.by_label.insert(Arc::clone(&state.label), id);
        self.states.push(state);
        id
    }

    /// The special node of an equal successor, unless its state has failed.
    pub fn special(&self, seed: &Seed) -> Option<&Special> {
        self.specials
            .get(seed)
            .filter(|special| !matches!(self.status(special.state), Status::Unsat | Status::TooSmall))
    }

    pub fn remember(&mut self, seed: Seed, special: Special) {
        let size = seed.1.len() + special.demands.len() + OVERHEAD;
        if self.specials.insert(seed, special).is_none() {
            self.size += size;
        }
    }

    /// Makes the state the next to be expanded, if it needs that.
    pub fn visit(&mut self, tbox: &TBox, id: StateId) {
        let state = &mut self.states[id.0 as usize];
        if state.status == Status::Undefined {
            let is_existential = |concept: &Concept| matches!(tbox.form(*concept), Form::AtLeast(..));
            state.unserved = state.label.iter().copied().filter(is_existential).collect();
            state.status = if state.unserved.is_empty() { Status::Sat } else { Status::Open };
            self.opened.push(id);
        }
        if !state.unserved.is_empty() {
            self.stack.push(id);
        }
    }

    /// Lazy expansion: the next state that `root` or another open state waits for.
    pub fn next(&mut self, root: StateId) -> Option<StateId> {
        while let Some(id) = self.stack.pop() {
            let state = self.state(id);
            let awaited = || id == root || state.parents.iter().any(|parent| self.status(parent.0) == Status::Open);
            if !state.unserved.is_empty() && awaited() {
                return Some(id);
            }
        }
        None
    }

    /// Hands over the existentials that need a successor. The caller serves each, or fails the state.
    pub fn take_unserved(&mut self, id: StateId) -> Vec<Concept> {
        std::mem::take(&mut self.state_mut(id).unserved)
    }

    pub fn link(&mut self, tbox: &TBox, parent: StateId, existential: Concept, child: StateId) {
        self.visit(tbox, child);
        if self.status(child) == Status::Open {
            self.state_mut(child).parents.push((parent, existential));
            self.state_mut(parent).waiting += 1;
            self.size += 2;
        }
    }

    /// A state is satisfiable once all of its successors are.
    pub fn update(&mut self, id: StateId) {
        let mut changed = vec![id];
        while let Some(id) = changed.pop() {
            let state = self.state_mut(id);
            if state.status == Status::Open && state.waiting == 0 && state.unserved.is_empty() {
                changed.extend(self.settle(id, Status::Sat).iter().map(|parent| parent.0));
            }
        }
    }

    /// The open parents of a state that is unsatisfiable or too small need another successor.
    pub fn fail(&mut self, id: StateId, status: Status) {
        for (parent, existential) in self.settle(id, status) {
            if self.status(parent) == Status::Open {
                self.state_mut(parent).unserved.push(existential);
                self.stack.push(parent);
            }
        }
    }

    /// Gives a state its final status, and returns the parents that waited for it.
    fn settle(&mut self, id: StateId, status: Status) -> Vec<(StateId, Concept)> {
        let state = self.state_mut(id);
        state.status = status;
        let parents = std::mem::take(&mut state.parents);
        parents.iter().for_each(|parent| self.state_mut(parent.0).waiting -= 1);
        parents
    }

    /// Ends a question. If it is `complete`, nothing was left to expand, so the open states that have their successors
    /// only wait for each other and form a model. Any other open state starts afresh when it is needed again.
    pub fn close(&mut self, complete: bool) {
        self.stack.clear();
        for id in self.opened.drain(..) {
            let state = &mut self.states[id.0 as usize];
            if state.status == Status::Open {
                state.status = if complete && state.unserved.is_empty() { Status::Sat } else { Status::Undefined };
                (state.unserved, state.waiting, state.parents) = Default::default();
            }
        }
    }

    /// Keeps just the open states, and returns the new id of `root`, which is one of them.
    pub fn forget(&mut self, root: StateId) -> StateId {
        let old = std::mem::take(self);
        let keep = |state: State| (state.status == Status::Open).then(|| self.insert(state));
        let moved: Vec<Option<StateId>> = old.states.into_iter().map(keep).collect();
        let renamed = |id: StateId| moved[id.0 as usize];
        for state in &mut self.states {
            state.parents = state.parents.iter().filter_map(|&(id, served)| Some((renamed(id)?, served))).collect();
        }
        self.stack = old.stack.into_iter().filter_map(renamed).collect();
        self.opened = old.opened.into_iter().filter_map(renamed).collect();
        renamed(root).unwrap_or(root)
    }

    /// The memory in use, in concepts.
    pub fn size(&self) -> usize {
        self.size
    }

    #[cfg(test)]
    pub fn states(&self) -> impl Iterator<Item = (&[Concept], Status)> {
        self.states.iter().map(|state| (&*state.label, state.status))
    }
}
