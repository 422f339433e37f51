//! The congruence that makes a curve pairing-friendly [FSS 2008].
//!
//! Let r ≡ 1 mod k split completely in the reflex field. The four residues of ξ above r are chosen so
//! that its type norm π is 1 modulo a prime above r, and its norm p is a primitive k-th root of unity.
//! Then r divides the order, with embedding degree k. So p has about four times the bits of r.

use super::orders::has_embedding_degree;
use crate::arith::extension::Extension;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::cm::{CmField, WeilFamily};
use crate::context::Random;
use crate::error::{Result, ensure, error};
use crate::sys::int::Int;

/// Returns a random number r of `bits` bits that is 1 modulo `period` and `is_suitable`, which must test that it is a
/// prime. Returns an error if about a million draws give none.
pub(super) fn random_subgroup_order(
    bits: usize,
    period: &Int,
    is_suitable: impl Fn(&Int) -> bool,
    random: &mut Random,
) -> Result<Int> {
    let low = Int::power_of_two(bits - 1);
    let mut draws = (0..1 << 20).map(|_| (Int::random_below(&low, random) + &low).div(period) * period + 1);
    let found = draws.find(|r| r.bits() == bits && is_suitable(r));
    found.ok_or_else(|| error!(OutOfReach, "found no subgroup order of {bits} bits"))
}

/// Returns a random root of unity of order k modulo a prime r ≡ 1 mod k.
pub(super) fn random_root_of_unity(r: &Int, k: usize, random: &mut Random) -> El<PrimeField> {
    let residues = PrimeField::new(r);
    let exponent = (r - 1).div(&k.into());
    let mut roots = std::iter::repeat_with(|| residues.random(random).pow_big(&exponent));
    roots.find(|root| has_embedding_degree(&root.value, r, k)).expect("the units are cyclic")
}

/// Returns the defining polynomial of the reflex field, reduced modulo the prime r.
fn reduced_modulus(reflex: &Extension<Q>, r: &Int) -> Poly<PrimeField> {
    let residues = PrimeField::new(r);
    reflex.modulus().map(&residues, |c| residues.big(c.value.numerator()))
}

/// Returns whether r is a probable prime that is 1 modulo k and splits completely in the reflex field.
fn is_split_prime(reflex: &Extension<Q>, r: &Int, k: usize) -> bool {
    r.is_probable_prime() && (r - 1).residue(k as u64) == 0 && reduced_modulus(reflex, r).roots().len() == 4
}

/// Returns a random ξ of the reflex field modulo r, as a polynomial in the generator, whose type norm is 1 modulo a
/// prime above r and whose norm has the multiplicative order k.
fn random_residue(reflex: &Extension<Q>, r: &Int, k: usize, random: &mut Random) -> Poly<PrimeField> {
    let modulus = reduced_modulus(reflex, r);
    let residues = modulus.base();
    let zeta = random_root_of_unity(r, k, random);
    let mut units = std::iter::repeat_with(|| residues.random(random)).filter(|x| !x.is_zero());
    let [x, y] = [(); 2].map(|()| units.next().expect("the draws never end"));

    // The sorted roots are b, b′, −b′, −b. The type norm modulo one prime above r is ξ(b)·ξ(b′).
    let values = [residues.int(1) / &x, x, zeta / &y, y];

    // Lagrange's interpolation.
    let mut xi = modulus.ring.int(0);
    for (root, value) in modulus.roots().iter().zip(values) {
        let vanishing = modulus.quotient(&(Poly::variable(residues) - Poly::constant(root)));
        xi = xi + vanishing.scaled(&(value / vanishing.at(root)));
    }
    xi
}

/// Returns a prime r and four residues modulo r, for curves of embedding degree k over a prime of `bits` bits. If the
/// coordinates of ξ on the basis of the family have these residues, then r divides the order that ξ gives, with
/// embedding degree k.
///
/// The prime r is the `given` one, or else a random one that is as large as the size of p allows.
pub(super) fn pairing_congruence(
    field: &CmField,
    family: &WeilFamily,
    bits: usize,
    k: usize,
    given: Option<&Int>,
    random: &mut Random,
) -> Result<(Int, Vec<Int>)> {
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
        random_subgroup_order(most_bits, &k.into(), |r| is_split_prime(reflex, r, k), random)?
    };

    let xi = random_residue(reflex, &subgroup_order, k, random);
    let coordinates = reflex.reduce(&Poly::from_ints(&Q, &xi.value)).coordinates_on(&family.basis);
    let coordinates = coordinates.ok_or_else(|| error!(Internal, "an integer is not on the integral basis"))?;
    let offset = coordinates.iter().map(|c| c.modulo(&subgroup_order)).collect();
    Ok((subgroup_order, offset))
}
