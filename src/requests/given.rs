//! Curves that the user gives, and the fields that they are over.

use crate::arith::finite::choice::AnyField;
use crate::arith::ground_field::GroundField;
use crate::arith::poly::{Poly, Polynomials};
use crate::arith::ring::{El, Q};
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::binary::{Moduli, OrdinaryCurve};
use crate::error::{Result, bail, ensure, error};
use crate::format::read::base_field::{Description, Origin, Presentation};
use crate::format::read::coefficients::Coefficients;
use crate::format::read::field_facts::FieldFacts;
use crate::format::read::lmfdb_labels::refuse_label;
use crate::format::read::paste::Paste;
use crate::results::base_field::{BaseFieldData, ModulusChoice};
use crate::results::element::Element;
use crate::sys::int::Int;

/// Evaluates `body`, in which `field` is a reference to the field of a [`BaseField`]: Q, or a finite field.
macro_rules! over_base_field {
    ($base:expr, |$field:ident| $body:expr) => {
        if let Some(any) = &$base.finite_field {
            $crate::arith::finite::choice::with_field!(any, |$field| $body)
        } else {
            let $field = &$crate::arith::ring::Q;
            $body
        }
    };
}
pub(super) use over_base_field;

/// The field that a given curve is over: Q, F_p, or F_p\[t\] modulo a polynomial.
#[derive(Clone)]
pub struct BaseField {
    /// The field itself if it is finite, and `None` if it is Q.
    pub(super) finite_field: Option<AnyField>,
    presentation: Presentation,
}

impl BaseField {
    /// Returns the field with this size and modulus, where the size is a text: a prime, a prime power, or a field such
    /// as `GF(9)`. A missing size or modulus is treated as in [`BaseField::new`].
    pub fn named(size: Option<&str>, modulus: Option<&str>) -> Result<Self> {
        let size = size.map(FieldFacts::read_size).transpose().map_err(|error| error.at("prime"))?;
        Self::described(Description::of_options(size, modulus)?)
    }

    /// Returns the field of this prime and this modulus, or Q if there is neither.
    ///
    /// The prime may be a prime power, and the modulus a field such as `GF(2^9)`. The modulus is then chosen by a
    /// fixed rule, and reports state it. Without a prime, a modulus with coefficients 0 and 1 is taken modulo 2.
    pub fn new(prime: Option<&Int>, modulus: Option<&str>) -> Result<Self> {
        Self::described(Description::of_options(prime.map(FieldFacts::of_size).transpose()?, modulus)?)
    }

    /// Returns the field of `input`, which is a curve or a list of invariants, from all that it, `size` and `modulus`
    /// say. They must agree. `size` is a prime, a prime power, or a field such as `GF(7)`.
    ///
    /// ```
    /// let text = "y^2 = x^5 + a*x + 1 over Finite Field in a of size 3^2";
    /// let curve = g2cm::BaseField::of_input(text, None, Some("t^2-t-1"))?.curve(text)?;
    /// assert!(curve.describe(&g2cm::Context::new())?.report().to_string().contains("x^2 + 2*x + 2"));
    /// assert!(g2cm::BaseField::of_input(text, Some("GF(7)"), None).is_err());
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn of_input(input: &str, size: Option<&str>, modulus: Option<&str>) -> Result<Self> {
        let size = size.map(FieldFacts::read_size).transpose().map_err(|error| error.at("prime"))?;
        let options = Description::of_options(size, modulus)?;
        refuse_label(input)?;
        Self::described(options.and(&Paste::over_base_field(input, options.variable.as_deref())?)?)
    }

    /// Returns the field F_p\[t\] modulo the irreducible polynomial with these coefficients, from the constant term.
    ///
    /// ```
    /// use g2cm::{BaseField, Context, Element, Int};
    ///
    /// let field = BaseField::from_coefficients(&7.into(), &[1, 0, 1].map(Int::from))?;
    /// let t = Element::new([0, 1].map(Int::from));
    /// let curve = field.curve_from_coefficients(&[t, 0.into(), 1.into(), 0.into(), 0.into(), 1.into()], &[])?;
    /// assert_eq!(curve.describe(&Context::new())?.frobenius.unwrap()[0], 49 * 49);
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn from_coefficients(p: &Int, modulus: &[Int]) -> Result<Self> {
        Self::described(Description::of_coefficients(p, modulus)?)
    }

    /// Returns the field of a description, with a chosen modulus if it names none. It fails if that is not a field, or
    /// is too large.
    pub(super) fn described(description: Description) -> Result<Self> {
        let presentation = description.presentation()?;
        let modulus = presentation.modulus.as_ref().map(|modulus| &modulus.value[..]);
        let finite_field = presentation.prime.as_ref().map(|p| AnyField::new(p, modulus));
        Ok(Self { finite_field, presentation })
    }

    /// Returns the reader of texts with coefficients in `field`, which is this base field in its own type.
    pub(super) fn reader<'a, F: GroundField>(&'a self, field: &'a F) -> Coefficients<'a, F> {
        Coefficients { field, presentation: &self.presentation }
    }

    /// Returns the characteristic and the modulus of the field, and how the modulus was chosen.
    pub fn describe(&self) -> BaseFieldData {
        let Presentation { prime, modulus, origin, description } = &self.presentation;
        BaseFieldData {
            characteristic: prime.clone().unwrap_or(Int::ZERO),
            modulus: modulus.as_ref().map(|modulus| modulus.value.clone()),
            modulus_choice: match origin {
                Origin::Given => None,
                Origin::Conway => Some(ModulusChoice::Conway),
                Origin::First => Some(ModulusChoice::FirstIrreducible),
            },
            generator_name: description.generator_name(),
        }
    }

    /// States the modulus in a remark if g2cm chose it. This is for results that have no place for it.
    pub(super) fn note_modulus(&self, context: &Context) -> Result<()> {
        match &self.describe().record()[..] {
            [(_, modulus), (_, rule)] => context.note(format!("the modulus is {}, {}", modulus.text(), rule.text())),
            _ => Ok(()),
        }
    }

    /// Reads a smooth curve of genus 2: `y^2 + h*y = f`, or `f` alone, or the pair `[f, h]`.
    ///
    /// If the text names a field, it must agree with what was given for this one, and supplies what was not.
    ///
    /// ```
    /// let field = g2cm::BaseField::new(None, Some("t^3+t+1"))?;
    /// let curve = field.curve("y^2+(x^2+x)*y=x^5+t^6*x^3+t^5*x^2+t^3*x")?;
    /// assert!(curve.endomorphism_ring(&g2cm::Context::new())?.report().to_string().contains("[5,46,449]"));
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn curve(&self, text: &str) -> Result<GivenCurve> {
        refuse_label(text)?;
        let given = &self.presentation.description;
        let paste = Paste::over_base_field(text, given.variable.as_deref())?;
        let description = given.and(&paste)?;
        let base = if description == *given { self.clone() } else { Self::described(description)? };
        over_base_field!(base, |field| Ok(GivenCurve::new(&base, &base.reader(field).curve(&paste)?)))
    }

    /// Returns the smooth curve y² + h·y = f of genus 2, from the coefficients of f and h with the constant terms
    /// first.
    pub fn curve_from_coefficients(&self, f: &[Element], h: &[Element]) -> Result<GivenCurve> {
        over_base_field!(self, |field| {
            let f = Poly::new(field, self.images(field, f)?);
            let h = Poly::new(field, self.images(field, h)?);
            Ok(GivenCurve::new(self, &self.reader(field).smooth_of_genus_two(Equation { f, h })?))
        })
    }

    /// Returns the elements in `field`, which is this base field in its own type. It fails if the characteristic
    /// divides a denominator, or if an element uses a generator that the field lacks.
    pub(super) fn images<F: GroundField>(&self, field: &F, elements: &[Element]) -> Result<Vec<El<F>>> {
        let base = self.describe();
        let image = |element: &Element| {
            ensure!(
                base.modulus.is_some() || element.to_rational().is_some(),
                Input,
                "an element is not constant, but the base field has no modulus"
            );
            let image = field.image(&element.polynomial());
            image.ok_or_else(|| error!(Input, "{} divides a denominator of an element", base.characteristic))
        };
        elements.iter().map(image).collect()
    }
}

/// A smooth curve of genus 2 over a [`BaseField`].
#[derive(Clone)]
pub struct GivenCurve {
    pub(super) base: BaseField,
    /// The equation, with each coefficient as the polynomial in the generator t that represents it.
    representative: Equation<Polynomials<Q>>,
}

impl GivenCurve {
    /// Returns the curve with this equation, which is smooth, of genus 2, and over the field of `base`.
    pub(super) fn new<F: GroundField>(base: &BaseField, equation: &Equation<F>) -> Self {
        Self { base: base.clone(), representative: equation.map(&Polynomials(Q), |c| F::representative(&c)) }
    }

    /// Returns the equation as it was given, over `field`, which must be the base field of the curve.
    pub(super) fn equation<F: GroundField>(&self, field: &F) -> Equation<F> {
        self.representative.map(field, |c| field.image(&c).expect("a representative has an image"))
    }

    /// Returns the curve with its moduli (s1, s2, s3). It fails unless the curve is ordinary and in characteristic 2.
    pub(super) fn ordinary(&self) -> Result<OrdinaryCurve> {
        let Some(AnyField::Binary(field)) = &self.base.finite_field else {
            bail!(Input, "this needs a curve in characteristic 2; give the modulus of its field")
        };
        let equation = self.equation(field);
        let moduli = Moduli::from_igusa(&equation.igusa());
        let moduli = moduli.ok_or_else(|| {
            error!(Input, "the curve is not ordinary: h must have three distinct roots, counting infinity")
        })?;
        Ok(OrdinaryCurve { equation, moduli })
    }
}

impl std::fmt::Debug for BaseField {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("BaseField").field(&self.describe()).finish()
    }
}

impl std::fmt::Debug for GivenCurve {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("GivenCurve").field("base", &self.base).finish_non_exhaustive()
    }
}
