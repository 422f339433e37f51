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
use crate::arith::ring::{El, Ring, taylor_series};
use crate::sys::int::Int;

/// The field F_q, as F_p\[t\] modulo a polynomial, which is linear for a prime field.
pub(crate) type ResidueField = Extension<PrimeField>;

/// An element of a [`LocalField`]: a ball around a p-adic number.
pub(crate) type Local = El<LocalField>;

/// The ring of integers Z_q\[ϖ\], modulo a power of p.
type Integers = Extension<Extension<PrimeField>>;

/// The valuation of the exact number 0, and the accuracy of any number that has no error.
const INFINITE: i64 = i64::MAX / 4;

/// A finite extension of Q_p, whose elements are balls with a fixed greatest number of digits.
#[derive(Clone)]
pub(crate) struct LocalField(Arc<Data>);

/// What all handles on one [`LocalField`] share.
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

/// Returns whether p ramifies in Q(√r), for a squarefree `radicand` r.
fn is_ramified(radicand: &Int, p: &Int) -> bool {
    p.divides(radicand) || (*p == 2 && radicand.residue(4) == 3)
}

impl LocalField {
    /// Returns the unramified extension Q_q with this residue field, and with the square root of the squarefree
    /// `radicand` adjoined if that ramifies. Elements have at most `digits` significant digits in base p.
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

    /// Returns Q_p itself, with at most `digits` significant digits in an element.
    pub(crate) fn q_p(p: &Int, digits: usize) -> Self {
        Self::new(&Extension::new(&Poly::variable(&PrimeField::new(p))), &Int::ONE, digits)
    }

    /// Returns the ball p^shift·(n + O(p^digits)). The field must have at least so many digits.
    pub(crate) fn approximation(&self, n: &Int, shift: i64, digits: usize) -> Local {
        self.wrap(self.ball(shift, self.0.integers.big(n), self.ramification() * (shift + digits as i64)))
    }

    pub(crate) fn residue_field(&self) -> &ResidueField {
        &self.0.residue_field
    }

    /// Returns the most significant digits in base p that an element can have.
    pub(crate) fn digits(&self) -> usize {
        self.0.digits
    }

    /// Returns the ramification index e, which is the valuation of p.
    fn ramification(&self) -> i64 {
        self.0.integers.degree() as i64
    }

    /// Returns whether the field is Q_p itself, in which a mantissa is a single integer.
    fn is_q_p(&self) -> bool {
        self.ramification() == 1 && self.residue_field().degree() == 1
    }

    /// Returns ϖ^exponent, for the uniformiser ϖ.
    pub(crate) fn uniformiser_power(&self, exponent: i64) -> Local {
        let uniformiser = match self.ramification() {
            1 => self.big(&self.0.p),
            _ => self.wrap(self.ball(0, self.0.integers.generator(), INFINITE)),
        };
        let power = uniformiser.pow(exponent.unsigned_abs() as usize);
        if exponent < 0 { self.int(1) / power } else { power }
    }

    /// Returns the integral element that has the same coordinates as `residue`, each between 0 and p − 1.
    pub(crate) fn lift(&self, residue: &El<ResidueField>) -> Local {
        if residue.is_zero() { self.int(0) } else { self.wrap(self.ball(0, self.mantissa_of(residue), INFINITE)) }
    }

    /// Returns the mantissa that has the same coordinates as `residue`.
    fn mantissa_of(&self, residue: &El<ResidueField>) -> El<Integers> {
        let integers = &self.0.integers;
        integers.scalar(&integers.base().wrap(residue.value.clone()))
    }

    /// Returns `mantissa` modulo ϖ.
    fn residue_of(&self, mantissa: &El<Integers>) -> El<ResidueField> {
        let field = self.residue_field();
        field.reduce(&Poly::from_ints(field.base(), &mantissa.lift().coefficient(0).value))
    }

    /// Returns the ball O(ϖ^accuracy).
    fn around_zero(&self, accuracy: i64) -> LocalBall {
        LocalBall { valuation: accuracy, accuracy, mantissa: self.0.integers.int(0) }
    }

    /// Returns the exponent of the power of p that multiplies the mantissa of `a`.
    fn shift(&self, a: &LocalBall) -> i64 {
        a.valuation.div_euclid(self.ramification())
    }

    /// Returns the ball p^shift·x + O(ϖ^accuracy), with the powers of p taken out of its mantissa, and its accuracy cut
    /// to the digits of the field.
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

    /// Returns a + b or a − b, according to what `combine` does to the aligned mantissas.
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

    const IS_EXACT: bool = false;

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

    /// Returns whether `a` is exactly 0. A ball that merely holds 0 is not.
    fn is_zero(&self, a: &LocalBall) -> bool {
        a.valuation == INFINITE
    }

    /// Returns 1/a, or `None` if the ball holds 0.
    fn invert(&self, a: &LocalBall) -> Option<LocalBall> {
        if self.is_q_p() {
            return Some(self.ball(-a.valuation, a.mantissa.inverse()?, a.accuracy - 2 * a.valuation));
        }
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

    /// Returns the first `count` coefficients of f(x + y). Over Q_p and for an integral x, they are computed with plain
    /// integers, since none is less accurate than the worst coefficient of f, or than x times the largest.
    fn taylor_coefficients(&self, f: &[Local], x: &Local, count: usize) -> Vec<Local> {
        let shift = f.iter().map(Local::least_valuation).min().unwrap_or(INFINITE);
        if !self.is_q_p() || x.is_zero() || x.least_valuation() < 0 || shift == INFINITE {
            return taylor_series(f.to_vec(), x).take(count).collect();
        }
        let digits = f.iter().map(|c| c.accuracy() - shift).fold(x.accuracy(), i64::min) as usize;
        let ring = self.0.integers.base().base();
        let integral = f.iter().map(|c| ring.big(&c.representative(shift))).collect();
        let x = ring.big(&x.representative(0));
        taylor_series(integral, &x).take(count).map(|c| self.approximation(&c.value, shift, digits)).collect()
    }
}

impl Local {
    /// Returns the exponent k for which the ball is its centre plus O(ϖ^k).
    pub(super) fn accuracy(&self) -> i64 {
        self.value.accuracy
    }

    /// Returns an integer n for which p^shift·n lies in the ball. The field must be Q_p, and the valuation must be at
    /// least `shift`.
    pub(crate) fn representative(&self, shift: i64) -> Int {
        let mantissa = self.value.mantissa.value.iter().flatten().next();
        mantissa.map_or(Int::ZERO, |unit| unit * self.ring.0.p.pow((self.value.valuation - shift) as usize))
    }

    /// Returns the least valuation of a point of the ball, where that of ϖ is 1.
    pub(crate) fn least_valuation(&self) -> i64 {
        self.value.valuation
    }

    /// Returns the valuation, where that of ϖ is 1, or `None` if the ball holds 0.
    pub(crate) fn valuation(&self) -> Option<i64> {
        (self.value.valuation < self.value.accuracy).then_some(self.value.valuation)
    }

    /// Returns the residue modulo ϖ, or `None` unless all points of the ball are integral and have the same residue.
    pub(crate) fn residue(&self) -> Option<El<ResidueField>> {
        if self.least_valuation() > 0 {
            return Some(self.ring.residue_field().int(0));
        }
        (self.valuation() == Some(0)).then(|| self.ring.residue_of(&self.value.mantissa))
    }

    /// Returns the centre of the ball, as a number with all the digits that the field allows.
    pub(crate) fn centre(&self) -> Self {
        let ring = &self.ring;
        match self.valuation() {
            Some(_) => ring.wrap(ring.ball(ring.shift(&self.value), self.value.mantissa.clone(), INFINITE)),
            None => ring.int(0),
        }
    }
}
