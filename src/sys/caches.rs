//! Frees FLINT's caches when a thread ends.
//!
//! FLINT keeps spare integers, tables of primes, constants and the buffers of its FFT for each thread, and frees them
//! only if that thread calls `flint_cleanup`. Values that the thread has handed to others stay valid.

/// A guard that frees FLINT's caches of the thread that drops it.
struct Caches;

impl Drop for Caches {
    fn drop(&mut self) {
        // SAFETY: no call of FLINT is under way on a thread that is ending.
        unsafe { flint3_sys::flint_cleanup() }
    }
}

thread_local! {
    static CACHES: Caches = const { Caches };
}

/// Notes that this thread may have caches. After the first call, it costs the test of one thread-local byte.
#[inline]
pub(super) fn free_at_thread_end() {
    let _ = CACHES.try_with(|_| ());
}
