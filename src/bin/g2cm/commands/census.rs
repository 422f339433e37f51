//! `g2cm census`.

use g2cm::{Census, CensusOrder};

use crate::arguments::small;
use crate::failure::Outcome;
use crate::output::Output;
use crate::session::Session;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Column {
    #[default]
    Frobenius,
    Degree,
    ClassNumber,
    Index,
    Discriminant,
}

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
    #[arg(long, value_name = "N", value_parser = small::<u64>, conflicts_with = "max_index")]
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
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    sort: Column,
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
        let order = match self.sort {
            Column::Frobenius => CensusOrder::Frobenius,
            Column::Degree => CensusOrder::Degree,
            Column::ClassNumber => CensusOrder::ClassNumber,
            Column::Index => CensusOrder::Index,
            Column::Discriminant => CensusOrder::Discriminant,
        };
        let mut census = Census::new(self.degree).sorted_by(order).limit(self.limit.unwrap_or(usize::MAX));
        if self.min_degree.or(self.max_degree).is_some() {
            census = census.degrees(self.min_degree.unwrap_or(0)..=self.max_degree.unwrap_or(usize::MAX));
        }
        if let Some(most) = self.index.or(self.max_index) {
            census = census.indices(self.index.unwrap_or(0)..=most);
        }
        if self.prime_order {
            census = census.prime_order();
        }
        if self.primitive {
            census = census.primitive();
        }
        if self.reverse {
            census = census.descending();
        }
        self.output.report(session, || Ok(census.compute(&session.context)?))
    }
}
