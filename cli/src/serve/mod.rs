//! The `serve` command. docs/server.md has its routes and limits.

mod api;
mod asked;
mod body;
mod guard;
mod listen;
mod negotiate;
mod page;
mod parameters;
mod protocol;
mod query;
mod queue;
mod refusal;
mod reply;
mod routes;
mod server;
mod update;

use std::io::{self, Write};
use std::net::TcpListener;
use std::path::PathBuf;
use std::time::SystemTime;

use abox_api::{Change, KnowledgeBase};
use abox_kb::Settings;
use tracing::warn;

use self::guard::Guard;
use self::server::Server;
use crate::args::Options;
use crate::args::serve::Flags;
use crate::destination::Destination;
use crate::failure::{Failure, Status};
use crate::journal::{Journal, Locked};
use crate::keep;
use crate::workers::Workers;

pub fn run(
    files: &'static [PathBuf],
    flags: &'static Flags,
    options: &'static Options,
    settings: Settings,
    mut workers: Workers,
) -> Result<Status, Failure> {
    if options.output.is_some() {
        return Err(Failure::at("--output", "a server writes no answer to a file"));
    }
    // What can fail at once does so before any time goes into loading.
    let locked = options.journal.as_deref().map(Locked::open).transpose()?;
    let cannot_listen = |error| {
        let cause = format_args!("cannot listen there: {error}; choose another --host or --port");
        Failure::at(format_args!("{}, port {}", flags.host, flags.port), cause)
    };
    let listener = TcpListener::bind((flags.host.trim_matches(['[', ']']), flags.port)).map_err(cannot_listen)?;
    let address = listener.local_addr().map_err(cannot_listen)?;
    let guard = Guard::new(flags, address.ip())?;
    if locked.is_some() && guard.bars_all_updates() {
        warn!("updates are refused, since on {} they need a token; set ABOX_TOKEN or give --token-file", address.ip());
    }

    workers.lift_time_limit();
    let (knowledge_base, journal) = workers.run(move || load(files, locked, options, settings))?;
    if !knowledge_base.is_consistent() {
        warn!("the knowledge base is inconsistent; the page and api/explain say why");
    }
    let server = keep(Server::new(knowledge_base, journal, guard, flags, options));
    let announce = || Destination::Stdout.settle(writeln!(io::stdout(), "http://{address}/"));
    listen::run(server, listener, announce, &workers).map(|()| Status::Yes)
}

fn load(
    files: &[PathBuf],
    locked: Option<Locked>,
    options: &Options,
    settings: Settings,
) -> Result<(KnowledgeBase, Option<Journal>), Failure> {
    let (started, mut documents) = (SystemTime::now(), options.builder(files, settings).only_labels(false).read()?);
    let journal = locked.map(|locked| locked.replay(&mut documents, started)).transpose()?;
    let knowledge_base = documents.check()?;
    // The first change costs as much as a load, which no request should have to wait for.
    if journal.is_some() && knowledge_base.is_consistent() {
        knowledge_base.apply(&Change::new())?;
    }
    Ok((knowledge_base, journal))
}
