//! The SPARQL 1.1 Protocol: what a request to the endpoint asks for.

use abox_sparql::DEFAULT_GRAPH;
use hyper::body::Incoming;
use hyper::header::{ACCEPT, CONTENT_TYPE, HOST};
use hyper::http::request::Parts;
use hyper::{Method, StatusCode};

use super::negotiate::essence;
use super::parameters::Parameters;
use super::refusal::Refusal;
use super::reply::Reply;
use super::server::Server;
use super::{body, query};

pub const PATH: &str = "/sparql";

const GRAPH_PARAMETERS: [&str; 4] =
    ["default-graph-uri", "named-graph-uri", "using-graph-uri", "using-named-graph-uri"];

pub fn accept(request: &Parts) -> String {
    Vec::from_iter(request.headers.get_all(ACCEPT).iter().filter_map(|value| value.to_str().ok())).join(",")
}

pub async fn respond(
    server: &'static Server,
    request: &Parts,
    mut parameters: Parameters,
    body: &mut Incoming,
) -> Result<Reply, Refusal> {
    let is_post = match request.method {
        Method::GET | Method::HEAD => false,
        Method::POST => true,
        _ => return Err(Refusal::method("GET, HEAD, POST")),
    };
    if is_post {
        read_body(server, request, &mut parameters, body).await?;
    }
    ["query", "update"]
        .into_iter()
        .chain(GRAPH_PARAMETERS)
        .try_for_each(|name| parameters.require_at_most_one(name))?;
    if let Some(&name) =
        GRAPH_PARAMETERS.iter().find(|name| parameters.get(name).is_some_and(|it| !["", DEFAULT_GRAPH].contains(&it)))
    {
        let message = format_args!("`{name}` is not supported: the knowledge base is the only graph, and the default");
        return Err(Refusal::request(message).about(name));
    }
    let accept = accept(request);
    match (parameters.get("query").map(String::from), parameters.get("update").map(String::from), is_post) {
        (Some(text), None, _) => server.ask(move |version| query::answer(version, &text, &accept)).await,
        (None, Some(text), true) => {
            server.guard.admit_update(&request.headers)?;
            server.update(text).await
        }
        (None, Some(_), false) => Err(Refusal::request("an update must be sent with POST").about("update")),
        (None, None, false) => {
            let host = request.headers.get(HOST).and_then(|host| host.to_str().ok()).unwrap_or_default();
            let url = format!("http://{host}{PATH}");
            server.ask(move |version| query::describe(version, &url, server.takes_updates(), &accept)).await
        }
        _ => Err(Refusal::request("give either `query` or `update`")),
    }
}

async fn read_body(
    server: &Server,
    request: &Parts,
    parameters: &mut Parameters,
    body: &mut Incoming,
) -> Result<(), Refusal> {
    let unsupported = |message| Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "request", message);
    let content_type = request.headers.get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
    let content_type = content_type.unwrap_or_default().to_ascii_lowercase();
    let name = match essence(&content_type) {
        "application/x-www-form-urlencoded" => None,
        "application/sparql-query" => Some("query"),
        "application/sparql-update" => Some("update"),
        _ => return Err(unsupported("send a form, application/sparql-query or application/sparql-update")),
    };
    let charset = content_type.split(';').find_map(|part| part.trim().strip_prefix("charset="));
    if charset.is_some_and(|charset| !matches!(charset.trim_matches('"'), "utf-8" | "utf8" | "us-ascii")) {
        return Err(unsupported("send the body in UTF-8"));
    }
    let bytes = body::read(body, server).await?;
    let Some(name) = name else { return parameters.read(&bytes) };
    parameters.add(name, String::from_utf8(bytes).map_err(|_| Refusal::request("the body is not in UTF-8"))?);
    Ok(())
}
