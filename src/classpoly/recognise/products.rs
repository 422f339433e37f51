//! Recognises whole products, 2-adic or complex, over Q(w) or over the reflex field Q(z).
//!
//! A coefficient γ of the reflex field has the two *parts* (γ + γ̄)/2 and (γ − γ̄)/2z, which lie in Q(w) and are
//! recognised there. Over C the conjugate γ̄ is at hand. Over Z_2 it comes from the symmetry of the polynomials, or
//! else from a second product.

use rayon::prelude::*;

use super::coefficients::Recogniser;
use super::lattice::{Lattice, Place};
use crate::arith::complex::balls::Balls;
use crate::arith::complex::discs::integer_product;
use crate::arith::complex::product_tree::FixedProduct;
use crate::arith::padic::product_tree::Product;
use crate::arith::padic::zq::Zq;
use crate::arith::ring::{El, Ring};
use crate::classpoly::job::Job;
use crate::classpoly::result::{Component, Polynomial, Symmetry};
use crate::cm::{CoefficientField, Embedding, W, Z};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::run::budget::Budget;
use crate::sys::int::Int;

/// Approximate polynomials of a set of points that is defined over the field of the job's invariants.
pub(crate) trait Recognise: Sized {
    /// Returns the exact polynomials, or `None` if the precision is too low.
    ///
    /// `conjugate` is the product for the conjugate level structure, if the engine has made it. The lattice has `bits`
    /// bits, which over C may be more than the product has.
    fn recognise(
        self,
        conjugate: Option<Self>,
        job: &Job,
        budget: &Budget,
        bits: usize,
        context: &Context,
    ) -> Result<Option<Component>>;
}

/// The coefficients that are recognised: all of them, or the upper half.
struct Layout {
    /// The number of polynomials.
    functions: usize,
    /// The number of CM points.
    degree: usize,
    /// The symmetry that gives the lower half of the coefficients, if there is one.
    symmetry: Option<Symmetry>,
}

impl Layout {
    fn new(degree: usize, job: &Job) -> Self {
        let symmetry = job.invariants.is_symmetric().then_some(Symmetry { degree });
        Self { functions: job.invariants.count(job.derived()), degree, symmetry }
    }

    /// Recognises the coefficients of this layout, or returns `None` if the precision is too low.
    /// `parts(k, i)` approximates the parts of the coefficient of x^i in polynomial k.
    fn polynomials(
        &self,
        recogniser: Recogniser,
        parts: impl Fn(usize, usize) -> Result<Vec<Int>> + Sync,
        budget: &Budget,
        context: &Context,
    ) -> Result<Option<Vec<Polynomial>>> {
        let count = self.degree - self.symmetry.map_or(0, Symmetry::omitted);
        let exponent = |k, position| self.symmetry.map_or(position, |symmetry| symmetry.exponent(k, position));
        recogniser.polynomials(self.functions, count, |k, position| parts(k, exponent(k, position)), budget, context)
    }

    /// Returns the component that has these recognised polynomials, each brought to lowest terms.
    fn component(&self, polynomials: Vec<Polynomial>, field: &CoefficientField) -> Result<Component> {
        let polynomials = polynomials.into_par_iter().map(Polynomial::in_lowest_terms).collect::<Result<_>>()?;
        Ok(match self.symmetry {
            Some(_) => Component::of_upper_half(polynomials, self.degree, field),
            None => Component::new(polynomials),
        })
    }
}

impl Product {
    /// Returns the coefficient of x^i in polynomial k, which may be the leading 1 of H1 that the product does not hold.
    fn entry(&self, k: usize, i: usize) -> Result<Int> {
        if i == self.degree() { Ok(Int::ONE) } else { self.coefficient(k, i) }
    }
}

impl Recognise for Product {
    fn recognise(
        self,
        conjugate: Option<Self>,
        job: &Job,
        budget: &Budget,
        bits: usize,
        context: &Context,
    ) -> Result<Option<Component>> {
        let field = job.coefficient_field();
        let layout = Layout::new(self.degree(), job);
        let lattice = Lattice::new(Place::TwoAdic, field.radicand(), bits)?;
        let polynomials = if field.z_squared().is_some() {
            let pair = ConjugateProducts::new(&self, conjugate.as_ref(), &layout, bits)?;
            pair.polynomials(&lattice, &field, budget, context)?
        } else {
            layout.polynomials(Recogniser::new(lattice), |k, i| Ok(vec![self.entry(k, i)?]), budget, context)?
        };
        drop((self, conjugate));
        // The functions were multiplied by powers of 2, to lie in Z_q.
        polynomials.map(|found| layout.component(found, &field)?.unscaled(&job.invariants.shifts())).transpose()
    }
}

/// The coefficients of a 2-adic product over the reflex field, each with its complex conjugate.
struct ConjugateProducts<'a> {
    own: &'a Product,
    /// The product for the conjugate level structure. Without it, the symmetry gives the conjugates.
    conjugate: Option<&'a Product>,
    layout: &'a Layout,
    ring: Zq,
    /// The leading coefficient of Ĥ2.
    trace: El<Zq>,
    /// The inverse of H1(0), which exists since the roots are units.
    inverse_constant: El<Zq>,
}

impl<'a> ConjugateProducts<'a> {
    fn new(own: &'a Product, conjugate: Option<&'a Product>, layout: &'a Layout, bits: usize) -> Result<Self> {
        ensure!(conjugate.is_some() || layout.symmetry.is_some(), Internal, "the conjugate product is missing");
        let ring = Zq::z2(bits / 64);
        let trace = ring.big(&own.entry(1, own.degree() - 1)?);
        let inverse_constant = ring.big(&own.entry(0, 0)?).inverse().unwrap_or_else(|| ring.int(0));
        Ok(Self { own, conjugate, layout, ring, trace, inverse_constant })
    }

    /// Returns the complex conjugate of the coefficient of x^i in polynomial k, as a 2-adic integer.
    fn conjugate_coefficient(&self, k: usize, i: usize) -> Result<Int> {
        if let Some(conjugate) = self.conjugate {
            return conjugate.entry(k, i);
        }
        let coefficient = |k: usize, j: usize| Ok(self.ring.big(&self.own.entry(k, j)?));
        let symmetry = Symmetry { degree: self.layout.degree };
        let (unit, twos) = symmetry.conjugate_coefficient(k, i, coefficient, &self.trace, &self.inverse_constant)?;
        Ok(&unit.to_int() << twos)
    }

    /// Returns the exact polynomials over the reflex field, or `None` if the precision is too low.
    ///
    /// The reflex field may embed in Q_2 with either sign of w. Under the wrong one, the first coefficient fails.
    fn polynomials(
        &self,
        lattice: &Lattice,
        field: &CoefficientField,
        budget: &Budget,
        context: &Context,
    ) -> Result<Option<Vec<Polynomial>>> {
        let two = Int::from(2);
        let bits = 64 * self.ring.limbs;
        for embedding in field.embeddings_at(&two).into_iter().filter(|embedding| embedding.sign(Z) > 0) {
            // With z = 2^e times a unit, the parts of 2^(e+1)·γ are 2^e·(γ + γ̄) and (γ − γ̄)/unit.
            let (twos, unit) = field.padic_basis(embedding, &two, bits)?[1 << Z].remove(&two);
            let inverse_unit = self.ring.int(1) / self.ring.big(&unit);
            let parts = |k: usize, i: usize| {
                let own = self.own.entry(k, i)?;
                let conjugate = self.conjugate_coefficient(k, i)?;
                let imaginary = self.ring.big(&(&own - &conjugate)) * &inverse_unit;
                Ok(vec![(&(own + conjugate) << twos).low_bits(bits), imaginary.to_int()])
            };
            let found = self.layout.polynomials(Recogniser::new(lattice.clone()), parts, budget, context)?;
            self.ring.periods.rounding.check()?;
            let Some(polynomials) = found else { continue };
            let exact = |mut f: Polynomial| {
                f.denominator = &f.denominator << (twos + 1);
                if embedding.sign(W) < 0 { f.negating(W) } else { f }
            };
            return Ok(Some(polynomials.into_iter().map(exact).collect()));
        }
        Ok(None)
    }
}

impl Recognise for FixedProduct {
    /// Recognises a complex product. Over the reflex field its points must be of CM type 0, which goes with w > 0.
    fn recognise(
        self,
        _: Option<Self>,
        job: &Job,
        budget: &Budget,
        bits: usize,
        context: &Context,
    ) -> Result<Option<Component>> {
        let field = job.coefficient_field();
        let error_bits = (0..job.invariants.count(job.derived())).map(|k| self.error(k).bits()).max().unwrap_or(0);
        // The imaginary part of a coefficient is divided by that of z, which is above 1.
        let places = self.largest_bits();
        let basis = field.complex_basis(Embedding::FIRST, Balls { precision: places + 256 });
        let inverse_z =
            basis.get(1 << Z).and_then(|z| (-z.inverse()?).value.im.to_fixed(places as i64)).unwrap_or_default();
        let parts = |k: usize, i: usize| -> Result<Vec<Int>> {
            let mut parts = self.coefficient(k, i)?;
            if let [_, imaginary] = &mut parts[..] {
                *imaginary = &integer_product(imaginary, &inverse_z) >> places;
            }
            Ok(parts.iter().map(|part| part << (bits - self.bits())).collect())
        };
        let layout = Layout::new(self.degree(), job);
        let mut recogniser = Recogniser::new(Lattice::new(Place::Real, field.radicand(), bits)?).within(error_bits);
        if let Some(functions) = job.derived() {
            let trace = parts(0, self.degree() - 1)?.swap_remove(0);
            let right_bits = (-self.error(0).bits()).max(0) as usize;
            recogniser = recogniser.with_poles(job.invariants.pole_orders(Some(functions)), &trace, right_bits)?;
        }
        let polynomials = layout.polynomials(recogniser, parts, budget, context)?;
        drop(self);
        polynomials.map(|found| layout.component(found, &field)).transpose()
    }
}
