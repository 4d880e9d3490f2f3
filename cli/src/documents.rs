//! Reads the files of a knowledge base, with the updates in a journal.

use std::path::Path;
use std::time::SystemTime;

use abox_api::{Builder, Error, Unchecked};

use crate::failure::Failure;
use crate::journal;

pub fn read<E: From<Error> + From<Failure>>(builder: Builder, journal: Option<&Path>) -> Result<Unchecked, E> {
    let (started, mut documents) = (SystemTime::now(), builder.read()?);
    journal.iter().try_for_each(|path| journal::replay(path, &mut documents, started))?;
    Ok(documents)
}
