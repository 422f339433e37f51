//! The options of `g2cm endo`, and their translation into calls of the library.

use crate::arguments::CurveArguments;
use crate::failure::Outcome;
use crate::output::Output;
use crate::session::Session;

/// Decide whether an ordinary curve over a finite field has CM by the maximal order
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  g2cm endo --curve 'y^2+(x^2+x)*y=x^5+t^6*x^3+t^5*x^2+t^3*x' --modulus 't^3+t+1'\n  g2cm endo --curve 'y^2=x^6+x+1' --prime 7"
)]
pub struct Arguments {
    #[command(flatten)]
    curve: CurveArguments,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, session: &Session) -> Outcome {
        self.output.report(session, || Ok(self.curve.curve()?.endomorphism_ring(&session.context)?.report()))
    }
}
