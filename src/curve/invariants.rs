//! The invariants of Clebsch, of Igusa and Clebsch, and of Igusa, and absolute invariants.
//!
//! Two curves are isomorphic over the algebraic closure exactly if their invariants are the same point of weighted
//! projective space. Transvectants give Clebsch's invariants, and the others are polynomials in those. Their formulas
//! divide by 2, 3 and 5, so in these characteristics the curve is first lifted to characteristic 0.

use super::Equation;
use crate::arith::ground_field::GroundField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::sys::int::Int;

/// A choice of three absolute invariants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AbsoluteInvariants {
    /// Streng's invariants I4·I6′/I10, I2·I4²/I10 and I4⁵/I10², where I6′ = (I2·I4 − 3·I6)/2 [Streng 2014].
    Streng,
    /// Igusa's invariants J2⁵/J10, J2³·J4/J10 and J2²·J6/J10 [GHKRW, §5].
    Igusa,
}

/// Returns the transvectant of order k of the binary forms f and g, of degrees m and n [Mestre 1991, p. 315].
fn transvectant<R: Ring>((f, m): (&Poly<R>, i64), (g, n): (&Poly<R>, i64), k: i64) -> Poly<R> {
    // top·(top − 1)·…, with `count` factors.
    let falling = |top: i64, count: i64| (0..count).map(|i| top - i).product::<i64>();
    // The partial derivative of order k that is taken `in_x` times in x, and the other times in z.
    let derivative = |form: &Poly<R>, degree: i64, in_x: i64| {
        let in_z = k - in_x;
        let term = |i: i64| form.coefficient(i as usize) * (falling(i, in_x) * falling(degree - i, in_z));
        Poly::new(f.base(), (in_x..=degree - in_z).map(term))
    };
    // (f, g)_k = (m − k)!/m!·(n − k)!/n!·Σ (−1)^j·C(k, j)·∂^k f/∂x^(k−j)∂z^j·∂^k g/∂x^j∂z^(k−j).
    let term = |j: i64| {
        let sign = if j % 2 == 0 { 1 } else { -1 };
        let binomial = falling(k, j) / falling(j, j);
        derivative(f, m, k - j) * derivative(g, n, j) * (sign * binomial)
    };
    let sum = (1..=k).fold(term(0), |sum, j| sum + term(j));
    sum.map(f.base(), |c| c / (falling(m, k) * falling(n, k)))
}

/// Clebsch's invariants A, B, C, D of a binary sextic, of degrees 2, 4, 6 and 10.
pub(crate) struct Clebsch<R: Ring> {
    pub(super) a: El<R>,
    pub(super) b: El<R>,
    pub(super) c: El<R>,
    pub(super) d: El<R>,
}

impl<R: Ring> Clebsch<R> {
    pub(crate) fn new([a, b, c, d]: [El<R>; 4]) -> Self {
        Self { a, b, c, d }
    }

    pub(crate) fn into_array(self) -> [El<R>; 4] {
        [self.a, self.b, self.c, self.d]
    }

    /// Returns the invariants of Igusa and Clebsch, by these formulas [Mestre 1991]:
    ///
    /// ```text
    /// I2  = −120·A
    /// I4  = −720·A² + 6750·B
    /// I6  = 8640·A³ − 108000·AB + 202500·C
    /// I10 = −62208·A⁵ + 972000·A³B + 1620000·A²C − 3037500·AB² − 6075000·BC − 4556250·D
    /// ```
    pub(crate) fn igusa_clebsch(&self) -> IgusaClebsch<R> {
        let Self { a, b, c, d } = self;
        IgusaClebsch {
            i2: a * -120,
            i4: IgusaClebsch::i4_without_b(a) + b * 6750,
            i6: IgusaClebsch::i6_without_c(a, b) + c * 202_500,
            i10: IgusaClebsch::i10_without_d(a, b, c) - d * 4_556_250,
        }
    }
}

/// The Igusa–Clebsch invariants I2, I4, I6, I10 of a binary sextic, over a ring in which one can divide by 30.
#[derive(Clone)]
pub(crate) struct IgusaClebsch<R: Ring> {
    pub(crate) i2: El<R>,
    pub(crate) i4: El<R>,
    pub(crate) i6: El<R>,
    pub(crate) i10: El<R>,
}

/// Igusa's invariants J2, J4, J6, J8, J10 of a curve, which serve in every characteristic.
#[derive(Clone)]
pub(crate) struct Igusa<R: Ring> {
    pub(crate) j2: El<R>,
    pub(crate) j4: El<R>,
    pub(crate) j6: El<R>,
    pub(crate) j8: El<R>,
    pub(crate) j10: El<R>,
}

impl<R: Ring> IgusaClebsch<R> {
    /// The weights of I2, I4, I6 and I10 in weighted projective space, which are half their degrees.
    pub(crate) const WEIGHTS: [usize; 4] = [1, 2, 3, 5];

    pub(crate) fn new([i2, i4, i6, i10]: [El<R>; 4]) -> Self {
        Self { i2, i4, i6, i10 }
    }

    pub(crate) fn to_array(&self) -> [El<R>; 4] {
        [&self.i2, &self.i4, &self.i6, &self.i10].map(El::clone)
    }

    /// Returns the invariants of the binary sextic f, through its covariants i, Δ, y1, y2, y3 and Clebsch's invariants
    /// A, B, C, D [Mestre 1991, p. 317].
    pub(crate) fn of_sextic(f: &Poly<R>) -> Self {
        let i = transvectant((f, 6), (f, 6), 4);
        let delta = transvectant((&i, 4), (&i, 4), 2);
        let y1 = transvectant((f, 6), (&i, 4), 4);
        let y2 = transvectant((&i, 4), (&y1, 2), 2);
        let y3 = transvectant((&i, 4), (&y2, 2), 2);
        let invariant = |f, g, k| transvectant((f, k), (g, k), k).coefficient(0);
        let a = invariant(f, f, 6);
        let b = invariant(&i, &i, 4);
        let c = invariant(&i, &delta, 4);
        let d = invariant(&y3, &y1, 2);
        Clebsch { a, b, c, d }.igusa_clebsch()
    }

    /// Returns the terms of I4, as a polynomial in Clebsch's invariants, that do not hold B.
    fn i4_without_b(a: &El<R>) -> El<R> {
        a.square() * -720
    }

    /// Returns the terms of I6, as a polynomial in Clebsch's invariants, that do not hold C.
    fn i6_without_c(a: &El<R>, b: &El<R>) -> El<R> {
        a * (a.square() * 8640 - b * 108_000)
    }

    /// Returns the terms of I10, as a polynomial in Clebsch's invariants, that do not hold D.
    fn i10_without_d(a: &El<R>, b: &El<R>, c: &El<R>) -> El<R> {
        a.square() * (a * (b * 972_000 - a.square() * 62_208) + c * 1_620_000) - b * (a * b * 3_037_500 + c * 6_075_000)
    }

    /// Returns Clebsch's invariants, by solving the formulas of [`Clebsch::igusa_clebsch`] for A, B, C and D in turn.
    pub(crate) fn clebsch(&self) -> Clebsch<R> {
        let Self { i2, i4, i6, i10 } = self;
        let a = -i2 / 120;
        let b = (i4 - Self::i4_without_b(&a)) / 6750;
        let c = (i6 - Self::i6_without_c(&a, &b)) / 202_500;
        let d = (Self::i10_without_d(&a, &b, &c) - i10) / 4_556_250;
        Clebsch { a, b, c, d }
    }

    /// Returns Igusa's invariants, by the definitions of [Igusa 1960]. The sign of J8 is the usual one, and not that of
    /// [GHKRW, §5].
    pub(crate) fn igusa(&self) -> Igusa<R> {
        let Self { i2, i4, i6, i10 } = self;
        let j2 = i2 / 8;
        let j4 = (j2.square() * 4 - i4) / 96;
        let j6 = (&j2 * (j2.square() * 8 - &j4 * 160) - i6) / 576;
        let j8 = (&j2 * &j6 - j4.square()) / 4;
        let j10 = i10 / 4096;
        Igusa { j2, j4, j6, j8, j10 }
    }

    /// Returns the absolute invariants of the given kind. I10 must be a unit.
    pub(crate) fn absolute(&self, kind: AbsoluteInvariants) -> [El<R>; 3] {
        let Self { i2, i4, i6, i10 } = self;
        match kind {
            AbsoluteInvariants::Streng => {
                let i6_prime = (i2 * i4 - i6 * 3) / 2;
                streng(i4, &i6_prime, i10, &(i2 * i10))
            }
            AbsoluteInvariants::Igusa => self.igusa().absolute(),
        }
    }

    /// Returns a point with the given absolute invariants. Where they all vanish they do not determine it, and the
    /// point of y² = x⁵ − 1 is returned.
    ///
    /// Derived here: scale the point by I4²/I10 for Streng's invariants, and by J2⁴/J10 for Igusa's.
    pub(crate) fn from_absolute(kind: AbsoluteInvariants, [x, y, z]: &[El<R>; 3]) -> Self {
        match kind {
            _ if x.is_zero() && y.is_zero() && z.is_zero() => Self::new([0, 0, 0, 1].map(|n| x.ring.int(n))),
            AbsoluteInvariants::Streng => {
                Self { i2: y.clone(), i4: z.clone(), i6: z * (y - x * 2) / 3, i10: z.square() }
            }
            AbsoluteInvariants::Igusa => {
                // J8 plays no part.
                Igusa { j2: x.clone(), j4: x * y, j6: x.square() * z, j8: x.ring.int(0), j10: x.pow(4) }.igusa_clebsch()
            }
        }
    }

    /// Returns whether the two are the same point of weighted projective space over the algebraic closure.
    pub(crate) fn is_equivalent(&self, other: &Self) -> bool {
        is_same_weighted_point(&self.to_array(), &other.to_array(), &Self::WEIGHTS)
    }
}

/// Returns Streng's absolute invariants, from the four modular forms I4, I6′, I10 and I12 = I2·I10.
pub(super) fn streng<R: Ring>(i4: &El<R>, i6_prime: &El<R>, i10: &El<R>, i12: &El<R>) -> [El<R>; 3] {
    let ratio = i4 / i10;
    let square = ratio.square();
    [ratio * i6_prime, &square * i12, square * i4.pow(3)]
}

impl<R: Ring> Igusa<R> {
    /// The weights of J2, …, J10 in weighted projective space, which are half their degrees.
    pub(crate) const WEIGHTS: [usize; 5] = [1, 2, 3, 4, 5];

    pub(crate) fn new([j2, j4, j6, j8, j10]: [El<R>; 5]) -> Self {
        Self { j2, j4, j6, j8, j10 }
    }

    pub(crate) fn to_array(&self) -> [El<R>; 5] {
        [&self.j2, &self.j4, &self.j6, &self.j8, &self.j10].map(El::clone)
    }

    /// Returns the Igusa–Clebsch invariants. They are valid where 2 is a unit.
    pub(crate) fn igusa_clebsch(&self) -> IgusaClebsch<R> {
        let Self { j2, j4, j6, j10, .. } = self;
        IgusaClebsch {
            i2: j2 * 8,
            i4: j2.square() * 4 - j4 * 96,
            i6: j2 * (j2.square() * 8 - j4 * 160) - j6 * 576,
            i10: j10 * 4096,
        }
    }

    /// Returns Igusa's absolute invariants J2⁵/J10, J2³·J4/J10 and J2²·J6/J10. J10 must be a unit.
    pub(crate) fn absolute(&self) -> [El<R>; 3] {
        let Self { j2, j4, j6, j10, .. } = self;
        let square = j2.square();
        let square_over_j10 = &square / j10;
        let cube_over_j10 = &square_over_j10 * j2;
        [&cube_over_j10 * square, cube_over_j10 * j4, square_over_j10 * j6]
    }

    /// Returns this point over a field, scaled by a monomial of weight −1. The new coordinates depend only on the
    /// point, and so lie in its field of moduli.
    pub(crate) fn normalised(&self) -> Self {
        let Self { j2, j4, j6, j8, j10 } = self;
        let monomials = [j2.pow(4) / j10, j4.square() / j10, j6.pow(3) / j10.square(), j8 / j10];
        let Some(scale) = monomials.into_iter().find(|monomial| !monomial.is_zero()) else {
            return Self::new([0, 0, 0, 0, 1].map(|n| j10.ring.int(n)));
        };
        let coordinates = self.to_array();
        Self::new(std::array::from_fn(|k| &coordinates[k] * scale.pow(k + 1)))
    }

    /// Returns whether the two are the same point of weighted projective space over the algebraic closure.
    pub(crate) fn is_equivalent(&self, other: &Self) -> bool {
        is_same_weighted_point(&self.to_array(), &other.to_array(), &Self::WEIGHTS)
    }
}

/// Returns one difference of monomials for each two coordinates of x and y, which have these weights. All the
/// differences vanish if x and y are the same weighted point.
pub(super) fn cross_differences<R: Ring>(x: &[El<R>], y: &[El<R>], weights: &[usize]) -> Vec<El<R>> {
    let difference = |(i, j): (usize, usize)| {
        let common = if weights[i].is_multiple_of(weights[j]) { weights[j] } else { 1 };
        let m = weights[j] / common;
        let n = weights[i] / common;
        x[i].pow(m) * y[j].pow(n) - y[i].pow(m) * x[j].pow(n)
    };
    (0..x.len()).flat_map(|i| (0..i).map(move |j| (i, j))).map(difference).collect()
}

/// Returns whether x and y are the same point, over the algebraic closure, of the projective space with these weights.
fn is_same_weighted_point<R: Ring>(x: &[El<R>], y: &[El<R>], weights: &[usize]) -> bool {
    x.iter().zip(y).all(|(x, y)| x.is_zero() == y.is_zero()) && cross_differences(x, y, weights).iter().all(El::is_zero)
}

impl<R: Ring> Equation<R> {
    /// Returns the sextic 4f + h². Where 2 is a unit, the curve is isomorphic to y² = 4f + h².
    pub(crate) fn discriminant_in_y(&self) -> Poly<R> {
        &self.f * 4 + self.h.square()
    }
}

impl<F: GroundField> Equation<F> {
    /// Returns Igusa's invariants of this curve, in any characteristic. J10 vanishes exactly if the curve is singular.
    pub(crate) fn igusa(&self) -> Igusa<F> {
        if self.field().int(30).is_zero() {
            return self.igusa_of_lift();
        }
        IgusaClebsch::of_sextic(&self.discriminant_in_y()).igusa()
    }

    /// Returns Igusa's invariants of this curve over a finite field, without dividing in that field.
    ///
    /// They are polynomials over Z in the coefficients of h and f [Igusa 1960], so they are the images of those of a
    /// lift to Z[t]. These are computed at t = 2^width, and read from the digits.
    fn igusa_of_lift(&self) -> Igusa<F> {
        let sextic_at = |t: &El<Q>| self.map(&Q, |c| F::representative(&c).at(t)).discriminant_in_y();
        // The lift has no negative coefficient, so this is the sum of their sizes. Each J has degree at most 10 in the
        // coefficients of the sextic, and the sizes of its own add up to less than 2³².
        let size = sextic_at(&Q.int(1)).at(&Q.int(1));
        let width = 10 * size.value.numerator().bits() + 33;
        let values = IgusaClebsch::of_sextic(&sextic_at(&Q.big(&Int::power_of_two(width)))).igusa();
        Igusa::new(values.to_array().map(|j| {
            let value = j.value.to_int().expect("Igusa's invariants are integral");
            let digits = balanced_digits(&value, width, value.bits() / width + 1);
            let t = self.field().t();
            digits.iter().rev().fold(self.field().int(0), |sum, digit| sum * &t + self.field().big(digit))
        }))
    }
}

/// Returns `count` signed digits of n in base 2^width, from the lowest. Each digit must be less than half of the base
/// in size.
fn balanced_digits(n: &Int, width: usize, count: usize) -> Vec<Int> {
    if count == 1 {
        return vec![n.clone()];
    }
    let half = count / 2;
    let low = n.low_bits_centred(half * width);
    let high = &(n - &low) >> (half * width);
    [balanced_digits(&low, width, half), balanced_digits(&high, width, count - half)].concat()
}
