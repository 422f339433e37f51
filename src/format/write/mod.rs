//! Writing results for people and for other programs.
//!
//! A small result becomes text in two steps. First its `report` method lists its values by name, each as a
//! [`Value`](value::Value); these methods are in `curve_reports`, `model_reports` and `result_reports`. Then
//! [`Report::write`](report::Report::write) lays the list out in a [`Format`](output_format::Format): as text, JSON or
//! CSV by itself, and through `script` for GP, Sage and Magma.
//!
//! Class polynomials of genus 2 may not fit in memory. So `polynomials` writes them a run of coefficients at a time,
//! and uses these steps only for the header, whose sentences on proofs come from `certainty`.

mod certainty;
mod curve_reports;
mod functions;
mod model_reports;
pub(super) mod output_format;
mod polynomials;
pub(crate) mod report;
mod result_reports;
mod script;
pub(crate) mod value;
