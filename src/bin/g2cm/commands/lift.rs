//! `g2cm lift`.

use g2cm::LiftMethod;

use crate::arguments::{CurveArguments, InvariantsName, small};
use crate::failure::Outcome;
use crate::output::Output;
use crate::session::Session;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum MethodName {
    /// Newton's iteration in theta coordinates
    #[default]
    Theta,
    /// Newton's iteration on Richelot's equations
    Richelot,
    /// The plain Richelot iteration, one bit a step
    Agm,
}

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
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    method: MethodName,
    /// The absolute invariants
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    invariants: InvariantsName,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, session: &Session) -> Outcome {
        let method = match self.method {
            MethodName::Theta => LiftMethod::Theta,
            MethodName::Richelot => LiftMethod::Richelot,
            MethodName::Agm => LiftMethod::Agm,
        };
        self.output.report(session, || {
            let curve = self.curve.curve()?;
            let request = curve.lift(self.precision).method(method).invariants(self.invariants.into());
            Ok(request.compute(&session.context)?)
        })
    }
}
