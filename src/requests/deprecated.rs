//! The calls of older releases that have a successor. Each keeps working, as a thin wrapper of that successor.
//!
//! Nothing else in the project calls them, apart from the tests that hold the promise of compatibility.

use super::census::Census;
use super::given::{BaseField, GivenCurve};
use super::hilbert::Hilbert;
use super::lift::LiftBuilder;
use crate::cm::CmField;
use crate::context::Context;
use crate::curve::coordinates::Coordinates;
use crate::error::Result;
use crate::format::write::report::Report;
use crate::sys::int::Int;

impl BaseField {
    /// Returns the report of [`BaseField::reconstruction_from_text`].
    #[deprecated(note = "use `BaseField::reconstruction_from_text`, and `report` on its result")]
    pub fn reconstruct(&self, coordinates: Coordinates, values: &str) -> Result<Report> {
        Ok(self.reconstruction_from_text(coordinates, values, &Context::new())?.report())
    }
}

impl Census {
    /// Returns the report of [`Census::table`].
    #[deprecated(note = "use `Census::table`, and `report` on its result")]
    pub fn compute(&self, context: &Context) -> Result<Report> {
        Ok(self.table(context)?.report())
    }
}

impl CmField {
    /// Returns the report of [`CmField::describe`].
    #[deprecated(note = "use `CmField::describe`, and `report` on its result")]
    pub fn report(&self, prime: Option<&Int>) -> Result<Report> {
        Ok(self.describe(prime)?.report())
    }
}

impl GivenCurve {
    /// Returns the report of [`GivenCurve::describe`].
    #[deprecated(note = "use `GivenCurve::describe`, and `report` on its result")]
    pub fn invariants(&self, context: &Context) -> Result<Report> {
        Ok(self.describe(context)?.report())
    }

    /// Returns the report of [`GivenCurve::endomorphism_ring`].
    #[deprecated(note = "use `GivenCurve::endomorphism_ring`, and `report` on its result")]
    pub fn endomorphisms(&self, context: &Context) -> Result<Report> {
        Ok(self.endomorphism_ring(context)?.report())
    }
}

impl Hilbert {
    /// Returns the report of [`Hilbert::polynomial`].
    #[deprecated(note = "use `Hilbert::polynomial`, and `report` on its result")]
    pub fn compute(&self, context: &Context) -> Result<Report> {
        Ok(self.polynomial(context)?.report())
    }
}

impl LiftBuilder<'_> {
    /// Returns the report of [`LiftBuilder::canonical_lift`].
    #[deprecated(note = "use `LiftBuilder::canonical_lift`, and `report` on its result")]
    pub fn compute(&self, context: &Context) -> Result<Report> {
        Ok(self.canonical_lift(context)?.report())
    }
}
