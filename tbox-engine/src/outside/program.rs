//! Runs a reasoner in a folder of its own, and leaves neither the process nor the folder behind.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use abox_kb::{Cancel, EngineError};
use tempfile::TempDir;

use super::{PATIENCE, excerpt, wait_for};

/// Where a program's standard output and standard error go.
const LOG: &str = "log";

/// An installed program.
#[derive(Clone, Debug)]
pub struct Program {
    pub name: &'static str,
    pub path: PathBuf,
    pub patience: Duration,
}

/// What a program that ended well left in its folder.
pub struct Output {
    pub log: String,
    folder: TempDir,
}

impl Output {
    pub fn read(&self, file: &str) -> Option<String> {
        read(&self.folder.path().join(file))
    }
}

fn read(path: &Path) -> Option<String> {
    fs::read(path).ok().map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
}

impl Program {
    /// Looks on the `PATH`.
    pub fn find(name: &'static str, package: &str) -> Result<Self, EngineError> {
        let (folders, file) =
            (std::env::var_os("PATH").unwrap_or_default(), [name, std::env::consts::EXE_SUFFIX].concat());
        let found = std::env::split_paths(&folders).map(|folder| folder.join(&file)).find(|path| is_executable(path));
        let path = found.and_then(|path| std::path::absolute(path).ok()).ok_or_else(|| {
            EngineError::Failed(format!("the program {name} is not on the PATH; Debian's package is {package}"))
        })?;
        Ok(Self { name, path, patience: PATIENCE })
    }

    /// An error whose message starts with the program's name.
    pub fn failed(&self, cause: impl std::fmt::Display) -> EngineError {
        EngineError::Failed(format!("{} {cause}", self.name))
    }

    /// Runs the program among `files`, and gives what it wrote to `interpret`.
    pub fn run<T>(
        &self,
        arguments: &[&str],
        files: &[(&str, &str)],
        cancel: &Cancel,
        interpret: impl FnOnce(&Output) -> Result<T, String>,
    ) -> Result<T, EngineError> {
        let cannot_run = |error: io::Error| self.failed(format_args!("cannot be run: {error}"));
        let folder = tempfile::Builder::new().prefix("abox-").tempdir().map_err(cannot_run)?;
        let mut command = Command::new(&self.path);
        let _warden = Warden::watch(&mut command, folder.path()).map_err(cannot_run)?;
        files.iter().try_for_each(|(name, text)| fs::write(folder.path().join(name), text)).map_err(cannot_run)?;
        let log = File::create(folder.path().join(LOG)).map_err(cannot_run)?;
        command.args(arguments).current_dir(&folder).stdin(Stdio::null());
        command.stdout(log.try_clone().map_err(cannot_run)?).stderr(log);
        let mut running = Running(command.spawn().map_err(cannot_run)?);
        let status = wait_for(self.name, self.patience, cancel, || running.0.try_wait().transpose())?;
        let status = status.map_err(cannot_run)?;
        let output = Output { log: read(&folder.path().join(LOG)).unwrap_or_default(), folder };
        let last_words = output.log.lines().rfind(|line| !line.trim().is_empty());
        let last_words = last_words.map(|line| format!("; it last printed `{}`", excerpt(line))).unwrap_or_default();
        let result = if status.success() { interpret(&output) } else { Err(format!("broke down ({status})")) };
        result.map_err(|cause| self.failed(cause + &last_words))
    }
}

fn is_executable(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| {
        #[cfg(unix)]
        if std::os::unix::fs::PermissionsExt::mode(&found.permissions()) & 0o111 == 0 {
            return false;
        }
        found.is_file()
    })
}

/// A process that ends when this is dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        drop(self.0.kill());
        drop(self.0.wait());
    }
}

/// A shell that cleans up after a program, even if this process is killed or exits without dropping anything.
///
/// It leads a new process group, which the program joins, and reads a pipe that only this process holds open. When the pipe
/// closes, it ends that group and removes the folder. A terminal's Ctrl-C does not reach the group.
struct Warden(Option<Child>);

impl Warden {
    #[cfg(unix)]
    fn watch(program: &mut Command, folder: &Path) -> io::Result<Self> {
        use std::os::unix::process::CommandExt;

        // The second removal is for a file that the program made while it was ending.
        const SCRIPT: &str = r#"trap '' HUP INT TERM; read -r _; kill -s TERM 0
            if [ -e "$1" ]; then command -p rm -rf -- "$1" 2>/dev/null || command -p rm -rf -- "$1"; fi; kill -s KILL 0"#;
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", SCRIPT, "abox-warden"]).arg(folder).stdin(Stdio::piped()).stdout(Stdio::null());
        let shell = shell.process_group(0).spawn()?;
        program.process_group(shell.id().cast_signed());
        Ok(Self(Some(shell)))
    }

    #[cfg(not(unix))]
    fn watch(_program: &mut Command, _folder: &Path) -> io::Result<Self> {
        Ok(Self(None))
    }
}

impl Drop for Warden {
    fn drop(&mut self) {
        // Waiting closes the pipe first.
        drop(self.0.as_mut().map(Child::wait));
    }
}
