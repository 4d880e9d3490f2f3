//! A hierarchy as a tree, for people.

use std::collections::VecDeque;
use std::io::{self, BufWriter, Write};

use abox_kb::{Id, Ontology};
use abox_syntax::ManchesterWriter;
use rayon::prelude::*;

use super::order::{Order, Place, own, top};
use super::printable;

/// What lies deeper goes into a tree of its own, so that indentation cannot make the text quadratic in the depth.
const DEEPEST: usize = 24;

/// A set of equivalent entities. It is kept at the index of the one with the least id.
#[derive(Clone, Default)]
struct Node {
    members: Vec<usize>,
    children: Vec<usize>,
}

/// Writes the satisfiable entities as a tree below the top, and then the others.
pub fn write<I: Id>(order: &Order<I>, ontology: &Ontology, out: &mut impl Write) -> io::Result<()> {
    let writer = ManchesterWriter::new(ontology);
    let ids: Vec<I> = order.names.ids().collect();
    let names: Vec<String> = ids.par_iter().map(|&entity| printable(&writer.name(order.names.name(entity)))).collect();
    let places: Vec<_> = ids.par_iter().map(|&entity| order.place(entity, true)).collect();
    let node_of = |entity: I| {
        let first = places[entity.index()].as_ref().and_then(|place| place.equivalents.first());
        first.map_or(entity, |&first| first.min(entity)).index()
    };
    let mut entities = own(order.names);
    entities.sort_by_cached_key(|entity| names[entity.index()].to_lowercase());

    let root = top::<I>().index();
    let (mut nodes, mut unsatisfiable) = (vec![Node::default(); ids.len()], Vec::new());
    nodes[root].members.push(root);
    for entity in entities {
        let Some(Place { above, .. }) = &places[entity.index()] else {
            unsatisfiable.push(entity.index());
            continue;
        };
        let node = node_of(entity);
        if nodes[node].members.is_empty() {
            let mut parents: Vec<_> = above.iter().map(|&parent| node_of(parent)).collect();
            parents.sort_unstable();
            parents.dedup();
            parents.extend(above.is_empty().then_some(root));
            parents.into_iter().for_each(|parent| nodes[parent].children.push(node));
        }
        nodes[node].members.push(entity.index());
    }

    let mut out = BufWriter::new(out);
    draw(&nodes, root, &names, &mut out)?;
    if !unsatisfiable.is_empty() {
        writeln!(out, "\nUnsatisfiable ({}):", unsatisfiable.len())?;
        unsatisfiable.iter().try_for_each(|&entity| writeln!(out, "  {}", names[entity]))?;
    }
    out.flush()
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    New,
    /// It waits for a tree of its own.
    Deferred,
    Expanded,
}

fn draw(nodes: &[Node], root: usize, names: &[String], out: &mut impl Write) -> io::Result<()> {
    let all_names =
        |node: usize| nodes[node].members.iter().map(|&member| &*names[member]).collect::<Vec<_>>().join(" ≡ ");
    let mut states = vec![State::New; nodes.len()];
    let mut roots = VecDeque::from([root]);
    while let Some(next) = roots.pop_front() {
        if next == root {
            writeln!(out, "{}", all_names(next))
        } else {
            writeln!(out, "\n{} (continued)", all_names(next))
        }?;
        states[next] = State::Expanded;
        // For each level of the path, the children that are still to come.
        let mut path = vec![nodes[next].children.iter()];
        while let Some(siblings) = path.last_mut() {
            let Some(&node) = siblings.next() else {
                path.pop();
                continue;
            };
            for (level, rest) in path.iter().enumerate() {
                let marks = if level + 1 < path.len() { ["│   ", "    "] } else { ["├── ", "└── "] };
                out.write_all(marks[usize::from(rest.len() == 0)].as_bytes())?;
            }
            let Node { members, children } = &nodes[node];
            if states[node] == State::New && path.len() == DEEPEST && !children.is_empty() {
                states[node] = State::Deferred;
                roots.push_back(node);
            }
            let first = &names[members[0]];
            match states[node] {
                State::New => {
                    states[node] = State::Expanded;
                    path.push(children.iter());
                    writeln!(out, "{}", all_names(node))
                }
                State::Deferred => writeln!(out, "{first} (see below)"),
                State::Expanded if children.is_empty() && members.len() == 1 => writeln!(out, "{first}"),
                State::Expanded => writeln!(out, "{first} (see above)"),
            }?;
        }
    }
    Ok(())
}
