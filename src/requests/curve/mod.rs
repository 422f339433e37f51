//! The request for curves of known order.

mod given_field;
mod options;
mod random_primes;
mod zeta8;

use rayon::prelude::*;

use super::given::BaseField;
use crate::census::MAX_DEGREE;
use crate::classpoly::invariants::Invariants;
use crate::classpoly::job::{Components, Job, Method};
use crate::classpoly::result::ClassPolynomials;
use crate::cm::{CmField, CofactorGoal, TwoTorsion};
use crate::cm_curves::orders::OrderConditions;
use crate::cm_curves::source::{Planned, Use};
use crate::cm_curves::{Curve, Model};
use crate::context::Context;
use crate::error::{Result, bail};
use crate::format::read::input::{FieldDefinition, weil_coefficients, weil_polynomial};
use crate::sys::int::Int;

#[derive(Clone, Debug)]
enum Size {
    Bits(usize),
    Prime(Int),
    Field(Box<BaseField>),
    Weil(String),
    Frobenius(Vec<Int>),
}

/// The options for constructing a [`Curve`].
#[derive(Clone, Debug)]
#[must_use]
pub struct CurveBuilder<'a> {
    size: Size,
    modulus: Option<String>,
    field: Option<CmField>,
    /// Whether the field is Q(ζ8), which is no [`CmField`].
    is_zeta8: bool,
    polynomials: Option<&'a ClassPolynomials>,
    least_degree: Option<usize>,
    invariants: Option<Invariants>,
    method: Method,
    conditions: OrderConditions,
    model: Model,
}

impl Curve {
    fn builder(size: Size) -> CurveBuilder<'static> {
        let conditions = OrderConditions {
            goal: CofactorGoal::PLAIN,
            max_cofactor: None,
            order: None,
            subgroup_order: None,
            embedding_degree: None,
        };
        CurveBuilder {
            size,
            modulus: None,
            field: None,
            is_zeta8: false,
            polynomials: None,
            least_degree: None,
            invariants: None,
            method: Method::Auto,
            conditions,
            model: Model::Any,
        }
    }

    /// A curve over a random prime of this many bits, whose order is a prime times the least cofactor
    /// that the field allows.
    ///
    /// ```
    /// use g2cm::{Context, Curve};
    ///
    /// let curve = Curve::with_bits(128).field(&"5,46,449".parse()?).construct(&Context::new().seed(7))?;
    /// assert_eq!(curve.p().bits(), 128);
    /// assert_eq!(curve.cofactor(), 1);
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn with_bits(bits: usize) -> CurveBuilder<'static> {
        Self::builder(Size::Bits(bits))
    }

    /// A curve over the given prime or prime power, with the order of the least cofactor. It is ordinary or has p-rank 1.
    ///
    /// ```
    /// use g2cm::{Context, Curve};
    ///
    /// let curve = Curve::with_prime(8.into()).field(&"5,46,449".parse()?).construct(&Context::new())?;
    /// assert!(*curve.p() == 2 && *curve.q() == 8 && !curve.h().is_empty());
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn with_prime(p: Int) -> CurveBuilder<'static> {
        Self::builder(Size::Prime(p))
    }

    /// As [`Curve::with_prime`], over a finite field with its modulus.
    pub fn with_base_field(base: &BaseField) -> CurveBuilder<'static> {
        Self::builder(Size::Field(Box::new(base.clone())))
    }

    /// A curve with the given Frobenius polynomial, which also determines the CM field and the size of the base field.
    pub fn with_weil_polynomial(polynomial: &str) -> CurveBuilder<'static> {
        Self::builder(Size::Weil(polynomial.into()))
    }

    /// As [`Curve::with_weil_polynomial`], from the five coefficients with the constant term first.
    pub fn with_weil_coefficients(coefficients: &[Int]) -> CurveBuilder<'static> {
        Self::builder(Size::Frobenius(coefficients.to_vec()))
    }
}

impl CurveBuilder<'_> {
    /// The CM field.
    pub fn field(self, field: &CmField) -> Self {
        Self { field: Some(field.clone()), is_zeta8: false, ..self }
    }

    /// The CM field, in any of the texts that a [`CmField`] is read from. It may also be Q(ζ8), as in `zeta8` or
    /// `x^4+1`. That field is not primitive, and gives the curves y² = x⁵ + a·x over prime fields.
    ///
    /// ```
    /// let curve = g2cm::Curve::with_bits(64).named_field("zeta8")?.construct(&g2cm::Context::new())?;
    /// assert!(curve.cofactor() == 2 && curve.field().is_none());
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn named_field(self, text: &str) -> Result<Self> {
        let definition = FieldDefinition::read(text)?;
        match definition.cm_field() {
            Ok(field) => Ok(self.field(&field)),
            Err(_) if definition.is_zeta8()? => Ok(Self { field: None, is_zeta8: true, ..self }),
            Err(error) => Err(error),
        }
    }

    /// The modulus of the base field, for a given prime or Frobenius polynomial: a polynomial such as `t^2+1`.
    /// Without it, an extension field gets the modulus that [`BaseField::new`] chooses.
    pub fn modulus(self, modulus: &str) -> Self {
        Self { modulus: Some(modulus.into()), ..self }
    }

    /// Class polynomials to use, which also determine the field.
    pub fn polynomials(self, polynomials: &ClassPolynomials) -> CurveBuilder<'_> {
        CurveBuilder {
            polynomials: Some(polynomials),
            size: self.size,
            modulus: self.modulus,
            field: self.field,
            is_zeta8: self.is_zeta8,
            least_degree: self.least_degree,
            invariants: self.invariants,
            method: self.method,
            conditions: self.conditions,
            model: self.model,
        }
    }

    /// In place of a field: one is found whose class polynomials have at least this degree, which is cheap, and which
    /// allows the other options with the least possible cofactor. The degree divides the class number.
    pub fn min_degree(self, degree: usize) -> Self {
        Self { least_degree: Some(degree), ..self }
    }

    /// The invariants whose roots give the curve: by default Streng's, or theta class invariants with
    /// [`Self::min_degree`]. Each set has its own curve for a seed.
    pub fn invariants(self, invariants: Invariants) -> Self {
        Self { invariants: Some(invariants), ..self }
    }

    /// The engine for the class polynomials, if none are given.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The order, among those that a given prime allows.
    pub fn order(mut self, order: Int) -> Self {
        self.conditions.order = Some(order);
        self
    }

    /// The prime order of the subgroup: for a given prime, or with an embedding degree.
    pub fn subgroup_order(mut self, order: Int) -> Self {
        self.conditions.subgroup_order = Some(order);
        self
    }

    /// Asks for a nearly prime order of the quadratic twist as well.
    pub fn twist_secure(mut self) -> Self {
        self.conditions.goal.with_twist = true;
        self
    }

    /// Accepts any cofactor up to this.
    pub fn max_cofactor(mut self, cofactor: u64) -> Self {
        self.conditions.max_cofactor = Some(cofactor);
        self
    }

    /// Asks for a pairing-friendly curve. Its subgroup has about a quarter of the bits of p.
    pub fn embedding_degree(mut self, degree: usize) -> Self {
        self.conditions.embedding_degree = Some(degree);
        self
    }

    /// The form of the equation.
    pub fn model(mut self, model: Model) -> Self {
        self.conditions.goal.two_torsion = match model {
            Model::Any | Model::Sextic => TwoTorsion::Any,
            Model::Quintic => TwoTorsion::MayFixAPoint,
            Model::Rosenhain => TwoTorsion::Rational,
        };
        Self { model, ..self }
    }

    /// Constructs one curve, and certifies it.
    pub fn construct(&self, context: &Context) -> Result<Curve> {
        Ok(self.construct_many(1, context)?.remove(0))
    }

    /// Constructs `count` curves, each over its own prime. If the base field is given they have one order and
    /// are not isomorphic, and there are fewer if the CM points run out.
    pub fn construct_many(&self, count: usize, context: &Context) -> Result<Vec<Curve>> {
        self.check_options(count)?;
        let mut curves = match &self.size {
            Size::Bits(bits) if self.is_zeta8 => self.zeta8_over_random_primes(*bits, count, context)?,
            Size::Bits(bits) => self.over_random_primes(*bits, count, context)?,
            Size::Prime(q) => self.over_given_field(&self.base_of_size(q)?, count, context)?,
            Size::Field(base) => self.over_given_field(&base.describe().try_into()?, count, context)?,
            Size::Weil(text) => self.with_frobenius(weil_polynomial(text)?, count, context)?,
            Size::Frobenius(coefficients) => self.with_frobenius(weil_coefficients(coefficients)?, count, context)?,
        };
        if let [curve] = &mut curves[..] {
            curve.checks = curve.verification(context)?.checks;
            return Ok(curves);
        }
        // Several curves are checked side by side, as one stage.
        let stage = context.stage("checking the curves", curves.len())?;
        let silent = context.without_progress();
        curves.par_iter_mut().try_for_each(|curve| {
            curve.checks = curve.verification(&silent)?.checks;
            stage.advance(1)
        })?;
        Ok(curves)
    }

    fn known_field(&self) -> Result<CmField> {
        match (&self.field, self.polynomials.map(ClassPolynomials::field)) {
            (Some(given), Some(stored)) if given != stored => {
                bail!(Input, "the class polynomials are those of {stored}, not of {given}")
            }
            (Some(field), _) | (_, Some(field)) => Ok(field.clone()),
            _ => bail!(Input, "no field is given"),
        }
    }

    /// The stored polynomials, or else a plan for those that are needed.
    fn plan(&self, field: &CmField, needs_all: bool, purpose: Option<Use>) -> Result<Planned<'_>> {
        if let Some(polynomials) = self.polynomials {
            return Ok(Planned::Given(polynomials));
        }
        let default = if self.least_degree.is_some() { Invariants::Theta } else { Invariants::Streng };
        let kind = self.invariants.unwrap_or(default);
        // Where the 2-adic engine serves, it finds all points sooner than one component. The choice decides the curve,
        // so it must not depend on the engine that runs.
        let is_whole_cheaper = kind == Invariants::Theta
            && field.ordinary_types()?.first().is_some_and(|first| first.degree <= MAX_DEGREE as i64);
        let mut job = Job::new(field, if needs_all || is_whole_cheaper { Components::Joined } else { Components::One });
        job.invariants.kind = kind;
        Planned::new(job, self.method, purpose)
    }
}
