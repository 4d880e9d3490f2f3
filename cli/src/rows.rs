//! The rows of `realize` and `instances`, for the workers of a cluster.

use std::io::{self, Write};

use abox_kb::ClassExpression;
use abox_precompletion::{Error, Reasoner};

use crate::format::Format;
use crate::output;
use crate::question::Question;

/// Writes the instances of a class, or else the types of all individuals.
pub fn write_rows(
    reasoner: &Reasoner,
    class: Option<ClassExpression>,
    direct: bool,
    out: &mut (impl Write + Send),
) -> Result<io::Result<()>, Error> {
    let instances = |class| Question::Instances { lines: None, classes: vec![class], closed_world: false };
    let answer = class.map_or(Question::Realize { direct, new: false }, instances).ask(reasoner)?;
    Ok(output::write(Format::Tsv, false, &answer, reasoner.ontology(), out))
}
