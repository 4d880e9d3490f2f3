//! The built-in page: its files, and the routes that give it what it shows.

mod class;
mod entity;
mod individual;
mod naming;
mod search;
mod summary;
mod tree;

use super::asked::{Asked, Handler};
use super::refusal::Refusal;
use super::reply::Reply;
use crate::output::json::Value;

macro_rules! assets {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("assets/", $name)))),*] };
}

const FILES: &[(&str, &str)] = assets![
    "app.css",
    "app.js",
    "class-view.js",
    "completion.js",
    "dom.js",
    "entity.js",
    "explanation.js",
    "icon.svg",
    "individual-view.js",
    "name-form.js",
    "overview.js",
    "paging.js",
    "property-view.js",
    "routes.js",
    "search.js",
    "server.js",
    "sparql-results.js",
    "sparql-view.js",
    "tree.js",
];

pub fn file(path: &str) -> Option<Reply> {
    if path == "/" {
        return Some(Reply::new("text/html; charset=utf-8", include_str!("assets/index.html")));
    }
    let name = path.strip_prefix("/page/")?;
    let &(_, text) = FILES.iter().find(|file| file.0 == name)?;
    let content_type = match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some(Reply::new(content_type, text))
}

pub fn route(path: &str) -> Option<Handler> {
    Some(match path.strip_prefix("/page/")? {
        "summary" => summary::summary,
        "tree" => tree::level,
        "counts" => tree::counts,
        "path" => tree::path,
        "search" => search::search,
        "entity" => entity::entity,
        "annotations" => entity::annotations,
        "axioms" => entity::axioms,
        "class" => class::class,
        "instances" => class::instances,
        "neighbours" => class::neighbours,
        "individual" => individual::individual,
        "asserted" => individual::asserted,
        "inferred" => individual::inferred,
        _ => return None,
    })
}

/// The length of a list, and the items that `offset` and `limit` ask for.
fn listing<'v, T>(asked: &Asked, all: &[T], item: impl FnMut(&T) -> Value<'v>) -> Result<Reply, Refusal> {
    let items = Value::array(asked.parameters.window(all)?, item);
    Ok(Reply::json(&Value::object([("total", Value::Number(all.len())), ("items", items)])))
}
