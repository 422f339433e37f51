//! Nodes of the [product tree](crate::arith::product_tree) over R or C, in fixed point and with a bound on their error.
//!
//! All coefficients have the same number of limbs after the point, and a node has as many before it as its largest
//! needs. So the small leading coefficients stay as accurate as the roots.
//!
//! Errors are bounded in the norm ‖f‖ = Σ |f_i|, for which ‖f·g‖ ≤ ‖f‖·‖g‖.

use std::io::{self, Read, Write};

use super::discs::Discs;
use crate::arith::fft::convolution::{Coefficients, Convolution, Exactness, Term, transform_bytes};
use crate::arith::fft::rows::release_rows;
use crate::arith::fft::signed::{magnitude_range, whole_limbs};
use crate::arith::product_tree::{Threads, join_all, zeros};
use crate::arith::ring::{El, Ring};
use crate::error::{Result, ensure};
use crate::run::budget::Budget;
use crate::run::serialise::Serialise;
use crate::run::tree::Node;
use crate::run::vector::LimbVector;
use crate::sys::ball::magnitude::Magnitude;
use crate::sys::int::Int;

/// The form in which a [`FixedProduct`] holds its coefficients. Two products that are joined must have the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    /// The number of limbs after the binary point.
    pub(crate) fraction: usize,
    /// Whether there are imaginary parts.
    pub(crate) is_complex: bool,
    /// Whether the rounding in the transforms of a join is proved to be right, or only measured.
    pub(crate) exactness: Exactness,
}

impl Layout {
    /// Returns the number of real numbers in a coefficient: 2 if it is complex, and otherwise 1.
    fn parts(self) -> usize {
        1 + usize::from(self.is_complex)
    }

    /// Returns a bound on an error of `count` units of the last place in the real part, and in the imaginary part if
    /// there is one.
    fn units(self, count: usize) -> Magnitude {
        Magnitude::new((count * self.parts()) as u64, -64 * self.fraction as i64)
    }
}

/// Bounds for a polynomial f and its approximation g, in the norm ‖f‖ = Σ |f_i|.
#[derive(Clone, Copy)]
struct Bounds {
    /// An upper bound on the norm of the approximation. In H, that counts the leading 1.
    norm: Magnitude,
    /// An upper bound on the norm of the difference between the polynomial and its approximation.
    error: Magnitude,
}

impl Bounds {
    /// Returns the bounds for the product of two polynomials, before any rounding.
    fn times(self, other: Self) -> Self {
        Self { norm: self.norm * other.norm, error: self.error * (other.norm + other.error) + self.norm * other.error }
    }

    /// Returns the bounds for the sum of two polynomials.
    fn plus(self, other: Self) -> Self {
        Self { norm: self.norm + other.norm, error: self.error + other.error }
    }
}

/// Approximations in fixed point to H = ∏(x − t), without its leading 1, and to any number of Ĥ_k = Σ u_k·H/(x − t),
/// for a set of points (t, u_1, u_2, …). Each has as many coefficients as there are points, from the constant term.
pub(crate) struct FixedProduct {
    layout: Layout,
    /// The real part of each polynomial, each followed by its imaginary part if there is one.
    parts: Vec<LimbVector>,
    /// The norm and the error of each polynomial.
    bounds: Vec<Bounds>,
}

impl FixedProduct {
    /// Rounds `polynomials` to fixed point: H without its leading 1, and then each Ĥ_k. Unless the layout is complex,
    /// the true polynomials must be real.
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

    /// Returns a product whose coefficients are zero, with room for polynomials within these `bounds`.
    fn zero(layout: Layout, degree: usize, bounds: Vec<Bounds>, budget: &Budget) -> Result<Self> {
        let largest: Magnitude = bounds.iter().map(|bounds| bounds.norm + bounds.error).sum();
        ensure!(largest.bits() < 1 << 40, Internal, "a product of approximations is not finite");
        let limbs = layout.fraction + whole_limbs(largest).max(1) as usize;
        Ok(Self { layout, parts: zeros(bounds.len() * layout.parts(), degree, limbs, budget)?, bounds })
    }

    /// Replaces the bounds on the norms by the norms that the coefficients now have.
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

    /// Returns the number of points.
    pub(crate) fn degree(&self) -> usize {
        self.parts[0].len()
    }

    /// Returns the number of bits after the binary point.
    pub(crate) fn bits(&self) -> usize {
        64 * self.layout.fraction
    }

    /// Returns the number of bits that hold each coefficient, before and after the binary point.
    pub(crate) fn largest_bits(&self) -> usize {
        64 * self.parts[0].limbs()
    }

    /// Returns a bound on the error of each coefficient: in H for k = 0, and otherwise in Ĥ_k.
    pub(crate) fn error(&self, k: usize) -> Magnitude {
        self.bounds[k].error
    }

    /// Returns the coefficient of x^i in H for k = 0, and otherwise in Ĥ_k, times 2 to the power [`Self::bits`]. The
    /// list holds its real part, and then its imaginary part if there is one.
    pub(crate) fn coefficient(&self, k: usize, i: usize) -> Result<Vec<Int>> {
        let parts = &self.parts[k * self.layout.parts()..][..self.layout.parts()];
        if i == self.degree() {
            return Ok([Int::power_of_two(self.bits()), Int::ZERO][..parts.len()].to_vec());
        }
        parts.iter().map(|part| Ok(Int::from_signed_limbs(&part.get(i)?))).collect()
    }

    /// Returns a disc that holds the true coefficient of x^i in H for k = 0, and otherwise in Ĥ_k.
    pub(crate) fn disc(&self, k: usize, i: usize, ring: Discs) -> Result<El<Discs>> {
        if i == self.degree() {
            return Ok(ring.int(1));
        }
        let part = |part: usize, radius| {
            io::Result::Ok(ring.around(
                &self.parts[k * self.layout.parts() + part].get(i)?,
                self.layout.fraction,
                radius,
            ))
        };
        let real = part(0, self.error(k))?;
        if !self.layout.is_complex {
            return Ok(real);
        }
        Ok(ring.gaussian([([1, 0], &real), ([0, 1], &part(1, Magnitude::ZERO)?)].into_iter()))
    }

    /// Returns the bytes of working space for a join of this total `degree`, with so many `parts` and so many `bits`
    /// after the binary point. The bits before it add about an eighth.
    pub(crate) fn join_bytes(parts: usize, degree: usize, bits: usize) -> usize {
        transform_bytes(parts, degree, bits * 9 / 8 / 64)
    }

    /// Returns the product of the union of one or more small sets of points, on this thread.
    pub(crate) fn join_all(products: Vec<Self>) -> Result<Self> {
        join_all(products, Threads::Own)
    }
}

impl Node for FixedProduct {
    /// Returns the product of the union of two sets of points.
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
        let bounds = Vec::<[Magnitude; 2]>::read(input, budget)?;
        let bounds: Vec<_> = bounds.into_iter().map(|[norm, error]| Bounds { norm, error }).collect();
        let mut parts = zeros(bounds.len() * layout.parts(), degree, limbs, budget)?;
        parts.iter_mut().try_for_each(|part| part.fill_from(input))?;
        Ok(Self { layout, parts, bounds })
    }
}
