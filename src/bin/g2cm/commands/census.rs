//! The options of `g2cm census`, and their translation into calls of the library.

use g2cm::front_end::{Builder, CensusBounds};
use g2cm::{Census, CensusOrder};

use crate::arguments::{choice, default_name, small};
use crate::failure::Outcome;
use crate::output::Output;
use crate::session::Session;

/// List the ordinary isogeny classes over F_(2^d), with their CM fields
#[derive(clap::Args)]
#[command(
    after_help = "Example, for a field of degree about 1000 that allows prime order:\n  g2cm census --degree 7 --min-degree 950 --max-degree 1050 --prime-order --sort index"
)]
pub struct Arguments {
    /// The d of F_(2^d), at most 12
    #[arg(long, value_name = "d", value_parser = small::<usize>)]
    degree: usize,
    /// Keep class polynomials of at least this degree
    #[arg(long, value_name = "N", value_parser = small::<usize>)]
    min_degree: Option<usize>,
    /// Keep class polynomials of at most this degree
    #[arg(long, value_name = "N", value_parser = small::<usize>)]
    max_degree: Option<usize>,
    /// Keep this index of Z[pi, pibar] in the maximal order
    #[arg(long, value_name = "N", value_parser = small::<u64>)]
    index: Option<u64>,
    /// Keep indices up to N
    #[arg(long, value_name = "N", value_parser = small::<u64>)]
    max_index: Option<u64>,
    /// Keep fields that allow a Jacobian of prime order
    #[arg(long)]
    prime_order: bool,
    /// Keep classes with a primitive CM field, as every filter does
    #[arg(long)]
    primitive: bool,
    /// The order of the rows
    #[arg(long, ignore_case = true, value_parser = choice::<CensusOrder>(), default_value = default_name::<CensusOrder>())]
    sort: CensusOrder,
    /// The largest first
    #[arg(long)]
    reverse: bool,
    /// Print at most N rows
    #[arg(long, value_name = "N", value_parser = small::<usize>)]
    limit: Option<usize>,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, session: &Session) -> Outcome {
        let Self { min_degree, max_degree, index, max_index, .. } = self;
        let census = Census::new(self.degree)
            .sorted_by(self.sort)
            .with(self.limit, Census::limit)
            .when(self.prime_order, Census::prime_order)
            .when(self.primitive, Census::primitive)
            .when(self.reverse, Census::descending);
        let census = CensusBounds { min_degree, max_degree, index, max_index }.apply(census)?;
        self.output.report(session, || Ok(census.table(&session.context)?.report()))
    }
}
