//! Threads and memory: a pool that fits the limits of the process, and an orderly end when memory runs out.

use std::io;
use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering};

use g2cm::front_end::WORKER_STACK;
use g2cm::process;

use crate::staged;

#[global_allocator]
static ALLOCATOR: process::Allocator = process::Allocator;

const MEGABYTE: usize = 1 << 20;

/// The least stack of a worker, in bytes. It is Rust's default, on which the library's own tests run.
const LEAST_STACK: usize = 2 * MEGABYTE;

/// The bytes of a memory limit that one thread needs, for its own buffers and caches. By default, no more threads start
/// than the limit has room for.
const LIMIT_PER_THREAD: usize = 64 * MEGABYTE;

/// The bytes of a memory limit for which glibc may have one arena. An arena reserves 64 MB, so the arenas waste at most
/// a sixteenth of the limit.
const LIMIT_PER_ARENA: usize = 1024 * MEGABYTE;

/// Installs the handler for the end of memory, and fits the allocator to the limit of the process. It must be called
/// before any thread starts.
pub fn prepare_memory() {
    process::on_exhaustion(out_of_memory);
    if let Some(limit) = process::memory_limit() {
        process::limit_arenas((limit / LIMIT_PER_ARENA).try_into().unwrap_or(u16::MAX));
    }
}

/// Ends the process with a message and the status 1. It runs inside the allocator, so it allocates nothing, and takes
/// no lock that an allocating thread may hold.
fn out_of_memory() -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if IS_ENDING.swap(true, Ordering::Relaxed) {
        loop {
            std::thread::sleep(std::time::Duration::MAX);
        }
    }
    let message = b"g2cm: error: memory ran out; allow more, or try fewer --threads or a lower --memory\n";
    let _ = rustix::io::write(io::stderr(), message);
    staged::abandon_at_once();
    signal_hook::low_level::exit(1)
}

/// Returns the number of cores that this process may use.
fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}

/// Starts the global pool, with `threads` workers or one for each core.
pub fn start_threads(threads: Option<usize>) -> io::Result<()> {
    let limit = process::memory_limit().unwrap_or(usize::MAX);
    let of_rayon = || std::env::var("RAYON_NUM_THREADS").ok()?.parse().ok().filter(|&count| count > 0);
    let threads = threads.or_else(of_rayon).unwrap_or_else(|| cores().min(limit / LIMIT_PER_THREAD).max(1));
    // The stacks together get a 64th of the limit.
    let stack = (limit / 64 / threads).clamp(LEAST_STACK, WORKER_STACK);

    let noun = if threads == 1 { "thread" } else { "threads" };
    let failed = |cause: String| io::Error::other(format!("cannot start {threads} {noun}: {cause}"));
    // A thread that gets its stack but not the few pages that go with it would abort the process.
    if !process::has_room(threads.saturating_mul(stack + MEGABYTE / 4).saturating_add(MEGABYTE)) {
        return Err(failed("memory ran out".into()));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(stack);
    pool.build_global().map_err(|error| failed(format!("{error}; try fewer --threads")))
}
