//! The Weil numbers of a CM field over a given finite field, and the type of reduction at a prime.
//!
//! A Weil number π over F_q generates an ideal 𝔞 with 𝔞𝔞̄ = (q). Conversely, such an ideal has a generator with ππ̄ = q
//! exactly if (𝔞, q) is trivial in the Shimura group, and π is then unique up to a root of unity.

use super::cm_field::CmField;
use super::frobenius::Frobenius;
use super::number::Number;
use super::order::{Exponents, Ideal};
use super::shimura::PolarisedIdeal;
use crate::arith::ring::Ring;
use crate::error::{Result, error};
use crate::sys::int::Int;
use crate::sys::zpoly;

impl Frobenius {
    /// Returns the CM field that this polynomial defines, or an error if that is no primitive quartic CM field.
    pub(crate) fn field(&self) -> Result<CmField> {
        CmField::from_polynomial(&self.polynomial())
    }

    /// Returns the index of Z[π, π̄] in the maximal order of `field`, where π is a root of this polynomial.
    ///
    /// On the basis 1, π, π̄, π², the discriminant of Z[π, π̄] is (a1² − 4·a2 + 8q)²·((a2 + 2q)² − 4q·a1²).
    pub(crate) fn index(&self, field: &CmField) -> Int {
        let Self { q, a1, a2 } = self;
        let real = self.real_discriminant();
        let relative = (a2 + q * 2).pow(2) - q * a1 * a1 * 4;
        let discriminant = &real * &real * relative;
        discriminant.div(&field.order().discriminant).root(2)
    }
}

/// The greatest d for which a Frobenius polynomial over F_(2^d) is computed. Beyond it the numbers are of no use.
pub(crate) const MAX_FROBENIUS_DEGREE: i64 = 240;

/// A CM type whose curves are ordinary at 2.
pub(crate) struct OrdinaryType {
    /// The degree d of the field F_(2^d) over which the reductions of the curves are defined.
    pub(crate) degree: Int,
    /// The ideal 𝔞 with 𝔞𝔞̄ = (2) whose d-th power the Frobenius generates.
    ideal: Ideal,
}

/// The reduction of a CM Jacobian at a prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reduction {
    /// The reduction has p-rank 2.
    Ordinary,
    /// The reduction is ordinary for one CM type and supersingular for the other.
    OrdinaryOrSupersingular,
    /// The reduction has p-rank 1.
    RankOne,
    /// The reduction has p-rank 0.
    Supersingular,
}

impl CmField {
    /// Returns the pairs (𝔞, pⁿ) for which a Frobenius over F_(pⁿ) of positive p-rank might generate 𝔞, up to
    /// conjugation.
    ///
    /// These are the 𝔞 with 𝔞𝔞̄ = (pⁿ) that no prime divides together with a conjugate other than itself. There are
    /// none if all primes above p are their own conjugates.
    fn frobenius_ideals(&self, p: &Int, n: usize) -> Result<Vec<PolarisedIdeal>> {
        let order = self.order();
        let polarised = |ideal| PolarisedIdeal { ideal, norm: order.field.big(&p.pow(n)) };
        Ok(order.ideals_of_relative_norm(p, n, Exponents::Extreme)?.into_iter().map(polarised).collect())
    }

    /// Returns the order of a pair (𝔞, a) in the Shimura group of the maximal order.
    fn order_of(&self, pair: &PolarisedIdeal) -> Result<Int> {
        let shimura = self.maximal_order().shimura()?;
        Ok(shimura.order_of(shimura.logarithm(pair)?))
    }

    /// Returns the type of reduction, at the primes above p, of the Jacobians with CM by this field.
    ///
    /// By the formula of Shimura and Taniyama [Shimura 1998], a prime of K that equals its conjugate has slope 1/2; a
    /// pair of local degree 1 has slopes 0 and 1; and a pair of local degree 2 has either, as the CM type decides.
    /// [GHKRW, §3.3] lists the cases.
    pub(crate) fn reduction(&self, p: &Int) -> Result<Reduction> {
        let mut primes_in_pairs = 0;
        for prime in self.order().primes_above(p)? {
            if self.order().conjugate(&prime.ideal)? != prime.ideal {
                if prime.ramification * prime.degree == 2 {
                    return Ok(Reduction::OrdinaryOrSupersingular);
                }
                primes_in_pairs += 1;
            }
        }
        Ok(match primes_in_pairs {
            0 => Reduction::Supersingular,
            2 => Reduction::RankOne,
            _ => Reduction::Ordinary,
        })
    }

    /// Tests whether a Frobenius polynomial is irreducible and has a root in this field.
    pub(crate) fn is_generated_by(&self, frobenius: &Frobenius) -> Result<bool> {
        let coefficients = frobenius.coefficients();
        Ok(zpoly::is_irreducible(&coefficients)? && self.order().has_root_of(&coefficients)?)
    }

    /// Returns the Frobenius polynomials of the Jacobians over F_p, ordinary or of p-rank 1, with CM by this field.
    /// There is one sorted list of twists for each CM type that has any.
    pub(crate) fn frobenius_polynomials(&self, p: &Int) -> Result<Vec<Vec<Frobenius>>> {
        self.frobenius_polynomials_over(p, 1)
    }

    /// Returns the Frobenius polynomials of the Jacobians over F_(pⁿ), ordinary or of p-rank 1, with CM by this field.
    /// There is one sorted list of twists for each CM type that has any.
    pub(crate) fn frobenius_polynomials_over(&self, p: &Int, n: usize) -> Result<Vec<Vec<Frobenius>>> {
        let order = self.order();
        let mut by_type = Vec::new();
        for pair in self.frobenius_ideals(p, n)? {
            if let Some(pi) = order.polarised_generator(&pair)? {
                let twist = |root: &Number| Frobenius::of_number(&(root * &pi));
                let mut twists: Vec<_> = order.roots_of_unity()?.iter().map(twist).collect();
                twists.sort();
                twists.dedup();
                by_type.push(twists);
            }
        }
        by_type.sort();
        by_type.dedup();
        Ok(by_type)
    }

    /// Returns the least n for which F_(pⁿ) has a Jacobian of positive p-rank with CM by this field, or `None` if the
    /// reduction at p is supersingular.
    pub(crate) fn least_extension_degree(&self, p: &Int) -> Result<Option<Int>> {
        // If the prime of slope 1/2 is inert, n must be even.
        let step = if self.frobenius_ideals(p, 1)?.is_empty() { 2 } else { 1 };
        let orders =
            self.frobenius_ideals(p, step)?.iter().map(|pair| self.order_of(pair)).collect::<Result<Vec<_>>>()?;
        Ok(orders.into_iter().min().map(|least| least * Int::from(step)))
    }

    /// Tests whether a Weil polynomial in characteristic p that generates this field is that of an abelian surface.
    ///
    /// That is so just if each slope times the local degree of its prime is an integer [Tate 1971]. So the slopes are 0
    /// and 1 at a pair of primes of local degree 1. A pair of local degree 2 could have the slope 1/2. But then π²/q is
    /// a root of unity that generates the field, which is Q(ζ5) and has no such pair.
    pub(crate) fn has_surface_with(&self, frobenius: &Frobenius, p: &Int) -> Result<bool> {
        Ok(match frobenius.p_rank() {
            0 => self.reduction(p)? == Reduction::Supersingular,
            1 => self.reduction(p)? == Reduction::RankOne,
            _ => true,
        })
    }

    /// Tests whether the Jacobians of at least one CM type have ordinary reduction at 2.
    pub(crate) fn is_ordinary_at_two(&self) -> Result<bool> {
        Ok(matches!(self.reduction(&2.into())?, Reduction::Ordinary | Reduction::OrdinaryOrSupersingular))
    }

    /// Returns an element of 𝔞² that is 1 modulo 𝔞̄², where 𝔞𝔞̄ = (2) and 𝔞 belongs to the first of the
    /// [`Self::ordinary_types`]. It is an error if there is no such type.
    pub(crate) fn idempotent_at_two(&self) -> Result<Number> {
        let order = self.order();
        let types = self.ordinary_types()?;
        let ideal = &types.first().ok_or_else(|| error!(Internal, "{self} is not ordinary at 2"))?.ideal;
        let square = order.product(ideal, ideal)?;
        order.one_modulo(&square, &order.conjugate(&square)?)
    }

    /// Returns the CM types that are ordinary at 2. Each has an ideal 𝔞 with 𝔞𝔞̄ = (2), and its degree d is the order
    /// of (𝔞, 2) in the Shimura group. This corrects [GHKRW, §3.3], which asks only that 𝔞^d be principal.
    ///
    /// The types are sorted by d, then by the index of Z[π, π̄], then by the Hermite form of 𝔞.
    pub(crate) fn ordinary_types(&self) -> Result<Vec<OrdinaryType>> {
        if !self.is_ordinary_at_two()? {
            return Ok(Vec::new());
        }
        // Sorted, since PARI's order of the primes must decide nothing.
        let mut pairs = self.frobenius_ideals(&2.into(), 1)?;
        pairs.sort_by_cached_key(|pair| self.order().hermite_forms(&pair.ideal).into_iter().min());
        let ordinary_type =
            |pair: PolarisedIdeal| Ok(OrdinaryType { degree: self.order_of(&pair)?, ideal: pair.ideal });
        let mut types = pairs.into_iter().take(self.type_count()).map(ordinary_type).collect::<Result<Vec<_>>>()?;
        types.sort_by(|a, b| a.degree.cmp(&b.degree));
        if let [first, second] = &types[..]
            && first.degree == second.degree
            && first.degree <= MAX_FROBENIUS_DEGREE
        {
            let rank = |cm_type| self.frobenius_at_two(cm_type).map(|chi| (chi.index(self), chi));
            if rank(second)? < rank(first)? {
                types.reverse();
            }
        }
        Ok(types)
    }

    /// Returns the Frobenius polynomial over F_(2^d), with a1 ≥ 0, of an ordinary type whose degree d is small.
    pub(crate) fn frobenius_at_two(&self, cm_type: &OrdinaryType) -> Result<Frobenius> {
        let order = self.order();
        let d = cm_type.degree.to_usize().unwrap_or(usize::MAX);
        // (π) = 𝔞^d and ππ̄ = 2^d.
        let ideal = order.product_of_powers(std::slice::from_ref(&cm_type.ideal), &[d as i64])?;
        let pi = order.polarised_generator(&PolarisedIdeal { ideal, norm: order.field.big(&Int::power_of_two(d)) })?;
        let pi = pi.ok_or_else(|| error!(Internal, "{self} has no Weil number over F_(2^{d})"))?;
        Ok(Frobenius::of_number(&pi).up_to_twist())
    }
}
