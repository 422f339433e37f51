//! The polynomials of one CM point together with its complex conjugate.

use std::io::{self, Read, Write};

use crate::arith::complex::discs::Discs;
use crate::arith::complex::product_tree::{FixedProduct, Layout};
use crate::arith::fft::convolution::Exactness;
use crate::arith::ring::{El, Ring};
use crate::classpoly::invariants::ClassInvariants;
use crate::error::Result;
use crate::run::budget::Budget;
use crate::run::serialise::Serialise;
use crate::sys::ball::magnitude::Magnitude;
use crate::sys::ball::{Complex, Real};

/// Approximations to H1 and the Hecke forms for one real CM point, or for a pair of complex conjugate ones. So H1 has
/// the degree 1 or 2.
pub(crate) struct PointPolynomials {
    /// The working precision, in bits.
    pub(crate) precision: usize,
    /// The coefficients of H1 without its leading 1, and of each Hecke form, from the constant term.
    polynomials: Vec<Vec<El<Discs>>>,
    /// Whether the coefficients may have imaginary parts. They have if conjugation moves the level structure.
    is_complex: bool,
}

impl PointPolynomials {
    /// Returns the polynomials of a CM point and its complex conjugate, given the `values` of the invariants at
    /// the point. `is_real` says that the point is its own conjugate.
    pub(crate) fn new(values: &[El<Discs>], is_real: bool, invariants: ClassInvariants) -> Self {
        let t = &values[0];
        let is_complex = invariants.is_complex();
        // For two points, H = x² − (t + t′)·x + t·t′ and Ĥ = (u + u′)·x − (u·t′ + u′·t).
        let (h1, hats): (_, Vec<_>) = if is_real {
            (vec![-t], values[1..].iter().map(|u| vec![u.clone()]).collect())
        } else if is_complex {
            // Complex conjugation moves the surface, and its level structure too.
            let others: Vec<_> =
                invariants.for_conjugate_structure(values.to_vec()).iter().map(|x| x.conjugate()).collect();
            let other_t = &others[0];
            let hat = |k: usize| vec![-(&values[k] * other_t + &others[k] * t), &values[k] + &others[k]];
            (vec![t * other_t, -(t + other_t)], (1..values.len()).map(hat).collect())
        } else {
            // The imaginary parts are dropped below.
            let other_t = t.conjugate();
            (vec![t * &other_t, t * -2], values[1..].iter().map(|u| vec![u * &other_t * -2, u * 2]).collect())
        };
        let kept = |c: &El<Discs>| if is_complex { c.bare() } else { c.real_part() };
        let polynomials = [h1].iter().chain(&hats).map(|f| f.iter().map(kept).collect()).collect();
        Self { precision: t.ring.balls().precision, polynomials, is_complex }
    }

    /// Returns whether the error of each polynomial is at most about 2^(−bits) times the sum of its size and the size
    /// of H1. The size of a polynomial is the sum of the absolute values of its coefficients.
    pub(super) fn is_precise(&self, bits: usize) -> bool {
        let size = |f: &[El<Discs>]| f.iter().map(El::magnitude).sum::<Magnitude>();
        let size_of_h1 = size(&self.polynomials[0]) + Magnitude::new(1, 0);
        self.polynomials.iter().all(|f| {
            let error: Magnitude = f.iter().map(El::radius).sum();
            error.is_finite() && error.bits() + bits as i64 <= (size(f) + size_of_h1).bits()
        })
    }

    /// Returns whether the degrees agree and all corresponding discs meet, so that both may enclose the same
    /// polynomials.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let mut pairs = self.polynomials.iter().flatten().zip(other.polynomials.iter().flatten());
        self.polynomials[0].len() == other.polynomials[0].len() && pairs.all(|(a, b)| a == b)
    }

    /// Converts the polynomials to a factor for the product tree, in fixed point with `bits` after the point.
    /// `exactness` says whether the errors of the FFT in its products are only measured, or proved to be harmless.
    pub(crate) fn product(&self, bits: usize, exactness: Exactness) -> Result<FixedProduct> {
        FixedProduct::new(&self.polynomials, Layout { fraction: bits / 64, is_complex: self.is_complex, exactness })
    }
}

/// The real or the imaginary parts of the coefficients as balls, in three lists: H1 with its leading 1, Ĥ2, and all
/// further Hecke forms one after the other.
type Parts = [Vec<Real>; 3];

/// The stored form is the precision, followed by the real parts. If the coefficients are complex, a zero and the
/// imaginary parts come before that.
impl Serialise for PointPolynomials {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let lists = [&self.polynomials[..1], &self.polynomials[1..2], &self.polynomials[2..]];
        let mut balls = lists.map(|list| list.iter().flatten().map(|c| c.to_ball().value).collect::<Vec<_>>());
        balls[0].push(Discs { limbs: 1 }.balls().int(1).value);
        let parts = |part: fn(&Complex) -> Real| balls.each_ref().map(|f| f.iter().map(part).collect::<Vec<_>>());
        if self.is_complex {
            0.write(out)?;
            parts(|c| c.im.clone()).write(out)?;
        }
        self.precision.write(out)?;
        parts(|c| c.re.clone()).write(out)
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        let mut precision = usize::read(input, budget)?;
        let is_complex = precision == 0;
        let mut imaginary = Parts::default();
        if is_complex {
            imaginary = Parts::read(input, budget)?;
            precision = usize::read(input, budget)?;
        }
        let mut real = Parts::read(input, budget)?;
        real[0].pop();

        let ring = Discs::with_bits(precision);
        let list = |k: usize| {
            let imaginary = imaginary[k].iter().cloned().chain(std::iter::repeat_with(Real::zero));
            real[k].iter().cloned().zip(imaginary).map(|(re, im)| ring.enclose(&Complex { re, im }))
        };
        let coefficients: Vec<_> = (0..3).flat_map(list).collect();
        let polynomials = coefficients.chunks(real[0].len().max(1)).map(<[_]>::to_vec).collect();
        Ok(Self { precision, polynomials, is_complex })
    }
}
