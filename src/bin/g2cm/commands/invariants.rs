//! The options of `g2cm invariants`, and their translation into calls of the library.

use g2cm::Int;

use crate::arguments::{CurveArguments, integer};
use crate::failure::Outcome;
use crate::output::Output;
use crate::session::Session;

/// Compute the invariants of a curve, and its Frobenius polynomial where that is cheap
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  g2cm invariants --curve 'y^2+(x+2)*y=x^6+3*x+5'\n  g2cm invariants --curve 'y^2=x^6+x+1' --prime 7\n  g2cm invariants --curve 'y^2=x^5+18' --prime 2023621 --order 4092747290896"
)]
pub struct Arguments {
    #[command(flatten)]
    curve: CurveArguments,
    /// Check that the Jacobian has this order, and say whether that is proved; a wrong order gives exit status 1
    #[arg(long, value_name = "N", value_parser = integer)]
    order: Option<Int>,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, session: &Session) -> Outcome {
        self.output.report(session, || {
            let curve = self.curve.curve()?;
            let data = match &self.order {
                Some(order) => curve.check_order(order, &session.context)?,
                None => curve.describe(&session.context)?,
            };
            Ok(data.report())
        })
    }
}
