//! The signals that would end the process before it has removed a half-written file.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::{Failure, Status};

const ENDINGS: [(c_int, Status, &str); 2] =
    [(SIGINT, Status::Interrupted, "interrupted"), (SIGTERM, Status::Terminated, "terminated")];

/// The last signal that came, or 0.
pub struct Signals(Arc<AtomicUsize>);

impl Signals {
    /// A signal whose handler cannot be set ends the process as it did before.
    pub fn take_over() -> Self {
        let last = Arc::default();
        for (signal, ..) in ENDINGS {
            _ = signal_hook::flag::register_usize(signal, Arc::clone(&last), signal as usize);
        }
        // With a handler, a write past `ulimit -f` fails as one to a full disk does.
        #[cfg(unix)]
        drop(signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default()));
        Self(last)
    }

    /// Fails once the process has been asked to end.
    pub fn require_none(&self) -> Result<(), Failure> {
        let last = self.0.load(Ordering::Relaxed);
        let ending = ENDINGS.into_iter().find(|&(signal, ..)| signal as usize == last);
        ending.map_or(Ok(()), |(_, status, word)| Err(Failure::new(status, word)))
    }
}

/// Ends the process by the signal that led to `status`, if one did. That lets a calling script stop too.
pub fn pass_on(status: Status) {
    if let Some((signal, ..)) = ENDINGS.into_iter().find(|ending| ending.1 == status) {
        _ = signal_hook::low_level::emulate_default_handler(signal);
    }
}
