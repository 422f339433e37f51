//! The calls of older releases that have a successor. Each keeps working, as a thin wrapper of that successor.
//!
//! Nothing else in the project calls them, apart from the tests that hold the promise of compatibility.

use super::census::Census;
use super::given::{BaseField, GivenCurve};
use super::hilbert::Hilbert;
use super::lift::LiftBuilder;
use super::reconstruct::{Coordinates, Values};
use crate::cm::CmField;
use crate::context::Context;
use crate::error::Result;
use crate::format::write::report::Report;
use crate::sys::int::Int;

impl Census {
    /// The report of [`Census::table`].
    pub fn compute(&self, context: &Context) -> Result<Report> {
        Ok(self.table(context)?.report())
    }
}

impl CmField {
    /// The report of [`CmField::describe`].
    pub fn report(&self, prime: Option<&Int>) -> Result<Report> {
        Ok(self.describe(prime)?.report())
    }
}

impl GivenCurve {
    /// The report of [`GivenCurve::describe`].
    pub fn invariants(&self, context: &Context) -> Result<Report> {
        Ok(self.describe(context)?.report())
    }
}

impl GivenCurve {
    /// The report of [`GivenCurve::endomorphism_ring`].
    pub fn endomorphisms(&self, context: &Context) -> Result<Report> {
        Ok(self.endomorphism_ring(context)?.report())
    }
}

impl Hilbert {
    /// The report of [`Hilbert::polynomial`].
    pub fn compute(&self, context: &Context) -> Result<Report> {
        Ok(self.polynomial(context)?.report())
    }
}

impl LiftBuilder<'_> {
    /// The report of [`LiftBuilder::canonical_lift`].
    pub fn compute(&self, context: &Context) -> Result<Report> {
        Ok(self.canonical_lift(context)?.report())
    }
}

impl BaseField {
    /// The report of [`BaseField::curve_with_invariants`], for values that are given as text.
    pub fn reconstruct(&self, coordinates: Coordinates, values: &str) -> Result<Report> {
        Ok(self.curve_of_point(coordinates, Values::Text(values), &Context::new())?.report())
    }
}
