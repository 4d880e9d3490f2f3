//! The routes that answer as the commands do.

use abox_precompletion::Conclusion;

use super::asked::{Asked, Handler};
use super::refusal::Refusal;
use super::reply::{JSON, Reply};
use crate::format::Format;
use crate::output::{self, json::Value};
use crate::question::Question;

pub const DESCRIPTION: &str = include_str!("openapi.json");

pub fn route(path: &str) -> Option<Handler> {
    Some(match path.strip_prefix("/api/")? {
        "instances" => instances,
        "types" => types,
        "hierarchy" => hierarchy,
        "ask" => ask,
        "explain" => explain,
        "why-not" => why_not,
        _ => return None,
    })
}

fn instances(asked: &Asked) -> Result<Reply, Refusal> {
    asked.parameters.require_among(&["class", "closed_world", "offset", "limit"])?;
    let (class, closed_world) = (asked.class()?, asked.parameters.switch("closed_world")?);
    let all = asked.reason(|reasoner| match closed_world {
        true => reasoner.closed_instances(&[class]).map(|each| each.concat()),
        false => reasoner.instances(&class),
    })?;
    let names = &asked.ontology().names.individuals;
    let shown = Value::array(asked.parameters.window(&all)?, |&individual| Value::string(names.name(individual)));
    Ok(Reply::json(&Value::object([("total", Value::Number(all.len())), ("instances", shown)])))
}

fn types(asked: &Asked) -> Result<Reply, Refusal> {
    asked.parameters.require_among(&["individual", "direct"])?;
    let (individual, direct, names) =
        (asked.individual()?, asked.parameters.switch("direct")?, &asked.ontology().names);
    let types = asked.reason(|reasoner| {
        let all = reasoner.types(individual)?;
        Ok(if direct { asked.version.taxonomy()?.most_specific(&all) } else { all })
    })?;
    Ok(Reply::json(&Value::object([
        ("individual", Value::string(names.individuals.name(individual))),
        ("types", Value::array(types, |class| Value::string(names.classes.name(class)))),
    ])))
}

fn hierarchy(asked: &Asked) -> Result<Reply, Refusal> {
    asked.parameters.require_among(&["direct", "properties"])?;
    let (direct, new) = (asked.parameters.switch("direct")?, false);
    match asked.parameters.switch("properties")? {
        true => answer(asked, Question::ClassifyProperties { direct, new }),
        false => answer(asked, Question::Classify { direct, new }),
    }
}

fn ask(asked: &Asked) -> Result<Reply, Refusal> {
    asked.parameters.require_among(&["individual", "class", "closed_world"])?;
    let closed_world = asked.parameters.switch("closed_world")?;
    answer(asked, Question::Ask { individual: asked.individual()?, class: asked.class()?, closed_world })
}

fn explain(asked: &Asked) -> Result<Reply, Refusal> {
    let parameters = asked.parameters;
    parameters.require_among(&["individual", "class", "axiom", "unsatisfiable", "max", "format"])?;
    let max = parameters.get("max").map_or(Ok(1), crate::args::count);
    let max = max.map_err(|cause| Refusal::request(format_args!("`max`: {cause}")).about("max"))?;
    let [individual, class] = ["individual", "class"].map(|name| parameters.get(name).is_some());
    let question = match (individual, class, parameters.get("axiom"), parameters.switch("unsatisfiable")?) {
        (false, false, None, false) => Question::Explain(Conclusion::Inconsistent, max),
        (false, true, None, false) => Question::Explain(Conclusion::Unsatisfiable(asked.class()?), max),
        (true, _, None, false) => Question::Explain(Conclusion::Instance(asked.individual()?, asked.class()?), max),
        (false, false, Some(text), false) => {
            let axiom = asked.version.axiom(text).map_err(|error| Refusal::from(error).about("axiom"))?;
            Question::Explain(Conclusion::Axiom(axiom), max)
        }
        (false, false, None, true) => Question::ExplainRoots(max),
        _ => return Err(Refusal::request("give only one of `class`, `axiom` and `unsatisfiable`")),
    };
    answer(asked, question)
}

fn why_not(asked: &Asked) -> Result<Reply, Refusal> {
    asked.parameters.require_among(&["individual", "class", "format"])?;
    answer(asked, Question::WhyNot(asked.individual()?, asked.class()?))
}

fn answer(asked: &Asked, question: Question) -> Result<Reply, Refusal> {
    let (format, content_type) = match asked.parameters.get("format") {
        None | Some("json") => (Format::Json, JSON),
        Some("html") => (Format::Html, "text/html; charset=utf-8"),
        Some(_) => return Err(Refusal::request("`format` must be json or html").about("format")),
    };
    let answer = asked.reason(|reasoner| question.ask(reasoner))?;
    Reply::written(content_type, |out| output::write(format, false, &answer, asked.ontology(), out))
        .map_err(Refusal::defect)
}
