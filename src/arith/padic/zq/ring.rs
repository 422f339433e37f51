//! Z_q as a [`Ring`], and what only its elements have: Frobenius, residues and traces.

use std::sync::{Arc, OnceLock};

use super::coordinates::Coordinates;
use super::periods::Periods;
use super::spectrum::{Spectrum, Terms, sum_cycle, transform_cycle};
use crate::arith::fft::transform::FftSize;
use crate::arith::finite::binary::BinaryField;
use crate::arith::ring::{El, Ring};
use crate::sys::fork::PerProcess;
use crate::sys::int::Int;

/// The unramified extension of Z_2 of some degree d, modulo 2^(64·limbs), or two copies of it. It is held as a subring
/// of a ring of Gaussian periods.
#[derive(Clone)]
pub(crate) struct Zq {
    /// The basis of the largest ring, of which this is a subring.
    pub(crate) periods: Arc<Periods>,
    /// The degree d over Z_2, in each slot.
    pub(crate) degree: usize,
    /// The precision, in limbs of 64 bits.
    pub(crate) limbs: usize,
}

/// An element of [`Zq`]: its coordinates on the periods, and its transform once a product has needed it.
pub(crate) struct Element {
    pub(crate) coordinates: Coordinates,
    spectrum: OnceLock<Spectrum>,
}

impl Zq {
    /// Returns the unramified extension of Z_2 of this `degree` on a new basis of periods, to `limbs` limbs.
    pub(crate) fn new(degree: usize, limbs: usize) -> Self {
        Self { periods: Arc::new(Periods::new(degree)), degree, limbs }
    }

    /// Returns Z_2 itself, to `limbs` limbs.
    pub(crate) fn z2(limbs: usize) -> Self {
        static Z2: PerProcess<Zq> = PerProcess::new();
        Z2.get_or_init(|| Self::new(1, 1)).with_limbs(limbs)
    }

    /// Returns the number of coordinates of an element.
    pub(crate) fn width(&self) -> usize {
        self.degree * self.periods.slots
    }

    /// Returns this ring at a precision of `limbs` limbs.
    pub(crate) fn with_limbs(&self, limbs: usize) -> Self {
        Self { limbs, ..self.clone() }
    }

    /// Returns the subring that the Frobenius σ fixes, which is Z_2 in each slot.
    pub(crate) fn prime_ring(&self) -> Self {
        Self { degree: 1, ..self.clone() }
    }

    /// Returns a size of FFT for products whose two factors have `limbs` limbs together.
    pub(crate) fn fft_size(&self, limbs: usize) -> FftSize {
        FftSize::beyond(limbs, self.periods.growth())
    }

    /// Returns the size of FFT for products of single elements, whose spectra also serve for traces.
    fn element_fft_size(&self) -> FftSize {
        FftSize::beyond(2 * self.limbs, self.periods.trace_growth())
    }

    /// Returns the element with these coordinates, cut or padded to the precision of the ring.
    pub(crate) fn element(&self, coordinates: Coordinates) -> El<Self> {
        let coordinates =
            if coordinates.limbs() == self.limbs { coordinates } else { coordinates.window(0..self.limbs) };
        self.wrap(Arc::new(Element { coordinates, spectrum: OnceLock::new() }))
    }

    /// Returns an element with the given residue in each slot. The residues must lie in the subfield whose degree is
    /// that of this ring.
    pub(crate) fn lift(&self, residues: &[El<BinaryField>]) -> El<Self> {
        self.element(Coordinates::from_bits(&self.periods.coordinates_of(residues), self.width()))
    }

    /// Returns the transform of an element, which is computed on first use and then kept.
    fn spectrum<'a>(&self, element: &'a Element) -> &'a Spectrum {
        element.spectrum.get_or_init(|| {
            transform_cycle(&self.periods, &[&element.coordinates], usize::MAX, &self.element_fft_size()).remove(0)
        })
    }

    /// Returns the element that is the sum of these products of transforms.
    fn sum_spectra(&self, terms: Terms) -> El<Self> {
        let mut sums = sum_cycle(&self.periods, self.width(), &[terms], &self.element_fft_size(), 0..self.limbs);
        self.element(sums.remove(0))
    }

    /// Returns the trace of a·b, in the prime ring. It costs one row of a product.
    pub(crate) fn trace_of_product(&self, a: &El<Self>, b: &El<Self>) -> El<Self> {
        let [a, b] = [a, b].map(|x| self.spectrum(&x.value).split(self.periods.slots));
        self.prime_ring().sum_spectra(a.iter().zip(&b).collect())
    }

    /// Returns the root to which Newton's `step` leads from a `start` that is right modulo 2. Each step is given a ring
    /// of about twice the precision of the one before.
    pub(crate) fn refine(&self, start: El<Self>, step: &dyn Fn(&Zq, El<Self>) -> El<Self>) -> El<Self> {
        if self.limbs == 1 {
            // From 1 bit to 2⁶.
            return (0..6).fold(start, |root, _| step(self, root));
        }
        let half_precise = self.with_limbs(self.limbs.div_ceil(2)).refine(start, step).at(self);
        step(self, half_precise)
    }

    /// Returns the element Σ k·x, for pairs of an integer k and the coordinates of an element x.
    fn combine(&self, terms: &[(i64, &Coordinates)]) -> Arc<Element> {
        self.element(Coordinates::combine(terms, self.limbs)).value
    }
}

impl Ring for Zq {
    type Value = Arc<Element>;

    fn integer(&self, n: &Int) -> Self::Value {
        // n = n·Σ b_i
        let words = n.to_limbs(self.limbs).repeat(self.width());
        self.element(Coordinates::from_words(words, self.limbs)).value
    }

    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.combine(&[(1, &a.coordinates), (1, &b.coordinates)])
    }

    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.combine(&[(1, &a.coordinates), (-1, &b.coordinates)])
    }

    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.sum_spectra(vec![(self.spectrum(a), self.spectrum(b))]).value
    }

    fn is_zero(&self, a: &Self::Value) -> bool {
        a.coordinates.words().iter().all(|&word| word == 0)
    }

    fn invert(&self, a: &Self::Value) -> Option<Self::Value> {
        let a = self.wrap(a.clone());
        let residues: Vec<_> = a.residues().iter().map(El::inverse).collect::<Option<_>>()?;
        let start = self.with_limbs(1).lift(&residues);
        // x ↦ x − (a·x − 1)·x
        let step = |ring: &Zq, x: El<Zq>| &x - (a.at(ring) * &x - 1) * &x;
        Some(self.refine(start, &step).value)
    }

    fn times(&self, a: &Self::Value, n: i64) -> Self::Value {
        self.combine(&[(n, &a.coordinates)])
    }

    fn linear(&self, terms: &[(i64, &El<Self>)]) -> El<Self> {
        let terms: Vec<_> = terms.iter().map(|(k, x)| (*k, x.coordinates())).collect();
        self.wrap(self.combine(&terms))
    }

    /// Returns Σ a·b over one or more pairs (a, b). The sum is transformed back only once.
    fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a El<Self>, &'a El<Self>)>) -> El<Self> {
        self.sum_spectra(pairs.into_iter().map(|(a, b)| (self.spectrum(&a.value), self.spectrum(&b.value))).collect())
    }

    /// Returns a/n, for n > 0. If 2^k divides n, it must divide a, and the top k bits of the result are unknown.
    fn over(&self, a: &Self::Value, n: i64) -> Self::Value {
        self.element(a.coordinates.over(n as u64)).value
    }
}

impl El<Zq> {
    pub(crate) fn coordinates(&self) -> &Coordinates {
        &self.value.coordinates
    }

    /// Returns this element at the precision of `ring`, cut or padded with zeros.
    pub(crate) fn at(&self, ring: &Zq) -> Self {
        if ring.limbs == self.ring.limbs {
            self.clone()
        } else {
            ring.element(self.coordinates().window(0..ring.limbs))
        }
    }

    /// Returns the image under the Frobenius automorphism σ.
    pub(crate) fn frobenius(&self) -> Self {
        self.ring.element(self.coordinates().shifted_in(self.coordinates(), self.ring.periods.slots))
    }

    /// Returns the residue modulo 2 in each slot.
    pub(crate) fn residues(&self) -> Vec<El<BinaryField>> {
        let odd: Vec<bool> = self.coordinates().integers().map(|limbs| limbs[0] % 2 == 1).collect();
        self.ring.periods.residues_of(&odd)
    }

    /// Returns the trace, as an element of the prime ring.
    pub(crate) fn trace(&self) -> Self {
        // Σ σ^i(x) adds up the groups of `slots` coordinates.
        let ring = self.ring.prime_ring();
        let groups = self.coordinates().words().chunks(ring.width() * ring.limbs);
        let groups: Vec<_> = groups.map(|words| Coordinates::from_words(words.to_vec(), ring.limbs)).collect();
        let terms: Vec<_> = groups.iter().map(|group| (1, group)).collect();
        ring.wrap(ring.combine(&terms))
    }

    /// Returns this element as one of a `subring` of the same precision, in which it must lie.
    pub(crate) fn descend(&self, subring: &Zq) -> Self {
        subring.element(self.coordinates().first(subring.width()))
    }

    /// Returns the value in Z_2 that this element of the prime ring has in each slot.
    pub(crate) fn slot_values(&self) -> Vec<Self> {
        let periods = &self.ring.periods;
        if periods.slots == 1 {
            return vec![self.clone()];
        }
        let z2 = Zq::z2(self.ring.limbs);
        // The basis is b0, b1 = 1 − b0, and b0 is the odd root of b² − b = (p − 1)/4 in the first slot.
        let odd_root = || z2.int((1 - periods.conductor as i64) / 4).unit_root().coordinates().clone();
        let b0 = z2.element(periods.first_period(z2.limbs, odd_root));
        let in_z2 = |limbs: &[u64]| z2.element(Coordinates::from_words(limbs.to_vec(), z2.limbs));
        let c: Vec<Self> = self.coordinates().integers().map(in_z2).collect();
        // c0·b0 + c1·b1 = c1 + (c0 − c1)·b0, and the second slot swaps b0 and b1.
        let shift = (&c[0] - &c[1]) * b0;
        vec![&c[1] + &shift, &c[0] - shift]
    }

    /// Returns the trace in each of the first `count` slots, modulo 2^(64·limbs).
    pub(crate) fn slot_traces(&self, count: usize, limbs: usize) -> Vec<Int> {
        self.trace().slot_values().iter().take(count).map(|trace| trace.to_int().low_bits(64 * limbs)).collect()
    }

    /// Returns the least non-negative representative of this element, which must lie in the ring Z_2.
    pub(crate) fn to_int(&self) -> Int {
        Int::from_limbs(self.coordinates().words())
    }

    /// Returns the unit z with z² − z + t = 0, where t is this element and must be even.
    pub(crate) fn unit_root(&self) -> Self {
        // Newton's iteration for 1 + 2y = 1/√(1 − 4t), which needs no division.
        let step = |ring: &Zq, y: El<Zq>| {
            let t = self.at(ring);
            // ((1 + 2y)²·(1 − 4t) − 1)/4 = (y² + y)·(1 − 4t) − t
            let defect = (y.square() + &y) * (&t * -4 + 1) - t;
            &y - defect * (&y * 2 + 1)
        };
        let y = self.ring.refine(self.ring.with_limbs(1).int(0), &step);
        // z = (1 + (1 − 4t)·(1 + 2y))/2
        self * (&y * -4 - 2) + y + 1
    }
}
