//! Constructs a twist-secure curve of prime order from a CM field, and prints it as a script for Sage.

use g2cm::{CmField, Context, Curve, Format};

fn main() -> g2cm::Result<()> {
    let field: CmField = std::env::args().nth(1).as_deref().unwrap_or("5,46,449").parse()?;
    let curve = Curve::with_bits(128).field(&field).twist_secure().construct(&Context::new().seed(1))?;
    eprintln!("the order is {} times a prime", curve.cofactor());
    curve.report().write(Format::Sage, std::io::stdout())
}
