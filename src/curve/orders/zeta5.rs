//! The Frobenius polynomial of a twist of y² = x⁵ + 1 over F_q, in characteristic other than 2 and 5.
//!
//! Its automorphisms are the tenth roots of unity, so each twist is some y² = x⁵ + c. Derived here:
//!
//! - If q ≡ ±2 mod 5, then x ↦ x⁵ permutes F_q and F_(q²). So a1 = a2 = 0.
//! - If q ≡ −1 mod 5, it still permutes F_q. Over F_(q²), c is a tenth power, and the curve is a quotient of the
//!   Hermitian curve. So π² = −q.
//! - If q ≡ 1 mod 5, then π commutes with ζ = ζ5, and so lies in Z[ζ]. It generates a power of the type norm of a prime
//!   above p [Shimura 1998], and ππ̄ = q. That fixes it up to conjugation and a root of unity.
//!
//! `cm/weil.rs` finds the Weil numbers of any field, through PARI's class groups. Here one lattice reduction does,
//! which also works where a host program has taken PARI. It took 0.25 ms against 4.0 ms for a p of 67 bits, and 19 ms
//! against 36 ms for one of 1,027 bits.

use super::candidates::{single_out, with_twist};
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::poly::Poly;
use crate::arith::ring::Ring;
use crate::cm::{Frobenius, Number, number_field};
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::invariants::Igusa;
use crate::error::{Result, ensure};
use crate::sys::int::Int;

/// Tests whether some Igusa invariants are those of y² = x⁵ + 1. In characteristics 2 and 5 the answer is no, since the
/// same values belong to other curves there.
pub(crate) fn is_twist<F: Ring>(Igusa { j2, j4, j6, j8, j10 }: &Igusa<F>) -> bool {
    !(j10 * 10).is_zero() && [j2, j4, j6, j8].iter().all(|j| j.is_zero())
}

/// Returns a primitive fifth root of unity ζ in Q(α), where α = ζ − ζ⁻¹ is a root of x⁴ + 5x² + 5.
fn primitive_root() -> Number {
    let alpha = number_field(&5.into(), &5.into()).generator();
    (&alpha - alpha.square() - 3) / 2
}

/// Returns the Frobenius in Z\[ζ\] of one twist of y² = x⁵ + 1 over F_(pⁿ), where pⁿ ≡ 1 mod 5.
///
/// If p ≡ 1 mod 5, it comes from a generator ξ of a prime above p. Derived here: the form Tr(x·x̄) has determinant
/// 125·p² on that ideal. So the first vector of a reduced basis has Tr(x·x̄) < 1.61·(125·p²)^(1/4), and its norm is at
/// most (Tr(x·x̄)/4)² < 2p.
fn weil_number(p: &Int, n: usize, zeta: &Number) -> Result<Number> {
    let field = &zeta.ring;
    if p.residue(5) != 1 {
        // Each prime above p is its own conjugate, and n is even.
        return Ok(field.big(&p.pow(n / 2)));
    }
    // A prime above p has the basis p and ζ^i − root^i, for i = 1, 2, 3.
    let root = Poly::from_small(&PrimeField::new(p), &[1; 5]).roots().swap_remove(0);
    let basis = [0, 1, 2, 3].map(|i| if i == 0 { field.big(p) } else { zeta.pow(i) - field.big(&root.pow(i).value) });
    let xi = Number::reduced_basis(&basis, &field.int(1))?.swap_remove(0);
    // The automorphism ζ ↦ ζ² takes α = ζ − ζ⁴ to ζ² − ζ³.
    let pi = xi.lift().evaluate(&(zeta.pow(2) - zeta.pow(3)), |c| field.scalar(&c)) * xi;
    ensure!(pi.conjugate() * &pi == field.big(p), Internal, "found no Weil number of Q(zeta5) for {p}");
    Ok(pi.pow(n))
}

/// Returns the Frobenius polynomial of a curve y² = f over F_(pⁿ), which must be a twist of y² = x⁵ + 1.
pub(crate) fn frobenius<F: FiniteField>(
    curve: &Equation<F>,
    p: &Int,
    n: usize,
    context: &Context,
) -> Result<Frobenius> {
    let q = p.pow(n);
    let candidates = match q.residue(5) {
        1 => {
            let zeta = primitive_root();
            let pi = weil_number(p, n, &zeta)?;
            zeta.powers().take(5).flat_map(|root| with_twist(Frobenius::of_number(&(root * &pi)))).collect()
        }
        4 => vec![Frobenius { a1: Int::ZERO, a2: &q * 2, q }],
        _ => vec![Frobenius { a1: Int::ZERO, a2: Int::ZERO, q }],
    };
    single_out(curve, candidates, context)
}
