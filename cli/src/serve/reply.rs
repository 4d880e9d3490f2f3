//! A response, which is whole before any of it is sent.

use std::io;

use http_body_util::Full;
use hyper::body::Bytes;
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::{HeaderMap, Response, StatusCode};

use crate::output::json::Value;

pub const JSON: &str = "application/json";
pub const WARNING: HeaderName = HeaderName::from_static("abox-warning");

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; \
    connect-src 'self'; frame-src 'self'; frame-ancestors 'self'; base-uri 'none'; form-action 'self'";
/// Clients take only so many headers, of only so many characters.
const MOST_WARNINGS: usize = 8;
const LONGEST_WARNING: usize = 400;

pub struct Reply {
    pub status: StatusCode,
    pub headers: HeaderMap,
    body: Bytes,
}

impl Reply {
    pub fn new(content_type: &'static str, body: impl Into<Bytes>) -> Self {
        let mut headers = HeaderMap::with_capacity(8);
        headers.insert(header::CONTENT_TYPE, HeaderValue::from_static(content_type));
        if content_type.starts_with("text/html") {
            headers.insert(header::CONTENT_SECURITY_POLICY, HeaderValue::from_static(POLICY));
        }
        Self { status: StatusCode::OK, headers, body: body.into() }
    }

    pub fn json(value: &Value<'_>) -> Self {
        let mut text = String::new();
        value.append(&mut text);
        Self::new(JSON, text + "\n")
    }

    pub fn written(content_type: &'static str, write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> io::Result<Self> {
        let mut body = Vec::new();
        write(&mut body).map(|()| Self::new(content_type, body))
    }

    pub fn empty() -> Self {
        Self { status: StatusCode::NO_CONTENT, headers: HeaderMap::new(), body: Bytes::new() }
    }

    pub fn warn(&mut self, warnings: &[String]) {
        for warning in warnings.iter().take(MOST_WARNINGS) {
            let mut text = String::new();
            for character in warning.chars().take(LONGEST_WARNING) {
                match character {
                    ' '..='~' => text.push(character),
                    _ => text.extend(character.escape_default()),
                }
            }
            HeaderValue::try_from(text).into_iter().for_each(|value| _ = self.headers.append(WARNING, value));
        }
    }

    /// `origin` is another one, whose pages may read it.
    pub fn response(self, origin: Option<HeaderValue>) -> Response<Full<Bytes>> {
        let (mut response, mut headers) = (Response::new(Full::new(self.body)), self.headers);
        headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
        headers
            .insert(HeaderName::from_static("cross-origin-resource-policy"), HeaderValue::from_static("same-origin"));
        headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
        headers.insert(header::VARY, HeaderValue::from_static("Accept, Origin"));
        if let Some(origin) = origin {
            headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
            headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, WARNING.into());
        }
        (*response.status_mut(), *response.headers_mut()) = (self.status, headers);
        response
    }
}
