//! The options of `g2cm verify`, and their translation into calls of the library.

use std::path::PathBuf;

use g2cm::front_end::VerifyOptions;
use g2cm::{Context, Format, Int, Stored, Verification};

use crate::advice::with_options;
use crate::arguments::{self, integer};
use crate::batch::file_stem;
use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  g2cm verify h.json --prime 47653
  g2cm verify h.g2cm --prove --work-dir work
  g2cm verify curve.json";

/// Check stored class polynomials or curves from scratch
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A result in JSON or binary form; - is standard input
    file: PathBuf,
    /// Check class polynomials modulo this prime too; may be repeated
    #[arg(long, value_name = "P", value_parser = integer)]
    prime: Vec<Int>,
    /// Prove the result or fail, whatever the file claims
    #[arg(long)]
    prove: bool,
    /// With --prove: keep checkpoints in DIR, and resume from them
    #[arg(long, value_name = "DIR")]
    work_dir: Option<PathBuf>,
    /// With --prove: a memory budget such as 4G
    #[arg(long, value_name = "SIZE", value_parser = arguments::bytes)]
    memory: Option<usize>,
    #[command(flatten)]
    output: Output,
}

/// Refuses options that do not serve a result.
fn check_options(options: &VerifyOptions, result: &Stored) -> Outcome {
    match result {
        Stored::ClassPolynomials(_) => Ok(options.check()?),
        _ => Ok(options.check_for_curve()?),
    }
}

/// Checks or proves one result of the file. Unless it is alone there, it has a work folder of its own, as a field of a
/// list has in `classpoly`.
fn verify(options: &VerifyOptions, result: Stored, is_alone: bool, context: &Context) -> Outcome<Verification> {
    match result {
        Stored::ClassPolynomials(mut polynomials) => {
            let mut options = options.clone();
            if !is_alone && let Some(folder) = &mut options.work_dir {
                folder.push(file_stem(polynomials.field()));
            }
            Ok(options.verify_polynomials(&mut polynomials, context)?)
        }
        Stored::Curve(curve) => Ok(options.verify_curve(&curve, context)?),
        _ => Err(Failure::input("this kind of result cannot be checked")),
    }
}

impl Arguments {
    pub fn run(self, session: &Session) -> Outcome {
        let options =
            VerifyOptions { primes: self.prime, prove: self.prove, work_dir: self.work_dir, memory: self.memory };
        options.check()?;
        let is_json = matches!(self.output.format(), Format::Json | Format::JsonLines);
        if !is_json && !matches!(self.output.format(), Format::Text | Format::Summary) {
            return Err(Failure::input("verify writes text or JSON"));
        }
        self.output.check(Format::Binary)?;
        let results = arguments::stored(&self.file)?;
        let is_alone = results.len() == 1;
        let place = |i: usize| {
            if is_alone {
                self.file.display().to_string()
            } else {
                format!("{}, result {}", self.file.display(), i + 1)
            }
        };
        for (i, result) in results.iter().enumerate() {
            check_options(&options, result).map_err(|failure| failure.at(place(i)))?;
        }
        let mut verdicts = Vec::new();
        for (i, result) in results.into_iter().enumerate() {
            let verdict = verify(&options, result, is_alone, &session.context);
            verdicts.push(verdict.map_err(|failure| failure.at(place(i)))?);
        }
        self.output.write(session, |out| {
            for verdict in verdicts {
                if is_json {
                    verdict.report().write(Format::JsonLines, &mut *out)?;
                    continue;
                }
                writeln!(out, "{}", verdict.summary)?;
                for check in &verdict.checks {
                    writeln!(out, "  ok  {}", check.description)?;
                }
                for sentence in &verdict.left_out {
                    writeln!(out, "  left out: {}", with_options(sentence))?;
                }
            }
            Ok(())
        })
    }
}
