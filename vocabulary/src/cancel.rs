//! Stopping work from another thread.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The work was stopped through its [`Cancel`] token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

/// Stops work from another thread. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<Flag>);

#[derive(Debug, Default)]
struct Flag {
    is_set: AtomicBool,
    /// The tokens that stop its work too.
    above: Box<[Cancel]>,
    /// The token of the thread that looks counts too.
    follows_thread: bool,
}

thread_local! {
    static OF_THREAD: OnceCell<Cancel> = const { OnceCell::new() };
}

impl Cancel {
    /// A token that is also cancelled when one of these is. Cancelling it leaves them as they are.
    #[doc(hidden)]
    pub fn below(above: &[&Self]) -> Self {
        Self(Arc::new(Flag { above: above.iter().map(|&token| token.clone()).collect(), ..Flag::default() }))
    }

    /// A token that is also cancelled for each thread whose own token is. With it, questions that share a reasoner can be
    /// stopped one by one, if each has threads of its own.
    #[doc(hidden)]
    pub fn following_threads() -> Self {
        Self(Arc::new(Flag { follows_thread: true, ..Flag::default() }))
    }

    /// Makes this plain token the calling thread's own, for good.
    #[doc(hidden)]
    pub fn bind_thread(&self) {
        OF_THREAD.with(|own| _ = own.set(self.clone()));
    }

    /// The calling thread's own token, for the threads that it starts.
    #[doc(hidden)]
    pub fn of_thread() -> Self {
        OF_THREAD.with(|own| own.get().cloned()).unwrap_or_default()
    }

    /// Takes a cancellation back. All work that held the token must have ended.
    #[doc(hidden)]
    pub fn renew(&self) {
        self.0.is_set.store(false, Relaxed);
    }

    /// Asks all work that holds this token to stop.
    pub fn cancel(&self) {
        self.0.is_set.store(true, Relaxed);
    }

    /// Fails once the token is cancelled. Cheap enough for inner loops.
    #[inline]
    pub fn check(&self) -> Result<(), Cancelled> {
        match (self.0.is_set.load(Relaxed), self.0.above.is_empty() && !self.0.follows_thread) {
            (true, _) => Err(Cancelled),
            (false, true) => Ok(()),
            (false, false) => self.check_above(),
        }
    }

    #[inline(never)]
    fn check_above(&self) -> Result<(), Cancelled> {
        if self.0.follows_thread {
            return OF_THREAD.with(|own| own.get().map_or(Ok(()), Self::check));
        }
        self.0.above.iter().try_for_each(Self::check)
    }
}
