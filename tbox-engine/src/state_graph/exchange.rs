//! What the graphs of different threads tell each other. An open status means something only in its own graph, so they
//! exchange just what is final: the lemmas of failed states, and the successors that are satisfiable.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{PoisonError, RwLock};

use abox_kb::Concept;
use hashbrown::HashMap;

use super::CAPACITY;
use super::graph::{OVERHEAD, Seed};
use super::lemmas::Lemma;
use super::prestate::Parent;

/// One graph's place in the exchange.
#[derive(Clone, Copy, Debug, Default)]
pub struct Member {
    id: usize,
    /// How many of all the lemmas ever published it has passed.
    read: usize,
}

#[derive(Debug, Default)]
struct Board {
    /// How many lemmas were published before the board was last wiped.
    wiped: usize,
    /// Each with the id of its author.
    lemmas: Vec<(usize, Lemma)>,
    /// Each with what it demands of its parent.
    successors: HashMap<Seed, Vec<Concept>>,
    size: usize,
}

#[derive(Debug, Default)]
pub struct Exchange {
    members: AtomicUsize,
    board: RwLock<Board>,
}

impl Exchange {
    pub fn join(&self) -> Member {
        Member { id: self.members.fetch_add(1, Relaxed), read: 0 }
    }

    /// Whether there has been more than one graph.
    pub fn is_in_use(&self) -> bool {
        self.members.load(Relaxed) > 1
    }

    pub fn publish(&self, author: Member, lemmas: Vec<Lemma>, successors: Vec<(Seed, Vec<Concept>)>) {
        if lemmas.is_empty() && successors.is_empty() {
            return;
        }
        let mut board = self.board.write().unwrap_or_else(PoisonError::into_inner);
        board.size += lemmas.iter().map(Lemma::size).sum::<usize>();
        board.size += successors.iter().map(|(seed, demands)| seed.1.len() + demands.len() + OVERHEAD).sum::<usize>();
        board.lemmas.extend(lemmas.into_iter().map(|lemma| (author.id, lemma)));
        board.successors.extend(successors);
        if board.size > CAPACITY / 8 {
            *board = Board { wiped: board.wiped + board.lemmas.len(), ..Board::default() };
        }
    }

    /// The lemmas of the other graphs that are new to this one.
    pub fn news(&self, reader: &mut Member) -> Vec<Lemma> {
        let board = self.board.read().unwrap_or_else(PoisonError::into_inner);
        let unread = &board.lemmas[reader.read.saturating_sub(board.wiped)..];
        reader.read = board.wiped + board.lemmas.len();
        unread.iter().filter(|entry| entry.0 != reader.id).map(|entry| entry.1.clone()).collect()
    }

    /// Whether some graph has a satisfiable state for this successor that is compatible with the parent.
    pub fn serves(&self, seed: &Seed, parent: Parent<'_>) -> bool {
        let board = self.board.read().unwrap_or_else(PoisonError::into_inner);
        board.successors.get(seed).is_some_and(|demands| parent.has_all(demands))
    }
}
