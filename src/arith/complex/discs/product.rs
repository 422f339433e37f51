//! The product of two discs.
//!
//! Long centres are multiplied by the floating-point FFT, and its rounding error is bounded by a theorem: see
//! [`FftSize::error_bound`]. Where that bound is too large, and for short centres, GMP multiplies.

use super::disc::{Disc, Spectrum, lowest_place, units};
use super::words::{recycle, zeros};
use crate::arith::fft::rows::FftRow;
use crate::arith::fft::signed::{accumulate, multiply, whole_limbs};
use crate::arith::fft::transform::{FftSize, LARGEST_ERROR_BOUND};
use crate::sys::ball::magnitude::Magnitude;
use crate::sys::int::Int;
use crate::sys::kernels::fft::{self, Factors};

/// The fewest limbs in a factor for which the FFT multiplies two centres faster than GMP. Measured.
const LEAST_FFT_LIMBS: usize = 16;

/// The fewest limbs in a factor for which the FFT is faster on two integers, which must first be copied. Measured.
const LEAST_INTEGER_LIMBS: usize = 40;

/// The leading `limbs` limbs of the centre of a disc.
#[derive(Clone, Copy)]
pub(super) struct Head<'a> {
    disc: &'a Disc,
    pub(super) limbs: usize,
}

impl<'a> Head<'a> {
    /// Returns the leading `limbs` limbs of the centre of `disc`, or all if it has fewer.
    pub(super) fn new(disc: &'a Disc, limbs: usize) -> Self {
        Self { disc, limbs: limbs.min(disc.len) }
    }

    /// Returns the leading limbs of the real part, and then those of the imaginary part if there is one.
    fn parts(self) -> impl ExactSizeIterator<Item = &'a [u64]> {
        self.disc.parts().map(move |part| &part[part.len() - self.limbs..])
    }

    /// Returns the exponent of 2^64 at the lowest of these limbs.
    pub(super) fn exponent(self) -> i64 {
        self.disc.exponent + (self.disc.len - self.limbs) as i64
    }

    /// Returns a bound on the distance from the number that these limbs give to the centre of the disc.
    fn cut(self) -> Magnitude {
        if self.limbs < self.disc.len { units(2, self.exponent()) } else { Magnitude::ZERO }
    }

    /// Calls `work` with the transform of these limbs. The one that the disc keeps is used if it has this size.
    fn with_spectrum<T>(self, fft_size: FftSize, work: impl FnOnce(&Spectrum) -> T) -> T {
        let transform = || {
            let mut rows = self.parts().map(|part| fft_size.forward_signed(part));
            let real = rows.next().expect("a centre has a real part");
            Spectrum { fft_size, limbs: self.limbs, real, imaginary: rows.next() }
        };
        let kept = self.disc.spectrum.get_or_init(transform);
        if kept.fft_size == fft_size && kept.limbs == self.limbs { work(kept) } else { work(&transform()) }
    }
}

/// Returns (j, k, ±1) for each term ±a_j·b_k in the real part of a·b, or for `part` 1 in its imaginary part. The index
/// 0 is the real part of a factor, and 1 the imaginary one. A real factor has only one part.
fn terms(part: usize, [a_parts, b_parts]: [usize; 2]) -> impl Iterator<Item = (usize, usize, i64)> {
    let all = [[(0, 0, 1), (1, 1, -1)], [(0, 1, 1), (1, 0, 1)]][part];
    all.into_iter().filter(move |&(j, k, _)| j < a_parts && k < b_parts)
}

/// Returns a size of FFT that spans `span` limbs, and whose error bound will hold for the product of the `factors`
/// unless their digits are unusually large.
pub(super) fn fft_size_for(factors: [Head; 2], span: usize) -> FftSize {
    let wide = FftSize::spanning(span, false);
    // Random digits have a third of the largest mean square.
    let usual_norms = factors.iter().map(|head| wide.largest_norm(head.limbs)).product::<f64>() / 3.0;
    let terms = factors.iter().map(|head| head.parts().len()).min().unwrap_or(1) as f64;
    let is_exact = wide.error_bound(1.05 * terms * usual_norms, None) <= LARGEST_ERROR_BOUND;
    if is_exact { wide } else { FftSize::spanning(span, true) }
}

/// Multiplies a and b by the FFT, and returns whether all digits are proved to be right. Each part of the product is
/// handed to `read` with its index. That must transform it back, and return the largest distance from a digit to its
/// integer.
pub(super) fn transform_product(
    [a, b]: [Head; 2],
    fft_size: FftSize,
    mut read: impl FnMut(usize, &mut FftRow) -> f64,
) -> bool {
    let mut multiply = |a: &Spectrum, b: &Spectrum| {
        let counts = [a, b].map(|spectrum| 1 + usize::from(spectrum.imaginary.is_some()));
        let [a, b] = [a, b].map(|spectrum| [&spectrum.real, spectrum.imaginary.as_ref().unwrap_or(&spectrum.real)]);
        let mut row = FftRow::new(fft_size.cells());
        (0..counts[0].max(counts[1])).all(|part| {
            let mut factors: [Factors; 2] = Default::default();
            let mut added = 0;
            let mut count = 0;
            let mut norms = 0.0;
            for (j, k, sign) in terms(part, counts) {
                factors[count] = (&a[j].0, &b[k].0);
                norms += a[j].1 * b[k].1;
                added += usize::from(sign > 0);
                count += 1;
            }
            fft::dot(&mut row, &factors[..added], &factors[added..count]);
            fft_size.error_bound(norms, None) + read(part, &mut row) < 1.0
        })
    };
    let is_square = std::ptr::eq(a.disc, b.disc) && a.limbs == b.limbs;
    a.with_spectrum(
        fft_size,
        |a| if is_square { multiply(a, a) } else { b.with_spectrum(fft_size, |b| multiply(a, b)) },
    )
}

/// Writes `len` limbs of each part of a·b to `words`, from limb `first` on, to within 2 units of the last place.
fn write_product([a, b]: [Head; 2], first: usize, len: usize, words: &mut [u64]) {
    if a.limbs.min(b.limbs) >= LEAST_FFT_LIMBS {
        let fft_size = fft_size_for([a, b], (a.limbs + b.limbs).max(first + len));
        let read = |part, row: &mut FftRow| fft_size.backward_signed(row, 1.0, first, &mut words[part * len..][..len]);
        if transform_product([a, b], fft_size, read) {
            return;
        }
        words.fill(0);
    }
    let mut product = zeros(a.limbs + b.limbs);
    for (part, sum) in words.chunks_exact_mut(len).enumerate() {
        for (j, k, sign) in terms(part, [a, b].map(|head| head.parts().len())) {
            let [x, y] = [(a, j), (b, k)].map(|(head, j)| head.parts().nth(j).expect("the part is there"));
            multiply(&mut product, x, y);
            accumulate(sum, sign, &product, -(first as i64));
        }
    }
    recycle(product);
}

impl Disc {
    /// Returns self·other, from at most `limbs` limbs of each factor, and to at most as many.
    pub(super) fn times(&self, other: &Self, limbs: usize) -> Self {
        let [a, b] = [self, other].map(|disc| Head::new(disc, limbs));
        let [a_size, b_size] = [a, b].map(|head| head.disc.size + head.cut());
        let [a_radius, b_radius] = [a, b].map(|head| head.disc.radius + head.cut());
        // |xy − ab| ≤ |x − a|·|y| + |a|·|y − b|
        let radius = a_radius * (b_size + b_radius) + a_size * b_radius;
        let size = a_size * b_size;

        let exponent = a.exponent() + b.exponent();
        let low = lowest_place(size, radius, limbs).max(exponent);
        if low >= whole_limbs(size) {
            return Self::around_zero(size + radius);
        }
        let rounding = if low > exponent { units(3, low) } else { Magnitude::ZERO };
        let len = (whole_limbs(size + rounding) - low) as usize;
        let mut words = zeros(len * a.parts().len().max(b.parts().len()));
        write_product([a, b], (low - exponent) as usize, len, &mut words);
        Self::new(words, len, low, radius + rounding)
    }
}

/// Returns a·b. From a few thousand bits on, this uses the transform, which is then faster than FLINT.
pub(crate) fn integer_product(a: &Int, b: &Int) -> Int {
    if a.bits().min(b.bits()) < 64 * LEAST_INTEGER_LIMBS {
        return a * b;
    }
    let [x, y] = [a, b].map(|n| Disc::from_integers(&[n.abs()], 0, Magnitude::ZERO));
    let mut words = zeros(x.len + y.len);
    write_product([&x, &y].map(|disc| Head::new(disc, disc.len)), 0, words.len(), &mut words);
    let product = Int::from_limbs(&words);
    if a.sign() == b.sign() { product } else { -product }
}
