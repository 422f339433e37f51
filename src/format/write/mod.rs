//! Writing results for people and for other programs.

pub(crate) mod certainty;
pub(crate) mod curves;
pub(crate) mod number_field;
pub(crate) mod output_format;
pub(crate) mod polynomials;
pub(crate) mod reconstruction;
pub(crate) mod report;
pub(crate) mod results;
pub(crate) mod script;
pub(crate) mod value;
