//! Refusals as people read them: grouped by their cause.

use std::fmt::Write;

use hashbrown::HashMap;

use super::{Reason, Refusal};
use abox_vocabulary::{Ontology, Property};

/// How many axioms of one cause are shown.
const EXAMPLES: usize = 3;

/// What the refusals of one group share.
#[derive(PartialEq, Eq, Hash)]
enum Cause {
    NotSimple(Property),
    /// The reason without what is particular to one axiom.
    Wording(String),
}

/// The text without its numbers, and without what stands in quotes, brackets or parentheses.
fn wording(text: &str) -> String {
    let (mut kept, mut chars) = (String::new(), text.chars());
    while let Some(c) = chars.next() {
        match c {
            '<' => _ = chars.find(|&c| c == '>'),
            '"' => {
                while let Some(c) = chars.find(|c| matches!(c, '"' | '\\'))
                    && c != '"'
                {
                    chars.next();
                }
            }
            '(' => _ = chars.find(|&c| c == ')'),
            _ if c.is_alphabetic() => kept.push(c),
            _ => {}
        }
    }
    kept
}

impl Refusal {
    /// The refusals of each cause, in the order in which the causes first occur.
    #[doc(hidden)]
    pub fn groups<'a>(refusals: impl IntoIterator<Item = &'a Self>, ontology: &Ontology) -> Vec<Vec<&'a Self>> {
        let (mut groups, mut places) = (Vec::new(), HashMap::new());
        for refusal in refusals {
            let cause = match &refusal.reason {
                Reason::NotSimple(property, _) => Cause::NotSimple(*property),
                reason => Cause::Wording(wording(&reason.describe(ontology))),
            };
            let place = *places.entry(cause).or_insert(groups.len());
            if place == groups.len() {
                groups.push(Vec::new());
            }
            groups[place].push(refusal);
        }
        groups
    }

    /// The first refusal of a group in full, what to do about it, and the count and some examples of the others.
    #[doc(hidden)]
    pub fn describe_group(group: &[&Self], ontology: &Ontology) -> String {
        let [first, others @ ..] = group else { return String::new() };
        let mut text = format!("{}\n  {}", first.quote(ontology), first.reason.advise(ontology));
        if !others.is_empty() {
            let such_as = if group.len() > EXAMPLES { ", such as" } else { ":" };
            let _ = write!(text, "\n  and {} more with this cause{such_as}", others.len());
        }
        for other in others.iter().take(EXAMPLES - 1) {
            let _ = write!(text, "\n    {}", other.quote(ontology));
        }
        text
    }

    /// The refusals of a group that [`Refusal::describe_group`] only counts.
    #[doc(hidden)]
    pub fn unshown<'a>(group: &'a [&'a Self]) -> &'a [&'a Self] {
        group.get(EXAMPLES..).unwrap_or_default()
    }
}
