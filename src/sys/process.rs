//! What the program `g2cm` and the Python package need of the system and cannot do in safe Rust. No part of the API.
//!
//! These change the whole process, so the library itself only ever asks: [`memory_limit`], [`has_room`], and whether a
//! thread is cancelled.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::RefCell;
use std::ffi::{c_int, c_void};
use std::fs::File;
use std::io;
use std::os::fd::{FromRawFd, RawFd};
use std::ptr::{null, null_mut};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

pub use super::linux;

/// What every POSIX system tells of the memory of a process, in bytes. A limit that is not set is `None`.
#[derive(Clone, Copy, Default)]
pub(crate) struct PosixMemory {
    /// The memory of the machine.
    pub(crate) installed: Option<usize>,
    /// The limit of `ulimit -v`.
    pub(crate) address_space: Option<usize>,
    /// The limit of `ulimit -d`.
    pub(crate) data: Option<usize>,
}

impl PosixMemory {
    pub(crate) fn of_this_process() -> Self {
        let limit = |resource| {
            let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
            // SAFETY: the call only writes to `limit`.
            unsafe { libc::getrlimit(resource, &mut limit) };
            (limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as usize)
        };
        // SAFETY: `sysconf` takes any name, and gives −1 for one that it does not know.
        let setting = |name| usize::try_from(unsafe { libc::sysconf(name) }).ok();
        let installed = setting(libc::_SC_PHYS_PAGES).zip(setting(libc::_SC_PAGESIZE));
        Self {
            installed: installed.map(|(pages, page_bytes)| pages * page_bytes),
            address_space: limit(libc::RLIMIT_AS),
            data: limit(libc::RLIMIT_DATA),
        }
    }
}

/// Returns the lesser of `ulimit -v` and `ulimit -d` in bytes, or `None` if neither is set. Unlike a cgroup, they count
/// memory that is only reserved.
pub fn memory_limit() -> Option<usize> {
    let memory = PosixMemory::of_this_process();
    memory.address_space.into_iter().chain(memory.data).min()
}

/// Returns whether this many more bytes can be reserved now. Ask before code that crashes if they cannot.
pub fn has_room(bytes: usize) -> bool {
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: a fresh mapping is made and removed, and never touched.
    unsafe {
        let start = libc::mmap(null_mut(), bytes, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0);
        start != libc::MAP_FAILED && libc::munmap(start, bytes) == 0
    }
}

/// Caps the number of glibc's heaps. By default each thread gets one, which reserves 64 MB.
/// With another C library this does nothing.
#[cfg_attr(not(target_env = "gnu"), expect(unused_variables))]
pub fn limit_arenas(count: u16) {
    // SAFETY: any positive count is valid.
    #[cfg(target_env = "gnu")]
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, count.max(1).into())
    };
}

/// Returns whether the process ignores this signal, as `nohup` and a shell's background jobs arrange.
pub fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and the call only writes to it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Runs `start` with signals blocked. The threads that it starts keep that mask, and so leave signals to the host's.
pub fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    // SAFETY: zeros are a valid set, and the calls change only the sets and the mask of this thread.
    unsafe {
        let mut all: libc::sigset_t = std::mem::zeroed();
        let mut before = all;
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_BLOCK, &all, &mut before);
        let started = start();
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, null_mut());
        started
    }
}

thread_local! {
    /// The flag that cancels this thread's requests to PARI, if [`cancel_pari_by`] has given one.
    static CANCELLATION: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
}

/// Makes the requests of this thread to PARI fail once `flag` is set, also one that is running. A single request may
/// take hours, and all threads wait for it; so a host that lives on after Ctrl-C needs more than the callback of a
/// context.
pub fn cancel_pari_by(flag: Arc<AtomicBool>) {
    CANCELLATION.set(Some(flag));
}

/// Returns whether the flag that this thread gave to [`cancel_pari_by`] is set.
pub(super) fn is_cancelled() -> bool {
    CANCELLATION.with_borrow(|flag| flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)))
}

/// Returns a duplicate of a `descriptor` that the process inherited for writing, or an error for any other. The two
/// share their position and their flags.
pub fn inherited_output(descriptor: RawFd) -> io::Result<File> {
    // SAFETY: `fcntl` takes any number, and nothing else owns the duplicate.
    unsafe {
        // What the process opened itself is closed on exec, so it cannot be what the caller meant.
        let is_inherited = libc::fcntl(descriptor, libc::F_GETFD) == 0;
        if !is_inherited || libc::fcntl(descriptor, libc::F_GETFL) & libc::O_ACCMODE == libc::O_RDONLY {
            return Err(io::Error::other(format!("descriptor {descriptor} is not open for writing")));
        }
        match libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 0) {
            -1 => Err(io::Error::last_os_error()),
            duplicate => Ok(File::from_raw_fd(duplicate)),
        }
    }
}

/// The function that ends the process when memory runs out, if [`on_exhaustion`] has given one.
static ON_EXHAUSTION: OnceLock<fn() -> !> = OnceLock::new();

/// Returns the `block` that an allocator gave. If it is null, the function of [`on_exhaustion`] is called first.
#[inline]
fn granted<T>(block: *mut T) -> *mut T {
    if block.is_null()
        && let Some(end) = ON_EXHAUSTION.get()
    {
        end()
    }
    block
}

/// The system's allocator, but a refusal goes to the function of [`on_exhaustion`].
pub struct Allocator;

// SAFETY: every call goes to `System` unchanged.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        granted(unsafe { System.realloc(block, layout, bytes) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

unsafe extern "C" fn malloc(bytes: usize) -> *mut c_void {
    granted(unsafe { libc::malloc(bytes) })
}

unsafe extern "C" fn calloc(count: usize, bytes: usize) -> *mut c_void {
    granted(unsafe { libc::calloc(count, bytes) })
}

unsafe extern "C" fn realloc(block: *mut c_void, bytes: usize) -> *mut c_void {
    granted(unsafe { libc::realloc(block, bytes.max(1)) })
}

unsafe extern "C" fn aligned_alloc(alignment: usize, bytes: usize) -> *mut c_void {
    granted(unsafe { libc::aligned_alloc(alignment, bytes) })
}

unsafe extern "C" fn gmp_realloc(block: *mut c_void, _old_bytes: usize, bytes: usize) -> *mut c_void {
    unsafe { realloc(block, bytes) }
}

unsafe extern "C" {
    fn __gmp_set_memory_functions(
        malloc: unsafe extern "C" fn(usize) -> *mut c_void,
        realloc: unsafe extern "C" fn(*mut c_void, usize, usize) -> *mut c_void,
        free: Option<unsafe extern "C" fn(*mut c_void, usize)>,
    );
}

/// Calls `end`, in place of an abort, when [`Allocator`], FLINT, GMP or MPFR get no memory. `end` must neither
/// allocate nor unwind. Call this before any thread starts. PARI needs no hook: it returns an error.
pub fn on_exhaustion(end: fn() -> !) {
    ON_EXHAUSTION.get_or_init(|| end);
    // SAFETY: these use the heap of the defaults, so blocks that exist already stay valid.
    unsafe {
        __gmp_set_memory_functions(malloc, gmp_realloc, None);
        flint3_sys::__flint_set_all_memory_functions(
            Some(malloc),
            Some(calloc),
            Some(realloc),
            Some(libc::free),
            Some(aligned_alloc),
            Some(libc::free),
        );
    }
}
