//! Who may ask, and who may update.

use std::net::IpAddr;

use base64::prelude::{BASE64_STANDARD, Engine};
use hyper::header::{AUTHORIZATION, HOST, HeaderValue, ORIGIN};
use hyper::http::request::Parts;
use hyper::http::uri::Authority;
use hyper::{HeaderMap, StatusCode};
use sha2::{Digest, Sha256};

use super::refusal::Refusal;
use crate::args::serve::Flags;
use crate::failure::Failure;
use crate::input;

const TOKEN_VARIABLE: &str = "ABOX_TOKEN";

pub struct Guard {
    flags: &'static Flags,
    is_loopback: bool,
    /// Digests are compared, so that the time taken tells nothing of the token.
    token: Option<[u8; 32]>,
}

fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name).map(|value| value.to_str().unwrap_or("?"))
}

impl Guard {
    pub fn new(flags: &'static Flags, address: IpAddr) -> Result<Self, Failure> {
        let token = match &flags.token_file {
            Some(path) => match input::text(path)? {
                text if text.trim().is_empty() => return Err(Failure::file(path, "is empty; write a token into it")),
                text => Some(text),
            },
            None => std::env::var_os(TOKEN_VARIABLE).map(|token| token.to_string_lossy().into()),
        };
        let token = token.as_deref().map(str::trim).filter(|token| !token.is_empty());
        Ok(Self { flags, is_loopback: address.is_loopback(), token: token.map(|token| Sha256::digest(token).into()) })
    }

    /// Refuses what another website may have made a browser send. Returns the origin, if it is another one that is allowed.
    pub fn admit(&self, Parts { headers, uri, method, .. }: &Parts) -> Result<Option<HeaderValue>, Refusal> {
        let refuse = |kind, message: String| Err(Refusal::new(StatusCode::FORBIDDEN, kind, message));
        let host = text(headers, HOST.as_str()).unwrap_or_default();
        if !self.answers_as(host) || headers.get_all(HOST).iter().count() > 1 {
            return refuse("host", format!("this server does not answer as `{host}`; see --allow-host"));
        }
        match text(headers, ORIGIN.as_str()) {
            Some(origin) if self.flags.allow_origin.iter().any(|it| it == origin) => Ok(headers.get(ORIGIN).cloned()),
            Some(origin) if origin.split_once("://").is_some_and(|it| it.1.eq_ignore_ascii_case(host)) => Ok(None),
            Some(origin) => refuse("origin", format!("pages of {origin} may not use this server; see --allow-origin")),
            // An image, a script or a link comes without an origin. Only a link to the page does no work.
            None => match text(headers, "sec-fetch-site") {
                None | Some("same-origin" | "none") => Ok(None),
                _ if method.is_safe() && uri.path() == "/" => Ok(None),
                _ => refuse("origin", "pages of other sites may not use this server; see --allow-origin".into()),
            },
        }
    }

    /// Whoever owns another name can have it lead here, and their pages would then have this server's origin.
    fn answers_as(&self, host: &str) -> bool {
        let Some(authority) = host.parse::<Authority>().ok().filter(|_| !host.contains('@')) else { return false };
        let mut names = self.flags.allow_host.iter().chain([&self.flags.host]).map(String::as_str).chain(["localhost"]);
        authority.host().trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
            || names.any(|name| name.eq_ignore_ascii_case(authority.host()) || name.eq_ignore_ascii_case(host))
    }

    pub fn bars_all_updates(&self) -> bool {
        self.token.is_none() && !self.is_loopback
    }

    pub fn admit_update(&self, headers: &HeaderMap) -> Result<(), Refusal> {
        let given = || {
            let (scheme, value) = text(headers, AUTHORIZATION.as_str())?.split_once(' ')?;
            match &*scheme.to_ascii_lowercase() {
                "bearer" => Some(Sha256::digest(value.trim()).into()),
                "basic" => {
                    let pair = String::from_utf8(BASE64_STANDARD.decode(value.trim()).ok()?).ok()?;
                    Some(Sha256::digest(pair.split_once(':')?.1).into())
                }
                _ => None,
            }
        };
        if self.bars_all_updates() {
            let message = "on this address updates need a token; start the server with ABOX_TOKEN or --token-file";
            Err(Refusal::new(StatusCode::FORBIDDEN, "read-only", message))
        } else if self.token.is_some() && given() != self.token {
            let message = "an update needs the server's token, as `Authorization: Bearer TOKEN`";
            Err(Refusal::new(StatusCode::UNAUTHORIZED, "token", message))
        } else {
            Ok(())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keep;

    #[test]
    fn another_address_takes_updates_only_with_the_token() {
        let (allow_origin, allow_host, token_file) = Default::default();
        let (host, max_body) = ("0.0.0.0".into(), "1M".parse().unwrap());
        let flags = keep(Flags { host, port: 0, allow_origin, allow_host, token_file, max_body, max_connections: 1 });
        let headers = |value| HeaderMap::from_iter([(AUTHORIZATION, HeaderValue::from_static(value))]);
        let mut guard = Guard { token: None, ..Guard::new(flags, [0; 4].into()).unwrap() };
        assert!(guard.admit_update(&HeaderMap::new()).is_err() && guard.admit_update(&headers("Bearer ")).is_err());
        guard.token = Some(Sha256::digest("open").into());
        assert!(guard.admit_update(&HeaderMap::new()).is_err() && guard.admit_update(&headers("Bearer shut")).is_err());
        assert!(guard.admit_update(&headers("Bearer open")).is_ok());
    }
}
