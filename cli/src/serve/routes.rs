//! From a request to its response.

use http_body_util::Full;
use hyper::body::{Bytes, Incoming};
use hyper::header::{self, HeaderValue};
use hyper::http::request::Parts;
use hyper::{Method, Request, Response, StatusCode};

use super::asked::Asked;
use super::parameters::Parameters;
use super::refusal::Refusal;
use super::reply::{JSON, Reply};
use super::server::Server;
use super::{api, body, page, protocol};

/// A connection that `is_one_too_many` is told so.
pub async fn respond(
    server: &'static Server,
    request: Request<Incoming>,
    is_one_too_many: bool,
) -> Response<Full<Bytes>> {
    let (request, mut body) = request.into_parts();
    let (outcome, origin) = match server.guard.admit(&request) {
        Ok(origin) if is_one_too_many => {
            let message = format_args!("{} connections are open; see --max-connections", server.flags.max_connections);
            (Err(Refusal::unavailable("connections", message)), origin)
        }
        Ok(origin) => (route(server, &request, &mut body).await, origin),
        Err(refusal) => (Err(refusal), None),
    };
    let reply = match outcome {
        Ok(reply) => reply,
        Err(refusal) => {
            // A client that waits for leave to send its body would take the reading for that.
            if !request.headers.contains_key(header::EXPECT) {
                body::discard(&mut body).await;
            }
            refusal.reply(request.uri.path() != protocol::PATH || protocol::accept(&request).contains("json"))
        }
    };
    reply.response(origin)
}

async fn route(server: &'static Server, request: &Parts, body: &mut Incoming) -> Result<Reply, Refusal> {
    let (path, mut parameters) = (request.uri.path(), Parameters::default());
    if request.method == Method::OPTIONS {
        return Ok(preflight());
    }
    parameters.read(request.uri.query().unwrap_or_default().as_bytes())?;
    if path == protocol::PATH {
        return protocol::respond(server, request, parameters, body).await;
    }
    let file = || if path == "/openapi.json" { Some(Reply::new(JSON, api::DESCRIPTION)) } else { page::file(path) };
    match (api::route(path).or_else(|| page::route(path)), file()) {
        (None, None) => Err(Refusal::new(StatusCode::NOT_FOUND, "request", "no such route; openapi.json lists them")),
        _ if !matches!(request.method, Method::GET | Method::HEAD) => Err(Refusal::method("GET, HEAD")),
        (_, Some(file)) => Ok(file),
        (Some(handler), _) => {
            let takes_updates = server.takes_updates();
            server.ask(move |version| handler(&Asked { version, parameters: &parameters, takes_updates })).await
        }
    }
}

/// What a browser asks before it lets a page of an allowed origin send more than a form.
fn preflight() -> Reply {
    let mut reply = Reply::empty();
    let headers = [
        (header::ACCESS_CONTROL_ALLOW_METHODS, "GET, HEAD, POST"),
        (header::ACCESS_CONTROL_ALLOW_HEADERS, "Accept, Authorization, Content-Type"),
        (header::ACCESS_CONTROL_MAX_AGE, "600"),
    ];
    reply.headers.extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    reply
}
