//! From invariants to a curve.

use super::given::{BaseField, ByField};
use super::invariants::normal_form;
use crate::arith::finite::FiniteField;
use crate::arith::finite::word_field::WordField;
use crate::arith::ground_field::GroundField;
use crate::arith::ring::{El, Q, Ring};
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::binary::Moduli;
use crate::curve::invariants::{AbsoluteInvariants, Clebsch, Igusa, IgusaClebsch};
use crate::curve::minimal_models::model_over_rationals;
use crate::curve::orders::subfield::Presented;
use crate::curve::twists::all_twists;
use crate::error::{Result, bail, ensure, error};
use crate::results::element::Element;
use crate::results::number_field::{NumberFieldCurve, element_in_w};
use crate::results::reconstruction::{Reconstruction, Twist};
use crate::sys::int::Int;

/// A way to name a point of the moduli space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinates {
    /// J2, J4, J6, J8, J10.
    Igusa,
    /// I2, I4, I6, I10; not in characteristics 2 and 3.
    IgusaClebsch,
    /// In characteristic 2, the symmetric functions s1, s2, s3 of the normal form.
    Moduli,
    /// In characteristic 2, the a, b, c of y² + y = a·x + b/x + c/(x + 1).
    NormalForm,
    /// J2⁵/J10, J2³·J4/J10, J2²·J6/J10, where J2 ≠ 0; not in characteristic 2.
    AbsoluteIgusa,
    /// I4·I6′/I10, I2·I4²/I10, I4⁵/I10², where I6′ = (I2·I4 − 3·I6)/2 and I4 ≠ 0; not in characteristics 2 and 3.
    AbsoluteStreng,
    /// The G2 invariants of the LMFDB, Magma and Hecke. Over every field, each triple names one point.
    ///
    /// They are J2⁵/J10, J2³·J4/J10, J2²·J6/J10; or 0, J4⁵/J10², J4·J6/J10 if J2 = 0; or 0, 0, J6⁵/J10³ if J4 = 0 too.
    /// In characteristic 2 they are those of Cardona, Nart and Pujolàs.
    G2,
    /// Clebsch's A, B, C, D, as in Sage; not in characteristics 2, 3 and 5.
    Clebsch,
    /// I4·I6/I10, I2³·I4/I10, I2²·I6/I10, of which none is zero; not in characteristics 2 and 3.
    AbsoluteKohel,
    /// I2⁵/I10, I2³·I4/I10, I2²·I6/I10, where I2 ≠ 0; not in characteristics 2 and 3.
    AbsoluteWamelen,
}

impl Coordinates {
    /// Any triple names some curve, so a triple in another convention gives a wrong curve and no error.
    fn read_as(self) -> Option<&'static str> {
        match self {
            Self::AbsoluteIgusa => Some(
                "Igusa's absolute invariants J2^5/J10, J2^3*J4/J10, J2^2*J6/J10; not Streng's, and not the quotients \
                 I2^5/I10, I2^3*I4/I10, I2^2*I6/I10 of the Igusa-Clebsch invariants",
            ),
            Self::AbsoluteStreng => Some(
                "Streng's absolute invariants I4*I6'/I10, I2*I4^2/I10, I4^5/I10^2, where I6' = (I2*I4 - 3*I6)/2; not \
                 Igusa's, and not Kohel's I4*I6/I10, I2^3*I4/I10, I2^2*I6/I10",
            ),
            Self::G2 => Some(
                "the G2 invariants of the LMFDB and Magma: those of Cardona and Quer, or in characteristic 2 of Cardona, \
                 Nart and Pujolas",
            ),
            Self::AbsoluteKohel => {
                Some("Kohel's absolute invariants I4*I6/I10, I2^3*I4/I10, I2^2*I6/I10; not van Wamelen's or Streng's")
            }
            Self::AbsoluteWamelen => {
                Some("van Wamelen's absolute invariants I2^5/I10, I2^3*I4/I10, I2^2*I6/I10; not Kohel's or Igusa's")
            }
            Self::Igusa | Self::IgusaClebsch | Self::Clebsch | Self::Moduli | Self::NormalForm => None,
        }
    }
}

/// The values of the coordinates, as they were given.
#[derive(Clone, Copy)]
pub(super) enum Values<'a> {
    Text(&'a str),
    Elements(&'a [Element]),
}

impl BaseField {
    /// A curve with the given invariants, and all its twists, over any finite field. Their invariants are checked,
    /// and so is the mass formula: the sum of 1/#Aut over them is 1.
    ///
    /// Over Q, a minimal and reduced model of one twist. If the curve has no model over Q, the result has the
    /// [obstruction](Reconstruction::obstruction), and a model over an imaginary quadratic field.
    pub fn curve_with_invariants(&self, coordinates: Coordinates, values: &[Element]) -> Result<Reconstruction> {
        self.reconstruction(coordinates, values, &Context::new())
    }

    /// The result of [`BaseField::curve_with_invariants`], in a context whose callback can cancel the work.
    pub fn reconstruction(
        &self,
        coordinates: Coordinates,
        values: &[Element],
        context: &Context,
    ) -> Result<Reconstruction> {
        self.curve_of_point(coordinates, Values::Elements(values), context)
    }

    pub(super) fn curve_of_point(
        &self,
        coordinates: Coordinates,
        values: Values,
        context: &Context,
    ) -> Result<Reconstruction> {
        let result = match &self.field {
            ByField::Rationals(field) => {
                self.reconstruct_rational(&self.moduli_point(field, coordinates, values)?, context)?
            }
            ByField::Prime(field) => {
                self.reconstruct_finite(&self.moduli_point(field, coordinates, values)?, context)?
            }
            ByField::Extension(field) => {
                let point = self.moduli_point(field, coordinates, values)?;
                match WordField::new(&field.prime(), &field.defining_polynomial()) {
                    Some(words) => {
                        self.reconstruct_finite(&Igusa::new(point.to_array().map(|j| words.image_of(&j))), context)?
                    }
                    None => self.reconstruct_finite(&point, context)?,
                }
            }
            ByField::Binary(field) => {
                let point = self.moduli_point(field, coordinates, values)?;
                let normal_form = Moduli::from_igusa(&point).as_ref().map(normal_form);
                Reconstruction { normal_form, ..self.reconstruct_finite(&point, context)? }
            }
        };
        Ok(Reconstruction { read_as: coordinates.read_as().map(Into::into), ..result })
    }

    fn read_point<F: GroundField, const N: usize>(&self, field: &F, values: Values) -> Result<[El<F>; N]> {
        match values {
            Values::Text(text) => self.reader(field).elements(text),
            Values::Elements(elements) => {
                let point = self.images(field, elements)?.try_into();
                point.map_err(|_| error!(Input, "expected {N} values, but found {}", elements.len()))
            }
        }
    }

    /// The point of the moduli space that the values name, over any field.
    fn moduli_point<F: GroundField>(&self, field: &F, coordinates: Coordinates, values: Values) -> Result<Igusa<F>> {
        match coordinates {
            Coordinates::Igusa => from_igusa(self.read_point(field, values)?),
            Coordinates::IgusaClebsch => {
                require_igusa_clebsch(field, "Igusa-Clebsch invariants")?;
                from_igusa_clebsch(IgusaClebsch::new(self.read_point(field, values)?))
            }
            Coordinates::Clebsch => {
                let cause = "Clebsch's invariants are not defined in the characteristics 2, 3 and 5";
                ensure!(!field.int(30).is_zero(), Input, "{cause}; give Igusa's J2,J4,J6,J8,J10");
                from_igusa_clebsch(Clebsch::new(self.read_point(field, values)?).igusa_clebsch())
            }
            Coordinates::G2 => Ok(Igusa::from_g2(&self.read_point(field, values)?)),
            Coordinates::AbsoluteKohel => from_absolute_kohel(self.read_point(field, values)?),
            Coordinates::AbsoluteWamelen => from_absolute_wamelen(self.read_point(field, values)?),
            Coordinates::AbsoluteIgusa => from_absolute_igusa(self.read_point(field, values)?),
            Coordinates::AbsoluteStreng => from_absolute_streng(self.read_point(field, values)?),
            Coordinates::Moduli | Coordinates::NormalForm if !field.int(2).is_zero() => {
                bail!(Input, "(s1, s2, s3) and the normal form belong to characteristic 2")
            }
            Coordinates::Moduli => from_moduli(self.read_point(field, values)?),
            Coordinates::NormalForm => {
                let [a, b, c] = self.read_point(field, values)?;
                from_moduli([&a + &b + &c, &a * &b + (&a + &b) * &c, a * b * c])
            }
        }
    }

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

    fn reconstruct_finite<F: GroundField + FiniteField>(
        &self,
        point: &Igusa<F>,
        context: &Context,
    ) -> Result<Reconstruction> {
        let mut curves = all_twists(point, context)?;
        // In characteristic 2 the equations are normal forms, and a curve shares its h with its quadratic twist.
        if !point.j10.ring.is_binary() {
            let equations: Vec<_> = curves.iter().map(|curve| curve.equation.clone()).collect();
            for (curve, model) in curves.iter_mut().zip(Equation::simplest_of_each(&equations)) {
                ensure!(model.igusa().is_equivalent(point), Check, "a simpler model has other invariants");
                curve.equation = model;
            }
        }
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
            normal_form: None,
            model: None,
            obstruction: Vec::new(),
            read_as: None,
            left_out: Vec::new(),
        })
    }
}

fn from_igusa<F: Ring>([j2, j4, j6, j8, j10]: [El<F>; 5]) -> Result<Igusa<F>> {
    ensure!(&j8 * 4 == &j2 * &j6 - j4.square(), Input, "these are not Igusa invariants: 4*J8 is not J2*J6 - J4^2");
    ensure!(!j10.is_zero(), Input, "J10 is zero, so the curve would be singular");
    Ok(Igusa { j2, j4, j6, j8, j10 })
}

fn from_igusa_clebsch<F: Ring>(invariants: IgusaClebsch<F>) -> Result<Igusa<F>> {
    ensure!(!invariants.i10.is_zero(), Input, "I10 is zero, so the curve would be singular");
    Ok(invariants.igusa())
}

/// Modulo 2, I2, I4, I6 and I10 all vanish. Modulo 3, none of them depends on J6.
fn require_igusa_clebsch<F: Ring>(field: &F, name: &str) -> Result<()> {
    for p in [2, 3] {
        ensure!(
            !field.int(p).is_zero(),
            Input,
            "{name} do not determine a curve in characteristic {p}; give Igusa's J2,J4,J6,J8,J10"
        );
    }
    Ok(())
}

/// Where J2 is not zero, these are the G2 invariants.
fn from_absolute_igusa<F: Ring>([i1, i2, i3]: [El<F>; 3]) -> Result<Igusa<F>> {
    ensure!(
        !i1.ring.int(2).is_zero(),
        Input,
        "Igusa's absolute invariants do not determine a curve in characteristic 2, where they say nothing of J8; \
         give J2,J4,J6,J8,J10, or the moduli s1,s2,s3"
    );
    if i1.is_zero() {
        ensure!(
            i2.is_zero() && i3.is_zero(),
            Input,
            "no curve has these absolute invariants of Igusa: if J2^5/J10 is zero, so are J2^3*J4/J10 and \
             J2^2*J6/J10; check their order and their convention"
        );
        bail!(Input, "every curve with J2 = 0 has the absolute invariants 0,0,0 of Igusa; give J2,J4,J6,J8,J10")
    }
    Ok(Igusa::from_g2(&[i1, i2, i3]))
}

fn from_absolute_wamelen<F: Ring>(triple: [El<F>; 3]) -> Result<Igusa<F>> {
    let [i1, i2, i3] = &triple;
    require_igusa_clebsch(&i1.ring, "van Wamelen's invariants")?;
    if i1.is_zero() {
        ensure!(
            i2.is_zero() && i3.is_zero(),
            Input,
            "no curve has these absolute invariants of van Wamelen: if I2^5/I10 is zero, so are the other two; check \
             their order and their convention"
        );
        bail!(Input, "every curve with I2 = 0 has the absolute invariants 0,0,0 of van Wamelen; give I2,I4,I6,I10")
    }
    Ok(IgusaClebsch::from_wamelen(&triple).igusa())
}

/// If one of I2, I4 and I6 vanishes, so do two of Kohel's invariants, and the third leaves a family of curves.
fn from_absolute_kohel<F: Ring>(triple: [El<F>; 3]) -> Result<Igusa<F>> {
    require_igusa_clebsch(&triple[0].ring, "Kohel's invariants")?;
    match triple.iter().filter(|value| value.is_zero()).count() {
        0 => Ok(IgusaClebsch::from_kohel(&triple).igusa()),
        1 => bail!(
            Input,
            "no curve has these absolute invariants of Kohel: if one is zero, so is a second; check their order and \
             their convention"
        ),
        _ => bail!(Input, "many curves share these absolute invariants of Kohel, as I2*I4*I6 = 0; give I2,I4,I6,I10"),
    }
}

fn from_absolute_streng<F: Ring>(triple: [El<F>; 3]) -> Result<Igusa<F>> {
    let [i1, i2, i3] = &triple;
    require_igusa_clebsch(&i1.ring, "Streng's invariants")?;
    if i3.is_zero() {
        ensure!(
            i1.is_zero() && i2.is_zero(),
            Input,
            "no curve has these absolute invariants of Streng: if I4^5/I10^2 is zero, so are I4*I6'/I10 and \
             I2*I4^2/I10; check their order and their convention"
        );
        bail!(Input, "every curve with I4 = 0 has the absolute invariants 0,0,0 of Streng; give I2,I4,I6,I10")
    }
    Ok(IgusaClebsch::from_absolute(AbsoluteInvariants::Streng, &triple).igusa())
}

fn from_moduli<F: Ring>(moduli: [El<F>; 3]) -> Result<Igusa<F>> {
    let [s1, s2, s3] = moduli;
    ensure!(!s3.is_zero(), Input, "s3 = abc is zero, so the curve would be singular");
    Ok(Moduli { s1, s2, s3 }.igusa())
}
