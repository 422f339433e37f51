//! `g2cm verify`.

use std::path::PathBuf;

use g2cm::{ClassPolynomials, Format, Int, Stored, Verification};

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
    /// Prove the result or fail, whatever the file claims; not for theta class invariants
    #[arg(long, conflicts_with = "prime")]
    prove: bool,
    /// With --prove: keep checkpoints in DIR, and resume from them
    #[arg(long, value_name = "DIR", requires = "prove", conflicts_with = "prime")]
    work_dir: Option<PathBuf>,
    /// With --prove: a memory budget such as 4G
    #[arg(long, value_name = "SIZE", value_parser = arguments::bytes, requires = "prove", conflicts_with = "prime")]
    memory: Option<usize>,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    /// Refuses options that do not serve a result.
    fn check_options(&self, result: &Stored) -> Outcome {
        let misplaced =
            |option: &str| Failure::input(format!("{option} belongs to class polynomials, and the file holds a curve"));
        match result {
            Stored::ClassPolynomials(own) if self.prove => Ok(own.invariants().require_provable()?),
            Stored::Curve(_) if !self.prime.is_empty() => Err(misplaced("--prime")),
            Stored::Curve(_) if self.work_dir.is_some() => Err(misplaced("--work-dir")),
            Stored::Curve(_) if self.memory.is_some() => Err(misplaced("--memory")),
            _ => Ok(()),
        }
    }

    /// One of several results has a work folder of its own, as a field of a list has in `classpoly`.
    fn prove(&self, mut polynomials: ClassPolynomials, is_alone: bool, session: &Session) -> Outcome<Verification> {
        let stem = file_stem(polynomials.field());
        let mut request = polynomials.proof();
        if let Some(folder) = &self.work_dir {
            request = request.work_dir(if is_alone { folder.clone() } else { folder.join(stem) });
        }
        if let Some(bytes) = self.memory {
            request = request.memory(bytes);
        }
        Ok(request.prove(&session.context)?)
    }

    fn check(&self, result: Stored, is_alone: bool, session: &Session) -> Outcome<Verification> {
        Ok(match result {
            Stored::ClassPolynomials(own) if self.prove => self.prove(own, is_alone, session)?,
            Stored::ClassPolynomials(own) => own.verification(&self.prime, &session.context)?,
            Stored::Curve(curve) if self.prove => curve.prove(&session.context)?,
            Stored::Curve(curve) => curve.verification(&session.context)?,
            _ => return Err(Failure::input("this kind of result cannot be checked")),
        })
    }

    pub fn run(self, session: &Session) -> Outcome {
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
            self.check_options(result).map_err(|failure| failure.at(place(i)))?;
        }
        let mut verdicts = Vec::new();
        for (i, result) in results.into_iter().enumerate() {
            verdicts.push(self.check(result, is_alone, session).map_err(|failure| failure.at(place(i)))?);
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
