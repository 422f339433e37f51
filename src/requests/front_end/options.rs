//! The options that both front ends have, and that do not map to one method of a builder each.

use crate::classpoly::job::Components;
use crate::classpoly::result::ClassPolynomials;
use crate::cm::CmField;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::requests::census::Census;
use crate::requests::hilbert::Hilbert;
use crate::results::number_field::CmCurves;
use crate::sys::int::Int;

/// Passes the options that a user gave to a builder, which keeps its defaults for the others.
pub trait Builder: Sized {
    /// Returns the builder after `set` with the value of `option`, or unchanged if the option is `None`.
    fn with<T>(self, option: Option<T>, set: impl FnOnce(Self, T) -> Self) -> Self {
        if let Some(value) = option { set(self, value) } else { self }
    }

    /// Returns the builder after `set` if `flag` is true, and unchanged if not.
    fn when(self, flag: bool, set: impl FnOnce(Self) -> Self) -> Self {
        if flag { set(self) } else { self }
    }
}

impl<T> Builder for T {}

/// The size in bytes of the stack of a worker thread, where memory is not short.
pub const WORKER_STACK: usize = 16 << 20;

const MOST_THREADS: usize = 1024;

/// Returns the number of threads that a user asked for, unless it is 0 or above the limit.
pub fn check_threads(threads: usize) -> Result<usize> {
    ensure!((1..=MOST_THREADS).contains(&threads), Input, "threads must be from 1 to {MOST_THREADS}");
    Ok(threads)
}

/// Returns the components that the flags `factor` and `one_component` ask for. The second overrides the first.
pub fn components(factor: bool, one_component: bool) -> Components {
    match (factor, one_component) {
        (_, true) => Components::One,
        (true, false) => Components::Each,
        (false, false) => Components::Joined,
    }
}

/// The field over which class polynomials are given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoefficientRing {
    /// The field in which they are computed, where they hold the points of one CM type.
    Reflex,
    /// Q, where they hold the points of all CM types.
    Rational,
}

/// Returns the polynomials over the field `over`, if one is named, and with a primitive integral H1 if `integral` is
/// set. It fails if the reflex field is named for polynomials that have been taken from there to Q.
pub fn present(
    polynomials: ClassPolynomials,
    over: Option<CoefficientRing>,
    integral: bool,
) -> Result<ClassPolynomials> {
    let to_rationals = over == Some(CoefficientRing::Rational);
    if to_rationals || integral {
        polynomials.load()?;
    }
    // The absolute invariants of a cyclic field are computed over Q.
    let is_rational_at_first = polynomials.field().is_cyclic() && !polynomials.invariants.has_level_structure();
    ensure!(
        over != Some(CoefficientRing::Reflex) || polynomials.w_squared().is_some() || is_rational_at_first,
        Input,
        "polynomials over Q cannot be taken back to the reflex field"
    );
    Ok(polynomials.when(to_rationals, ClassPolynomials::over_rationals).when(integral, ClassPolynomials::integral))
}

/// The number field over which the CM curves themselves are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldOfCurves {
    /// The field Q.
    Rational,
    /// The real subfield Q(w) of the reflex field.
    Reflex,
}

impl FieldOfCurves {
    /// Returns the curves over this number field that have CM by the maximal order of `field`.
    pub fn curves(self, field: &CmField, context: &Context) -> Result<CmCurves> {
        match self {
            Self::Rational => field.curves_over_rationals(context),
            Self::Reflex => field.curves_over_reflex_field(context),
        }
    }
}

/// The bounds on the rows of a census. A bound that is `None` keeps every row.
pub struct CensusBounds {
    /// The least degree of the class polynomials.
    pub min_degree: Option<usize>,
    /// The greatest degree of the class polynomials.
    pub max_degree: Option<usize>,
    /// The exact index of Z\[π, π̄\] in the maximal order.
    pub index: Option<u64>,
    /// The greatest index of Z\[π, π̄\] in the maximal order.
    pub max_index: Option<u64>,
}

impl CensusBounds {
    /// Returns the request `census` with these bounds. It fails if both bounds on the index are given.
    pub fn apply(self, census: Census) -> Result<Census> {
        let Self { min_degree, max_degree, index, max_index } = self;
        ensure!(index.is_none() || max_index.is_none(), Input, "an exact index cannot be used with a greatest index");
        let degrees = min_degree.or(max_degree).map(|_| min_degree.unwrap_or(0)..=max_degree.unwrap_or(usize::MAX));
        let indices = index.or(max_index).map(|greatest| index.unwrap_or(0)..=greatest);
        Ok(census.with(degrees, Census::degrees).with(indices, Census::indices))
    }
}

/// Returns `request` with an elliptic curve over a random prime of `bits` bits, or over `prime`, if one of the two is
/// given. It fails if both are.
pub fn with_elliptic_curve(request: Hilbert, bits: Option<usize>, prime: Option<Int>) -> Result<Hilbert> {
    ensure!(bits.is_none() || prime.is_none(), Input, "a size in bits cannot be used with a given prime");
    Ok(request.with(bits, Hilbert::curve_with_bits).with(prime, Hilbert::curve_with_prime))
}
