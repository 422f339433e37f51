//! The theta null point of level 2 as a series, with a proved bound on its tail.
//!
//! Coordinate a ∈ (Z/2)² of the null point is θ_(a,0)(2τ). It is the sum, over m ≡ a modulo 2, of
//!
//! ```text
//! exp(πi·mᵀτm/2) = a^(m1²)·b^(m1·m2)·c^(m2²),     where a, b, c = exp(πi·τ11/2), exp(πi·τ12), exp(πi·τ22/2).
//! ```
//!
//! Let each term be at most 2^(−f(m)), for a quadratic form f(m) ≥ |m|²/2. The terms with f(m) > W ≥ 1 add up to at most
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

/// The bits after the point in the coefficients of a [`Decay`].
const FRACTION_BITS: u32 = 28;

/// A fraction just below π/(2·log 2) = 2.26618007….
const BITS_FOR_UNIT_Y: [i64; 2] = [226_618_007, 100_000_000];

/// The form f(m) = p·m1² + q·m1·m2 + r·m2².
#[derive(Clone, Copy)]
pub(super) struct Decay {
    p: i128,
    q: i128,
    r: i128,
}

impl Decay {
    /// From τ11, τ12 and τ22, which must be reduced. So this also proves that Im τ is positive definite.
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

    /// The form of 2^level·τ.
    pub(super) fn at_level(self, level: usize) -> Self {
        Self { p: self.p << level, q: self.q << level, r: self.r << level }
    }

    /// f(m), rounded down.
    fn bits(self, m1: i64, m2: i64) -> i64 {
        let [m1, m2] = [m1, m2].map(i128::from);
        ((self.p * m1 * m1 + self.q * m1 * m2 + self.r * m2 * m2) >> FRACTION_BITS) as i64
    }

    /// At most f(m) in the whole row m2: it is (r − q²/4p)·m2², rounded down.
    fn least_in_row(self, m2: i64) -> i64 {
        let ratio = (self.q.abs() << 16) / (4 * self.p) + 1;
        let coefficient = self.r - ((ratio * self.q.abs()) >> 16) - 1;
        ((coefficient * i128::from(m2 * m2)) >> FRACTION_BITS) as i64
    }

    /// About the number of terms, up to the sign of m, that so many bits take.
    pub(super) fn terms(self, bits: usize) -> f64 {
        let [p, q, r] = [self.p, self.q, self.r].map(|c| c as f64 / f64::from(1 << FRACTION_BITS));
        let in_half_ellipse = std::f64::consts::PI * bits as f64 / (4.0 * p * r - q * q).sqrt();
        let in_first_rows = 3.0 * (bits as f64 / p).sqrt();
        in_half_ellipse.max(in_first_rows)
    }
}

/// The numbers a, b, 1/b and c.
#[derive(Clone)]
pub(super) struct Nomes {
    a: El<Discs>,
    b: [El<Discs>; 2],
    c: El<Discs>,
}

impl Nomes {
    pub(super) fn new([a, b, c]: [El<Discs>; 3]) -> Self {
        let inverse = b.ring.int(1) / &b;
        Self { a, b: [b, inverse], c }
    }

    /// Those of 2τ.
    pub(super) fn doubled(&self) -> Self {
        Self { a: self.a.square(), b: self.b.each_ref().map(El::square), c: self.c.square() }
    }
}

/// Which terms are summed, and how precisely.
struct Plan {
    decay: Decay,
    /// W for the rows of even m2, and for those of odd m2.
    thresholds: [i64; 2],
    /// For each row m2 ≥ 0, the bits that its terms from m1 = 0 on to the right need, and those to the left. An entry
    /// also covers the terms that are computed from its own.
    rows: Vec<[Vec<i64>; 2]>,
}

impl Plan {
    /// For so many bits of the largest term of each coordinate.
    fn new(decay: Decay, bits: usize) -> Self {
        let f = |m1, m2| decay.bits(m1, m2);
        let leading = [f(1, 0), f(0, 1).max(f(1, 1).min(f(-1, 1)))];
        let thresholds = leading.map(|leading| leading + bits as i64 + 8 + i64::from((leading + bits as i64).ilog2()));
        let mut plan = Self { decay, thresholds, rows: Vec::new() };
        let row_numbers = (0..).take_while(|&m2| decay.least_in_row(m2) <= thresholds[0].max(thresholds[1]));
        plan.rows = row_numbers.map(|m2| [1, -1].map(|direction| plan.half_row(m2, direction))).collect();
        // The terms at −m are the same.
        plan.rows[0][1].clear();
        while plan.rows.pop_if(|row| row.iter().all(Vec::is_empty)).is_some() {}
        plan
    }

    fn half_row(&self, m2: i64, direction: i64) -> Vec<i64> {
        let need = |k: i64| self.thresholds[m2 as usize % 2] - self.decay.bits(direction * k, m2);
        // f is convex, so once it is above W and has risen, it stays above.
        let mut needs: Vec<i64> = (0..).take_while(|&k| need(k) >= 0 || need(k) >= need(k - 1)).map(need).collect();
        while needs.pop_if(|need| *need < 0).is_some() {}
        (1..needs.len()).rev().for_each(|k| needs[k - 1] = needs[k - 1].max(needs[k]));
        needs
    }

    /// The most bits that a term of the rows from m2 on needs.
    fn need_from_row(&self, m2: usize) -> i64 {
        self.rows.iter().skip(m2).flatten().filter_map(|needs| needs.first().copied()).max().unwrap_or(0)
    }

    /// The most bits that a term with |m1| ≥ k needs.
    fn need_from_column(&self, k: usize) -> i64 {
        self.rows.iter().flatten().filter_map(|needs| needs.get(k).copied()).max().unwrap_or(0)
    }

    fn tail(&self, parity: usize) -> Magnitude {
        Magnitude::new(64 * self.thresholds[parity] as u64, -self.thresholds[parity])
    }
}

/// The null point, to about so many bits in each coordinate. Coordinate (a1, a2) has the index a1 + 2·a2.
pub(super) fn null_point(nomes: &Nomes, decay: Decay, bits: usize) -> Coordinates {
    let ring = nomes.a.ring;
    let plan = Plan::new(decay, bits);
    let ring_for = |need: i64| Discs { limbs: ring.limbs.min(need as usize / 64 + 2) };
    let a_squared = nomes.a.at(ring_for(plan.need_from_column(2))).square();
    let c_squared = nomes.c.at(ring_for(plan.need_from_row(2))).square();

    // The term at (0, m2); its ratio to that of the next row; and its ratios to its two neighbours.
    let mut first = ring.int(1);
    let mut to_next_row = nomes.c.clone();
    let mut to_neighbours = [nomes.a.clone(), nomes.a.clone()];
    let mut terms: [Vec<El<Discs>>; 4] = Default::default();
    for (m2, row) in plan.rows.iter().enumerate() {
        if m2 > 0 {
            let ring = ring_for(plan.need_from_row(m2));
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
        ring.gaussian(doubled.chain([([i64::from(index == 0), 0], &one)])).widened(plan.tail(index / 2))
    })
}
