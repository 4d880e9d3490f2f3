//! The progress bar. It appears on a terminal once the work has taken a while, and never anywhere else.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, MutexGuard, PoisonError};

use abox_vocabulary::Progress;
use indicatif::{ProgressBar, ProgressStyle};

static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn bar() -> MutexGuard<'static, Option<ProgressBar>> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Draws the phase, with a bar if its length is known.
pub fn show(progress: &Progress) {
    let (phase, done, expected) = progress.read();
    let template = if done < expected { "{spinner} {msg} [{bar:30}] {percent}%" } else { "{spinner} {msg}" };
    if let Some(style) = ProgressStyle::with_template(template).ok().filter(|_| io::stderr().is_terminal()) {
        let mut slot = bar();
        let bar = slot.get_or_insert_with(ProgressBar::new_spinner);
        bar.set_style(style.progress_chars("=> "));
        bar.update(|state| {
            state.set_len(expected);
            state.set_pos(done);
        });
        bar.set_message(phase);
    }
}

/// Clears the bar's line, for whatever is written next.
pub fn hide() {
    bar().take().iter().for_each(ProgressBar::finish_and_clear);
}
