//! `g2cm convert`.

use std::path::PathBuf;

use g2cm::{ClassPolynomials, Curve, Format, Invariants, Stored};

use crate::arguments;
use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::session::Session;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Ring {
    /// The points of one CM type, over the real reflex field Q(w); theta class invariants need the whole one
    Reflex,
    /// All points, over Q
    #[value(alias = "Q")]
    Rational,
}

#[derive(clap::Args)]
pub struct Presentation {
    /// The field of the coefficients [default: reflex]
    #[arg(long, ignore_case = true)]
    over: Option<Ring>,
    /// Scale so that H1 is integral and primitive, not monic
    #[arg(long)]
    integral: bool,
}

impl Presentation {
    pub fn apply(&self, polynomials: ClassPolynomials) -> Outcome<ClassPolynomials> {
        if self.integral || matches!(self.over, Some(Ring::Rational)) {
            polynomials.load()?;
        }
        let is_rational_at_first = polynomials.field().is_cyclic() && polynomials.invariants() != Invariants::Theta;
        let polynomials = match self.over {
            Some(Ring::Rational) => polynomials.over_rationals(),
            Some(Ring::Reflex) if polynomials.w_squared().is_none() && !is_rational_at_first => {
                return Err(Failure::input("polynomials over Q cannot be taken back to the reflex field"));
            }
            _ => polynomials,
        };
        Ok(if self.integral { polynomials.integral() } else { polynomials })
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
