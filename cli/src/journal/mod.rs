//! The updates that a server has made to a knowledge base. docs/server.md has the format.

mod blank_nodes;
mod inputs;
mod read;
mod write;

use std::fs::File;
use std::io::{BufReader, Read, Seek};
use std::path::Path;
use std::time::SystemTime;

use abox_api::{Replay, Unchecked};
use tracing::{info_span, warn};

use self::inputs::Inputs;
use self::read::{End, Reader};
pub use self::write::{Journal, Locked};
use crate::failure::Failure;

const VERSION: &str = "H version \"abox journal 1\" .\n";
const BEGIN: &str = "TX .\n";
const COMMIT: &str = "TC . # ";
const ABORT: &str = "TA . # ";

/// A server may replace the end of the file while it is read, which looks like damage.
const TRIES: usize = 3;

/// What messages and explanations call an update, counted from 1.
fn name_of(number: u64) -> String {
    format!("update {number}")
}

/// Brings the documents to the state of a journal, which a server may be writing. Their reading `started` then.
pub fn replay(path: &Path, documents: &mut Unchecked, started: SystemTime) -> Result<(), Failure> {
    let file = File::open(path).map_err(|error| Failure::file(path, error))?;
    replay_from(&file, path, &Inputs::of(&documents.ontology, path, started)?, documents).map(drop)
}

/// Returns nothing if the file ends before its header does.
fn replay_from(file: &File, path: &Path, inputs: &Inputs, documents: &mut Unchecked) -> Result<Option<End>, Failure> {
    let _phase = info_span!("replay").entered();
    let reader = || {
        let mut file = file;
        // Within the length of any one moment, only the last transaction can be open.
        let length = file.rewind().and_then(|()| file.metadata()).map_err(|error| Failure::file(path, error))?.len();
        Ok::<_, Failure>(Reader::new(BufReader::with_capacity(1 << 16, file.take(length)), path))
    };
    if reader()?.ends_within(&inputs.header())? {
        blank_nodes::settle(&mut documents.ontology, &Vec::from_iter(1..=inputs.count()));
        return Ok(None);
    }
    let end = (1..TRIES).fold(reader()?.find_end(), |end, _| end.or_else(|_| reader()?.find_end()))?;
    let mut reader = reader()?;
    blank_nodes::settle(&mut documents.ontology, &inputs.places_in(&reader.header()?, path)?);
    if let Some(line) = end.torn_at {
        warn!("{}:{line}: the last update is incomplete, and so not acknowledged; it is dropped", path.display());
    }
    if end.updates > 0 {
        let mut replay = Replay::new(documents);
        for number in 1..=end.updates {
            let update = reader.update()?.ok_or_else(|| Failure::file(path, "the journal shrank while it was read"))?;
            let taken = replay.triples(&name_of(number), &update.deleted, &update.inserted);
            taken.map_err(|error| Failure::file(path, error))?;
        }
        replay.finish();
    }
    Ok(Some(end))
}
