//! Nodes of the product tree over R or C, in fixed point and with a bound on their error.
//!
//! The polynomials are those of [`crate::arith::padic::product_tree`]. All coefficients have the same number of limbs after the point, and a
//! node has as many before it as its largest needs. So the small leading coefficients stay as accurate as the roots.
//!
//! Errors are bounded in the norm ‖f‖ = Σ |f_i|, for which ‖f·g‖ ≤ ‖f‖·‖g‖.

use std::io::{self, Read, Write};

use super::discs::Discs;
use crate::arith::fft::convolution::{Coefficients, Convolution, Exactness, Term, transform_bytes};
use crate::arith::fft::rows::release_rows;
use crate::arith::fft::signed::{magnitude_range, whole_limbs};
use crate::arith::ring::{El, Ring};
use crate::error::{Result, ensure};
use crate::run::budget::Budget;
use crate::run::serialise::Serialise;
use crate::run::tree::Node;
use crate::run::vector::LimbVector;
use crate::sys::ball::magnitude::Magnitude;
use crate::sys::int::Int;

/// How a product is held. Two that are joined agree in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    /// The limbs after the point.
    pub(crate) fraction: usize,
    /// Whether there are imaginary parts.
    pub(crate) is_complex: bool,
    pub(crate) exactness: Exactness,
}

impl Layout {
    fn parts(self) -> usize {
        1 + usize::from(self.is_complex)
    }

    /// So many units of the last place, in each part.
    fn units(self, count: usize) -> Magnitude {
        Magnitude::new((count * self.parts()) as u64, -64 * self.fraction as i64)
    }
}

/// What is known of a polynomial f and its approximation g.
#[derive(Clone, Copy)]
struct Bounds {
    /// At least ‖g‖, with the leading 1 of H.
    norm: Magnitude,
    /// At least ‖f − g‖.
    error: Magnitude,
}

impl Bounds {
    fn times(self, other: Self) -> Self {
        Self { norm: self.norm * other.norm, error: self.error * (other.norm + other.error) + self.norm * other.error }
    }

    fn plus(self, other: Self) -> Self {
        Self { norm: self.norm + other.norm, error: self.error + other.error }
    }
}

/// H without its leading 1, and any number of Ĥ. Each has as many coefficients as there are points, from the
/// constant term.
pub(crate) struct FixedProduct {
    layout: Layout,
    /// For each polynomial its real part, and then its imaginary part if there is one.
    parts: Vec<LimbVector>,
    bounds: Vec<Bounds>,
}

impl FixedProduct {
    /// From H without its leading 1, and then each Ĥ. Unless the layout is complex, the true ones must be real.
    pub(crate) fn new(polynomials: &[Vec<El<Discs>>], layout: Layout) -> Result<Self> {
        let bounds_of = |f: &Vec<El<Discs>>| Bounds {
            norm: f.iter().map(El::magnitude).sum(),
            error: f.iter().map(El::radius).sum::<Magnitude>() + layout.units(f.len()),
        };
        let bounds = polynomials.iter().map(bounds_of).collect();
        let mut product = Self::zero(layout, polynomials[0].len(), bounds, &Budget::UNLIMITED)?;
        for (index, part) in product.parts.iter_mut().enumerate() {
            for (i, c) in polynomials[index / layout.parts()].iter().enumerate() {
                part.update(i, |limbs| c.add_centre_to(limbs, index % layout.parts(), layout.fraction))?;
            }
        }
        product.measured()
    }

    /// Zeros, with room for polynomials within these bounds.
    fn zero(layout: Layout, degree: usize, bounds: Vec<Bounds>, budget: &Budget) -> Result<Self> {
        let largest: Magnitude = bounds.iter().map(|bounds| bounds.norm + bounds.error).sum();
        ensure!(largest.bits() < 1 << 40, Internal, "a product of approximations is not finite");
        Ok(Self::with_limbs(layout, degree, layout.fraction + whole_limbs(largest).max(1) as usize, bounds, budget)?)
    }

    fn with_limbs(
        layout: Layout,
        degree: usize,
        limbs: usize,
        bounds: Vec<Bounds>,
        budget: &Budget,
    ) -> io::Result<Self> {
        let count = bounds.len() * layout.parts();
        let folder = budget.folder_for(8 * count * degree * limbs);
        let parts = (0..count).map(|_| LimbVector::zero(degree, limbs, folder)).collect::<io::Result<_>>()?;
        Ok(Self { layout, parts, bounds })
    }

    /// Sets the norms to those of the coefficients as they are.
    fn measured(mut self) -> Result<Self> {
        let exponent = -(self.layout.fraction as i64);
        for (k, polynomial) in self.parts.chunks(self.layout.parts()).enumerate() {
            let mut norm = Magnitude::new(u64::from(k == 0), 0);
            for i in 0..polynomial[0].len() {
                let parts = polynomial.iter().map(|part| part.get(i)).collect::<io::Result<Vec<_>>>()?;
                let [_, upper] = magnitude_range(parts.iter().map(|part| &**part), exponent);
                norm = norm + upper;
            }
            self.bounds[k].norm = norm;
        }
        Ok(self)
    }

    pub(crate) fn degree(&self) -> usize {
        self.parts[0].len()
    }

    /// The bits after the point.
    pub(crate) fn bits(&self) -> usize {
        64 * self.layout.fraction
    }

    /// The bits that hold any coefficient, before and after the point.
    pub(crate) fn largest_bits(&self) -> usize {
        64 * self.parts[0].limbs()
    }

    /// A bound on the error of each coefficient: in H for k = 0, and otherwise in Ĥ_k.
    pub(crate) fn error(&self, k: usize) -> Magnitude {
        self.bounds[k].error
    }

    /// The real part of the coefficient of x^i in polynomial k, and the imaginary one if there is one; times 2^bits.
    pub(crate) fn coefficient(&self, k: usize, i: usize) -> Result<Vec<Int>> {
        let parts = &self.parts[k * self.layout.parts()..][..self.layout.parts()];
        if i == self.degree() {
            return Ok([Int::power_of_two(self.bits()), Int::ZERO][..parts.len()].to_vec());
        }
        parts.iter().map(|part| Ok(Int::from_signed_limbs(&part.get(i)?))).collect()
    }

    /// A disc that holds the true coefficient of x^i in polynomial k, which must be real.
    pub(crate) fn disc(&self, k: usize, i: usize, ring: Discs) -> Result<El<Discs>> {
        if i == self.degree() {
            return Ok(ring.int(1));
        }
        Ok(ring.around(&self.parts[k * self.layout.parts()].get(i)?, self.layout.fraction, self.error(k)))
    }

    /// The working space of a join of this total degree. The bits before the point add about an eighth.
    pub(crate) fn join_bytes(parts: usize, degree: usize, bits: usize) -> usize {
        transform_bytes(parts, degree, bits * 9 / 8 / 64)
    }

    /// The product of a few small products, on this thread.
    pub(crate) fn join_all(mut products: Vec<Self>) -> Result<Self> {
        if products.len() == 1 {
            return Ok(products.remove(0));
        }
        let upper = products.split_off(products.len() / 2);
        Self::join_all(products)?.join(Self::join_all(upper)?, &Budget::UNLIMITED)
    }
}

impl Node for FixedProduct {
    /// The product of the union of two sets of points.
    fn join(self, other: Self, budget: &Budget) -> Result<Self> {
        let layout = self.layout;
        ensure!(layout == other.layout, Internal, "products of different precisions are joined");
        let degree = self.degree() + other.degree();
        let [a, b] = [&self.bounds, &other.bounds];
        let bounds_of = |k: usize| if k == 0 { a[0].times(b[0]) } else { a[k].times(b[0]).plus(a[0].times(b[k])) };
        let mut union = Self::zero(layout, degree, (0..a.len()).map(bounds_of).collect(), budget)?;

        let convolution = Convolution {
            factors: [&self, &other].map(|factor| factor.parts.iter().collect()),
            sums: Term::of_join(a.len(), layout.parts()),
            coefficients: Coefficients::FixedPoint { fraction: layout.fraction, exactness: layout.exactness },
        };
        let rounding = layout.units(degree * convolution.add_to(union.parts.iter_mut().collect(), budget)?);
        union.bounds.iter_mut().for_each(|bounds| bounds.error = bounds.error + rounding);
        union.measured()
    }

    fn release_working_space() {
        release_rows();
    }
}

impl Serialise for FixedProduct {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Layout { fraction, is_complex, exactness } = self.layout;
        let is_proved = exactness == Exactness::Proved;
        [fraction, is_complex.into(), is_proved.into(), self.degree(), self.parts[0].limbs()].write(out)?;
        let bounds = self.bounds.iter().map(|bounds| [bounds.norm, bounds.error]);
        bounds.collect::<Vec<_>>().write(out)?;
        self.parts.iter().try_for_each(|part| part.write(out))
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        let [fraction, is_complex, is_proved, degree, limbs] = <[usize; 5]>::read(input, budget)?;
        let exactness = if is_proved == 1 { Exactness::Proved } else { Exactness::Measured };
        let layout = Layout { fraction, is_complex: is_complex == 1, exactness };
        let bounds = Vec::read(input, budget)?.into_iter().map(|[norm, error]: [Magnitude; 2]| Bounds { norm, error });
        let mut product = Self::with_limbs(layout, degree, limbs, bounds.collect(), budget)?;
        product.parts.iter_mut().try_for_each(|part| part.fill_from(input))?;
        Ok(product)
    }
}
