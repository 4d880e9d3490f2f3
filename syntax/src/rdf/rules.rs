//! SWRL rules, which are only written out so that a refusal can quote them.

use abox_vocabulary::Axiom;

use super::graph::Term;
use super::mapper::Mapper;
use super::vocabulary::{self as v, Node};

/// The rule at a `swrl:Imp` node.
pub(super) fn rule(m: &mut Mapper<'_, '_>, node: Node) -> Axiom {
    let [body, head] = [v::BODY, v::HEAD].map(|side| {
        let atoms = m.part(node, side).and_then(|list| m.list(list, |m, term| Ok(atom(m, term))));
        atoms.unwrap_or_default().join(", ")
    });
    Axiom::Foreign { text: format!("{body} -> {head}").into(), reason: "a SWRL rule".into() }
}

fn atom(m: &mut Mapper<'_, '_>, term: Term) -> String {
    let structure = m.structure;
    let part = |predicate| structure.take(term.node()?, predicate);
    // An expression in an atom is built only so that its triples count as used.
    let predicate = (part(v::CLASS_PREDICATE).inspect(|&class| drop(m.class(class))))
        .or_else(|| part(v::RANGE_PREDICATE).inspect(|&range| drop(m.range(range))))
        .or_else(|| part(v::PROPERTY_PREDICATE))
        .or_else(|| part(v::BUILTIN))
        .or_else(|| part(v::TYPE));
    let listed = part(v::ARGUMENTS).and_then(|list| m.list(list, |_, member| Ok(member)).ok()).unwrap_or_default();
    let show = |term| structure.show_term(term, &m.entities.nodes);
    let arguments = [v::ARGUMENT_1, v::ARGUMENT_2].into_iter().filter_map(part).chain(listed);
    format!("{}({})", predicate.map(show).unwrap_or_default(), arguments.map(show).collect::<Vec<_>>().join(", "))
}
