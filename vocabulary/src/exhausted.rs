//! Ids and counts have 32 bits. What happens when they run out.
//!
//! They are made in inner loops that cannot fail otherwise. So running out unwinds, as running out of memory would abort, and
//! [`within_limits`] turns that into an error.

use std::panic::{self, AssertUnwindSafe};

/// There are more things of one kind than 32 bits can count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the knowledge base is too large: it needs more than 4,294,967,295 {0}; abox.dask cuts it into parts")]
pub struct Exhausted(&'static str);

#[cold]
fn run_out(what: &'static str) -> ! {
    panic::resume_unwind(Box::new(Exhausted(what)))
}

/// A count of `what`, in 32 bits.
#[inline]
pub fn narrow(count: usize, what: &'static str) -> u32 {
    u32::try_from(count).unwrap_or_else(|_| run_out(what))
}

/// Runs work that makes ids.
pub fn within_limits<T>(work: impl FnOnce() -> T) -> Result<T, Exhausted> {
    catch(work)
}

/// Runs work that may unwind with an `E`. Any other unwinding goes on.
pub fn catch<T, E: 'static>(work: impl FnOnce() -> T) -> Result<T, E> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .map_err(|cause| *cause.downcast().unwrap_or_else(|other| panic::resume_unwind(other)))
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;
    use crate::{Id, Individual, Origin};

    #[test]
    fn ids_and_lines_run_out_on_any_thread() {
        let last = u32::MAX as usize;
        let ids = |end| within_limits(|| (last - 99..end).into_par_iter().map(Individual::from_index).max().is_some());
        assert_eq!([ids(last + 1), ids(last + 2)], [Ok(true), Err(Exhausted("ids of one kind"))]);
        assert_eq!(within_limits(|| Origin::default().plus(last).plus(1)), Err(Exhausted("lines")));
    }
}
