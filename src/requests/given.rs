//! Curves that the user gives, and the fields that they are over.

use crate::arith::extension::Extension;
use crate::arith::finite::PrimeField;
use crate::arith::finite::binary::BinaryField;
use crate::arith::finite::bits::Bits;
use crate::arith::ground_field::GroundField;
use crate::arith::ring::Q;
use crate::cm::Frobenius;
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::binary::Moduli;
use crate::error::{Result, bail, error};
use crate::format::read::coefficients::Coefficients;
use crate::format::read::labels::refuse_label;
use crate::format::read::named_field::NamedField;
use crate::format::read::paste::Paste;
use crate::format::read::presentation::{Description, Origin, Presentation};
use crate::lift::canonical::frobenius_by_lifting;
use crate::results::given::{BaseFieldData, ModulusChoice};
use crate::sys::int::Int;

/// One of the four kinds of field, or something over it.
#[derive(Clone)]
pub(crate) enum ByField<A, B, C, D> {
    Rationals(A),
    Prime(B),
    Binary(C),
    Extension(D),
}

/// The field that a given curve is over: Q, F_p, or F_p\[t\] modulo a polynomial.
#[derive(Clone)]
pub struct BaseField {
    pub(crate) field: ByField<Q, PrimeField, BinaryField, Extension<PrimeField>>,
    presentation: Presentation,
}

impl BaseField {
    /// Q if there is neither a prime nor a modulus.
    ///
    /// The prime may be a prime power, and the modulus a field such as `GF(2^9)`. The modulus is then chosen by a
    /// fixed rule, and reports state it. Without a prime, a modulus with coefficients 0 and 1 is taken modulo 2.
    pub fn new(prime: Option<&Int>, modulus: Option<&str>) -> Result<Self> {
        Self::described(Description::of_options(prime.map(NamedField::of_size).transpose()?, modulus)?)
    }

    /// The field of `input`, a curve or a list of invariants, from all that it, `size` and `modulus` say.
    /// They must agree. `size` is a prime, a prime power, or a field such as `GF(7)`.
    ///
    /// ```
    /// let text = "y^2 = x^5 + a*x + 1 over Finite Field in a of size 3^2";
    /// let curve = g2cm::BaseField::of_input(text, None, Some("t^2-t-1"))?.curve(text)?;
    /// assert!(curve.invariants(&g2cm::Context::new())?.to_string().contains("x^2 + 2*x + 2"));
    /// assert!(g2cm::BaseField::of_input(text, Some("GF(7)"), None).is_err());
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn of_input(input: &str, size: Option<&str>, modulus: Option<&str>) -> Result<Self> {
        let size = size.map(NamedField::read_size).transpose().map_err(|error| error.at("prime"))?;
        let options = Description::of_options(size, modulus)?;
        refuse_label(input)?;
        Self::described(options.and(&Paste::over_base_field(input, options.variable.as_deref())?)?)
    }

    pub(super) fn described(description: Description) -> Result<Self> {
        let presentation = description.presentation()?;
        let field = match (&presentation.prime, &presentation.modulus) {
            (None, _) => ByField::Rationals(Q),
            (Some(p), None) if *p == 2 => ByField::Binary(BinaryField::of_degree(1)),
            (Some(p), None) => ByField::Prime(PrimeField::new(p)),
            (Some(p), Some(modulus)) if *p == 2 => {
                let exponents = (0..=modulus.degree()).filter(|&i| modulus.value[i] == 1);
                ByField::Binary(BinaryField::new(&Bits::from_ones(exponents)))
            }
            (_, Some(modulus)) => ByField::Extension(Extension::new(modulus)),
        };
        Ok(Self { field, presentation })
    }

    pub(super) fn reader<'a, F: GroundField>(&'a self, field: &'a F) -> Coefficients<'a, F> {
        Coefficients { field, presentation: &self.presentation }
    }

    /// The characteristic and the modulus.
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

    /// States a chosen modulus in a remark, for results that have no place for it.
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
    /// assert!(curve.endomorphisms(&g2cm::Context::new())?.to_string().contains("[5,46,449]"));
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn curve(&self, text: &str) -> Result<GivenCurve> {
        refuse_label(text)?;
        let given = &self.presentation.description;
        let paste = Paste::over_base_field(text, given.variable.as_deref())?;
        let description = given.and(&paste)?;
        let base = if description == *given { self.clone() } else { Self::described(description)? };
        let equation = match &base.field {
            ByField::Rationals(field) => ByField::Rationals(base.reader(field).curve(&paste)?),
            ByField::Prime(field) => ByField::Prime(base.reader(field).curve(&paste)?),
            ByField::Binary(field) => ByField::Binary(base.reader(field).curve(&paste)?),
            ByField::Extension(field) => ByField::Extension(base.reader(field).curve(&paste)?),
        };
        Ok(GivenCurve { base, equation })
    }
}

type AnyEquation = ByField<Equation<Q>, Equation<PrimeField>, Equation<BinaryField>, Equation<Extension<PrimeField>>>;

/// A smooth curve of genus 2 over a [`BaseField`].
#[derive(Clone)]
pub struct GivenCurve {
    pub(crate) base: BaseField,
    pub(super) equation: AnyEquation,
}

/// A curve in characteristic 2 whose Jacobian is ordinary.
pub(crate) struct OrdinaryCurve<'a> {
    pub(super) equation: &'a Equation<BinaryField>,
    pub(crate) moduli: Moduli,
}

impl GivenCurve {
    pub(crate) fn ordinary(&self) -> Result<OrdinaryCurve<'_>> {
        let ByField::Binary(equation) = &self.equation else {
            bail!(Input, "this needs a curve in characteristic 2; give the modulus of its field")
        };
        let moduli = Moduli::from_igusa(&equation.igusa());
        let moduli = moduli.ok_or_else(|| {
            error!(Input, "the curve is not ordinary: h must have three distinct roots, counting infinity")
        })?;
        Ok(OrdinaryCurve { equation, moduli })
    }
}

impl OrdinaryCurve<'_> {
    pub(crate) fn frobenius(&self, context: &Context) -> Result<Frobenius> {
        if self.moduli.field().degree() <= 16 {
            self.equation.frobenius()
        } else {
            frobenius_by_lifting(self.equation, &self.moduli, context)
        }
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
