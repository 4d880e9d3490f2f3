//! The flags of `serve`.

use std::path::PathBuf;

use clap::{ValueHint, value_parser};

use crate::memory::Size;

#[derive(clap::Args)]
pub struct Flags {
    /// The address to listen on; on any but the loopback address, updates need a token
    #[arg(long, value_name = "ADDRESS", value_hint = ValueHint::Hostname, default_value = "127.0.0.1")]
    pub host: String,
    /// The port to listen on, or 0 for a free one
    #[arg(long, value_name = "N", value_hint = ValueHint::Other, default_value = "7878")]
    pub port: u16,
    /// Let the pages of this origin, such as https://example.org, use the server
    #[arg(long, value_name = "ORIGIN", value_hint = ValueHint::Url, value_parser = origin)]
    pub allow_origin: Vec<String>,
    /// Answer under this host name too
    #[arg(long, value_name = "NAME", value_hint = ValueHint::Hostname)]
    pub allow_host: Vec<String>,
    /// A file with the token that updates need [default: the value of ABOX_TOKEN]
    #[arg(long, value_name = "FILE")]
    pub token_file: Option<PathBuf>,
    /// The largest body of a request
    #[arg(long, value_name = "SIZE", value_hint = ValueHint::Other, default_value = "16M")]
    pub max_body: Size,
    /// How many connections may be open at once
    #[arg(long, value_name = "N", value_hint = ValueHint::Other, default_value = "256", value_parser = value_parser!(u32).range(1..=1 << 20))]
    pub max_connections: u32,
}

/// As a browser would send it.
fn origin(text: &str) -> Result<String, &'static str> {
    let text = text.trim_end_matches('/').to_ascii_lowercase();
    let parts =
        text.split_once("://").filter(|(_, rest)| !rest.is_empty() && !rest.contains(['/', '*', '?', '#', ' ']));
    let (scheme, _) =
        parts.ok_or("expected a scheme and a host, such as https://example.org or http://localhost:3000")?;
    let usual_port = if scheme == "https" { ":443" } else { ":80" };
    Ok(text.strip_suffix(usual_port).unwrap_or(&text).into())
}
