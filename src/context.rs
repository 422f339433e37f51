//! The context that every long computation takes: a seed, and a callback for progress and cancellation.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Instant;

use rand::SeedableRng;

use crate::error::{Result, bail, ensure};

/// The generator behind every random choice. Its stream is the same on every platform.
pub(crate) type Random = rand_chacha::ChaCha8Rng;

/// Returns a generator with a fixed seed, for Las Vegas steps, whose results do not depend on the random choices.
pub(crate) fn fixed_random() -> Random {
    Random::seed_from_u64(0)
}

/// A message from a computation to the callback of its [`Context`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A remark for the user, such as the engine that was chosen or an estimate of the time.
    Note(&'a str),
    /// A step of a stage is done.
    #[non_exhaustive]
    Progress {
        /// The name of the stage, which says what is being done.
        stage: &'a str,
        /// The number of steps done.
        done: u64,
        /// The number of steps in the stage, or 0 for a search of unknown length.
        total: u64,
    },
    /// A long step is still running, and the callback may cancel it. This comes about twenty times a second while such
    /// a step runs. It can come more often when several threads ask at the same moment, and after the callback has
    /// cancelled, since each thread then asks at its next chance.
    Heartbeat,
}

/// The time after one heartbeat at which the next is due, in milliseconds.
const HEARTBEAT_INTERVAL: u64 = 50;

/// The callback of a context, with the clock that says when its next heartbeat is due.
struct Listener {
    callback: Box<dyn Fn(Event<'_>) -> ControlFlow<()> + Send + Sync>,
    start: Instant,
    /// The time at which the next heartbeat is due, in milliseconds from `start`.
    next_heartbeat: AtomicU64,
}

/// The seed and the progress callback of a computation.
///
/// Work runs on the current [rayon](https://docs.rs/rayon) pool, and no result depends on its size.
///
/// ```
/// use std::ops::ControlFlow;
/// use g2cm::{ClassPolynomials, Context, ErrorKind};
///
/// let cancelling = Context::new().on_event(|_| ControlFlow::Break(()));
/// let outcome = ClassPolynomials::of_field(&"5,46,449".parse()?).compute(&cancelling);
/// assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), g2cm::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Context {
    pub(crate) seed: u64,
    listener: Option<Arc<Listener>>,
}

impl Context {
    /// Returns a context with the seed 0 and no callback.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the seed of the random choices: primes, curves, test points.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets the callback, which any worker thread may call. `Break` cancels the computation.
    #[must_use]
    pub fn on_event(mut self, callback: impl Fn(Event<'_>) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        let next_heartbeat = AtomicU64::new(HEARTBEAT_INTERVAL);
        self.listener =
            Some(Arc::new(Listener { callback: Box::new(callback), start: Instant::now(), next_heartbeat }));
        self
    }

    /// Returns a context with the same seed, which passes only heartbeats on to this one's callback. It serves a part
    /// of the work that must report nothing of its own, but can still be cancelled.
    pub(crate) fn without_progress(&self) -> Self {
        let outer = self.clone();
        let listen = move |_: Event<'_>| outer.heartbeat().map_or(ControlFlow::Break(()), ControlFlow::Continue);
        Self::new().seed(self.seed).on_event(listen)
    }

    /// Returns the generator with the number `stream`, out of the many independent ones that the seed determines.
    pub(crate) fn random(&self, stream: u64) -> Random {
        let mut random = Random::seed_from_u64(self.seed);
        random.set_stream(stream);
        random
    }

    /// Sends a remark for the user to the callback. It fails if the callback cancels.
    pub(crate) fn note(&self, text: impl AsRef<str>) -> Result<()> {
        self.tell(Event::Note(text.as_ref()))
    }

    /// Starts a stage of `total` steps, or of an unknown number if `total` is 0, and tells the callback.
    pub(crate) fn stage<'a>(&'a self, name: &'a str, total: usize) -> Result<Stage<'a>> {
        let is_cancelled = AtomicBool::new(false);
        let stage = Stage { context: self, name, done: AtomicU64::new(0), total: total as u64, is_cancelled };
        stage.advance(0)?;
        Ok(stage)
    }

    /// Gives the callback a chance to cancel the computation. A loop that may take long calls this in each round.
    pub(crate) fn heartbeat(&self) -> Result<()> {
        let Some(listener) = &self.listener else { return Ok(()) };
        let now = listener.start.elapsed().as_millis() as u64;
        if now < listener.next_heartbeat.load(Ordering::Relaxed) {
            return Ok(());
        }
        listener.next_heartbeat.store(now + HEARTBEAT_INTERVAL, Ordering::Relaxed);
        self.tell(Event::Heartbeat)
    }

    /// Sends an event to the callback, if there is one, and fails with the kind `Cancelled` if the callback says
    /// `Break`.
    fn tell(&self, event: Event<'_>) -> Result<()> {
        if let Some(listener) = &self.listener
            && (listener.callback)(event).is_break()
        {
            // The other threads must ask too, and at once.
            listener.next_heartbeat.store(0, Ordering::Relaxed);
            bail!(Cancelled, "cancelled");
        }
        Ok(())
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Context").field("seed", &self.seed).finish_non_exhaustive()
    }
}

/// A stage of a computation, which counts its steps and reports them as progress. Threads may share it.
pub(crate) struct Stage<'a> {
    context: &'a Context,
    name: &'a str,
    done: AtomicU64,
    total: u64,
    /// Whether the callback has cancelled a step. All other steps of the stage then end too.
    is_cancelled: AtomicBool,
}

impl Stage<'_> {
    /// Counts `steps` more steps as done, and tells the callback. It fails if the stage is cancelled.
    pub(crate) fn advance(&self, steps: usize) -> Result<()> {
        let done = self.done.fetch_add(steps as u64, Ordering::Relaxed) + steps as u64;
        self.unless_cancelled(|| self.context.tell(Event::Progress { stage: self.name, done, total: self.total }))
    }

    /// Gives the callback a chance to cancel, and fails if the stage is cancelled. A step calls this at its start, or
    /// in each round of a long loop.
    pub(crate) fn heartbeat(&self) -> Result<()> {
        self.unless_cancelled(|| self.context.heartbeat())
    }

    /// Asks the callback through `ask`, unless the stage is cancelled already, and remembers if it cancels.
    fn unless_cancelled(&self, ask: impl FnOnce() -> Result<()>) -> Result<()> {
        ensure!(!self.is_cancelled.load(Ordering::Relaxed), Cancelled, "cancelled");
        ask().inspect_err(|_| self.is_cancelled.store(true, Ordering::Relaxed))
    }
}
