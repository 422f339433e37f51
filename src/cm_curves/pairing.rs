//! The congruence that makes a curve pairing-friendly [FSS 2008].
//!
//! Let r ≡ 1 mod k split completely in the reflex field. The four residues of ξ above r are chosen so
//! that its type norm π is 1 modulo a prime above r, and its norm p is a primitive k-th root of unity.
//! Then r divides the order, with embedding degree k. So p has about four times the bits of r.

use super::orders::has_embedding_degree;
use crate::arith::extension::Extension;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::poly::Poly;
use crate::arith::ring::{Q, Ring};
use crate::cm::{CmField, WeilFamily};
use crate::context::Random;
use crate::error::{Result, bail, ensure, error};
use crate::sys::int::Int;

/// The ξ whose coordinates are ≡ `offset` modulo the subgroup order.
pub(super) struct PairingCongruence {
    pub(super) subgroup_order: Int,
    pub(super) offset: Vec<Int>,
}

/// The polynomial of the reflex field modulo r.
fn reduced_modulus(reflex: &Extension<Q>, r: &Int) -> Poly<PrimeField> {
    let residues = PrimeField::new(r);
    reflex.modulus().map(&residues, |c| residues.big(c.value.numerator()))
}

/// Whether r is a prime that is 1 modulo k and splits completely in the reflex field.
fn is_split_prime(reflex: &Extension<Q>, r: &Int, k: usize) -> bool {
    r.is_probable_prime() && (r - 1).residue(k as u64) == 0 && reduced_modulus(reflex, r).roots().len() == 4
}

/// A random such prime of the given size.
fn random_split_prime(reflex: &Extension<Q>, bits: usize, k: usize, random: &mut Random) -> Result<Int> {
    let low = Int::power_of_two(bits - 1);
    for _ in 0..1 << 20 {
        let start = Int::random_below(&low, random) + &low;
        let r = start.div(&k.into()) * k as i64 + 1;
        if r.bits() == bits && is_split_prime(reflex, &r, k) {
            return Ok(r);
        }
    }
    bail!(OutOfReach, "found no subgroup order of {bits} bits")
}

/// A random ξ modulo r whose type norm is 1 modulo a prime above r, and whose norm has order k.
fn random_residue(reflex: &Extension<Q>, r: &Int, k: usize, random: &mut Random) -> Result<Poly<PrimeField>> {
    let modulus = reduced_modulus(reflex, r);
    let residues = modulus.base();
    let mut units = std::iter::repeat_with(|| residues.random(random)).filter(|x| !x.is_zero());
    let exponent = (r - 1).div(&k.into());
    let zeta = units.by_ref().map(|x| x.pow_big(&exponent)).find(|zeta| has_embedding_degree(&zeta.value, r, k));
    let (Some(zeta), Some(x), Some(y)) = (zeta, units.next(), units.next()) else {
        bail!(Internal, "no residues for the pairing")
    };

    // The sorted roots are b, b′, −b′, −b. The type norm modulo one prime above r is ξ(b)·ξ(b′).
    let values = [residues.int(1) / &x, x, zeta / &y, y];

    // Lagrange's interpolation.
    let mut xi = modulus.ring.int(0);
    for (root, value) in modulus.roots().iter().zip(values) {
        let vanishing = modulus.quotient(&(Poly::variable(residues) - Poly::constant(root)));
        xi = xi + vanishing.scaled(&(value / vanishing.at(root)));
    }
    Ok(xi)
}

impl PairingCongruence {
    pub(crate) fn new(
        field: &CmField,
        family: &WeilFamily,
        bits: usize,
        k: usize,
        given: Option<&Int>,
        random: &mut Random,
    ) -> Result<Self> {
        let reflex = &field.reflex()?.field;
        // The search needs room to move: a few bits in each coordinate.
        let least_radius = family.radii(bits).into_iter().fold(f64::MAX, f64::min);
        let most_bits = (least_radius - 3.0).max(0.0) as usize;
        let subgroup_order = if let Some(r) = given {
            ensure!(
                r.bits() <= most_bits,
                Input,
                "this subgroup order needs a p of at least {} bits",
                bits + 4 * (r.bits() - most_bits)
            );
            ensure!(
                is_split_prime(reflex, r, k),
                Input,
                "the subgroup order must be a prime that is 1 modulo {k} and splits completely in {field}"
            );
            r.clone()
        } else {
            ensure!(
                most_bits >= 10 + k.ilog2() as usize,
                Input,
                "{bits} bits are too few for a pairing-friendly curve: p has about four times the bits of the \
                 subgroup order"
            );
            random_split_prime(reflex, most_bits, k, random)?
        };

        let xi = random_residue(reflex, &subgroup_order, k, random)?;
        let coordinates = reflex.reduce(&Poly::from_ints(&Q, &xi.value)).coordinates_on(&family.basis);
        let offset = coordinates.ok_or_else(|| error!(Internal, "an integer is not on the integral basis"))?;
        Ok(Self { offset: offset.iter().map(|c| c.modulo(&subgroup_order)).collect(), subgroup_order })
    }
}
