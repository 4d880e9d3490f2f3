//! Where the answer goes.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::Failure;
use crate::input::is_dash;
use crate::workers::Workers;

/// How many symbolic links may follow one another. This is the limit of Linux.
const MOST_LINKS: usize = 40;

pub type Sink = Box<dyn Write + Send>;

pub enum Destination {
    Stdout,
    /// A device, a named pipe or an open descriptor, none of which can be replaced.
    Stream(&'static Path),
    /// A regular file. It is replaced in one step, once the answer is complete.
    File {
        name: &'static Path,
        /// Where the name leads. Symbolic links stay as they are.
        target: PathBuf,
    },
}

impl Destination {
    /// Fails now, and not after the reasoning, if the file cannot be written or is among the `inputs`.
    pub fn new(path: Option<&'static Path>, inputs: &[&Path]) -> Result<Self, Failure> {
        let Some(name) = path.filter(|path| !is_dash(path)) else { return Ok(Self::Stdout) };
        let this = Self::find(name).map_err(|error| unwritable(name, &error))?;
        let is_input = |target: &Path| inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|it| it == target));
        match &this {
            Self::File { target, .. } if target.exists() && is_input(target) => {
                Err(Failure::file(name, "is also an input, which the answer would replace"))
            }
            _ => Ok(this),
        }
    }

    fn find(name: &'static Path) -> io::Result<Self> {
        let target = follow_links(name)?;
        if is_descriptor(&target) {
            return Ok(if target.ends_with("1") { Self::Stdout } else { Self::Stream(name) });
        }
        match fs::metadata(&target) {
            Ok(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => return Ok(Self::Stream(name)),
            // Renaming would replace even a file that is protected against writing.
            Ok(_) => drop(File::options().write(true).open(&target)?),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            Err(_) => {}
        }
        match draft(&target) {
            Ok(_) => Ok(Self::File { name, target }),
            Err(error) => Err(io::Error::other(format!("no new file can be made in its folder: {error}"))),
        }
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Stdout) && io::stdout().is_terminal()
    }

    /// Opens the destination for `fill`, and keeps what that wrote if it succeeds within the limits.
    pub fn write(
        &self,
        workers: &Workers,
        fill: impl FnOnce(&mut Sink) -> io::Result<()> + Send + 'static,
    ) -> Result<(), Failure> {
        let fill = |mut out: Sink| {
            let _phase = tracing::info_span!("write").entered();
            fill(&mut out).and_then(|()| out.flush())
        };
        workers.progress.begin("writing");
        self.settle(match *self {
            // Rows that arrive on the terminal, even through a pipe, would run into the bar.
            Self::Stdout => workers.run_quietly(|| Ok(fill(Box::new(io::stdout()))))?,
            // Opening a named pipe waits for its reader, so it is a part of the job.
            Self::Stream(name) => {
                workers.run_quietly(move || Ok(open_stream(name).and_then(|file| fill(Box::new(file)))))?
            }
            Self::File { name, ref target } => {
                // The path stays with this thread, which removes the draft whether or not the job ever ends.
                let (file, path) = draft(target).map_err(|error| unwritable(name, &error))?.into_parts();
                workers.run(|| Ok(fill(Box::new(file))))?.and_then(|()| Ok(path.persist(target)?))
            }
        })
    }

    /// What the outcome of a write means for the run. A reader that has closed the pipe has all that it wants.
    pub fn settle(&self, written: io::Result<()>) -> Result<(), Failure> {
        let Err(error) = written else { return Ok(()) };
        match (error.downcast::<Failure>(), self) {
            (Ok(failure), _) => Err(failure),
            (Err(error), Self::Stdout | Self::Stream(_)) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            (Err(error), Self::Stdout) => Err(unwritable(Path::new("standard output"), &error)),
            (Err(error), Self::Stream(name) | Self::File { name, .. }) => Err(unwritable(name, &error)),
        }
    }
}

fn unwritable(name: &Path, error: &io::Error) -> Failure {
    Failure::file(name, format_args!("cannot be written: {error}"))
}

/// The absolute path that `path` leads to. Its last part need not exist.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = Path::new(".").join(path);
    for _ in 0..MOST_LINKS {
        // A name such as `new/` means a folder, which its file name no longer shows.
        let is_whole = |name: &&OsStr| path.as_os_str().as_encoded_bytes().ends_with(name.as_encoded_bytes());
        let (folder, name) = path.parent().zip(path.file_name().filter(is_whole)).ok_or(ErrorKind::IsADirectory)?;
        let folder = fs::canonicalize(folder)?;
        let whole = folder.join(name);
        if is_descriptor(&whole) || !whole.is_symlink() {
            return Ok(whole);
        }
        path = folder.join(fs::read_link(whole)?);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// Whether this is where `/dev/stdout` and its like lead. Whoever opened the descriptor expects its file to stay.
fn is_descriptor(path: &Path) -> bool {
    path.parent().is_some_and(|folder| fs::canonicalize("/dev/fd").is_ok_and(|descriptors| descriptors == folder))
}

fn open_stream(name: &Path) -> io::Result<File> {
    File::options().append(true).open(name)
}

/// A temporary file beside `target`, with the permissions and the owner that `target` has or would get.
fn draft(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().ok_or(ErrorKind::IsADirectory)?;
    let draft = tempfile::Builder::new().prefix(".abox-").make_in(folder, |path| File::create_new(path))?;
    if let Ok(old) = fs::metadata(target) {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, but anyone may keep a group that they are in.
            _ = fchown(&draft, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(&draft, None, Some(old.gid())));
        }
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(draft)
}
