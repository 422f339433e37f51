//! The options of `g2cm field`, and their translation into calls of the library.

use g2cm::{BaseField, Format};

use crate::batch::{Fields, required, writer};
use crate::failure::Outcome;
use crate::output::Output;
use crate::session::Session;

/// Describe a quartic CM field: class groups, CM points, and the group orders at a prime
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  g2cm field 'i*sqrt(75+12*sqrt(17))' --prime 47653\n  g2cm field --fields list.csv --format csv"
)]
pub struct Arguments {
    #[command(flatten)]
    fields: Fields,
    /// Also say how this prime splits, the type of reduction, and the group orders; or those over 47^5 or GF(9)
    #[arg(long, value_name = "P")]
    prime: Option<String>,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, session: &Session) -> Outcome {
        let base = self.prime.as_deref().map(|size| BaseField::named(Some(size), None)).transpose()?;
        let size = base.map(|base| base.describe().size());
        self.fields.run(&self.output, Format::Binary, session, |field| {
            Ok(writer(required(field)?.describe(size.as_ref())?.report()))
        })
    }
}
