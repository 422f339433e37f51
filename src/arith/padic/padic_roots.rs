//! Roots in Z_p of a polynomial that is known modulo a power of p, also where they meet modulo p.

use crate::context::{Context, Random, fixed_random};
use crate::error::Result;
use crate::sys::finite::modular::{ModularPolynomial, Roots};
use crate::sys::int::Int;

/// An element of Z_p, known modulo p^digits.
#[derive(Clone, Debug)]
pub(crate) struct Approximation {
    pub(crate) value: Int,
    pub(crate) digits: usize,
}

pub(crate) fn evaluate(f: &[Int], x: &Int, modulus: &Int) -> Int {
    f.iter().rev().fold(Int::ZERO, |sum, c| (sum * x + c).modulo(modulus))
}

pub(crate) fn derivative(f: &[Int]) -> Vec<Int> {
    f.iter().zip(0..).skip(1).map(|(c, i)| c * i).collect()
}

/// Hensel's lift of a simple root modulo p.
pub(crate) fn lift_simple_root(f: &[Int], root: &Int, p: &Int, digits: usize) -> Option<Int> {
    let modulus = p.pow(digits);
    let slope = |x: &Int| evaluate(&derivative(f), x, &modulus).inverse_mod(&modulus);
    if digits == 1 {
        return slope(root).map(|_| root.modulo(p));
    }
    let x = lift_simple_root(f, root, p, digits.div_ceil(2))?;
    Some((&x - evaluate(f, &x, &modulus) * slope(&x)?).modulo(&modulus))
}

/// The roots modulo p, to be passed to [`roots_above`]; `None` if `f` vanishes modulo p.
pub(crate) fn residue_roots(f: &[Int], p: &Int, random: Random, context: &Context) -> Result<Option<Roots>> {
    f.iter().any(|c| !p.divides(c)).then(|| ModularPolynomial::new(f, p).roots(random, context)).transpose()
}

/// The roots in Z_p that reduce to `residue`, or `None` if `digits` are too few to tell them apart.
pub(crate) fn roots_above(f: &[Int], residue: &Int, p: &Int, digits: usize) -> Result<Option<Vec<Approximation>>> {
    if let Some(value) = lift_simple_root(f, residue, p, digits) {
        return Ok(Some(vec![Approximation { value, digits }]));
    }
    // g(y) = f(residue + p·y); only its first `digits` coefficients can be nonzero.
    let (modulus, mut rest, mut g) = (p.pow(digits), f.to_vec(), Vec::new());
    while !rest.is_empty() && g.len() < digits {
        for i in (1..rest.len()).rev() {
            rest[i - 1] = (&rest[i - 1] + &rest[i] * residue).modulo(&modulus);
        }
        g.push((rest.remove(0) * p.pow(g.len())).modulo(&modulus));
    }
    let Some(lost) = g.iter().filter(|c| !c.is_zero()).map(|c| c.remove(p).0).min() else { return Ok(None) };
    let g: Vec<Int> = g.iter().map(|c| c.div(&p.pow(lost))).collect();
    let inner = all_roots(&g, p, digits - lost)?;
    let outer = |y: Approximation| Approximation { value: residue + y.value * p, digits: y.digits + 1 };
    Ok(inner.map(|roots| roots.into_iter().map(outer).collect()))
}

/// All roots in Z_p of a polynomial that is not zero modulo p, or `None` if `digits` are too few.
pub(crate) fn all_roots(f: &[Int], p: &Int, digits: usize) -> Result<Option<Vec<Approximation>>> {
    let Some(mut residues) = residue_roots(f, p, fixed_random(), &Context::new())? else { return Ok(None) };
    let mut roots = Vec::new();
    while let Some(residue) = residues.next_root()? {
        let Some(above) = roots_above(f, &residue, p, digits)? else { return Ok(None) };
        roots.extend(above);
    }
    Ok(Some(roots))
}

/// A square root modulo p^digits of a number that p does not divide.
pub(crate) fn sqrt(n: &Int, p: &Int, digits: usize) -> Option<Int> {
    if *p == 2 {
        let z = (n.residue(8) == 1)
            .then(|| lift_simple_root(&[&(-n + 1) >> 2, (-1).into(), Int::ONE], &Int::ONE, p, digits))??;
        return Some((z * 2 - 1).low_bits(digits));
    }
    lift_simple_root(&[-n, Int::ZERO, Int::ONE], &n.sqrt_mod_prime(p)?, p, digits)
}
