//! Z_p by plain integers modulo a power of p: values of polynomials, their roots, and square roots.
//!
//! A polynomial is the list of its coefficients, from the constant term.

use super::local_field::{Local, LocalField};
use super::roots::ResidueClass;
use crate::arith::ring::Ring;
use crate::error::Result;
use crate::sys::int::Int;

/// Up to this many digits, Newton's method runs at the full precision from its first step.
const DIRECT_DIGITS: usize = 256;

/// An element of Z_p, known modulo p^digits.
#[derive(Clone, Debug)]
pub(crate) struct Approximation {
    pub(crate) value: Int,
    pub(crate) digits: usize,
}

/// Returns the least residue of f(x) modulo `modulus`.
pub(crate) fn evaluate(f: &[Int], x: &Int, modulus: &Int) -> Int {
    f.iter().rev().fold(Int::ZERO, |sum, c| (sum * x + c).modulo(modulus))
}

/// Returns the coefficients of f′.
pub(crate) fn derivative(f: &[Int]) -> Vec<Int> {
    f.iter().zip(0..).skip(1).map(|(c, i)| c * i).collect()
}

/// Returns `f` as a polynomial over Q_p whose coefficients are known modulo p^digits.
fn over_q_p(f: &[Int], p: &Int, digits: usize) -> Vec<Local> {
    let field = LocalField::q_p(p, digits);
    f.iter().map(|c| field.approximation(c, 0, digits)).collect()
}

/// Returns the root of `f` that `class` isolates, from the coefficients modulo p^digits, or `None` if those digits are
/// too few. Newton's method starts from the root that half as many digits give.
fn lift_root(class: &ResidueClass, f: &[Int], p: &Int, digits: usize) -> Option<Approximation> {
    let rough = if digits > DIRECT_DIGITS { lift_root(class, f, p, digits / 2) } else { None };
    let f = over_q_p(f, p, digits);
    let field = &f[0].ring;
    let root = class.root_from(rough.map_or_else(|| class.centre(field), |root| field.big(&root.value)), &f)?;
    Some(Approximation { value: root.representative(0), digits: root.accuracy() as usize })
}

/// Returns all roots in Z_p of a polynomial `f` that is known modulo p^digits, or `None` if those digits are too few to
/// tell the roots apart.
pub(crate) fn all_roots(f: &[Int], p: &Int, digits: usize) -> Result<Option<Vec<Approximation>>> {
    let classes = ResidueClass::whole_ring(f.len() - 1).isolate_roots(&over_q_p(f, p, digits))?;
    Ok(classes.and_then(|classes| classes.iter().map(|class| lift_root(class, f, p, digits)).collect()))
}

/// Lifts a `root` of `f` modulo p to one modulo p^digits, by Hensel's lemma. Returns `None` if it is a multiple root.
fn lift_simple_root(f: &[Int], root: &Int, p: &Int, digits: usize) -> Option<Int> {
    let modulus = p.pow(digits);
    let slope = |x: &Int| evaluate(&derivative(f), x, &modulus).inverse_mod(&modulus);
    if digits == 1 {
        return slope(root).map(|_| root.modulo(p));
    }
    let x = lift_simple_root(f, root, p, digits.div_ceil(2))?;
    Some((&x - evaluate(f, &x, &modulus) * slope(&x)?).modulo(&modulus))
}

/// Returns a square root in Z_p of `n`, modulo p^digits, or `None` if it has none. The prime p must not divide `n`.
pub(crate) fn sqrt(n: &Int, p: &Int, digits: usize) -> Option<Int> {
    if *p == 2 {
        // The root is 2z − 1, where z² − z + (1 − n)/4 = 0.
        let z = (n.residue(8) == 1)
            .then(|| lift_simple_root(&[&(-n + 1) >> 2, (-1).into(), Int::ONE], &Int::ONE, p, digits))??;
        return Some((z * 2 - 1).low_bits(digits));
    }
    lift_simple_root(&[-n, Int::ZERO, Int::ONE], &n.sqrt_mod_prime(p)?, p, digits)
}
