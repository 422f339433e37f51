//! Finite extensions of Q_p, with the accuracy of each element.
//!
//! The field is Q_q, the unramified extension with residue field F_q = F_p\[t\]/(m), or Q_q(√r) for an r whose root
//! ramifies. An element is a ball: a centre, and a power of the uniformiser ϖ that bounds its error. Each operation
//! returns a ball that holds all its possible results. So a formula needs no analysis of the digits that it loses: if
//! a valuation or a residue is asked for and the digits are too few, the answer is `None`.

use std::sync::Arc;

use crate::arith::extension::Extension;
use crate::arith::finite::PrimeField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::sys::int::Int;

/// F_q, as F_p\[t\] modulo a polynomial. That is linear for a prime field.
pub(crate) type ResidueField = Extension<PrimeField>;

/// The integers Z_q\[ϖ\], modulo a power of p.
type Integers = Extension<Extension<PrimeField>>;

/// The valuation and the accuracy of 0 itself.
const INFINITE: i64 = i64::MAX / 4;

#[derive(Clone)]
pub(crate) struct LocalField(Arc<Data>);

struct Data {
    p: Int,
    residue_field: ResidueField,
    integers: Integers,
    /// The digits in base p that an element has at most.
    digits: usize,
}

/// The ball p^⌊valuation/e⌋·mantissa + O(ϖ^accuracy), where e is the ramification index. If it holds 0, the mantissa is
/// 0 and the valuation equals the accuracy.
#[derive(Clone)]
pub(crate) struct LocalBall {
    valuation: i64,
    accuracy: i64,
    mantissa: El<Integers>,
}

/// Whether p ramifies in Q(√r), for a squarefree r.
pub(crate) fn is_ramified(radicand: &Int, p: &Int) -> bool {
    p.divides(radicand) || (*p == 2 && radicand.residue(4) == 3)
}

impl LocalField {
    /// Q_q, with the square root of the squarefree `radicand` adjoined if that ramifies.
    pub(crate) fn new(residue_field: &ResidueField, radicand: &Int, digits: usize) -> Self {
        let p = residue_field.base().modulus().clone();
        // ϖ is p, or √r, or 1 + √r.
        let eisenstein = if !is_ramified(radicand, &p) {
            vec![-&p, Int::ONE]
        } else if p.divides(radicand) {
            vec![-radicand, Int::ZERO, Int::ONE]
        } else {
            vec![-radicand + 1, (-2).into(), Int::ONE]
        };
        // A mantissa of valuation 1 needs a digit more, and so does a product of two, which is divided by p.
        let guard_digits = if eisenstein.len() == 3 { 2 } else { 0 };
        let modulo_power = PrimeField::new(&p.pow(digits + guard_digits));
        let unramified = Extension::new(&Poly::from_ints(&modulo_power, &residue_field.modulus().value));
        let integers = Extension::new(&Poly::from_ints(&unramified, &eisenstein));
        Self(Arc::new(Data { p, residue_field: residue_field.clone(), integers, digits }))
    }

    pub(crate) fn residue_field(&self) -> &ResidueField {
        &self.0.residue_field
    }

    pub(crate) fn digits(&self) -> usize {
        self.0.digits
    }

    /// The valuation of p.
    pub(crate) fn ramification(&self) -> i64 {
        self.0.integers.degree() as i64
    }

    /// ϖ^exponent.
    pub(crate) fn uniformiser_power(&self, exponent: i64) -> El<Self> {
        let uniformiser = match self.ramification() {
            1 => self.big(&self.0.p),
            _ => self.wrap(self.ball(0, self.0.integers.generator(), INFINITE)),
        };
        let power = uniformiser.pow(exponent.unsigned_abs() as usize);
        if exponent < 0 { self.int(1) / power } else { power }
    }

    /// The integer with the coordinates of this residue.
    pub(crate) fn lift(&self, residue: &El<ResidueField>) -> El<Self> {
        if residue.is_zero() { self.int(0) } else { self.wrap(self.ball(0, self.mantissa_of(residue), INFINITE)) }
    }

    fn mantissa_of(&self, residue: &El<ResidueField>) -> El<Integers> {
        let integers = &self.0.integers;
        integers.scalar(&integers.base().wrap(residue.value.clone()))
    }

    fn residue_of(&self, mantissa: &El<Integers>) -> El<ResidueField> {
        let field = self.residue_field();
        field.reduce(&Poly::from_ints(field.base(), &mantissa.lift().coefficient(0).value))
    }

    fn around_zero(&self, accuracy: i64) -> LocalBall {
        LocalBall { valuation: accuracy, accuracy, mantissa: self.0.integers.int(0) }
    }

    /// The exponent of p that stands before the mantissa.
    fn shift(&self, a: &LocalBall) -> i64 {
        a.valuation.div_euclid(self.ramification())
    }

    /// p^shift·x + O(ϖ^accuracy), in the normal form.
    fn ball(&self, shift: i64, mut x: El<Integers>, accuracy: i64) -> LocalBall {
        let p = &self.0.p;
        let e = self.ramification();
        // The terms of Σ c_i·ϖ^i, with c_i in Z_q, have different valuations.
        let mut own = INFINITE;
        for (coordinates, i) in x.value.iter().zip(0..) {
            for c in coordinates.iter().filter(|c| !c.is_zero()) {
                if own > i {
                    own = own.min(e * c.remove(p).0 as i64 + i);
                }
            }
        }
        let valuation = e * shift + own;
        if x.is_zero() || valuation >= accuracy {
            return self.around_zero(accuracy);
        }
        if own >= e {
            let power = p.pow((own / e) as usize);
            x.value.iter_mut().flatten().for_each(|c| *c = c.div(&power));
        }
        LocalBall { valuation, accuracy: accuracy.min(valuation + e * self.digits() as i64), mantissa: x }
    }

    /// a + b or a − b, as `combine` does to the mantissas.
    fn combined(
        &self,
        a: &LocalBall,
        b: &LocalBall,
        combine: impl FnOnce(El<Integers>, El<Integers>) -> El<Integers>,
    ) -> LocalBall {
        let accuracy = a.accuracy.min(b.accuracy);
        let shift = self.shift(a).min(self.shift(b));
        let integers = &self.0.integers;
        let aligned = |x: &LocalBall| match self.shift(x) - shift {
            _ if x.valuation >= accuracy => integers.int(0),
            0 => x.mantissa.clone(),
            excess => &x.mantissa * integers.big(&self.0.p.pow(excess as usize)),
        };
        self.ball(shift, combine(aligned(a), aligned(b)), accuracy)
    }
}

impl Ring for LocalField {
    type Value = LocalBall;

    fn integer(&self, n: &Int) -> LocalBall {
        if n.is_zero() {
            return self.around_zero(INFINITE);
        }
        let (shift, unit) = n.remove(&self.0.p);
        self.ball(shift as i64, self.0.integers.big(&unit), INFINITE)
    }

    fn add(&self, a: &LocalBall, b: &LocalBall) -> LocalBall {
        self.combined(a, b, |x, y| x + y)
    }

    fn sub(&self, a: &LocalBall, b: &LocalBall) -> LocalBall {
        self.combined(a, b, |x, y| x - y)
    }

    fn mul(&self, a: &LocalBall, b: &LocalBall) -> LocalBall {
        if self.is_zero(a) || self.is_zero(b) {
            return self.around_zero(INFINITE);
        }
        let accuracy = (a.accuracy + b.valuation).min(b.accuracy + a.valuation);
        self.ball(self.shift(a) + self.shift(b), &a.mantissa * &b.mantissa, accuracy)
    }

    /// Whether it is exactly 0.
    fn is_zero(&self, a: &LocalBall) -> bool {
        a.valuation == INFINITE
    }

    /// `None` if the ball holds 0.
    fn invert(&self, a: &LocalBall) -> Option<LocalBall> {
        if a.valuation % self.ramification() != 0 && a.valuation < a.accuracy {
            // 1/a = ϖ/(a·ϖ), and the mantissa of a·ϖ is a unit.
            let uniformiser = self.uniformiser_power(1).value;
            return Some(self.mul(&uniformiser, &self.invert(&self.mul(a, &uniformiser))?));
        }
        let mut inverse = self.mantissa_of(&self.residue_of(&a.mantissa).inverse()?);
        // Newton's step y ↦ y·(2 − a·y) doubles the digits.
        let mut known = 1;
        while known < a.accuracy - a.valuation {
            inverse = &inverse * 2 - &a.mantissa * inverse.square();
            known *= 2;
        }
        Some(self.ball(-self.shift(a), inverse, a.accuracy - 2 * a.valuation))
    }
}

impl El<LocalField> {
    /// The least valuation of a point of the ball, where that of ϖ is 1.
    pub(crate) fn least_valuation(&self) -> i64 {
        self.value.valuation
    }

    /// The valuation, unless the ball holds 0.
    pub(crate) fn valuation(&self) -> Option<i64> {
        (self.value.valuation < self.value.accuracy).then_some(self.value.valuation)
    }

    /// The residue, if all points of the ball are integral and have the same.
    pub(crate) fn residue(&self) -> Option<El<ResidueField>> {
        if self.least_valuation() > 0 {
            return Some(self.ring.residue_field().int(0));
        }
        (self.valuation() == Some(0)).then(|| self.ring.residue_of(&self.value.mantissa))
    }

    /// The centre of the ball, as a number that has all digits.
    pub(crate) fn centre(&self) -> Self {
        let ring = &self.ring;
        match self.valuation() {
            Some(_) => ring.wrap(ring.ball(ring.shift(&self.value), self.value.mantissa.clone(), INFINITE)),
            None => ring.int(0),
        }
    }
}
