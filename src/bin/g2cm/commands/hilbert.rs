//! `g2cm hilbert`.

use g2cm::{Hilbert, Int};

use crate::arguments::{MethodName, integer, small};
use crate::failure::Outcome;
use crate::output::Output;
use crate::session::Session;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Invariant {
    #[default]
    J,
    /// The function on X0(8), of smaller height; needs D = 1 mod 8
    #[value(alias = "x0(8)")]
    U,
}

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
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    method: MethodName,
    /// The modular function
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    invariant: Invariant,
    /// Also construct a curve over a random prime of N bits
    #[arg(long, value_name = "N", value_parser = small::<usize>, conflicts_with = "prime")]
    bits: Option<usize>,
    /// Also construct a curve over this prime
    #[arg(long, value_name = "P", value_parser = integer)]
    prime: Option<Int>,
    /// Take the twist over that prime with this number of points
    #[arg(long, value_name = "N", value_parser = integer, requires = "prime", conflicts_with = "bits")]
    order: Option<Int>,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, session: &Session) -> Outcome {
        let request = Hilbert::new(self.discriminant).method(self.method.into());
        let request = if self.invariant == Invariant::U { request.on_x0_8() } else { request };
        let request = match (self.bits, self.prime) {
            (Some(bits), _) => request.curve_with_bits(bits),
            (_, Some(p)) => request.curve_with_prime(p),
            _ => request,
        };
        let request = match self.order {
            Some(order) => request.curve_order(order),
            None => request,
        };
        self.output.report(session, || Ok(request.compute(&session.context)?))
    }
}
