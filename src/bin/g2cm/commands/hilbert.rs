//! The options of `g2cm hilbert`, and their translation into calls of the library.

use g2cm::front_end::{Builder, ModularFunction, with_elliptic_curve};
use g2cm::{Hilbert, Int, Method};

use crate::arguments::{choice, default_name, integer, small};
use crate::failure::Outcome;
use crate::output::Output;
use crate::session::Session;

/// Compute a Hilbert class polynomial, and an elliptic curve of known order
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  g2cm hilbert -15 --invariant u\n  g2cm hilbert -1555 --bits 256\n  g2cm hilbert -3 --prime 103 --order 97"
)]
pub struct Arguments {
    /// A negative discriminant, fundamental or not
    #[arg(value_name = "D", value_parser = integer)]
    discriminant: Int,
    /// The engine
    #[arg(long, ignore_case = true, value_parser = choice::<Method>(), default_value = default_name::<Method>())]
    method: Method,
    /// The modular function
    #[arg(long, ignore_case = true, value_parser = choice::<ModularFunction>(), default_value = default_name::<ModularFunction>())]
    invariant: ModularFunction,
    /// Also construct a curve over a random prime of N bits
    #[arg(long, value_name = "N", value_parser = small::<usize>)]
    bits: Option<usize>,
    /// Also construct a curve over this prime
    #[arg(long, value_name = "P", value_parser = integer)]
    prime: Option<Int>,
    /// Take the twist over that prime with this number of points
    #[arg(long, value_name = "N", value_parser = integer)]
    order: Option<Int>,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, session: &Session) -> Outcome {
        let request = Hilbert::new(self.discriminant)
            .method(self.method)
            .when(self.invariant == ModularFunction::U, Hilbert::on_x0_8)
            .with(self.order, Hilbert::curve_order);
        let request = with_elliptic_curve(request, self.bits, self.prime)?;
        self.output.report(session, || Ok(request.polynomial(&session.context)?.report()))
    }
}
