//! Derives theta class invariants from the symmetries of a level structure. The method is our own.
//!
//! The symmetries act on the theta null point by matrices, and on the constants by ζ8 ↦ ζ8^ν and z ↦ ±z. Those that
//! fix the constants form a commutative group G of order at most 9. The steps are:
//!
//! 1. [`eigenbasis`] finds four linear forms y on which G is diagonal, and which the other symmetries permute.
//! 2. [`denominators`] lists forms Q that every symmetry fixes up to a factor. The best are products of theta
//!    constants, since their values at CM points have only small primes.
//! 3. [`monomials`] picks, for each Q, the cheapest monomials in the y whose quotients by powers of Q generate all
//!    functions that G fixes.
//! 4. [`numerators`] finds the shortest forms in the span of those monomials that transform as the powers of Q do.
//!
//! Every step is exact, and breaks its ties by a fixed order. So the list of [`Candidates`] depends only on the field.

mod denominators;
mod eigenbasis;
mod monomials;
mod numerators;
mod symmetries;
mod theta_divisors;

pub(crate) use eigenbasis::are_invariant;

use crate::arith::cyclotomic::over_common_denominator;
use crate::classpoly::invariants::derived::form::Monomial;
use crate::classpoly::invariants::derived::{DerivedFunctions, FunctionTables};
use crate::cm::{LevelStructure, ResidueMatrix};
use crate::error::Result;
use crate::sys::int::Int;
use denominators::{Denominator, other_forms, theta_products};
use eigenbasis::Eigenbasis;
use monomials::cheapest_monomials;
use numerators::Cusps;
pub(super) use numerators::Numerator;
use symmetries::Symmetry;

/// One way to make functions for a level structure: a denominator, and the monomials of its numerators.
pub(super) struct Candidate {
    denominator: Denominator,
    monomials: Vec<Monomial>,
}

impl Candidate {
    /// Returns whether the denominator is a product of theta constants.
    pub(super) fn has_small_primes(&self) -> bool {
        self.denominator.has_small_primes
    }
}

/// All ways to make functions for one level structure, the one of the least expected height first.
pub(super) struct Candidates {
    reference: ResidueMatrix,
    eigenbasis: Eigenbasis,
    cusps: Cusps,
    pub(super) list: Vec<Candidate>,
}

impl Candidates {
    /// Derives the candidates for the level structure with this `reference`.
    pub(super) fn new(level: &LevelStructure, reference: &ResidueMatrix) -> Result<Self> {
        let symmetries = Symmetry::all(level)?;
        let eigenbasis = Eigenbasis::find(&symmetries)?;
        let cusps = Cusps::new(&eigenbasis, &symmetries);
        let mut denominators = theta_products(&eigenbasis, &symmetries);
        denominators.extend(other_forms(&eigenbasis, &cusps)?);
        let mut list: Vec<(usize, Candidate)> = Vec::new();
        for denominator in denominators {
            if let Some((cost, monomials)) = cheapest_monomials(&eigenbasis, &denominator) {
                list.push((cost, Candidate { denominator, monomials }));
            }
        }
        list.sort_by_key(|(cost, _)| *cost);
        Ok(Self { reference: *reference, eigenbasis, cusps, list: list.into_iter().map(|(_, own)| own).collect() })
    }

    /// Returns the forms Q, F1, F2, … of a candidate, by rising degree and then by rising length.
    pub(super) fn forms(&self, Candidate { denominator, monomials }: &Candidate) -> Result<Vec<Numerator>> {
        self.cusps.shortest_forms(&self.eigenbasis, &denominator.form, monomials, true)
    }

    /// Returns the functions whose denominator Q and numerators F1, F2, … are these `forms` of a candidate.
    pub(super) fn functions(
        &self,
        Candidate { monomials, .. }: &Candidate,
        forms: &[Numerator],
    ) -> Result<DerivedFunctions> {
        let cyclotomic = &self.eigenbasis.cyclotomic;
        let times_z = forms.iter().map(|own| usize::from(own.is_times_z).into()).collect();
        let coefficients =
            |own: &Numerator| over_common_denominator(&own.form.coefficients(monomials, &cyclotomic.field));
        let (forms, denominators) = forms.iter().map(coefficients).unzip();
        DerivedFunctions::new(FunctionTables {
            reference: self.reference.iter().map(|row| row.map(|entry| Int::from(i64::from(entry))).into()).collect(),
            zeta_order: cyclotomic.order().into(),
            linear_forms: self.eigenbasis.forms.iter().map(|form| over_common_denominator(form).0).collect(),
            monomials: monomials.iter().map(|monomial| monomial.map(Int::from).into()).collect(),
            forms,
            denominators,
            times_z,
        })
    }
}
