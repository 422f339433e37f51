//! The genus 2 CM method: Igusa class polynomials of quartic CM fields, and curves over large prime
//! fields whose Jacobians have a known, nearly prime order.
//!
//! ```
//! use g2cm::{ClassPolynomials, CmField, Context, Curve, Format};
//!
//! let (field, context) = ("5,46,449".parse::<CmField>()?, Context::new());
//! let polynomials = ClassPolynomials::of_field(&field).compute(&context)?;
//! polynomials.verification(&[], &context)?;
//!
//! let curve = Curve::with_bits(128).polynomials(&polynomials).construct(&context)?;
//! assert_eq!(curve.order(), *curve.subgroup_order());
//! curve.report().write(Format::Json, std::io::stdout())?;
//! # Ok::<(), g2cm::Error>(())
//! ```
//!
//! [`CmField`], [`ClassPolynomials`] and [`Curve`] do the main job, and [`Stored`] reads their results
//! again. [`Context`] carries the seed and the callback for progress and cancellation.
//!
//! The other commands of the program have typed results too. The method `report` of each result returns the
//! [`Report`] that the program prints.
//!
//! | command | call | result |
//! |---|---|---|
//! | `field` | [`CmField::describe`] | [`FieldData`] |
//! | `curve --over` | [`CmField::curves_over_rationals`], [`CmField::curves_over_reflex_field`] | [`CmCurves`] |
//! | `census` | [`Census::table`] | [`CensusTable`] |
//! | `invariants` | [`GivenCurve::describe`] | [`CurveData`] |
//! | `reconstruct` | [`BaseField::reconstruction`], [`BaseField::reconstruction_from_text`] | [`Reconstruction`] |
//! | `lift` | [`LiftBuilder::canonical_lift`] | [`CanonicalLift`] |
//! | `endo` | [`GivenCurve::endomorphism_ring`] | [`EndomorphismRing`] |
//! | `hilbert` | [`Hilbert::polynomial`] | [`HilbertPolynomial`] |
//! | `verify` | [`Curve::verification`], [`ClassPolynomials::verification`] | [`Verification`] |
//! | `verify --prove` | [`Curve::prove`], [`ProofBuilder::prove`] | [`Verification`] |
//!
//! Values are an [`Int`], a [`Rational`] or an [`Element`] of a field, and a polynomial is the list of its
//! coefficients from the constant term. Inputs can be given in the same way: see [`CmField::from_coefficients`],
//! [`BaseField::from_coefficients`], [`BaseField::curve_from_coefficients`] and [`Curve::with_weil_coefficients`].
//!
//! Everything can be called from several threads. The library neither prints nor exits.
//!
//! Citations such as [GHKRW, §7.1] refer to docs/references.md.

mod error;

mod context;

mod checks;

// Each layer uses only those that are declared before it.
mod sys;

mod run;

mod arith;

mod cm;

mod curve;

mod census;

mod lift;

mod classpoly;

mod cm_curves;

mod compatibility;

mod elliptic;

mod results;

mod format;

mod requests;

#[cfg(test)]
mod testing;

#[cfg(feature = "benchmark")]
#[doc(hidden)]
pub mod benchmark;

pub use census::selection::CensusOrder;
pub use checks::{Certainty, Check, Claim, Verification};
pub use classpoly::invariants::Invariants;
pub use classpoly::job::{Components, Method};
pub use classpoly::result::{ClassPolynomials, Component, Polynomial, ProofStatus};
pub use cm::{CmField, Reduction};
pub use cm_curves::{Curve, Generator, Model};
pub use context::{Context, Event};
pub use curve::coordinates::Coordinates;
pub use error::{Error, ErrorKind, Result};
pub use format::write::report::Report;
pub use format::{FieldRow, Format, Stored, read_fields};
pub use lift::canonical::LiftMethod;
pub use requests::census::Census;
pub use requests::classpoly::ClassPolynomialsBuilder;
pub use requests::curve::CurveBuilder;
#[doc(hidden)]
pub use requests::front_end;
pub use requests::given::{BaseField, GivenCurve};
pub use requests::hilbert::Hilbert;
pub use requests::lift::LiftBuilder;
pub use requests::proof::ProofBuilder;
pub use results::base_field::{BaseFieldData, ModulusChoice};
pub use results::census::{CensusRow, CensusTable};
pub use results::element::Element;
pub use results::field::{FieldData, GaloisType, PrimeData};
pub use results::given::{CanonicalLift, CurveData, EndomorphismRing, NormalForm, SplittingField};
pub use results::hilbert::{EllipticCurve, HilbertPolynomial};
pub use results::number_field::{CmCurves, NumberFieldCurve};
pub use results::reconstruction::{Reconstruction, Twist};
#[doc(hidden)]
pub use run::units::read_size;
#[cfg(feature = "mpi")]
pub use sys::cluster::Cluster;
pub use sys::int::Int;
#[doc(hidden)]
pub use sys::process;
pub use sys::processor::check_processor;
pub use sys::rational::Rational;

/// Returns a line, for people to read, that names the vector kernels in use and says whether FLINT's FFT is vectorised.
pub fn kernels() -> String {
    let flint = if sys::flint_has_vector_fft() { "vectorised" } else { "not vectorised" };
    format!("kernels: {}; FLINT's FFT: {flint}", sys::kernels::Level::current().name())
}
