//! Takes in the body of a request, within the limits.

use std::time::Duration;

use http_body_util::BodyExt;
use hyper::StatusCode;
use hyper::body::{Body, Incoming};
use tokio::time::timeout;

use super::refusal::Refusal;
use super::server::Server;

/// A body beyond this is taken in only while there is memory for it.
const SMALL: usize = 1 << 20;
/// How long the rest of a refused body is waited for.
const LINGER: Duration = Duration::from_secs(2);

pub async fn read(body: &mut Incoming, server: &Server) -> Result<Vec<u8>, Refusal> {
    let (mut bytes, most) = (Vec::new(), &server.flags.max_body);
    let read = async {
        loop {
            if bytes.len() as u64 + body.size_hint().lower() > most.bytes() {
                let message = format_args!("the body is larger than {most}; send it in parts, or raise --max-body");
                return Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, "size", message));
            }
            if bytes.len() > SMALL {
                server.require_room()?;
            }
            let Some(frame) = body.frame().await else { return Ok(()) };
            let frame = frame.map_err(|error| Refusal::request(format_args!("the body is broken: {error}")))?;
            bytes.extend_from_slice(frame.data_ref().map_or(&[], |data| data));
        }
    };
    let late = |_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "time", "the body did not arrive within the time limit");
    timeout(server.time_limit, read).await.map_err(late)??;
    Ok(bytes)
}

/// A client that is still sending when its connection closes never sees the refusal.
pub async fn discard(body: &mut Incoming) {
    _ = timeout(LINGER, async { while let Some(Ok(_)) = body.frame().await {} }).await;
}
