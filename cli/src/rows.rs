//! The rows of `realize` and `instances`, for the workers of a cluster.

use std::collections::BTreeSet;
use std::io::{self, Write};

use abox_kb::{ClassExpression, Individual};
use abox_precompletion::{Error, Reasoner};

use crate::answer::Answer;
use crate::format::Format;
use crate::output;
use crate::question::Question;

/// Writes the instances of a class, or else the types of all individuals. The `hidden` ones get no rows.
pub fn write_rows(
    reasoner: &Reasoner,
    class: Option<ClassExpression>,
    direct: bool,
    hidden: BTreeSet<Individual>,
    out: &mut (impl Write + Send),
) -> Result<io::Result<()>, Error> {
    let instances = |class| Question::Instances { lines: None, classes: vec![class], closed_world: false };
    let mut answer = class.map_or(Question::Realize { direct, new: false }, instances).ask(reasoner)?;
    match &mut answer {
        Answer::Instances(members) => members.retain(|member| !hidden.contains(member)),
        Answer::Types(types) => types.hidden = hidden,
        _ => {}
    }
    Ok(output::write(Format::Tsv, false, &answer, reasoner.ontology(), out))
}
