//! Runs a call of the library on threads of its own, while the thread of Python waits without the interpreter's lock.
//!
//! Only the waiting thread touches Python: it wakes now and then to run signal handlers and to show progress. So Ctrl-C
//! is answered even during a step that cannot be stopped, such as a proof of primality. Such a step is left to end in
//! the background, and the work stops after it. A request to PARI is stopped at once, since later calls would wait for
//! it.
//!
//! Each call has a rayon pool of its own. So no pool is missing in a child of `fork`, a cancelled call delays no other,
//! and the caches of the threads are freed when the call ends.

use std::any::Any;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use g2cm::front_end::{Builder, WORKER_STACK, check_threads};
use g2cm::{Context, Event};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{InternalError, exception};
use crate::options::Options;

/// The time after which the waiting thread wakes, to run signal handlers and to show progress.
const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// The time that cancelled work may take to stop by itself. A longer step is not waited for.
const GRACE_PERIOD: Duration = Duration::from_millis(300);

/// The events that the workers have left for the waiting thread to pass on to Python.
#[derive(Default)]
struct PendingEvents {
    /// The remarks that Python has not seen yet.
    notes: Vec<String>,
    /// The name of the latest stage, with the number of its steps that are done and their total.
    step: Option<(String, u64, u64)>,
}

impl PendingEvents {
    fn record(&mut self, event: Event) {
        match (event, &mut self.step) {
            (Event::Note(text), _) => self.notes.push(text.into()),
            // Threads report out of order.
            (Event::Progress { stage, done, total, .. }, Some(step)) if done > 0 && step.0 == stage => {
                step.1 = done.max(step.1);
                step.2 = total;
            }
            (Event::Progress { stage, done, total, .. }, step) => *step = Some((stage.into(), done, total)),
            _ => {}
        }
    }
}

fn lock(pending: &Mutex<PendingEvents>) -> MutexGuard<'_, PendingEvents> {
    pending.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The settings of one call: its seed, its number of threads, and the function of Python that is told the remarks and
/// the latest step.
#[pyclass(frozen, module = "g2cm._native")]
pub struct Job {
    seed: Option<u64>,
    threads: Option<usize>,
    callback: Py<PyAny>,
}

#[pymethods]
impl Job {
    #[new]
    fn new(callback: Py<PyAny>, options: Bound<'_, PyDict>) -> PyResult<Self> {
        let options = Options(options);
        let threads = options.count("threads")?.map(check_threads).transpose().map_err(exception)?;
        Ok(Self { seed: options.count("seed")?, threads, callback })
    }
}

impl Job {
    /// Runs `work` on a pool of its own, and returns its result. An error or a panic becomes an exception. An exception
    /// from a signal handler or from the callback cancels the work, and is raised here.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Context) -> g2cm::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let pending = Arc::new(Mutex::new(PendingEvents::default()));
        let is_cancelled = Arc::new(AtomicBool::new(false));
        let context = self.context(pending.clone(), is_cancelled.clone());
        let (reply, mut answer) = mpsc::channel();
        let guarded_work = move || drop(reply.send(catch_unwind(AssertUnwindSafe(|| work(&context)))));
        let threads = self.start(guarded_work, is_cancelled.clone())?;

        let outcome = loop {
            match wait(py, &mut answer, POLL_INTERVAL) {
                Ok(outcome) => break outcome,
                Err(RecvTimeoutError::Disconnected) => return Err(InternalError::new_err("the workers have ended")),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Err(interruption) = py.check_signals().and_then(|()| self.tell(py, &pending)) {
                is_cancelled.store(true, Ordering::Relaxed);
                if wait(py, &mut answer, GRACE_PERIOD).is_ok() {
                    join(py, threads);
                }
                return Err(interruption);
            }
        };
        join(py, threads);
        self.tell(py, &pending)?;
        outcome.map_err(|payload| panic_exception(&*payload))?.map_err(exception)
    }

    /// Returns the context for the library, which leaves its events in `pending` and cancels once `is_cancelled` is
    /// set.
    fn context(&self, pending: Arc<Mutex<PendingEvents>>, is_cancelled: Arc<AtomicBool>) -> Context {
        Context::new().with(self.seed, Context::seed).on_event(move |event| {
            lock(&pending).record(event);
            if is_cancelled.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    }

    /// Starts a pool that runs `work` and then ends, and returns its threads. They block all signals: Sage's handlers
    /// jump to a frame of the main thread, so they must never run on a worker, nor on PARI's thread, which a worker
    /// starts.
    fn start(
        &self,
        work: impl FnOnce() + Send + 'static,
        is_cancelled: Arc<AtomicBool>,
    ) -> PyResult<Vec<JoinHandle<()>>> {
        let mut threads = Vec::new();
        let builder = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.unwrap_or(0))
            .start_handler(move |_| g2cm::process::cancel_pari_by(is_cancelled.clone()))
            .spawn_handler(|worker| {
                let thread = std::thread::Builder::new().name("g2cm".into()).stack_size(WORKER_STACK);
                threads.push(thread.spawn(|| worker.run())?);
                Ok(())
            });
        let pool = g2cm::process::without_signals(|| builder.build());
        pool.map_err(|error| InternalError::new_err(format!("cannot start the threads: {error}; try fewer")))?
            .spawn(work);
        Ok(threads)
    }

    /// Calls the function of Python with the new remarks and the latest step.
    fn tell(&self, py: Python<'_>, pending: &Mutex<PendingEvents>) -> PyResult<()> {
        let arguments = {
            let mut pending = lock(pending);
            (std::mem::take(&mut pending.notes), pending.step.clone())
        };
        self.callback.call1(py, arguments).map(drop)
    }
}

/// Waits at most `time` for the answer of the workers, without the interpreter's lock.
fn wait<T: Send>(py: Python<'_>, answer: &mut Receiver<T>, time: Duration) -> Result<T, RecvTimeoutError> {
    py.detach(move || answer.recv_timeout(time))
}

/// Waits for the threads to end, without the interpreter's lock.
fn join(py: Python<'_>, threads: Vec<JoinHandle<()>>) {
    py.detach(|| threads.into_iter().for_each(|thread| drop(thread.join())));
}

/// Returns the `InternalError` for the payload of a panic.
fn panic_exception(payload: &(dyn Any + Send)) -> PyErr {
    let message = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    InternalError::new_err(format!("this is a bug of g2cm: {}", message.unwrap_or("a panic")))
}

/// Panics on a worker with this message. It serves the test that a panic becomes an exception, since no input is known
/// to cause one.
#[pyfunction]
pub fn panic_in_job(py: Python<'_>, job: &Job, message: String) -> PyResult<()> {
    job.run(py, move |_| rayon::join(|| Ok(()), || panic!("{message}")).0)
}
