//! The destination of results, and their format. A file is replaced only by a complete result.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use g2cm::front_end::{extension_of, format_of};
use g2cm::{Format, Report};

use crate::arguments::choice;
use crate::destination::Destination;
use crate::failure::{Failure, Outcome};
use crate::session::Session;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// The format [default: by the extension of FILE, else text]
    #[arg(long, ignore_case = true, value_parser = choice::<Format>())]
    format: Option<Format>,
    /// Write to FILE, which is replaced only when the result is complete
    #[arg(short, long = "output", value_name = "FILE")]
    output: Option<PathBuf>,
}

/// A writer that fails once a signal has come, so that a long write stops.
struct Interruptible<W>(W);

impl<W: Write> Write for Interruptible<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if Session::is_interrupted() { Err(io::Error::other("interrupted")) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Output {
    /// Returns the path of the output, or `None` for standard output.
    fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-") && *path != Path::new("/dev/stdout"))
    }

    /// Returns the format that is named, or else the one that the extension of the file implies. Without either it is
    /// text, or on a terminal a summary.
    pub fn format(&self) -> Format {
        let is_for_people = self.path().is_none() && io::stdout().is_terminal();
        let default = if is_for_people { Format::Summary } else { Format::default() };
        self.format.or(self.path().and_then(format_of)).unwrap_or(default)
    }

    /// Returns these options with a file in `folder` as the output. It has the name `stem`, and the extension of the
    /// format.
    pub fn in_folder(&self, folder: &Path, stem: &str) -> Self {
        let extension = extension_of(self.format.unwrap_or_default());
        Self { format: self.format, output: Some(folder.join(format!("{stem}.{extension}"))) }
    }

    /// Refuses, before any work, the format `unsupported`, binary output to a terminal, and a file that cannot be
    /// written.
    pub fn check(&self, unsupported: Format) -> Outcome {
        let format = self.format();
        if format == unsupported {
            let name = if format == Format::Csv { "CSV" } else { "binary" };
            return Err(Failure::input(format!("this result has no {name} form")));
        }
        match self.path() {
            Some(path) => Destination::of(path)
                .and_then(|destination| destination.check())
                .map_err(|error| Failure::input(format!("cannot write {}: {error}", path.display()))),
            None if format == Format::Binary && io::stdout().is_terminal() => {
                Err(Failure::input("the binary format needs -o FILE or a pipe"))
            }
            None => Ok(()),
        }
    }

    /// Calls `write` on the destination. A regular file is replaced only if that succeeds.
    pub fn write(&self, session: &Session, write: impl FnOnce(&mut dyn Write) -> Outcome) -> Outcome {
        session.clear();
        let Some(path) = self.path() else {
            let mut out = Interruptible(io::stdout().lock());
            write(&mut out)?;
            return Ok(out.flush()?);
        };
        let failed = |error: io::Error| Failure::from(error).at(format!("cannot write {}", path.display()));
        let mut opened = Destination::of(path).and_then(|destination| destination.open()).map_err(failed)?;
        write(&mut Interruptible(opened.file())).map_err(|failure| failure.at(path.display()))?;
        opened.finish().map_err(failed)
    }

    /// Checks the destination, computes a report by `compute`, and writes it.
    pub fn report(&self, session: &Session, compute: impl FnOnce() -> Outcome<Report>) -> Outcome {
        self.check(Format::Binary)?;
        let report = compute()?;
        self.write(session, |out| Ok(report.write(self.format(), out)?))
    }
}
