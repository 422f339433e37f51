//! The lines of Weil numbers of the curves y² = x⁵ + a·x, on which a prime is searched for.
//!
//! For p = c² + 2d² with c odd and d even, a non-square a gives the Frobenius ζ8·(c + d·√−2), up to sign. Its order is
//! 2 modulo 16. Along a line only c moves.
//!
//! For a pairing-friendly curve, c and d are fixed modulo the subgroup order r [Kawazoe–Takahashi 2008]. So p has about
//! twice the bits of r.

use crate::cm::Frobenius;
use crate::cm_curves::orders::OrderConditions;
use crate::cm_curves::pairing::{random_root_of_unity, random_subgroup_order};
use crate::cm_curves::search::{Family, Orders, Search};
use crate::cm_curves::sieve::Line;
use crate::context::{Context, Random};
use crate::curve::orders::octahedral::{Class, Scalar};
use crate::error::{Result, ensure};
use crate::sys::int::Int;

/// The least cofactor of a curve y² = x⁵ + a·x, or of its twist. The point (0, 0) gives a rational point of order 2.
pub(super) const LEAST_COFACTOR: u64 = 2;

/// The most points on one line.
const LINE_LENGTH: usize = 1 << 15;

/// The bits by which c and d exceed the subgroup order of a pairing-friendly curve, so that the search can move.
const ROOM_BITS: usize = 8;

/// Returns the prime subgroup order r for the embedding degree k over a prime of `bits` bits: the `given` one if it
/// serves, or else a random one that is as large as possible. It is 1 modulo k and modulo 8.
fn subgroup_order(bits: usize, k: usize, given: Option<&Int>, random: &mut Random) -> Result<Int> {
    let period = Int::from(k).lcm(&8.into());
    if let Some(r) = given {
        ensure!(period.divides(&(r - 1)), Input, "the subgroup order must be a prime that is 1 modulo {period}");
        let least_bits = 2 * (r.bits() + ROOM_BITS);
        ensure!(bits >= least_bits, Input, "this subgroup order needs a p of at least {least_bits} bits");
        return Ok(r.clone());
    }
    let most_bits = (bits / 2).saturating_sub(ROOM_BITS);
    ensure!(
        most_bits >= period.bits() + 8,
        Input,
        "{bits} bits are too few for a pairing-friendly curve: p has about twice the bits of the subgroup order"
    );
    random_subgroup_order(most_bits, &period, Int::is_probable_prime, random)
}

/// Returns random residues of c and d modulo the prime r for which π ≡ 1 modulo a prime above r, and for which π̄,
/// which is then p, has the multiplicative order k.
fn pairing_residues(r: &Int, k: usize, random: &mut Random) -> [Int; 2] {
    let zeta = random_root_of_unity(r, 8, random);
    let p = random_root_of_unity(r, k, random);
    // c + d·√−2 = 1/ζ8 and c − d·√−2 = p·ζ8, where √−2 = ζ8 + ζ8³.
    let alpha = zeta.pow(7);
    let conjugate = p * &zeta;
    let c = (&alpha + &conjugate) / 2;
    let d = (alpha - conjugate) / ((zeta.pow(3) + zeta) * 2);
    [c.value, d.value]
}

/// The Weil numbers ζ8·(c + d·√−2), with c odd and d even.
pub(super) struct Zeta8;

impl Zeta8 {
    /// Starts a search for primes of `bits` bits over which y² = x⁵ + a·x has an order that meets the conditions.
    pub(super) fn search<'a>(
        bits: usize,
        conditions: &'a OrderConditions,
        context: &'a Context,
    ) -> Result<Search<'a, Self>> {
        let given = conditions.subgroup_order.as_ref();
        let orders = match conditions.embedding_degree {
            Some(k) => Orders::MultiplesOf(subgroup_order(bits, k, given, &mut context.random(u64::MAX))?),
            None if conditions.goal.with_twist => Orders::LeastCofactor(LEAST_COFACTOR.pow(2)),
            None => Orders::LeastCofactor(LEAST_COFACTOR),
        };
        Search::new(Self, orders, bits, conditions, context)
    }
}

impl Family for Zeta8 {
    const ROUND: usize = 1;

    fn name(&self) -> String {
        "Q(zeta8)".into()
    }

    fn most_lines(bits: usize) -> usize {
        400 * bits
    }

    fn random_line(search: &Search<Self>, random: &mut Random) -> Option<Line> {
        let (modulus, [c_residue, d_residue]) = match (&search.orders, search.conditions.embedding_degree) {
            (Orders::MultiplesOf(r), Some(k)) => (r.clone(), pairing_residues(r, k, random)),
            _ => (Int::ONE, [Int::ZERO, Int::ZERO]),
        };
        let step = &modulus * 2;
        // The least number from `start` on that has this residue and parity.
        let lift = |start: Int, residue: Int, is_odd: bool| {
            let class = if residue.bit(0) == is_odd { residue } else { residue + &modulus };
            (class - &start).modulo(&step) + start
        };

        // 2^(bits − 1) < c² + 2d² < 2^bits
        let half = Int::power_of_two(search.bits - 1);
        let d_bound = half.root(2);
        let d = lift(Int::random_below(&(&d_bound * 2), random) - d_bound, d_residue, false);
        let [c_low, c_high] = [&half, &(&half * 2)].map(|p| (p - &d * &d * 2).max(Int::ZERO).root(2));
        let steps = (c_high - &c_low).div(&step) + 1;
        let length = steps.to_usize().unwrap_or(usize::MAX).min(LINE_LENGTH);
        let skipped = Int::random_below(&(steps - length as i64 + 1), random);
        let c = lift(c_low + skipped * &step, c_residue, true);
        Some(Line::new(length, |t| Scalar { c: &c + &step * t as i64, d: d.clone() }.times(Class::QuarterTurn)))
    }

    fn repeats(new: &Frobenius, old: &Frobenius) -> bool {
        new.q == old.q
    }
}
