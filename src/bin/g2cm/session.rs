//! The parts of a run that all commands share: threads, seed, progress on the terminal, signals, and the exit status.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use g2cm::front_end::Builder;
use g2cm::{Context, Event};
use indicatif::{ProgressBar, ProgressStyle};

use crate::failure::{Failure, Outcome};
use crate::launcher::Task;
use crate::{arguments, resources, signals};

#[derive(clap::Args)]
#[command(next_help_heading = "General options")]
pub struct Options {
    /// The number of threads; results do not depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = arguments::threads)]
    threads: Option<usize>,
    /// The seed of the random choices [default: 0]
    #[arg(long, global = true, value_name = "N", value_parser = arguments::small::<u64>)]
    seed: Option<u64>,
    /// Print no progress and no remarks
    #[arg(short, long, global = true)]
    quiet: bool,
}

/// The standard error of the program, which shows remarks and, on a terminal, one progress bar.
struct Console {
    is_quiet: AtomicBool,
    bar: Mutex<Option<ProgressBar>>,
    is_terminal: bool,
}

impl Console {
    /// Prints a line in place of the progress bar, even in a quiet run.
    fn say(&self, text: &str) {
        self.clear();
        let _ = writeln!(io::stderr(), "g2cm: {text}");
    }

    fn clear(&self) {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner).take().inspect(ProgressBar::finish_and_clear);
    }

    /// Shows `done` of `total` steps on the progress bar of `stage`. A total of 0 gives a spinner.
    fn show(&self, stage: &str, done: u64, total: u64) {
        let mut bar = self.bar.lock().unwrap_or_else(PoisonError::into_inner);
        if done == 0 || bar.as_ref().is_none_or(|bar| bar.message() != stage) {
            bar.take().inspect(ProgressBar::finish_and_clear);
        }
        let bar = bar.get_or_insert_with(|| {
            let template = if total == 0 {
                "{msg} {spinner} {pos} [{elapsed}]"
            } else {
                "{msg} {wide_bar} {percent:>3}% [{elapsed}]"
            };
            let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
            ProgressBar::new(total).with_style(style).with_message(stage.to_string())
        });
        bar.set_position(done.max(bar.position()));
    }

    /// Shows an event of the library, and cancels the computation if a signal has come.
    fn on_event(&self, event: Event) -> ControlFlow<()> {
        match event {
            _ if Session::is_interrupted() => return ControlFlow::Break(()),
            _ if self.is_quiet.load(Ordering::Relaxed) => {}
            Event::Note(text) => self.say(text),
            Event::Progress { stage, done, total, .. } if self.is_terminal => self.show(stage, done, total),
            _ => {}
        }
        ControlFlow::Continue(())
    }
}

/// One run of the program, with the context for the library and the console on standard error.
pub struct Session {
    pub context: Context,
    console: Arc<Console>,
}

impl Session {
    /// Starts to listen for signals, starts the threads, and returns the session.
    pub fn start(options: &Options) -> io::Result<Self> {
        let console = Arc::new(Console {
            is_quiet: options.quiet.into(),
            bar: Mutex::new(None),
            is_terminal: io::stderr().is_terminal(),
        });
        let on_signal = console.clone();
        signals::listen(move || on_signal.clear())?;
        resources::start_threads(options.threads)?;

        let listener = console.clone();
        let context = Context::new().with(options.seed, Context::seed).on_event(move |event| listener.on_event(event));
        let session = Self { context, console };
        if let Some(warning) = Task::of_this_process().and_then(|task| task.binding_warning(options.threads)) {
            session.note(&warning);
        }
        Ok(session)
    }

    pub fn is_interrupted() -> bool {
        signals::received().is_some()
    }

    /// Prints a remark, unless the run is quiet.
    pub fn note(&self, text: &str) {
        let _ = self.console.on_event(Event::Note(text));
    }

    /// Makes the rest of the run quiet, as every rank of an MPI job but the first is.
    #[cfg(feature = "mpi")]
    pub fn silence(&self) {
        self.console.is_quiet.store(true, Ordering::Relaxed);
    }

    /// Takes the progress bar off the screen.
    pub fn clear(&self) {
        self.console.clear();
    }

    /// Prints the message of a failure, unless the run was interrupted.
    pub fn report(&self, failure: &Failure) {
        if !failure.message.is_empty() && !Self::is_interrupted() {
            self.console.say(&format!("error: {}", failure.message));
        }
    }

    /// Reports the outcome of the command, and returns the exit status. After a signal it ends the process itself.
    pub fn finish(self, outcome: Outcome) -> ExitCode {
        self.clear();
        let status = match outcome {
            Ok(()) => 0,
            Err(failure) => {
                self.report(&failure);
                failure.status
            }
        };
        if let Some(signal) = signals::received() {
            signals::end(signal);
        }
        ExitCode::from(status)
    }
}
