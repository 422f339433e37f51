//! The exact polynomials of a set of CM points.

use std::cmp::Ordering;
use std::io::{self, Read, Write};
use std::sync::OnceLock;

use super::polynomial::Polynomial;
use super::symmetry::Symmetry;
use crate::cm::CoefficientField;
use crate::error::Result;
use crate::run::budget::Budget;
use crate::run::serialise::Serialise;
use crate::sys::int::Int;

/// The polynomials of a set of CM points with invariants (i1, i2, i3): H1 = ∏(x − i1) and
/// Ĥk = Σ ik·H1/(x − i1). At a root of H1, ik = Ĥk/H1′. This form of interpolation is that of [GHKRW, §7.2].
///
/// For theta class invariants only half of the coefficients are held. The others are computed, and then kept, when a
/// polynomial is first asked for.
#[derive(Clone, Debug)]
pub struct Component {
    /// H1, Ĥ2 and Ĥ3, or their upper half. Either way the last coefficients are the leading ones.
    pub(crate) polynomials: [Polynomial; 3],
    /// Whether a curve that the user gave lies on it.
    pub(crate) has_curve: bool,
    half: Option<Half>,
}

/// What an upper half needs to become whole.
#[derive(Clone, Debug)]
struct Half {
    degree: usize,
    field: CoefficientField,
    whole: OnceLock<Box<[Polynomial; 3]>>,
}

impl Component {
    pub(crate) fn new(polynomials: [Polynomial; 3]) -> Self {
        Self { polynomials, has_curve: false, half: None }
    }

    pub(crate) fn of_upper_half(polynomials: [Polynomial; 3], degree: usize, field: &CoefficientField) -> Self {
        Self { half: Some(Half { degree, field: field.clone(), whole: OnceLock::new() }), ..Self::new(polynomials) }
    }

    /// H1.
    pub fn h1(&self) -> &Polynomial {
        &self.whole()[0]
    }

    /// Ĥ2, with as many coefficients as H1 has roots.
    pub fn h2_hat(&self) -> &Polynomial {
        &self.whole()[1]
    }

    /// Ĥ3, with as many coefficients as H1 has roots.
    pub fn h3_hat(&self) -> &Polynomial {
        &self.whole()[2]
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.half.as_ref().map_or(self.polynomials[0].len().saturating_sub(1), |half| half.degree)
    }

    /// Whether a curve that was given in the request lies on this component.
    pub fn contains_curve(&self) -> bool {
        self.has_curve
    }

    /// The symmetry that gives the other coefficients, if only the upper half is held.
    pub(crate) fn symmetry(&self) -> Option<Symmetry> {
        self.half.as_ref().map(|half| Symmetry { degree: half.degree })
    }

    /// H1, Ĥ2 and Ĥ3 with all their coefficients.
    pub(crate) fn whole(&self) -> &[Polynomial; 3] {
        let Some(Half { degree, field, whole }) = &self.half else { return &self.polynomials };
        // Computed outside of the cell, since a thread that waits for parallel work may take up a task that asks again.
        if whole.get().is_none() {
            let _ = whole.set(Box::new(Symmetry { degree: *degree }.unfold(&self.polynomials, field)));
        }
        whole.get().expect("the cell was filled")
    }

    /// Holds only the upper half, which must determine the rest.
    pub(crate) fn folded(self, field: &CoefficientField) -> Self {
        if self.half.is_some() {
            return self;
        }
        let upper = Symmetry { degree: self.degree() }.fold(&self.polynomials);
        Self { has_curve: self.has_curve, ..Self::of_upper_half(upper, self.degree(), field) }
    }

    /// Brings the numerators into memory, as [`Self::whole`] and the exact arithmetic need them.
    pub(crate) fn load(&self) -> Result<()> {
        Ok(self.polynomials.iter().flat_map(Polynomial::coordinates).try_for_each(|list| list.load())?)
    }

    /// The numerator of the leading coefficient of H1, which is rational.
    pub(crate) fn leading_numerator(&self) -> Result<Int> {
        let h1 = &self.polynomials[0];
        Ok(h1.u.entry(h1.len() - 1)?.into_owned())
    }

    /// The coefficient of x^(n−1) in H1, as a constant.
    pub(super) fn second_coefficient(&self) -> Result<Polynomial> {
        let h1 = &self.polynomials[0];
        h1.term(h1.len() - 2)
    }

    /// Applies an automorphism of the field of the coefficients. These commute with the symmetry.
    pub(crate) fn under(mut self, automorphism: impl Fn(Polynomial) -> Polynomial) -> Self {
        self.half.iter_mut().for_each(|half| drop(half.whole.take()));
        Self { polynomials: self.polynomials.map(automorphism), ..self }
    }

    /// Another component, from the whole polynomials of this one.
    fn derived(&self, polynomials: [Polynomial; 3]) -> Self {
        Self { has_curve: self.has_curve, ..Self::new(polynomials) }
    }

    /// All three polynomials times numerator/denominator.
    pub(super) fn scaled(&self, numerator: &Int, denominator: &Int) -> Self {
        self.derived(self.whole().each_ref().map(|f| f.scaled(numerator, denominator)))
    }

    /// The degree of the least of the three fields that holds the coefficients.
    pub(crate) fn field_degree(&self) -> usize {
        self.polynomials.iter().map(Polynomial::field_degree).max().unwrap_or(1)
    }

    /// From the polynomials of functions that were multiplied by powers of 2 to those of the functions.
    pub(crate) fn unscaled(self, shifts: [usize; 3]) -> Result<Self> {
        // Each polynomial is a sum of products of degree − 1 roots with one value of its own function.
        let of_roots = shifts[0] * (self.degree() - 1);
        let [h1, h2_hat, h3_hat] = self.polynomials;
        let h1 = h1.rescaled(shifts[0], of_roots + shifts[0])?;
        let h2_hat = h2_hat.rescaled(shifts[0], of_roots + shifts[1])?;
        let h3_hat = h3_hat.rescaled(shifts[0], of_roots + shifts[2])?;
        Ok(Self { polynomials: [h1, h2_hat, h3_hat], ..self })
    }

    /// The union with the conjugate points, over the next smaller field.
    pub(crate) fn norm(&self, field: &CoefficientField) -> Self {
        let h1 = self.h1().trace_form(self.h1(), field, 1);
        let h2_hat = self.h2_hat().trace_form(self.h1(), field, 2);
        let h3_hat = self.h3_hat().trace_form(self.h1(), field, 2);
        self.derived([h1, h2_hat, h3_hat])
    }

    /// The union of some sets of points.
    pub(crate) fn join_all(mut components: Vec<Self>, field: &CoefficientField) -> Self {
        if components.len() == 1 {
            return components.remove(0);
        }
        let upper = components.split_off(components.len() / 2);
        let [a, b] = [components, upper].map(|half| Self::join_all(half, field));
        let hat = |k: usize| a.whole()[k].times(b.h1(), field).plus(&b.whole()[k].times(a.h1(), field));
        Self { has_curve: a.has_curve || b.has_curve, ..Self::new([a.h1().times(b.h1(), field), hat(1), hat(2)]) }
    }

    /// What equality and order depend on. A field of coefficients goes with its polynomials.
    fn key(&self) -> (&[Polynomial; 3], bool, usize) {
        (&self.polynomials, self.has_curve, self.degree())
    }
}

impl PartialEq for Component {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Component {}

impl Ord for Component {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl PartialOrd for Component {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// For other ranks. Result files have a form of their own.
impl Serialise for Component {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        usize::from(self.has_curve).write(out)?;
        self.polynomials.write(out)?;
        let half = self.half.as_ref().and_then(|Half { degree, field, .. }| {
            let [u, v] = field.z_squared.clone()?;
            Some([Int::from(*degree), field.radicand.clone(), u, v])
        });
        half.write(out)
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        let has_curve = usize::read(input, budget)? != 0;
        let polynomials = Serialise::read(input, budget)?;
        let half = Option::<[Int; 4]>::read(input, budget)?.map(|[degree, radicand, u, v]| Half {
            degree: degree.to_usize().unwrap_or(0),
            field: CoefficientField { radicand, z_squared: Some([u, v]) },
            whole: OnceLock::new(),
        });
        Ok(Self { polynomials, has_curve, half })
    }
}
