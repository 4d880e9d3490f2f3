//! Why a request has no answer.

use std::fmt::Display;

use abox_api::{Axiom, Error, ErrorKind};
use hyper::StatusCode;
use hyper::header::{ALLOW, HeaderValue, RETRY_AFTER, WWW_AUTHENTICATE};

use super::reply::Reply;
use crate::output::json::Value;

pub struct Refusal(Box<Details>);

struct Details {
    status: StatusCode,
    kind: &'static str,
    message: String,
    parameter: Option<&'static str>,
    /// It has the place and the explanation.
    cause: Option<Error>,
    /// The methods that the route takes.
    allowed: Option<&'static str>,
}

impl Refusal {
    pub fn new(status: StatusCode, kind: &'static str, message: impl Display) -> Self {
        let (parameter, cause, allowed) = Default::default();
        Self(Box::new(Details { status, kind, message: message.to_string(), parameter, cause, allowed }))
    }

    /// Something is wrong with the request.
    pub fn request(message: impl Display) -> Self {
        Self::new(StatusCode::BAD_REQUEST, "request", message)
    }

    pub fn unavailable(kind: &'static str, message: impl Display) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, kind, message)
    }

    pub fn defect(message: impl Display) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "defect", message)
    }

    pub fn method(allowed: &'static str) -> Self {
        let mut this = Self::new(StatusCode::METHOD_NOT_ALLOWED, "request", format_args!("this route takes {allowed}"));
        this.0.allowed = Some(allowed);
        this
    }

    /// Says which parameter is at fault.
    pub fn about(mut self, parameter: &'static str) -> Self {
        self.0.parameter = Some(parameter);
        self
    }

    /// Whether the work stopped because its token was cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.0.cause.as_ref().is_some_and(|cause| cause.kind() == ErrorKind::Cancelled)
    }

    pub fn reply(&self, as_json: bool) -> Reply {
        let Details { status, message, allowed, .. } = &*self.0;
        let mut reply = match as_json {
            true => Reply::json(&self.json()),
            false => Reply::new("text/plain; charset=utf-8", format!("{message}\n")),
        };
        reply.status = *status;
        let header = match *status {
            StatusCode::UNAUTHORIZED => Some((WWW_AUTHENTICATE, "Basic realm=\"abox\", Bearer realm=\"abox\"")),
            StatusCode::SERVICE_UNAVAILABLE if self.0.kind != "time" => Some((RETRY_AFTER, "1")),
            _ => allowed.map(|allowed| (ALLOW, allowed)),
        };
        reply.headers.extend(header.map(|(name, value)| (name, HeaderValue::from_static(value))));
        reply
    }

    fn json(&self) -> Value<'_> {
        let Details { kind, message, parameter, cause, .. } = &*self.0;
        let mut members = vec![("error", Value::string(*kind)), ("message", Value::string(message))];
        members.extend(parameter.map(|parameter| ("parameter", Value::string(parameter))));
        if let Some(cause) = cause {
            members.extend(cause.line().map(|line| ("line", Value::Number(line as usize))));
            members.extend(cause.column().map(|column| ("column", Value::Number(column as usize))));
            let explanation =
                cause.explanation().map(|it| Value::object([("axioms", Value::array(&it.axioms, axiom))]));
            members.extend(explanation.map(|explanation| ("explanation", explanation)));
        }
        Value::Object(members)
    }
}

fn axiom(Axiom { functional, manchester, place, .. }: &Axiom) -> Value<'_> {
    Value::object([
        ("file", place.as_ref().map_or(Value::Null, |(file, _)| Value::string(file))),
        ("line", place.as_ref().map_or(Value::Null, |&(_, line)| Value::Number(line as usize))),
        ("functional", Value::string(functional)),
        ("manchester", Value::string(manchester)),
    ])
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let (status, kind) = match error.kind() {
            ErrorKind::Syntax | ErrorKind::Io => (StatusCode::BAD_REQUEST, "syntax"),
            ErrorKind::Name => (StatusCode::BAD_REQUEST, "name"),
            ErrorKind::Inconsistent => (StatusCode::CONFLICT, "inconsistent"),
            ErrorKind::Unsupported | ErrorKind::BeyondEngine => (StatusCode::UNPROCESSABLE_ENTITY, "unsupported"),
            ErrorKind::Limit => (StatusCode::UNPROCESSABLE_ENTITY, "limit"),
            _ => (StatusCode::INTERNAL_SERVER_ERROR, "engine"),
        };
        let mut this = Self::new(status, kind, &error);
        this.0.cause = Some(error);
        this
    }
}
