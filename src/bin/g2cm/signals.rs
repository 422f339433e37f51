//! Ctrl-C, SIGTERM and SIGHUP: the work stops at its next step, and no temporary file stays behind.

use std::ffi::c_int;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};
use std::time::Duration;

use g2cm::process::is_ignored;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

use crate::staged;

/// The time that the work may take to stop by itself after a signal. A longer step is not waited for.
const GRACE_PERIOD: Duration = Duration::from_millis(700);

/// The number of the signal that has come, or 0.
static RECEIVED: AtomicI32 = AtomicI32::new(0);

/// Returns the signal that asked the program to stop, if one has.
pub fn received() -> Option<c_int> {
    Some(RECEIVED.load(Ordering::Relaxed)).filter(|&signal| signal != 0)
}

/// Returns the exit status of an interrupted run, as a shell shows it.
pub fn status() -> u8 {
    128 + received().unwrap_or(SIGINT) as u8
}

/// Starts to listen for the signals that are not ignored. `tidy` runs before an end that does not wait for the work.
pub fn listen(tidy: impl FnOnce() + Send + 'static) -> io::Result<()> {
    // Once this is caught, a write beyond `ulimit -f` fails as it does on a full disk.
    signal_hook::flag::register(SIGXFSZ, Arc::new(AtomicBool::new(false)))?;

    let mut signals = Signals::new([SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal)))?;
    let wait = move || {
        if let Some(signal) = signals.forever().next() {
            RECEIVED.store(signal, Ordering::Relaxed);
            std::thread::sleep(GRACE_PERIOD);
            tidy();
            end(signal);
        }
    };
    let thread = std::thread::Builder::new().name("signals".into()).stack_size(256 << 10);
    thread.spawn(wait).map(drop).map_err(|error| io::Error::other(format!("cannot start a thread: {error}")))
}

/// Ends the process: with status 130 after Ctrl-C, and else by the signal itself, which service managers expect.
pub fn end(signal: c_int) -> ! {
    staged::abandon();
    if signal != SIGINT {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
    signal_hook::low_level::exit(status().into())
}
