//! The limit on the *pool* of each thread: the freed buffers that it keeps in order to use them again.
//!
//! Jobs that run at one time share their threads, and so these pools. The least limit of the running jobs holds, and a
//! limit ends with its job. It changes only memory and speed.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::sys::fork::PerProcess;

/// The pool of a thread may hold this many bytes while no job sets a lower limit.
pub(super) const POOL_BYTES: usize = 48 << 20;

/// The limits on pools that are in force in this process.
struct Limits {
    /// Each running job has its limit in this list, in bytes.
    imposed: Mutex<Vec<usize>>,
    /// This is the least of the imposed limits and [`POOL_BYTES`], which can be read without the lock.
    least: AtomicUsize,
}

/// Returns the limits of this process. A child of `fork` starts with none, since the jobs of its parent do not run in
/// it.
fn limits() -> &'static Limits {
    static LIMITS: PerProcess<Limits> = PerProcess::new();
    LIMITS.get_or_init(|| Limits { imposed: Mutex::default(), least: POOL_BYTES.into() })
}

/// Returns the number of bytes that the pool of one thread may hold now.
pub(crate) fn pool_limit() -> usize {
    limits().least.load(Ordering::Relaxed)
}

/// The limit in bytes that one job puts on the pool of each thread. It is in force until it is dropped.
pub(super) struct PoolLimit(usize);

/// Applies `change` to the list of imposed limits, and computes their least again.
fn change_limits(change: impl FnOnce(&mut Vec<usize>)) {
    let mut imposed = limits().imposed.lock().unwrap_or_else(PoisonError::into_inner);
    change(&mut imposed);
    limits().least.store(imposed.iter().copied().fold(POOL_BYTES, usize::min), Ordering::Relaxed);
}

impl PoolLimit {
    /// Limits the pool of each thread to `bytes` bytes, until the returned value is dropped.
    pub(super) fn impose(bytes: usize) -> Self {
        change_limits(|imposed| imposed.push(bytes));
        Self(bytes)
    }
}

impl Drop for PoolLimit {
    fn drop(&mut self) {
        change_limits(|imposed| {
            if let Some(own) = imposed.iter().position(|&bytes| bytes == self.0) {
                imposed.swap_remove(own);
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sys::fork::succeeds_in_child;

    #[test]
    fn a_child_of_fork_has_neither_the_limits_nor_the_lock_of_its_parent() {
        let _job = PoolLimit::impose(POOL_BYTES - 1);
        let _held = limits().imposed.lock().unwrap();
        assert!(succeeds_in_child(|| {
            assert_eq!(pool_limit(), POOL_BYTES);
            let _own = PoolLimit::impose(5);
            assert_eq!(pool_limit(), 5);
        }));
    }
}
