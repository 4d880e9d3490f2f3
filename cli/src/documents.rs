//! Reads the files of a knowledge base, with the updates in a journal.

use std::time::SystemTime;

use abox_api::{Builder, Unchecked};

use crate::args::Options;
use crate::failure::Failure;
use crate::journal;

pub fn read(builder: Builder, options: &Options) -> Result<Unchecked, Failure> {
    let (started, mut documents) = (SystemTime::now(), builder.read()?);
    options.journal.iter().try_for_each(|path| journal::replay(path, &mut documents, started))?;
    Ok(documents)
}
