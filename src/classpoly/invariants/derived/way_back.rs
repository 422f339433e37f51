//! The way back from the values of derived functions to Streng's invariants, over any ring. It is derived here.
//!
//! Scale the theta null point so that Q = 1. Then the functions are the values of the forms F, and a linear system
//! gives the monomials. They give the ratios of the y up to roots of unity, and those are symmetries, which keep the
//! curve. So the ratios are adjoined formally, in a [`RadicalAlgebra`], and the modular forms are evaluated there.
//!
//! The constants ζ and z are adjoined first. Each choice of them belongs to some basis of the same surface, so Streng's
//! invariants do not depend on it, and lie in the ring of the values.

use super::functions::DerivedFunctions;
use crate::arith::cyclotomic::CyclotomicNumber;
use crate::arith::extension::Extension;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::poly::Poly;
use crate::arith::radical_algebra::{RadicalAlgebra, power_product};
use crate::arith::ring::{El, Ring};
use crate::context::fixed_random;
use crate::curve::invariants::AbsoluteInvariants;
use crate::curve::modular::ModularForms;
use crate::sys::int::Int;

/// The way back for one set of functions, over a ring C that holds the constants ζ and z.
pub(crate) struct WayBack<'a, C: Ring> {
    functions: &'a DerivedFunctions,
    /// The coefficients of the y in each of a, b, c and d.
    to_null_point: Vec<Vec<El<C>>>,
    /// The coefficients of 1, i1, i2, … in the value of each monomial.
    to_monomials: Vec<Vec<El<C>>>,
}

/// Returns the element c of C with numerator = c·denominator, given that there is one. Returns `None` if no coordinate
/// of the denominator is known to be a unit.
fn quotient<C: Ring>(numerator: El<RadicalAlgebra<C>>, denominator: &El<RadicalAlgebra<C>>) -> Option<El<C>> {
    numerator.value.iter().zip(&denominator.value).find_map(|(a, b)| Some(b.inverse()? * a))
}

impl<'a, C: Ring> WayBack<'a, C> {
    /// Prepares the way back, given a root `zeta` of the cyclotomic polynomial and a square root `z` of −A − 2m·w.
    /// Returns `None` if a constant has a denominator that is not known to be a unit.
    fn new(functions: &'a DerivedFunctions, zeta: &El<C>, z: &El<C>) -> Option<Self> {
        let ring = &zeta.ring;
        let powers: Vec<El<C>> = zeta.powers().take(functions.cyclotomic.field.degree()).collect();
        let image = |x: &CyclotomicNumber| {
            let mut terms = x.value.iter().zip(&powers).filter(|(c, _)| !c.numerator().is_zero());
            terms.try_fold(ring.int(0), |sum, (c, power)| Some(sum + ring.fraction(c)? * power))
        };
        let images = |rows: &[Vec<CyclotomicNumber>]| -> Option<Vec<Vec<_>>> {
            rows.iter().map(|row| row.iter().map(image).collect()).collect()
        };
        let mut to_monomials = images(&functions.to_monomials)?;
        let inverse_z = z.inverse()?;
        for row in &mut to_monomials {
            row.iter_mut()
                .zip(&functions.is_times_z)
                .filter(|(_, flag)| **flag)
                .for_each(|(c, _)| *c = &*c * &inverse_z);
        }
        Some(Self { functions, to_null_point: images(&functions.to_null_point)?, to_monomials })
    }

    /// Returns Streng's invariants of the curve at which the functions have these `values`. Returns `None` if a
    /// monomial or the cusp form χ10 is not known to be a unit.
    fn streng_invariants(&self, values: impl Iterator<Item = El<C>>) -> Option<[El<C>; 3]> {
        let constants = &self.to_null_point[0][0].ring;
        let forms: Vec<_> = [constants.int(1)].into_iter().chain(values).collect();
        let with_inverse = |x: El<C>| x.inverse().map(|inverse| [x, inverse]);
        let monomials = self.to_monomials.iter().map(|row| with_inverse(constants.dot(row.iter().zip(&forms))));
        let monomials: Vec<_> = monomials.collect::<Option<_>>()?;
        let ratio = |powers: &Vec<i64>| {
            let opposite: Vec<i64> = powers.iter().map(|power| -power).collect();
            Some([power_product(&monomials, powers)?, power_product(&monomials, &opposite)?])
        };
        let ratios: Vec<_> = self.functions.ratios_in_monomials.iter().map(ratio).collect::<Option<_>>()?;

        // The point is scaled again, so that y1 = 1.
        let y = RadicalAlgebra::generators(&self.functions.known_ratios, &ratios);
        let algebra = &y[0].ring;
        let coordinate = |k: usize| {
            let terms = self.to_null_point[k].iter().map(|c| algebra.term(c.clone(), 0));
            terms.enumerate().fold(algebra.int(0), |sum, (i, c)| sum + if i == 0 { c } else { c * &y[i - 1] })
        };
        let ModularForms { psi4, psi6, chi10, chi12 } = ModularForms::of_null_point(&std::array::from_fn(coordinate));

        // Up to powers of 2, the invariants are ψ4·ψ6/χ10, ψ4²·χ12/χ10² and ψ4⁵/χ10².
        let [psi4_squared, chi10_squared] = [psi4.square(), chi10.square()];
        let scaled = [
            quotient(&psi4 * psi6, &chi10)?,
            quotient(&psi4_squared * chi12, &chi10_squared)?,
            quotient(psi4_squared.square() * psi4, &chi10_squared)?,
        ];
        let shifts = AbsoluteInvariants::Streng.shifts();
        Some(std::array::from_fn(|k| &scaled[k] / (1 << shifts[k])))
    }
}

impl DerivedFunctions {
    /// Returns Streng's invariants of the curve at which the functions have these `values`, in any ring in which 2 is a
    /// unit. `z_squared` is −A − 2m·w at that curve. Returns `None` if some divisor is not known to be a unit.
    ///
    /// Both constants are adjoined formally, which is slow. Over F_p, [`WayBack::modulo_prime`] is much faster.
    pub(crate) fn streng_invariants<R: Ring>(&self, values: &[El<R>], z_squared: &El<R>) -> Option<[El<R>; 3]> {
        let ring = &z_squared.ring;
        let with_zeta = Extension::new(&Poly::from_ints(ring, &self.cyclotomic.field.modulus().to_ints()?));
        let x = Poly::variable(&with_zeta);
        let of_z = if self.has_z() { x.square() - Poly::constant(&with_zeta.scalar(z_squared)) } else { x - 1 };
        let constants = Extension::new(&of_z);
        let way_back = WayBack::new(self, &constants.scalar(&with_zeta.generator()), &constants.generator())?;
        let invariants = way_back.streng_invariants(values.iter().map(|x| constants.scalar(&with_zeta.scalar(x))))?;
        Some(invariants.map(|x| x.lift().coefficient(0).lift().coefficient(0)))
    }
}

/// Returns a field with p^degree elements, where the degree is 1, 2 or 4.
fn field_of_degree(base: &PrimeField, degree: usize) -> Extension<PrimeField> {
    let x = Poly::variable(base);
    let non_square = base.non_residue();
    let modulus = match degree {
        1 => x,
        2 => x.square() - Poly::constant(&non_square),
        // The number k + √c is no square in F_(p²) if its norm k² − c is none in F_p.
        _ => {
            let k = base.elements().find(|k| !base.is_residue(&(k.square() - &non_square))).unwrap_or(base.int(0));
            (x.square() - Poly::constant(&k)).square() - Poly::constant(&non_square)
        }
    };
    Extension::new(&modulus)
}

impl<'a> WayBack<'a, Extension<PrimeField>> {
    /// Prepares the way back over F_p, for p ≥ 7, in the least extension that holds ζ and z. `z_squared` is −A − 2m·w
    /// at the curves. Returns `None` if p divides the denominator of a constant.
    pub(crate) fn modulo_prime(functions: &'a DerivedFunctions, z_squared: &El<PrimeField>) -> Option<Self> {
        let base = &z_squared.ring;
        let z_squared = if functions.has_z() { z_squared.clone() } else { base.int(1) };
        let order = functions.cyclotomic.order();
        let has_zeta = |degree: &usize| base.order().pow(*degree).residue(order as u64) == 1;
        let least = if base.is_residue(&z_squared) { 1 } else { 2 };
        let field = field_of_degree(base, [1, 2, 4].into_iter().filter(|&degree| degree >= least).find(has_zeta)?);

        let cofactor = (field.order() - 1).div(&Int::from(order));
        let mut random = fixed_random();
        let is_primitive =
            |x: &El<_>| functions.cyclotomic.field.modulus().evaluate(x, |c| field.big(c.value.numerator())).is_zero();
        let zeta = std::iter::repeat_with(|| field.random(&mut random).pow_big(&cofactor)).find(is_primitive)?;
        let in_base = z_squared.value.sqrt_mod_prime(&base.order()).map(|root| field.big(&root));
        Self::new(functions, &zeta, &in_base.or_else(|| field.sqrt(&field.scalar(&z_squared)))?)
    }

    /// Returns Streng's invariants of the curve at which the functions have these `values` in F_p. Returns `None` if a
    /// divisor vanishes modulo p.
    pub(crate) fn at(&self, values: &[El<PrimeField>]) -> Option<[El<PrimeField>; 3]> {
        let field = &self.to_null_point[0][0].ring;
        Some(self.streng_invariants(values.iter().map(|x| field.scalar(x)))?.map(|x| x.lift().coefficient(0)))
    }
}
