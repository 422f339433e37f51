//! A disc, its linear operations, and its conversions.

use std::sync::OnceLock;

use super::words::{recycle, zeros};
use crate::arith::fft::rows::FftRow;
use crate::arith::fft::signed::{accumulate, magnitude_range, significant_limbs, whole_limbs};
use crate::arith::fft::transform::FftSize;
use crate::sys::ball::magnitude::Magnitude;
use crate::sys::ball::{Complex, Real};
use crate::sys::int::Int;

/// A closed disc in C. Its centre is (a + b·i)·2^(64·exponent), for integers a and b of `len` limbs in two's
/// complement.
pub(crate) struct Disc {
    /// The limbs of a, and then those of b unless the centre is real.
    words: Vec<u64>,
    pub(super) len: usize,
    pub(super) exponent: i64,
    /// An upper bound on the absolute value of the centre.
    pub(super) size: Magnitude,
    pub(super) radius: Magnitude,
    /// The transform of the centre, which is kept from the first product that needed one.
    pub(super) spectrum: OnceLock<Spectrum>,
}

/// The transforms of the top limbs of the parts of a centre, each with the norm of its digits.
pub(super) struct Spectrum {
    pub(super) fft_size: FftSize,
    /// The number of leading limbs that were transformed.
    pub(super) limbs: usize,
    pub(super) real: (FftRow, f64),
    pub(super) imaginary: Option<(FftRow, f64)>,
}

/// The largest exponent of 2 in a radius or a centre. Anything larger counts as infinite, so no exponent overflows.
const MOST_BITS: i64 = 1 << 56;

/// Returns an upper bound on count·2^(64·place).
pub(super) fn units(count: u64, place: i64) -> Magnitude {
    Magnitude::new(count, 64 * place)
}

/// Returns the exponent of 2^64 at the lowest limb that is worth keeping, for at most `limbs` limbs of a number of this
/// `size` whose error is `radius`.
pub(super) fn lowest_place(size: Magnitude, radius: Magnitude, limbs: usize) -> i64 {
    (whole_limbs(size) - limbs as i64).max((radius.bits() - 32).div_euclid(64))
}

impl Drop for Disc {
    fn drop(&mut self) {
        recycle(std::mem::take(&mut self.words));
    }
}

impl Disc {
    /// Returns the disc of this `radius` around (a + b·i)·2^(64·exponent). `words` holds `len` limbs of a, and as many
    /// of b unless the centre is real. The limbs on top that only repeat the sign are dropped.
    pub(super) fn new(mut words: Vec<u64>, len: usize, exponent: i64, radius: Magnitude) -> Self {
        let kept = words.chunks_exact(len).map(significant_limbs).max().unwrap_or(1);
        let parts = words.len() / len;
        if parts == 2 && kept < len {
            words.copy_within(len..len + kept, kept);
        }
        words.truncate(parts * kept);
        let [_, size] = magnitude_range(words.chunks_exact(kept), exponent);
        if size.is_zero() {
            return Self::around_zero(radius);
        }
        if (size + radius).bits() > MOST_BITS || size.bits() < -MOST_BITS {
            return Self::around_zero(size + radius);
        }
        Self { words, len: kept, exponent, size, radius, spectrum: OnceLock::new() }
    }

    /// Returns the disc of this `radius` around 0.
    pub(super) fn around_zero(radius: Magnitude) -> Self {
        let radius = if radius.bits() > MOST_BITS { Magnitude::infinite() } else { radius };
        Self { words: vec![0], len: 1, exponent: 0, size: Magnitude::ZERO, radius, spectrum: OnceLock::new() }
    }

    /// Returns the disc of this `radius` around (a + b·i)·2^(64·exponent), where the `parts` are a, or a and b.
    pub(super) fn from_integers(parts: &[Int], exponent: i64, radius: Magnitude) -> Self {
        let len = parts.iter().map(Int::bits).max().unwrap_or(0) / 64 + 1;
        Self::new(parts.iter().map(|part| part.to_limbs(len)).collect::<Vec<_>>().concat(), len, exponent, radius)
    }

    /// Returns the limbs of the real part of the centre, and then those of the imaginary part unless it is real.
    pub(super) fn parts(&self) -> std::slice::ChunksExact<'_, u64> {
        self.words.chunks_exact(self.len)
    }

    /// Returns the disc with the same centre and this `radius`.
    pub(super) fn with_radius(&self, radius: Magnitude) -> Self {
        let mut words = zeros(self.words.len());
        words.copy_from_slice(&self.words);
        Self { words, radius, spectrum: OnceLock::new(), ..*self }
    }

    /// Returns a lower bound on the absolute value of every number in the disc.
    pub(super) fn lower_bound(&self) -> Magnitude {
        let [lower, _] = magnitude_range(self.parts(), self.exponent);
        lower.less(self.radius)
    }

    /// Returns Σ (a + b·i)·x over some pairs ([a, b], x), to at most `limbs` limbs.
    pub(super) fn combination<'a>(terms: impl Iterator<Item = ([i64; 2], &'a Self)> + Clone, limbs: usize) -> Self {
        let terms = terms.filter(|(factor, _)| *factor != [0, 0]);
        let weight = |[a, b]: [i64; 2]| Magnitude::new(a.unsigned_abs() + b.unsigned_abs(), 0);
        let size: Magnitude = terms.clone().map(|(factor, x)| weight(factor) * x.size).sum();
        let mut radius: Magnitude = terms.clone().map(|(factor, x)| weight(factor) * x.radius).sum();

        let terms = terms.filter(|(_, x)| !x.size.is_zero());
        let Some(lowest_exponent) = terms.clone().map(|(_, x)| x.exponent).min() else {
            return Self::around_zero(radius);
        };
        let low = lowest_place(size, radius, limbs).max(lowest_exponent);
        if low >= whole_limbs(size) {
            return Self::around_zero(size + radius);
        }
        // A term that is cut loses less than a unit in each of its parts.
        let cut = terms.clone().filter(|(_, x)| x.exponent < low);
        radius = radius + cut.map(|(factor, _)| weight(factor) * units(2, low)).sum();

        let len = (whole_limbs(size + radius) - low) as usize;
        let is_complex = terms.clone().any(|([_, b], x)| b != 0 || x.parts().len() == 2);
        let mut words = zeros(len << usize::from(is_complex));
        let (real, imaginary) = words.split_at_mut(len);
        for ([a, b], x) in terms {
            // (a + b·i)·(c + d·i) = (a·c − b·d) + (b·c + a·d)·i
            for (part, factors) in x.parts().zip([[a, b], [-b, a]]) {
                for (target, factor) in [&mut *real, &mut *imaginary].into_iter().zip(factors) {
                    if factor != 0 {
                        accumulate(target, factor, part, x.exponent - low);
                    }
                }
            }
        }
        Self::new(words, len, low, radius)
    }

    pub(super) fn conjugate(&self) -> Self {
        // A limb more, since the least integer of a length has no opposite of that length.
        let len = self.len + 1;
        let mut words = zeros(len * self.parts().len());
        for ((target, part), sign) in words.chunks_exact_mut(len).zip(self.parts()).zip([1, -1]) {
            accumulate(target, sign, part, 0);
        }
        Self::new(words, len, self.exponent, self.radius)
    }

    pub(super) fn real_part(&self) -> Self {
        Self::new(self.words[..self.len].to_vec(), self.len, self.exponent, self.radius)
    }

    /// Returns self/2^k without any rounding, for k from 1 to 63.
    pub(super) fn halved(&self, k: u32) -> Self {
        // Times 2^(64 − k), and a limb lower.
        let len = self.len + 1;
        let mut words = zeros(len * self.parts().len());
        let shifted = |high: u64, low: u64| high << (64 - k) | low >> k;
        for (target, part) in words.chunks_exact_mut(len).zip(self.parts()) {
            let top = part[part.len() - 1];
            target[0] = shifted(part[0], 0);
            target[1..]
                .iter_mut()
                .zip(&part[1..])
                .zip(part)
                .for_each(|((limb, &high), &low)| *limb = shifted(high, low));
            target[len - 1] = shifted(((top as i64) >> 63) as u64, top);
        }
        Self::new(words, len, self.exponent - 1, self.radius.shifted(-i64::from(k)))
    }

    /// Returns self/divisor, to about `limbs` limbs.
    pub(super) fn over(&self, divisor: &Int, limbs: usize) -> Self {
        let extra = (limbs + divisor.bits() / 64).saturating_sub(self.len);
        let quotient = |part: &[u64]| (&Int::from_signed_limbs(part) << (64 * extra)).div(divisor);
        let exponent = self.exponent - extra as i64;
        let radius = self.radius.shifted(1 - divisor.bits() as i64) + units(2, exponent);
        Self::from_integers(&self.parts().map(quotient).collect::<Vec<_>>(), exponent, radius)
    }

    /// Returns a disc that holds the `ball`, with a centre of at most `limbs` limbs.
    pub(super) fn from_ball(ball: &Complex, limbs: usize) -> Self {
        let size = ball.re.magnitude() + ball.im.magnitude();
        let radius = ball.re.radius() + ball.im.radius();
        if size.bits().abs() > MOST_BITS {
            return Self::around_zero(size);
        }
        let low = lowest_place(size, radius, limbs);
        let parts = if ball.im.magnitude().is_zero() { &[&ball.re][..] } else { &[&ball.re, &ball.im] };
        let parts: Vec<Int> = parts.iter().map(|part| part.to_fixed(-64 * low).unwrap_or_default()).collect();
        Self::from_integers(&parts, low, radius + units(2, low))
    }

    /// Returns a ball that holds the disc, from at most `limbs` limbs of its centre.
    pub(super) fn to_ball(&self, limbs: usize) -> Complex {
        let dropped = self.len.saturating_sub(limbs);
        let low = self.exponent + dropped as i64;
        let radius = self.radius + units(u64::from(dropped > 0), low);
        let mut parts = self.parts().map(|part| Int::from_signed_limbs(&part[dropped..]));
        let [re, im] = [(); 2].map(|()| Real::new(&parts.next().unwrap_or_default(), 64 * low, radius));
        Complex { re, im }
    }
}
