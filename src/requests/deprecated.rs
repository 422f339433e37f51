//! The calls of older releases that have a successor. Each keeps working, as a thin wrapper of that successor.
//!
//! Nothing else in the project calls them, apart from the tests that hold the promise of compatibility.

use super::census::Census;
use super::classpoly::ClassPolynomialsBuilder;
use super::given::{BaseField, GivenCurve};
use super::hilbert::Hilbert;
use super::lift::LiftBuilder;
use crate::checks::Verification;
use crate::classpoly::invariants::Invariants;
use crate::classpoly::job::Method;
use crate::classpoly::result::ClassPolynomials;
use crate::cm::CmField;
use crate::cm_curves::Curve;
use crate::context::Context;
use crate::curve::coordinates::Coordinates;
use crate::error::Result;
use crate::format::write::report::Report;
use crate::results::element::Element;
use crate::results::reconstruction::Reconstruction;
use crate::sys::int::Int;

fn descriptions(verification: Verification) -> Vec<String> {
    verification.checks.into_iter().map(|check| check.description).collect()
}

impl BaseField {
    /// Returns the result of [`BaseField::reconstruction`], in a context that cannot cancel the work.
    #[deprecated(note = "use `BaseField::reconstruction`, which takes a context")]
    pub fn curve_with_invariants(&self, coordinates: Coordinates, values: &[Element]) -> Result<Reconstruction> {
        self.reconstruction(coordinates, values, &Context::new())
    }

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

impl ClassPolynomials {
    /// Returns the description of each check of [`ClassPolynomials::verification`].
    #[deprecated(note = "use `ClassPolynomials::verification`, and `checks` of its result")]
    pub fn verify(&self, extra_primes: &[Int], context: &Context) -> Result<Vec<String>> {
        self.verification(extra_primes, context).map(descriptions)
    }
}

impl ClassPolynomialsBuilder {
    /// Chooses the lattice engine, whichever was chosen before, and has it use one root without its conjugates.
    #[deprecated(note = "use `ClassPolynomialsBuilder::without_conjugates`, which refuses another engine")]
    pub fn single_root(mut self) -> Self {
        self.single_root = true;
        self.method(Method::Lattice)
    }
}

impl CmField {
    /// Returns the report of [`CmField::describe`].
    #[deprecated(note = "use `CmField::describe`, and `report` on its result")]
    pub fn report(&self, prime: Option<&Int>) -> Result<Report> {
        Ok(self.describe(prime)?.report())
    }
}

impl Curve {
    /// Returns the description of each check of [`Curve::verification`].
    #[deprecated(note = "use `Curve::verification`, and `checks` of its result")]
    pub fn verify(&self, context: &Context) -> Result<Vec<String>> {
        self.verification(context).map(descriptions)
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

impl Invariants {
    /// Returns `Ok`, since the class polynomials of all invariants can be proved.
    #[deprecated(note = "all invariants can be proved, so the call can be dropped")]
    pub fn require_provable(self) -> Result<()> {
        Ok(())
    }
}
