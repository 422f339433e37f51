//! A curve from its invariants in characteristics 3 and 5, where Mestre's conic is not defined. The curve must have no
//! automorphism but the hyperelliptic involution.
//!
//! Derived here. In both characteristics a derivative of the sextic is a covariant of degree 1, whose discriminant
//! vanishes with J2. Putting it in normal form leaves few coefficients, and the invariants, expanded in these, can be
//! solved for them. Each function states that expansion.

use super::descent::Model;
use super::moebius::Moebius;
use super::quadratic::Quadratic;
use crate::arith::extension::Extension;
use crate::arith::finite::FiniteField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::context::fixed_random;
use crate::curve::invariants::Igusa;

/// Returns the polynomial Σ c·x^i over the pairs (i, c).
fn sparse<R: Ring, const N: usize>(ring: &R, terms: [(usize, El<R>); N]) -> Poly<R> {
    let x = Poly::variable(ring);
    terms.iter().fold(x.ring.int(0), |sum, (i, c)| sum + x.pow(*i).scaled(c))
}

/// Returns a sextic f with these invariants in characteristic 3, where the covariant of degree 1 is the quartic f′.
pub(super) fn sextic_modulo_3<F: FiniteField>(point: &Igusa<F>) -> Poly<F> {
    let Igusa { j2, j4, j6, j10, .. } = point;
    let field = &j2.ring;
    let cube_root = |c: &El<F>| c.pow_big(&field.order().div(&3.into()));
    if let Some(scale) = j2.inverse() {
        return tetrahedral(&(j4 * scale.square()), &(j6 * scale.pow(3)), &(j10 * scale.pow(5)));
    }
    if j4.is_zero() {
        // x⁶ + b·x + d has J6 = −d³ and J10 = −b⁶. The point is scaled by −J10.
        return sparse(field, [(6, field.int(1)), (1, j10.clone()), (0, j10 * cube_root(j6))]);
    }
    // a·x⁶ + b·x³ + x² + d has J4 = a, J6 = b⁶ − (ad)³ − a²d and J10 = −a³d. Scaling x by b leaves only r = b².
    let a = j4;
    let d = -j10 / a.pow(3);
    let r = cube_root(&(j6 + (a * &d).pow(3) + a.square() * &d));
    sparse(field, [(6, a * r.pow(3)), (3, r.square()), (2, r), (0, d)])
}

/// Returns a sextic f in characteristic 3 with J2 = 1 and the given J4, J6 and J10.
///
/// The roots of f′ are a copy of the line over F_3, which S4 permutes. In coordinates that it permutes too, the x-line
/// is the conic Σ w_i = Σ w_i² = 0 in four variables, and f is Σ w_i·w_j·w_k + Σ e_i·w_i³ with Σ e_i = 0. If the e_i
/// are the roots of x⁴ + A·x² + B·x + C, then
///
/// ```text
/// J2 = 1,   J4 = −A,   J6 = −1 + A + A² − A³ − B,   J10 = −1 − A − B − C.
/// ```
///
/// The e_i are distinct, as no transposition is a symmetry. So w can be read as an element of k[e], and Σ as the trace.
fn tetrahedral<F: FiniteField>(j4: &El<F>, j6: &El<F>, j10: &El<F>) -> Poly<F> {
    let field = &j4.ring;
    let a = -j4;
    let b = &a + a.square() - a.pow(3) - 1 - j6;
    let c = -(&a + &b + j10 + 1);
    let algebra = Extension::new(&Poly::new(field, [c, b, a.clone(), field.int(0), field.int(1)]));
    // The traces of 1, e, e², e³ are 1, 0, A, 0.
    let trace = |w: &El<Extension<F>>| w.lift().coefficient(0) + w.lift().coefficient(2) * &a;

    // A point z of the conic has z⁴ = m·z − n, so Tr z⁴ = −n and Tr z⁷ = −m·n. One with n ≠ 0 is needed.
    let mut random = fixed_random();
    let z = loop {
        let [u, v] = [(); 2].map(|()| algebra.random(&mut random)).map(|w| &w - algebra.scalar(&trace(&w)));
        let Some(inverse) = trace(&u.square()).inverse() else { continue };
        let root = field.quadratic_root(&(trace(&(&u * &v)) * 2 * &inverse), &-(trace(&v.square()) * inverse));
        if let Some(z) = root.map(|s| u * algebra.scalar(&s) + v).filter(|z| !trace(&z.pow(4)).is_zero()) {
            break z;
        }
    };
    let n = -trace(&z.pow(4));
    let m = -trace(&z.pow(7)) / &n;

    // The conic is w = z·x² + z²·x + z³. Its Σ w_i·w_j·w_k is read from the characteristic polynomial of w.
    let symmetric = Poly::new(field, [m.pow(3), n.square(), &m * &n, m.square(), field.int(0), -n, m]);
    let weighted = |power: usize| trace(&(algebra.generator() * z.pow(3 * power)));
    symmetric + sparse(field, [(6, weighted(1)), (3, weighted(2)), (0, weighted(3))])
}

/// Returns a model over the quadratic extension with these invariants in characteristic 5, where the covariant of
/// degree 1 is the quadratic with the coefficients of x², x³ and x⁴.
pub(super) fn model_modulo_5<F: FiniteField>(point: &Igusa<F>, quadratic: &Quadratic<F>) -> Model<F> {
    let field = &quadratic.field;
    let Some(scale) = (&point.j2 / 2).inverse() else {
        return Model { f: with_double_root(point).map(field, |c| field.scalar(&c)), generators: Vec::new() };
    };
    // x⁶ + V·x⁵ + β·x³ + β²·x + U·β², divided by β, has J2 = 2 and, with W = β + U²V³/β,
    //   J4  = U − V + 1
    //   J6  = −(U − V)² − 2·(U + V) − 1
    //   J10 = V⁵ + 2V⁴ + (2U + 1)·V³ + 2U²V² + 2U²·(U + 1)·V − U²·(U³ − 2U² − 2U + 1) − 2W.
    let difference = &point.j4 * scale.square() - 1;
    let sum = -(&point.j6 * scale.pow(3) + difference.square() + 1) / 2;
    let u = (&sum + &difference) / 2;
    let v = (sum - difference) / 2;
    let without_v = -u.square() * (u.pow(3) - u.square() * 2 - &u * 2 + 1);
    let in_v = [without_v, u.square() * (&u + 1) * 2, u.square() * 2, &u * 2 + 1, u.ring.int(2), u.ring.int(1)];
    let w = (Poly::new(&u.ring, in_v).at(&v) - &point.j10 * scale.pow(5)) / 2;
    let beta = quadratic.root(&w, &(u.square() * v.pow(3)));

    let [u, v] = [u, v].map(|c| field.scalar(&c));
    // The map x ↦ UV/x leads to the other value of β.
    let generators = Some(Moebius::inversion(&(&u * &v))).filter(Moebius::is_invertible).into_iter().collect();
    let terms = [(6, field.int(1)), (5, v), (1, beta.square()), (0, u * beta.square()), (3, beta)];
    Model { f: sparse(field, terms), generators }
}

/// Returns a sextic in characteristic 5 with these invariants, of which J2 is zero. Its quadratic covariant then has a
/// double root.
fn with_double_root<F: FiniteField>(Igusa { j4, j6, j10, .. }: &Igusa<F>) -> Poly<F> {
    let field = &j4.ring;
    if j4.is_zero() {
        // b·x⁵ + x² + d has J6 = b² and J10 = −2b⁴d. The point is scaled by J6.
        return sparse(field, [(5, j6.square()), (2, field.int(1)), (0, -j10 / (j6.pow(3) * 2))]);
    }
    // a·x⁶ + x² + c·x + d has J4 = 2a, J6 = a²d and J10 = a³·(c² + d + a·d³ − a²d⁵). Scaling x by c leaves only r = c².
    let a = j4 / 2;
    let d = j6 / a.square();
    let r = j10 / a.pow(3) - &d - &a * d.pow(3) + a.square() * d.pow(5);
    sparse(field, [(6, a * r.pow(3)), (2, r.clone()), (1, r), (0, d)])
}
