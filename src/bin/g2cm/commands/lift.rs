//! The options of `g2cm lift`, and their translation into calls of the library.

use g2cm::{Invariants, LiftMethod};

use crate::arguments::{CurveArguments, choice, default_name, small};
use crate::failure::Outcome;
use crate::output::Output;
use crate::session::Session;

/// Compute the canonical lift of an ordinary curve in characteristic 2
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  g2cm lift --curve 'y^2+(x^2+x)*y=x^5+t^6*x^3+t^5*x^2+t^3*x' --modulus 't^3+t+1' --precision 100"
)]
pub struct Arguments {
    #[command(flatten)]
    curve: CurveArguments,
    /// Give the result modulo 2^N
    #[arg(long, value_name = "N", value_parser = small::<usize>)]
    precision: usize,
    /// The equations, and how they are solved
    #[arg(long, ignore_case = true, value_parser = choice::<LiftMethod>(), default_value = default_name::<LiftMethod>())]
    method: LiftMethod,
    /// The absolute invariants
    #[arg(long, ignore_case = true, value_parser = choice::<Invariants>(), default_value = default_name::<Invariants>())]
    invariants: Invariants,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, session: &Session) -> Outcome {
        self.output.report(session, || {
            let curve = self.curve.curve()?;
            let request = curve.lift(self.precision).method(self.method).invariants(self.invariants);
            Ok(request.canonical_lift(&session.context)?.report())
        })
    }
}
