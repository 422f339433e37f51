//! The request for a curve from invariants that are given as text.

use super::given::BaseField;
use super::reconstruct::{Coordinates, Values};
use crate::context::Context;
use crate::error::Result;
use crate::results::reconstruction::Reconstruction;

impl BaseField {
    /// Returns a curve over this field whose invariants, in the given coordinates, are listed in the text `values`.
    ///
    /// The text is a list such as `1, t, t^2`, or a list as Sage, Magma or GP prints it. The result is that of
    /// [`BaseField::reconstruction`] for the elements of the list.
    ///
    /// ```
    /// use g2cm::{BaseField, Context, Coordinates};
    ///
    /// let field = BaseField::new(Some(&11.into()), None)?;
    /// let curve = field.reconstruction_from_text(Coordinates::G2, "0, 0, 0", &Context::new())?;
    /// assert_eq!(curve.geometric_automorphisms, 10);
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn reconstruction_from_text(
        &self,
        coordinates: Coordinates,
        values: &str,
        context: &Context,
    ) -> Result<Reconstruction> {
        self.curve_of_point(coordinates, Values::Text(values), context)
    }
}
