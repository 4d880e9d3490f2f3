//! The connections. One thread does all their reading and writing, and no reasoning.

use std::convert::Infallible;
use std::io;
use std::time::{Duration, Instant};

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};
use tokio_io_timeout::TimeoutStream;

use super::routes;
use super::server::Server;
use crate::failure::{Failure, Status};
use crate::keep;
use crate::workers::Workers;

/// How long a client may send no request, or take no data.
const SILENCE: Duration = Duration::from_secs(30);
const LONGEST_HEAD: usize = 64 << 10;
/// How many connections beyond the limit are told so at a time, and how long each may take. Further ones are just closed.
const TURNED_AWAY: (usize, Duration) = (256, Duration::from_secs(3));
/// How long the requests under way have once the server is to stop, and then their responses.
const GRACE: (Duration, Duration) = (Duration::from_secs(3), Duration::from_secs(2));
/// How often the signals are looked at.
const TICK: Duration = Duration::from_millis(50);

/// Serves until a signal comes, or the journal fails.
pub fn run(
    server: &'static Server,
    listener: std::net::TcpListener,
    announce: impl FnOnce() -> Result<(), Failure>,
    workers: &Workers,
) -> Result<(), Failure> {
    let failure = |error: io::Error| Failure::new(Status::Limit, format_args!("cannot start the server: {error}"));
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(failure)?;
    runtime.block_on(async {
        let listener =
            listener.set_nonblocking(true).and_then(|()| TcpListener::from_std(listener)).map_err(failure)?;
        let seats = keep([server.flags.max_connections as usize, TURNED_AWAY.0].map(Semaphore::new));
        let connections = GracefulShutdown::new();
        announce()?;
        while !workers.is_asked_to_end() && server.breakdown.get().is_none() {
            match timeout(TICK, listener.accept()).await {
                Ok(Ok((stream, _))) => serve(server, stream, seats, &connections),
                // The process may be out of descriptors until some connection ends.
                Ok(Err(_)) => sleep(TICK).await,
                Err(_) => {}
            }
        }
        drop(listener);
        server.last_moment.get_or_init(|| Instant::now() + GRACE.0);
        _ = timeout(GRACE.0 + GRACE.1, connections.shutdown()).await;
        _ = timeout(GRACE.1, server.finish_updates()).await;
        server.breakdown.get().map_or(Ok(()), |failure| Err(Failure::new(failure.status, &failure.message)))
    })
}

fn serve(server: &'static Server, stream: TcpStream, seats: &'static [Semaphore; 2], connections: &GracefulShutdown) {
    let Some((row, seat)) = (0..2).find_map(|row| Some((row, seats[row].try_acquire().ok()?))) else { return };
    let is_one_too_many = row == 1;
    _ = stream.set_nodelay(true);
    let mut stream = TimeoutStream::new(stream);
    stream.set_write_timeout(Some(SILENCE));
    // When the client goes away, the library drops this future, which stops the work.
    let respond =
        move |request| async move { Ok::<_, Infallible>(routes::respond(server, request, is_one_too_many).await) };
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(SILENCE).max_buf_size(LONGEST_HEAD).keep_alive(!is_one_too_many);
    let connection = connections.watch(http.serve_connection(TokioIo::new(Box::pin(stream)), service_fn(respond)));
    tokio::spawn(async move {
        _ = timeout(if is_one_too_many { TURNED_AWAY.1 } else { Duration::MAX }, connection).await;
        drop(seat);
    });
}
