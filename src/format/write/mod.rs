//! Writing results for people and for other programs.

mod certainty;
mod curve_reports;
mod model_reports;
pub(super) mod output_format;
mod polynomials;
pub(crate) mod report;
mod result_reports;
mod script;
pub(crate) mod value;
