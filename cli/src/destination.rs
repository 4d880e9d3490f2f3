//! Where the answer goes.

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::Failure;

pub enum Destination {
    Stdout,
    /// A device or a named pipe, which cannot be replaced.
    Stream(PathBuf),
    /// A regular file. It is replaced in one step, once the answer is complete.
    File(PathBuf),
}

impl Destination {
    /// Fails now, and not after the reasoning, if the file cannot be written.
    pub fn new(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else { return Ok(Self::Stdout) };
        let target = match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(Failure::file(path, "is a folder")),
            Ok(found) if !found.is_file() => return Ok(Self::Stream(path.into())),
            // A symbolic link stays, and what it points to is replaced.
            Ok(_) => fs::canonicalize(path).map_err(|error| Failure::file(path, error))?,
            Err(_) => path.into(),
        };
        draft(&target).map_err(|error| Failure::file(path, format_args!("cannot be written: {}", error.kind())))?;
        Ok(Self::File(target))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Stdout) && io::stdout().is_terminal()
    }

    /// Opens the destination for `fill`, and keeps what that wrote if it succeeds.
    pub fn write(
        self,
        fill: impl FnOnce(Box<dyn Write + Send>) -> Result<io::Result<()>, Failure>,
    ) -> Result<(), Failure> {
        match self {
            Self::Stdout => unless_closed(fill(Box::new(io::stdout()))?).map_err(|e| Failure::at("standard output", e)),
            Self::Stream(path) => {
                let failure = |error| Failure::file(&path, error);
                unless_closed(fill(Box::new(File::create(&path).map_err(failure)?))?).map_err(failure)
            }
            Self::File(path) => {
                let failure = |error| Failure::file(&path, error);
                let draft = draft(&path).map_err(failure)?;
                fill(Box::new(draft.as_file().try_clone().map_err(failure)?))?.map_err(failure)?;
                draft.persist(&path).map(drop).map_err(|error| failure(error.error))
            }
        }
    }
}

/// A reader that has closed the pipe has all that it wants.
fn unless_closed(result: io::Result<()>) -> io::Result<()> {
    result.or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

/// A temporary file beside `path`, with the permissions that `path` has or would get.
fn draft(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(Path::new("."));
    let draft = tempfile::Builder::new().prefix(".abox-").make_in(folder, |path| File::create_new(path))?;
    if let Ok(old) = fs::metadata(path) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(draft)
}
