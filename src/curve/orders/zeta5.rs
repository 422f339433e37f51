//! The Frobenius polynomial of a twist of y² = x⁵ + 1 over F_q, in characteristic other than 2 and 5.
//!
//! Its automorphisms are the tenth roots of unity, so each twist is some y² = x⁵ + c. Derived here:
//!
//! - If q ≡ ±2 mod 5, then x ↦ x⁵ permutes F_q and F_(q²). So a1 = a2 = 0.
//! - If q ≡ −1 mod 5, it still permutes F_q. Over F_(q²), c is a tenth power, and the curve is a quotient of the
//!   Hermitian curve. So π² = −q.
//! - If q ≡ 1 mod 5, then π commutes with ζ = ζ5, and so lies in Z[ζ]. It generates a power of the type norm of a prime
//!   above p [Shimura 1998], and ππ̄ = q. That fixes it up to conjugation and a root of unity.

use super::candidates::{single_out, with_twist};
use crate::arith::extension::Extension;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::cm::Frobenius;
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::invariants::Igusa;
use crate::error::{Result, ensure};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

const CYCLOTOMIC_POLYNOMIAL: [i64; 5] = [1; 5];

type Cyclotomic = El<Extension<Q>>;

/// Whether these are the invariants of y² = x⁵ + 1. In characteristics 2 and 5 they belong to other curves.
pub(crate) fn is_twist<F: Ring>(Igusa { j2, j4, j6, j8, j10 }: &Igusa<F>) -> bool {
    !(j10 * 10).is_zero() && [j2, j4, j6, j8].iter().all(|j| j.is_zero())
}

/// The image under ζ ↦ ζ^k.
fn conjugate(x: &Cyclotomic, k: usize) -> Cyclotomic {
    x.lift().evaluate(&x.ring.generator().pow(k), |c| x.ring.scalar(&c))
}

/// A generator of a prime above p ≡ 1 mod 5.
///
/// Derived here: the form Tr(x·x̄) has determinant 125·p² on the ideal. So the first vector of a reduced basis has
/// Tr(x·x̄) < 1.61·(125·p²)^(1/4), and its norm is at most (Tr(x·x̄)/4)² < 2p.
fn prime_above(p: &Int, field: &Extension<Q>) -> Result<Cyclotomic> {
    let root = Poly::from_small(&PrimeField::new(p), &CYCLOTOMIC_POLYNOMIAL).roots().swap_remove(0);
    // The ideal has the basis p and ζ^i − root^i, for i = 1, 2, 3.
    let basis = Matrix::from_fn(4, 4, |i, j| match (i, j) {
        (0, 0) => p.clone(),
        (_, 0) => -root.pow(i).value,
        _ => i64::from(i == j).into(),
    });
    // Tr(ζ^i·ζ^−j) is 4 if i = j, and −1 otherwise.
    let trace_form = Matrix::from_fn(4, 4, |i, j| if i == j { 4.into() } else { (-1).into() });
    let change = trace_form.on_basis(&basis).reduce_gram()?;
    Ok(field.reduce(&Poly::from_ints(&Q, &basis.combine(&change[0]))))
}

/// The Frobenius of one twist over F_(pⁿ), where pⁿ ≡ 1 mod 5.
fn weil_number(p: &Int, n: usize, field: &Extension<Q>) -> Result<Cyclotomic> {
    if p.residue(5) != 1 {
        // Each prime above p is its own conjugate, and n is even.
        return Ok(field.big(&p.pow(n / 2)));
    }
    let xi = prime_above(p, field)?;
    let pi = conjugate(&xi, 2) * xi;
    ensure!(conjugate(&pi, 4) * &pi == field.big(p), Internal, "found no Weil number of Q(zeta5) for {p}");
    Ok(pi.pow(n))
}

/// The two values of π + π̄ are the roots of y² + a1·y + a2 − 2q.
fn polynomial_of(pi: &Cyclotomic, q: &Int) -> Frobenius {
    let integer = |x: Cyclotomic| x.lift().coefficient(0).value.numerator().clone();
    let real = pi + conjugate(pi, 4);
    let other = conjugate(&real, 2);
    Frobenius { q: q.clone(), a1: -integer(&real + &other), a2: integer(real * other) + q * 2 }
}

/// The Frobenius polynomial of y² = f over F_(pⁿ).
pub(crate) fn frobenius<F: FiniteField>(
    curve: &Equation<F>,
    p: &Int,
    n: usize,
    context: &Context,
) -> Result<Frobenius> {
    let q = p.pow(n);
    let candidates = match q.residue(5) {
        1 => {
            let field = Extension::new(&Poly::from_small(&Q, &CYCLOTOMIC_POLYNOMIAL));
            let pi = weil_number(p, n, &field)?;
            field.generator().powers().take(5).flat_map(|root| with_twist(polynomial_of(&(root * &pi), &q))).collect()
        }
        4 => vec![Frobenius { a1: Int::ZERO, a2: &q * 2, q }],
        _ => vec![Frobenius { a1: Int::ZERO, a2: Int::ZERO, q }],
    };
    single_out(curve, candidates, context)
}
