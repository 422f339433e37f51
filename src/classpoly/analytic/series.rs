//! The theta null point of level 2 as a series, with a proved bound on its tail.
//!
//! Coordinate a ∈ (Z/2)² of the null point is θ_(a,0)(2τ). It is the sum, over m ≡ a modulo 2, of
//!
//! ```text
//! exp(πi·mᵀτm/2) = a^(m1²)·b^(m1·m2)·c^(m2²),     where a, b, c = exp(πi·τ11/2), exp(πi·τ12), exp(πi·τ22/2).
//! ```
//!
//! Let each term be at most 2^(−f(m)), for a quadratic form f(m) ≥ |m|²/2. The terms with f(m) > W ≥ 1 add up to at
//! most
//!
//! ```text
//! 2^(1 − W)·Σ 2^(−f(m)/W)  ≤  2^(1 − W)·(1 + √(2π·W/log 2))²  ≤  64·W·2^(−W),
//! ```
//!
//! since Σ exp(−t·k²) ≤ 1 + √(π/t) over the integers k. That is derived here.

use super::null_point::Coordinates;
use crate::arith::complex::balls::Balls;
use crate::arith::complex::discs::Discs;
use crate::arith::ring::{El, Ring};
use crate::error::{Result, error};
use crate::sys::ball::magnitude::Magnitude;

/// The number of bits after the point in the coefficients of a [`Decay`].
const FRACTION_BITS: u32 = 28;

/// The numerator and the denominator of a fraction just below π/(2·log 2) = 2.26618007…. Multiplying mᵀ·Im τ·m by it
/// gives a lower bound on −log₂ |exp(πi·mᵀτm/2)|.
const BITS_FOR_UNIT_Y: [i64; 2] = [226_618_007, 100_000_000];

/// A quadratic form f(m) = p·m1² + q·m1·m2 + r·m2² such that the term of index m in the theta series is at most
/// 2^(−f(m)) in size. The coefficients are in fixed point, with [`FRACTION_BITS`] after the point.
#[derive(Clone, Copy)]
pub(super) struct Decay {
    p: i128,
    q: i128,
    r: i128,
}

impl Decay {
    /// Returns the form for the period matrix τ with the entries τ11, τ12 and τ22, which must be reduced.
    ///
    /// It fails unless the balls show that f(m) ≥ |m|²/2. So success also proves that Im τ is positive definite.
    pub(super) fn new(tau: &[El<Balls>; 3]) -> Result<Self> {
        // Each is within 2 units of its last place.
        let coefficient = |entry: El<Balls>| {
            let y = (entry * BITS_FOR_UNIT_Y[0] / BITS_FOR_UNIT_Y[1]).value.im;
            let is_narrow = y.radius().bits() <= -i64::from(FRACTION_BITS);
            y.to_fixed(FRACTION_BITS.into())?.to_i64().filter(|_| is_narrow).map(i128::from)
        };
        let form = || {
            let [p, q, r] = [tau[0].clone(), &tau[1] * 2, tau[2].clone()].map(coefficient);
            // 2·|m1·m2| ≤ m1² + m2², so 3 units in p and r make up for all errors.
            let form = Self { p: p? - 3, q: q?, r: r? - 3 };
            (2 * form.p.min(form.r) - form.q.abs() >= 1 << FRACTION_BITS).then_some(form)
        };
        form().ok_or_else(|| error!(Internal, "a period matrix is not reduced"))
    }

    /// Returns the form for the period matrix 2^level·τ, where this is the form for τ.
    pub(super) fn at_level(self, level: usize) -> Self {
        Self { p: self.p << level, q: self.q << level, r: self.r << level }
    }

    /// Returns the value f(m1, m2) of the form, rounded down.
    fn bits(self, m1: i64, m2: i64) -> i64 {
        let [m1, m2] = [m1, m2].map(i128::from);
        ((self.p * m1 * m1 + self.q * m1 * m2 + self.r * m2 * m2) >> FRACTION_BITS) as i64
    }

    /// Returns a lower bound on f(m1, m2) for all m1, namely (r − q²/4p)·m2², rounded down.
    fn least_in_row(self, m2: i64) -> i64 {
        let ratio = (self.q.abs() << 16) / (4 * self.p) + 1;
        let coefficient = self.r - ((ratio * self.q.abs()) >> 16) - 1;
        ((coefficient * i128::from(m2 * m2)) >> FRACTION_BITS) as i64
    }

    /// Returns about how many terms of the theta series an accuracy of `bits` takes, where m and −m count as one.
    pub(super) fn terms(self, bits: usize) -> f64 {
        let [p, q, r] = [self.p, self.q, self.r].map(|c| c as f64 / f64::from(1 << FRACTION_BITS));
        let in_half_ellipse = std::f64::consts::PI * bits as f64 / (4.0 * p * r - q * q).sqrt();
        let in_first_rows = 3.0 * (bits as f64 / p).sqrt();
        in_half_ellipse.max(in_first_rows)
    }
}

/// The exponentials a = exp(πi·τ11/2), b = exp(πi·τ12) and c = exp(πi·τ22/2) of a period matrix τ. Each term of the
/// theta series is a product of their powers.
#[derive(Clone)]
pub(super) struct Nomes {
    a: El<Discs>,
    /// The number exp(πi·τ12) and its inverse.
    b: [El<Discs>; 2],
    c: El<Discs>,
}

impl Nomes {
    /// Takes a = exp(πi·τ11/2), b = exp(πi·τ12) and c = exp(πi·τ22/2), and computes 1/b.
    pub(super) fn new([a, b, c]: [El<Discs>; 3]) -> Self {
        let inverse = b.ring.int(1) / &b;
        Self { a, b: [b, inverse], c }
    }

    /// Returns the nomes of 2τ, which are the squares of these nomes of τ.
    pub(super) fn doubled(&self) -> Self {
        Self { a: self.a.square(), b: self.b.each_ref().map(El::square), c: self.c.square() }
    }
}

/// The indices m = (m1, m2) at which the theta series is summed, with the precision that each term needs. A *row* is
/// the set of terms with one value of m2.
struct Truncation {
    decay: Decay,
    /// The bounds W such that a term with f(m) > W may be left out: one for even m2, and one for odd m2.
    thresholds: [i64; 2],
    /// The bits that each term needs. Entry m2 ≥ 0 has one list for m1 = 0, 1, 2, … and one for m1 = 0, −1, −2, …. The
    /// bits of a term also suffice for the later terms of its list, which are computed from it.
    rows: Vec<[Vec<i64>; 2]>,
}

impl Truncation {
    /// Chooses the terms so that the error in each coordinate is about 2^(−bits) times its largest term.
    fn new(decay: Decay, bits: usize) -> Self {
        let f = |m1, m2| decay.bits(m1, m2);
        let leading = [f(1, 0), f(0, 1).max(f(1, 1).min(f(-1, 1)))];
        let thresholds = leading.map(|leading| leading + bits as i64 + 8 + i64::from((leading + bits as i64).ilog2()));
        let mut truncation = Self { decay, thresholds, rows: Vec::new() };
        let row_numbers = (0..).take_while(|&m2| decay.least_in_row(m2) <= thresholds[0].max(thresholds[1]));
        truncation.rows = row_numbers.map(|m2| [1, -1].map(|direction| truncation.half_row(m2, direction))).collect();
        // The terms at −m are the same.
        truncation.rows[0][1].clear();
        while truncation.rows.pop_if(|row| row.iter().all(Vec::is_empty)).is_some() {}
        truncation
    }

    /// Returns the bits that the terms at (direction·k, m2) need, for k = 0, 1, … up to the last one that is summed.
    /// The `direction` is 1 or −1.
    fn half_row(&self, m2: i64, direction: i64) -> Vec<i64> {
        let need = |k: i64| self.thresholds[m2 as usize % 2] - self.decay.bits(direction * k, m2);
        // f is convex, so once it is above W and has risen, it stays above.
        let mut needs: Vec<i64> = (0..).take_while(|&k| need(k) >= 0 || need(k) >= need(k - 1)).map(need).collect();
        while needs.pop_if(|need| *need < 0).is_some() {}
        (1..needs.len()).rev().for_each(|k| needs[k - 1] = needs[k - 1].max(needs[k]));
        needs
    }

    /// Returns the most bits that any term needs in row m2 or a later row.
    fn need_from_row(&self, m2: usize) -> i64 {
        self.rows.iter().skip(m2).flatten().filter_map(|needs| needs.first().copied()).max().unwrap_or(0)
    }

    /// Returns the most bits that any term with |m1| ≥ k needs.
    fn need_from_column(&self, k: usize) -> i64 {
        self.rows.iter().flatten().filter_map(|needs| needs.get(k).copied()).max().unwrap_or(0)
    }

    /// Returns the bound 64·W·2^(−W) on the sum of the terms that are left out, in the rows whose m2 has this parity.
    fn tail(&self, parity: usize) -> Magnitude {
        Magnitude::new(64 * self.thresholds[parity] as u64, -self.thresholds[parity])
    }
}

/// Sums the theta series for the period matrix with these `nomes` and this `decay`, and returns its null point. Each
/// coordinate has an accuracy of about `bits`, and its radius covers the tail. Coordinate (a1, a2) has the index
/// a1 + 2·a2.
pub(super) fn null_point(nomes: &Nomes, decay: Decay, bits: usize) -> Coordinates {
    let ring = nomes.a.ring;
    let truncation = Truncation::new(decay, bits);
    let ring_for = |need: i64| Discs { limbs: ring.limbs.min(need as usize / 64 + 2) };
    let a_squared = nomes.a.at(ring_for(truncation.need_from_column(2))).square();
    let c_squared = nomes.c.at(ring_for(truncation.need_from_row(2))).square();

    // The term at (0, m2); its ratio to that of the next row; and its ratios to its two neighbours.
    let mut first = ring.int(1);
    let mut to_next_row = nomes.c.clone();
    let mut to_neighbours = [nomes.a.clone(), nomes.a.clone()];
    let mut terms: [Vec<El<Discs>>; 4] = Default::default();
    for (m2, row) in truncation.rows.iter().enumerate() {
        if m2 > 0 {
            let ring = ring_for(truncation.need_from_row(m2));
            if m2 > 1 {
                to_next_row = to_next_row.at(ring) * &c_squared;
            }
            first = first.at(ring) * &to_next_row;
            to_neighbours = [0, 1].map(|side| to_neighbours[side].at(ring) * &nomes.b[side]);
            terms[2 * (m2 % 2)].push(first.clone());
        }
        for (needs, ratio) in row.iter().zip(&to_neighbours) {
            let mut term = first.clone();
            let mut ratio = ratio.clone();
            for (k, &need) in needs.iter().enumerate().skip(1) {
                if k > 1 {
                    ratio = ratio.at(ring_for(need)) * &a_squared;
                }
                term = term.at(ring_for(need)) * &ratio;
                terms[k % 2 + 2 * (m2 % 2)].push(term.clone());
            }
        }
    }

    let one = ring.int(1);
    std::array::from_fn(|index| {
        let doubled = terms[index].iter().map(|term| ([2, 0], term));
        ring.gaussian(doubled.chain([([i64::from(index == 0), 0], &one)])).widened(truncation.tail(index / 2))
    })
}
