//! The Frobenius polynomial of a twist of y² = x⁵ + x over F_q, in odd characteristic.
//!
//! Its six branch points are the vertices of an octahedron, and its automorphisms form G = GL_2(F_3), which covers the
//! rotations twice. The Jacobian is isogenous to the square of an elliptic curve with CM by √−2, and G acts on it by
//! 2 × 2 matrices over Q(√−2). Most twists have no model y² = x⁵ + a·x.
//!
//! Derived here: if q ≡ 1 or 3 mod 8, one twist has all of G defined over F_q. Its Frobenius commutes with G, so it is
//! a scalar α = c + d·√−2 of norm q. That of any other twist is α·g for a g in G, and the eigenvalues of g give the
//! polynomial. The scalar α fixes the vertices if q ≡ 1 mod 4, and takes each to its opposite otherwise. So the way in
//! which Frobenius permutes the vertices tells the class of ±g, and points tell the sign.
//!
//! In characteristic 5, G is larger: it covers PGL_2(F_5), which has two more classes.

use super::candidates::{single_out, with_twist};
use crate::arith::finite::FiniteField;
use crate::arith::ring::Ring;
use crate::cm::Frobenius;
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::invariants::Igusa;
use crate::error::{Result, bail};
use crate::sys::int::Int;

/// Returns whether these are the Igusa invariants of y² = x⁵ + x, for which (J2, J4, J6, J10) is (−5, 15/8, 5/16,
/// −1/16) up to weighted scaling.
pub(super) fn is_twist<F: Ring>(Igusa { j2, j4, j6, j10, .. }: &Igusa<F>) -> bool {
    if j2.ring.int(5).is_zero() {
        return [j2, j4, j6].iter().all(|j| j.is_zero());
    }
    j4 * 40 == j2.square() * 3 && j6 * -400 == j2.pow(3) && j10 * 50_000 == j2.pow(5)
}

/// The number α = c + d·√−2 of norm q. It is the Frobenius of the twist of y² = x⁵ + x whose automorphisms are all
/// defined over F_q.
pub(crate) struct Scalar {
    pub(crate) c: Int,
    pub(crate) d: Int,
}

/// The conjugacy class of an automorphism g of y² = x⁵ + x, up to sign. The eigenvalues of g, as a 2 × 2 matrix, tell
/// the classes apart.
#[derive(Clone, Copy)]
pub(crate) enum Class {
    /// g is the identity, with the eigenvalues 1 and 1.
    Identity,
    /// g turns the octahedron half a turn about an edge, and has the eigenvalues 1 and −1.
    Edge,
    /// g turns the octahedron half a turn about a vertex, and has the eigenvalues i and −i.
    HalfTurn,
    /// g turns the octahedron a third of a turn about a face, and has the eigenvalues ζ3 and ζ3².
    Face,
    /// g turns the octahedron a quarter of a turn about a vertex, and has the eigenvalues ζ8 and ζ8³.
    QuarterTurn,
    /// g acts on the Tate module with the four primitive fifth roots of unity as its eigenvalues. This occurs only in
    /// characteristic 5, where α is rational.
    OfOrderFive,
    /// g acts on the Tate module with the eigenvalues ±ζ3 and ±ζ3². This occurs only in characteristic 5, where α is
    /// rational.
    OfOrderSix,
}

impl Scalar {
    /// Returns the scalar α over F_(pⁿ), up to sign and conjugation. The size pⁿ must be 1 or 3 modulo 8.
    fn over(p: &Int, n: usize) -> Self {
        let Some(mut c) = Int::from(-2).sqrt_mod_prime(p) else {
            // p is inert, and n is even.
            return Self { c: p.pow(n / 2), d: Int::ZERO };
        };
        // Cornacchia's algorithm solves p = c² + 2d² [Cohen 1996, Algorithm 1.5.2].
        let mut previous = p.clone();
        while &c * &c > *p {
            let remainder = previous.modulo(&c);
            previous = std::mem::replace(&mut c, remainder);
        }
        let d = (&(p - &c * &c) >> 1).root(2);
        // The curve is ordinary, so α is the n-th power of that number.
        let times_root = |x: Self, _| Self { c: &x.c * &c - &x.d * &d * 2, d: &x.c * &d + &x.d * &c };
        (0..n).fold(Self { c: Int::ONE, d: Int::ZERO }, times_root)
    }

    /// Returns the characteristic polynomial of α·g, for one automorphism g of the class. Each eigenvalue λ of g gives
    /// a factor x² − 2·Re(αλ)·x + q.
    pub(crate) fn times(&self, class: Class) -> Frobenius {
        let Self { c, d } = self;
        let cc = c * c;
        let dd = d * d;
        let q = &cc + &dd * 2;
        let (a1, a2) = match class {
            Class::Identity => (c * -4, &q * 2 + cc * 4),
            Class::Edge => (Int::ZERO, &q * 2 - cc * 4),
            Class::HalfTurn => (Int::ZERO, &q * 2 - dd * 8),
            Class::Face => (c * 2, &q * 2 + cc - dd * 6),
            Class::QuarterTurn => (d * 4, dd * 8),
            Class::OfOrderFive => (c.clone(), cc),
            Class::OfOrderSix => (Int::ZERO, cc),
        };
        Frobenius { q, a1, a2 }
    }
}

/// Returns the class of the automorphism g for which this twist of y² = x⁵ + x has the Frobenius α·g. The size q of the
/// field must be 1 or 3 modulo 8.
fn class_of<F: FiniteField>(curve: &Equation<F>) -> Result<Class> {
    // Each case is followed by the lengths of the cycles of Frobenius on the vertices.
    Ok(match (curve.field().order().residue(4), curve.f.fixed_roots_of_sextic()) {
        (1, [6, 6, 6]) => Class::Identity,    // 1, 1, 1, 1, 1, 1
        (1, [0, 6, 0]) => Class::Edge,        // 2, 2, 2
        (1, [2, 6, 2]) => Class::HalfTurn,    // 1, 1, 2, 2
        (1, [0, 0, 6]) => Class::Face,        // 3, 3
        (1, [2, 2, 2]) => Class::QuarterTurn, // 1, 1, 4
        (1, [1, 1, 1]) => Class::OfOrderFive, // 1, 5
        (1, [0, 0, 0]) => Class::OfOrderSix,  // 6
        (3, [0, 6, 0]) => Class::Identity,    // 2, 2, 2
        (3, [2, 6, 2]) => Class::Edge,        // 1, 1, 2, 2
        (3, [4, 6, 4]) => Class::HalfTurn,    // 1, 1, 1, 1, 2
        (3, [0, 0, 0]) => Class::Face,        // 6
        (3, [0, 2, 0]) => Class::QuarterTurn, // 2, 4
        _ => bail!(Internal, "Frobenius does not act on the branch points as on an octahedron"),
    })
}

/// Returns the supersingular Weil polynomials over F_q, for an odd power q of a prime p ≥ 5.
///
/// Their roots are √q times roots of unity. Then a1 is a rational multiple of √q as well, so it is 0 unless those roots
/// of unity generate √p.
fn supersingular_polynomials(q: &Int) -> Vec<Frobenius> {
    let even = (-2..=2).map(|k| Frobenius { q: q.clone(), a1: Int::ZERO, a2: q * k });
    let of_five = (q * 5).exact_sqrt().map(|a1| Frobenius { q: q.clone(), a1, a2: q * 3 });
    even.chain(of_five.into_iter().flat_map(with_twist)).collect()
}

/// Returns the Frobenius polynomial of a curve y² = f over F_(pⁿ) that is a twist of y² = x⁵ + x.
pub(crate) fn frobenius<F: FiniteField>(
    curve: &Equation<F>,
    p: &Int,
    n: usize,
    context: &Context,
) -> Result<Frobenius> {
    let q = p.pow(n);
    let candidates = match q.residue(8) {
        1 | 3 => with_twist(Scalar::over(p, n).times(class_of(curve)?)),
        // p is inert in Q(√−2).
        _ => supersingular_polynomials(&q),
    };
    single_out(curve, candidates, context)
}
