//! The request for a curve with given invariants.

use super::given::BaseField;
use super::invariants::normal_form;
use crate::arith::finite::choice::with_field;
use crate::arith::ground_field::{GroundField, Presented};
use crate::arith::ring::{El, Q};
use crate::context::Context;
use crate::curve::binary::Moduli;
use crate::curve::coordinates::{Coordinates, ReadValues};
use crate::curve::invariants::{Igusa, IgusaClebsch};
use crate::curve::minimal_models::model_over_rationals;
use crate::curve::twists::simplest_twists;
use crate::error::{Result, error};
use crate::results::element::Element;
use crate::results::number_field::{NumberFieldCurve, element_in_w};
use crate::results::reconstruction::{Reconstruction, Twist};
use crate::sys::int::Int;

/// The values of the coordinates, as they were given.
#[derive(Clone, Copy)]
enum Values<'a> {
    Text(&'a str),
    Elements(&'a [Element]),
}

/// Values are read with a base field, and with that field in its own type F.
impl<F: GroundField> ReadValues<F> for (&BaseField, &F, Values<'_>) {
    fn read<const N: usize>(&self) -> Result<[El<F>; N]> {
        let &(base, field, values) = self;
        match values {
            Values::Text(text) => base.reader(field).elements(text),
            Values::Elements(elements) => {
                let point = base.images(field, elements)?.try_into();
                point.map_err(|_| error!(Input, "expected {N} values, but found {}", elements.len()))
            }
        }
    }
}

impl BaseField {
    /// Returns a curve with the given invariants, and all its twists, over any finite field. Their invariants are
    /// checked, and so is the mass formula: the sum of 1/#Aut over them is 1.
    ///
    /// Over Q, it returns a minimal and reduced model of one twist. If the curve has no model over Q, the result has
    /// the [obstruction](Reconstruction::obstruction), and a model over an imaginary quadratic field.
    pub fn reconstruction(
        &self,
        coordinates: Coordinates,
        values: &[Element],
        context: &Context,
    ) -> Result<Reconstruction> {
        self.curve_of_point(coordinates, Values::Elements(values), context)
    }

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

    /// Returns the result of [`BaseField::reconstruction`], for values that are given as text or as elements.
    fn curve_of_point(&self, coordinates: Coordinates, values: Values, context: &Context) -> Result<Reconstruction> {
        let result = match &self.finite_field {
            None => self.reconstruct_rational(&coordinates.point(&Q, &(self, &Q, values))?, context)?,
            Some(field) => with_field!(field, |field| {
                self.reconstruct_finite(&coordinates.point(field, &(self, field, values))?, context)?
            }),
        };
        Ok(Reconstruction { read_as: coordinates.convention().map(Into::into), ..result })
    }

    /// Returns a minimal and reduced model of a curve with these invariants: over Q, or over a quadratic field if
    /// Mestre's conic has no rational point.
    fn reconstruct_rational(&self, point: &Igusa<Q>, context: &Context) -> Result<Reconstruction> {
        let (model, obstruction) = model_over_rationals(&point.igusa_clebsch(), context)?;
        let curve = NumberFieldCurve::new(&model);
        let mut left_out = curve.left_out.clone();
        if !obstruction.is_empty() {
            let places = obstruction.names().join(", ");
            left_out.insert(0, format!("a model over Q: there is none, as Mestre's conic has no point at {places}"));
        }
        let igusa = IgusaClebsch::of_sextic(&model.equation.discriminant_in_y()).igusa();
        Ok(Reconstruction {
            base_field: self.describe(),
            f: curve.f.clone(),
            h: curve.h.clone(),
            twists: Vec::new(),
            other_twists: Vec::new(),
            automorphisms: None,
            geometric_automorphisms: model.automorphisms,
            igusa: igusa.to_array().each_ref().map(element_in_w),
            normal_form: None,
            model: Some(curve),
            obstruction: [obstruction.primes, vec![Int::ZERO; obstruction.real_places]].concat(),
            read_as: None,
            left_out,
        })
    }

    /// Returns all the curves with these invariants over a finite field, each in its simplest model.
    fn reconstruct_finite<F: Presented>(&self, point: &Igusa<F>, context: &Context) -> Result<Reconstruction> {
        let mut curves = simplest_twists(point, context)?;
        let moduli = if point.j10.ring.is_binary() { Moduli::from_igusa(point) } else { None };
        let curve = curves.remove(0);
        let h = Element::coefficients_of(&curve.equation.h);
        let other_twists: Vec<Twist> = curves
            .iter()
            .map(|twist| Twist {
                f: Element::coefficients_of(&twist.equation.f),
                h: Element::coefficients_of(&twist.equation.h),
                automorphisms: twist.automorphisms,
            })
            .collect();
        Ok(Reconstruction {
            base_field: self.describe(),
            f: Element::coefficients_of(&curve.equation.f),
            twists: other_twists.iter().filter(|twist| twist.h == h).map(|twist| twist.f.clone()).collect(),
            h,
            other_twists,
            automorphisms: Some(curve.automorphisms),
            geometric_automorphisms: curve.geometric_automorphisms,
            igusa: Element::each(&curve.equation.igusa().to_array()),
            normal_form: moduli.as_ref().map(normal_form),
            model: None,
            obstruction: Vec::new(),
            read_as: None,
            left_out: Vec::new(),
        })
    }
}
