//! State that a child of `fork` must not take over.
//!
//! The child has only the thread that forked. What another thread owned, had locked or was filling stays so for ever.
//! So the child leaves all such state where it is, and makes its own.

use std::marker::PhantomData;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering};

unsafe extern "C" {
    /// Returns a number that is greater in a child of `fork` than in its parent. Unlike a process id, it is never used
    /// again.
    safe fn g2cm_generation() -> usize;
}

/// A value, with the generation of the process that made it.
struct Entry<T> {
    generation: usize,
    value: T,
}

/// A value of which each process has its own, made on first use. Asking for it never waits.
pub(crate) struct PerProcess<T> {
    newest: AtomicPtr<Entry<T>>,
    value: PhantomData<T>,
}

impl<T: Send + Sync> PerProcess<T> {
    pub(crate) const fn new() -> Self {
        Self { newest: AtomicPtr::new(null_mut()), value: PhantomData }
    }

    /// Returns the value of this process, which `make` supplies on first use. If several threads ask first at once,
    /// each calls `make`, and one value is kept.
    pub(crate) fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
        let generation = g2cm_generation();
        let seen = self.newest.load(Ordering::Acquire);
        // SAFETY: an entry that was stored is freed only with `self`.
        if let Some(entry) = unsafe { seen.as_ref() }.filter(|entry| entry.generation == generation) {
            return &entry.value;
        }
        let own = Box::into_raw(Box::new(Entry { generation, value: make() }));
        let stored = self.newest.compare_exchange(seen, own, Ordering::AcqRel, Ordering::Acquire);
        // SAFETY: as above; and if `own` was not stored, nothing else points to it.
        unsafe {
            match stored {
                Ok(_) => &(*own).value,
                Err(other) => {
                    drop(Box::from_raw(own));
                    &(*other).value
                }
            }
        }
    }
}

impl<T> Drop for PerProcess<T> {
    fn drop(&mut self) {
        let entry = *self.newest.get_mut();
        // SAFETY: the entry came from a box. That of an ancestor may be half changed, and is left alone.
        unsafe {
            if entry.as_ref().is_some_and(|entry| entry.generation == g2cm_generation()) {
                drop(Box::from_raw(entry));
            }
        }
    }
}

/// Runs `body` in a child of `fork`, and says whether it returned. A child that hangs is ended by an alarm.
#[cfg(test)]
pub(crate) fn succeeds_in_child(body: impl FnOnce()) -> bool {
    const TIMEOUT_SECONDS: u32 = 120;
    unsafe {
        let child = libc::fork();
        if child == 0 {
            libc::alarm(TIMEOUT_SECONDS);
            libc::_exit(std::panic::catch_unwind(std::panic::AssertUnwindSafe(body)).is_err().into());
        }
        let mut status = 1;
        child > 0 && libc::waitpid(child, &mut status, 0) == child && status == 0
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;

    #[test]
    fn a_child_gets_its_own_value_while_that_of_the_parent_is_locked() {
        let cell = PerProcess::new();
        let _held = cell.get_or_init(|| Mutex::new("parent")).lock().unwrap();
        assert!(succeeds_in_child(|| {
            assert_eq!(*cell.get_or_init(|| Mutex::new("child")).try_lock().unwrap(), "child");
            assert_eq!(*cell.get_or_init(|| Mutex::new("again")).try_lock().unwrap(), "child");
        }));
        assert!(cell.get_or_init(|| Mutex::new("again")).try_lock().is_err());
    }
}
