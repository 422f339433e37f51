//! exp(πi·x) for the entries x of period matrices, without an exponential series for each. It is derived here.
//!
//! Such an x is (c0 + c1·w + c2·z1 + c3·z2)/d, with integers of a few dozen bits. So exp(πi·x) is a d-th root of a
//! product of powers of three numbers that all points share. The powers come from tables of squares, and the root from
//! one step of high order. That takes about 30 products, where the series would take 100 or more.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use crate::arith::complex::balls::Balls;
use crate::arith::complex::discs::Discs;
use crate::arith::ring::{El, Ring};
use crate::cm::{CmType, Period};
use crate::sys::ball::magnitude::Magnitude;
use crate::sys::int::Int;

/// The precision, in limbs of 64 bits, up to which FLINT's exponential is faster than the tables. It is measured.
const FLINT_LIMBS: usize = 32;

/// The order of convergence of the iteration for a d-th root: one step multiplies the precision by this number.
const ORDER: usize = 6;

/// The extra limbs of precision in a table of squares, where each squaring loses a bit.
const TABLE_GUARD: usize = 1;

/// The table of the pairs E^(2^j) and E^(−2^j) of one number E, for j = 0, 1, … as far as they have been needed.
type Squares = Vec<[El<Discs>; 2]>;

/// A function that returns the numbers w, z1 and z2, on which periods are written, to a given number of bits after the
/// point. The number w is real, and z1 and z2 are purely imaginary.
type Basis = Box<dyn Fn(usize) -> [El<Balls>; 3] + Send + Sync>;

/// Computes exp(πi·x) for the periods x of one CM type, from tables that all its points and all threads share.
pub(crate) struct Exponentials {
    /// The function that computes w, z1 and z2 to any precision.
    precise_basis: Basis,
    /// The greatest precision at which an exponential may be asked for.
    pub(super) ring: Discs,
    /// The numbers w, z1 and z2, precise enough for the exponentials that are left to FLINT.
    pub(super) basis: [El<Balls>; 3],
    /// The tables of the repeated squares of exp(πi·w), exp(πi·z1) and exp(πi·z2), and of their inverses.
    tables: [Mutex<Squares>; 3],
    /// The results of [`Self::constants`] at the greatest precision, by the order of ζ.
    constants: Mutex<BTreeMap<usize, Vec<El<Discs>>>>,
}

/// Returns the non-adjacent form of n, the lowest digit first: its digits 0 and ±1 in base 2, of which no two adjacent
/// ones are both non-zero.
fn signed_digits(n: &Int) -> impl Iterator<Item = i64> {
    let [once, thrice] = [n.abs(), n.abs() * 3];
    let sign = n.sign();
    (1..thrice.bits()).map(move |j| sign * (i64::from(thrice.bit(j)) - i64::from(once.bit(j))))
}

impl Exponentials {
    /// Prepares exponentials up to the precision of `ring`, for periods on the basis 1, w, z1, z2 that `precise_basis`
    /// computes. The tables are filled when they are needed.
    pub(crate) fn new(precise_basis: Basis, ring: Discs) -> Self {
        let basis = precise_basis(64 * ring.limbs.min(FLINT_LIMBS) + 256);
        Self { precise_basis, ring, basis, tables: Default::default(), constants: Mutex::default() }
    }

    /// Prepares exponentials up to the precision of `ring`, for the period matrices of a CM type.
    pub(super) fn of_cm_type(cm_type: &Arc<CmType>, ring: Discs) -> Self {
        let cm_type = cm_type.clone();
        Self::new(Box::new(move |bits| cm_type.basis(bits)), ring)
    }

    /// Returns a disc that holds exp(πi·x), at the precision of `ring`.
    pub(crate) fn of(&self, x: &Period, ring: Discs) -> El<Discs> {
        if ring.limbs <= FLINT_LIMBS {
            return ring.enclose(&x.value(&self.basis, 64 * ring.limbs).exp_pi_i().value);
        }
        self.start_tables(x);
        // exp(−πi·d·x). The real factors come first, since their products cost half.
        let factors = [2, 1, 0].into_iter().flat_map(|k| {
            let digits = signed_digits(&x.numerators[k + 1]).enumerate().filter(|(_, digit)| *digit != 0);
            digits.map(move |(j, digit)| self.square(k, j)[usize::from(digit > 0)].at(ring))
        });
        let inverse_power =
            factors.fold(ring.int(if x.numerators[0].bit(0) { -1 } else { 1 }), |product, f| product * f);
        self.root(x, &inverse_power, ring)
    }

    /// Returns the constants of derived functions, at the precision of `ring`: the number z of the CM type of these
    /// tables, and then the powers of ζ = exp(2πi/order) before the one that is i.
    pub(super) fn constants(&self, cm_type: &CmType, order: usize, ring: Discs) -> Vec<El<Discs>> {
        let mut known = self.constants.lock().unwrap_or_else(PoisonError::into_inner);
        let constants = known.entry(order).or_insert_with(|| {
            let z = self.ring.enclose(&cm_type.sum_of_images(64 * self.ring.limbs).value);
            let zeta = self.of(&Period::new([2, 0, 0, 0].map(Int::from), order.into()), self.ring);
            [z].into_iter().chain(zeta.powers().take(order / 4).map(|power| power.bare())).collect()
        });
        constants.iter().map(|constant| constant.at(ring)).collect()
    }

    /// Returns E and 1/E, where E is exp(πi·w), exp(πi·z1) or exp(πi·z2) for k = 0, 1 or 2.
    fn first_pair(&self, k: usize) -> [El<Discs>; 2] {
        let ring = Discs { limbs: self.ring.limbs + TABLE_GUARD };
        let first = ring.enclose(&(self.precise_basis)(64 * ring.limbs)[k].exp_pi_i().value);
        if k == 0 { with_conjugate(first) } else { [first.clone(), ring.int(1) / first] }
    }

    /// Computes the first entry of each empty table that the period x needs. It passes over a table that another thread
    /// has locked, so that the threads share the work of the three costly exponentials.
    fn start_tables(&self, x: &Period) {
        for (k, table) in self.tables.iter().enumerate().filter(|(k, _)| !x.numerators[k + 1].is_zero()) {
            if let Ok(mut table) = table.try_lock()
                && table.is_empty()
            {
                table.push(self.first_pair(k));
            }
        }
    }

    /// Returns E^(2^j) and its inverse, where E is exp(πi·w), exp(πi·z1) or exp(πi·z2) for k = 0, 1 or 2. The table of
    /// E is extended as far as necessary.
    fn square(&self, k: usize, j: usize) -> [El<Discs>; 2] {
        let mut table = self.tables[k].lock().unwrap_or_else(PoisonError::into_inner);
        while table.len() <= j {
            let pair = match table.last() {
                // The inverse of a number on the unit circle is its conjugate.
                Some([last, _]) if k == 0 => with_conjugate(last.square()),
                Some(last) => last.each_ref().map(El::square),
                None => self.first_pair(k),
            };
            table.push(pair);
        }
        table[j].clone()
    }

    /// Returns q = exp(πi·x) at the precision of `ring`, given `inverse_power` = 1/q^d for the denominator d of x.
    ///
    /// For a guess g, put 1 + e = (g/q)^d. If g is nearer to q than |q|/2d, then q = g·(1 + e)^(−1/d) by the binomial
    /// series. If that cannot be shown, the wide disc of the guess is returned.
    fn root(&self, x: &Period, inverse_power: &El<Discs>, ring: Discs) -> El<Discs> {
        if ring.limbs <= FLINT_LIMBS {
            return self.of(x, ring);
        }
        let d = &x.denominator;
        let rough = self.root(x, inverse_power, Discs { limbs: ring.limbs / ORDER + 3 });
        let guess = rough.centre().at(ring);
        let e = guess.pow_big(d) * inverse_power - 1;

        let is_near = !rough.widened(rough.radius() * Magnitude::of_int(&(d * 2))).is_zero();
        let bits_per_term = (-e.magnitude().bits()).clamp(0, 64 * ring.limbs as i64) as usize;
        if !is_near || bits_per_term < 64 {
            return rough.at(ring);
        }
        binomial_series(&e, d, bits_per_term) * guess
    }
}

fn with_conjugate(x: El<Discs>) -> [El<Discs>; 2] {
    let conjugate = x.conjugate();
    [x, conjugate]
}

/// Returns a disc that holds (1 + e)^(−1/d), for |e| < 2^(−bits_per_term) ≤ 1/2.
///
/// The series is Σ (−e/d)^k·1·(1 + d)···(1 + (k − 1)·d)/k!, and the radius covers the terms that are left out.
fn binomial_series(e: &El<Discs>, d: &Int, bits_per_term: usize) -> El<Discs> {
    let ring = e.ring;
    let terms = (64 * ring.limbs).div_ceil(bits_per_term).min(2 * ORDER);
    let common_denominator: Int = (1..terms).map(|k| d * k as i64).product();
    let mut coefficients = vec![common_denominator.clone()];
    for k in 1..terms as i64 {
        coefficients.push((&coefficients[k as usize - 1] * (d * (1 - k) - 1)).div(&(d * k)));
    }

    // Horner's rule, with no more limbs than each term needs.
    let limbs_from = |k: usize| Discs { limbs: ring.limbs + 1 - (k * bits_per_term / 64).min(ring.limbs - 1) };
    let mut sum = ring.int(0);
    for (k, coefficient) in coefficients.iter().enumerate().rev() {
        sum = limbs_from(k).big(coefficient) + sum.at(limbs_from(k + 1)) * e;
    }
    // No coefficient is above 1, so the rest is less than twice its first power of e.
    let rest = Magnitude::new(2, -((terms * bits_per_term) as i64));
    sum.at(ring).over_big(&common_denominator).widened(rest)
}
