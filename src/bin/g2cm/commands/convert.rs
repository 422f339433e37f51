//! The options of `g2cm convert`, and their translation into calls of the library.

use std::path::PathBuf;

use g2cm::front_end::{CoefficientRing, present};
use g2cm::{ClassPolynomials, Curve, Format, Stored};

use crate::arguments::{self, choice};
use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::session::Session;

#[derive(clap::Args)]
pub struct Presentation {
    /// The field of the coefficients [default: reflex]
    #[arg(long, ignore_case = true, value_parser = choice::<CoefficientRing>())]
    over: Option<CoefficientRing>,
    /// Scale so that H1 is integral and primitive, not monic
    #[arg(long)]
    integral: bool,
}

impl Presentation {
    /// Returns the polynomials in the form that these options ask for.
    pub fn apply(&self, polynomials: ClassPolynomials) -> Outcome<ClassPolynomials> {
        Ok(present(polynomials, self.over, self.integral)?)
    }
}

/// Write a stored result in another format
#[derive(clap::Args)]
#[command(after_help = "Example:\n  g2cm convert h.g2cm --over rational -o h.gp")]
pub struct Arguments {
    /// A result in JSON or binary form; - is standard input
    file: PathBuf,
    #[command(flatten)]
    presentation: Presentation,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, session: &Session) -> Outcome {
        let (mut polynomials, mut curves) = (Vec::new(), Vec::new());
        for result in arguments::stored(&self.file)? {
            match result {
                Stored::ClassPolynomials(own) => polynomials.push(self.presentation.apply(own)?),
                Stored::Curve(curve) => curves.push(*curve),
                _ => return Err(Failure::input("this kind of result cannot be converted")),
            }
        }
        let format = self.output.format();
        match (&polynomials[..], &curves[..]) {
            ([], [curve]) => self.output.report(session, || Ok(curve.report())),
            ([], _) => self.output.report(session, || Ok(Curve::report_all(&curves))),
            (several, [])
                if several.len() == 1
                    || matches!(format, Format::Text | Format::Summary | Format::Json | Format::JsonLines) =>
            {
                self.output.check(Format::Csv)?;
                self.output.write(session, |out| Ok(several.iter().try_for_each(|own| own.write(format, &mut *out))?))
            }
            _ => Err(Failure::input("the file holds several results, and this format holds one")),
        }
    }
}
