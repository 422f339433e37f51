//! The command line of g2cm.

mod advice;
mod arguments;
mod batch;
mod commands;
mod destination;
mod failure;
mod launcher;
mod output;
mod resources;
mod session;
mod signals;
mod staged;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use commands::{
    census, classpoly, convert, curve, endo, field, hilbert, invariants, lift, manual, reconstruct, verify,
};
use failure::Outcome;
use session::Session;

const EXAMPLES: &str = "\
Examples:
  g2cm curve 5,46,449 --bits 128           a curve of prime order over a 128-bit prime
  g2cm classpoly 17,150,3177 -o h.json     Igusa class polynomials, into a file
  g2cm verify h.json                       check them from scratch
  g2cm field 'x^4+46*x^2+449'              describe a CM field

Exit status: 0 done, 1 failed (a check, or out of reach), 2 bad input.";

/// Igusa class polynomials and genus 2 curves of known order, by the CM method.
#[derive(Parser)]
#[command(name = "g2cm", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: session::Options,
}

#[derive(Subcommand)]
enum Command {
    Classpoly(classpoly::Arguments),
    Curve(curve::Arguments),
    Verify(verify::Arguments),
    Convert(convert::Arguments),
    Field(field::Arguments),
    Census(census::Arguments),
    Endo(endo::Arguments),
    Lift(lift::Arguments),
    Invariants(invariants::Arguments),
    Reconstruct(reconstruct::Arguments),
    Hilbert(hilbert::Arguments),
    /// Print a completion script for a shell
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

fn run(command: Command, session: &Session) -> Outcome {
    match command {
        Command::Classpoly(arguments) => arguments.run(session),
        Command::Curve(arguments) => arguments.run(session),
        Command::Verify(arguments) => arguments.run(session),
        Command::Convert(arguments) => arguments.run(session),
        Command::Field(arguments) => arguments.run(session),
        Command::Census(arguments) => arguments.run(session),
        Command::Endo(arguments) => arguments.run(session),
        Command::Lift(arguments) => arguments.run(session),
        Command::Invariants(arguments) => arguments.run(session),
        Command::Reconstruct(arguments) => arguments.run(session),
        Command::Hilbert(arguments) => arguments.run(session),
        Command::Completions { shell } => manual::completions(Cli::command(), shell),
        Command::Man => manual::page(Cli::command()),
    }
}

/// Prints an error that comes before there is a session, and returns the exit status 1.
fn cannot_start(cause: impl std::fmt::Display) -> ExitCode {
    let _ = writeln!(io::stderr(), "g2cm: error: {cause}");
    ExitCode::FAILURE
}

fn main() -> ExitCode {
    // This comes first, since even reading the arguments runs code of FLINT.
    if let Err(error) = g2cm::check_processor() {
        return cannot_start(error);
    }
    resources::prepare_memory();

    let mpi = if cfg!(feature = "mpi") { "yes" } else { "no" };
    let libraries = env!("G2CM_LIBRARIES");
    let version: &str = format!("{} ({}; MPI: {mpi}; {libraries})", env!("CARGO_PKG_VERSION"), g2cm::kernels()).leak();
    let matches =
        Cli::command().version(version).get_matches_from(arguments::with_negative_values(std::env::args_os()));
    let Cli { command, options } = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let session = match Session::start(&options) {
        Ok(session) => session,
        Err(error) => return cannot_start(error),
    };
    let outcome = run(command, &session);
    session.finish(outcome)
}
