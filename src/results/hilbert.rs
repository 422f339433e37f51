//! Class polynomials of imaginary quadratic orders, and the elliptic curves that are built from them.

use crate::checks::Certainty;
use crate::sys::int::Int;

/// The class polynomial of an imaginary quadratic order, which [`Hilbert::polynomial`](crate::Hilbert::polynomial)
/// returns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HilbertPolynomial {
    /// The imaginary quadratic order has this discriminant D.
    pub discriminant: Int,
    /// This is the class number of the order of discriminant D.
    pub class_number: usize,
    /// This is `true` if the roots of the polynomial are values of the function u on the modular curve X0(8), and
    /// `false` if they are j-invariants. The two are related by j = (u⁴ + 224·u² + 256)³/(u²·(u² − 16)⁴).
    pub on_x0_8: bool,
    /// The class polynomial has these coefficients, from the constant term.
    pub coefficients: Vec<Int>,
    /// The polynomial is proved if the analytic engine computed it, and checked if the 2-adic engine did.
    pub certainty: Certainty,
    /// This elliptic curve has CM by the order. It is `None` unless a curve was asked for.
    pub curve: Option<EllipticCurve>,
    /// Each of these sentences names one thing that the result leaves out.
    pub left_out: Vec<String>,
}

/// An elliptic curve y² = f(x) over a prime field F_p, whose number of points is known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EllipticCurve {
    /// The curve is defined over the field F_p for this prime p.
    pub p: Int,
    /// This is the cubic f of the equation y² = f(x), listed from the constant term.
    pub f: Vec<Int>,
    /// This is the j-invariant of the curve.
    pub j: Int,
    /// The curve has this number of points over F_p.
    pub order: Int,
    /// This is the largest prime factor of the number of points that was found, or `None` if none was found.
    pub subgroup_order: Option<Int>,
    /// This is the number of points divided by [`subgroup_order`](Self::subgroup_order), or `None` if that is not
    /// known.
    pub cofactor: Option<Int>,
    /// The quadratic twist of the curve has this number of points over F_p.
    pub twist_order: Int,
    /// A run with this seed and the same options gives the same curve again.
    pub seed: u64,
}
