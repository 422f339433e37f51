//! The request for curves of known order: its options, and the choice of the construction that serves them.

mod options;

use std::borrow::Cow;

use super::given::BaseField;
use crate::classpoly::invariants::Invariants;
use crate::classpoly::job::Method;
use crate::classpoly::pipeline::Plan;
use crate::classpoly::result::ClassPolynomials;
use crate::cm::{CmField, Frobenius, TwoTorsion};
use crate::cm_curves::base::FieldOfDefinition;
use crate::cm_curves::certificate::certify;
use crate::cm_curves::given_field::OverGivenField;
use crate::cm_curves::orders::OrderConditions;
use crate::cm_curves::source::{Demand, PlannedSource, Planner};
use crate::cm_curves::{Curve, Model, Specification, zeta8};
use crate::compatibility::stand_in::faster_stand_in;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::format::read::cm_field::{FieldDefinition, weil_coefficients, weil_polynomial};
use crate::run::runner::Resources;
use crate::sys::int::Int;

/// What determines the base field of the curves.
#[derive(Clone, Debug)]
enum Size {
    /// The base field is a random prime field, whose size has this many bits.
    Bits(usize),
    /// The base field has this size, or this characteristic if a modulus is given.
    Prime(Int),
    /// The base field is given, with its modulus.
    Field(Box<BaseField>),
    /// The Frobenius polynomial is given as a text, and determines the size of the base field.
    Weil(String),
    /// The Frobenius polynomial is given by its coefficients, from the constant term.
    Frobenius(Vec<Int>),
}

/// The options for constructing a [`Curve`].
#[derive(Clone, Debug)]
#[must_use]
pub struct CurveBuilder<'a> {
    size: Size,
    modulus: Option<String>,
    field: Option<CmField>,
    /// Whether the CM field is Q(ζ8), which is not primitive and so is no [`CmField`].
    is_zeta8: bool,
    polynomials: Option<&'a ClassPolynomials>,
    /// The least degree of the class polynomials of a field that is to be found, in place of a given one.
    least_degree: Option<usize>,
    invariants: Option<Invariants>,
    method: Method,
    conditions: OrderConditions,
    model: Model,
}

impl Curve {
    /// Returns a request over this base field in which every other option has its default.
    fn builder(size: Size) -> CurveBuilder<'static> {
        CurveBuilder {
            size,
            modulus: None,
            field: None,
            is_zeta8: false,
            polynomials: None,
            least_degree: None,
            invariants: None,
            method: Method::Auto,
            conditions: OrderConditions::PLAIN,
            model: Model::Any,
        }
    }

    /// Starts a request for a curve over a random prime of this many bits, whose order is a prime times the least
    /// cofactor that the CM field allows.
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

    /// Starts a request for a curve over the field whose size is the given prime or prime power. Of the orders that the
    /// CM field has there, that of the least cofactor is taken. The curve is ordinary or has p-rank 1.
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

    /// Starts a request for a curve over a finite field that is given with its modulus. Of the orders that the CM field
    /// has there, that of the least cofactor is taken.
    pub fn with_base_field(base: &BaseField) -> CurveBuilder<'static> {
        Self::builder(Size::Field(Box::new(base.clone())))
    }

    /// Starts a request for a curve with the given Frobenius polynomial, which also determines the CM field and the
    /// size of the base field.
    pub fn with_weil_polynomial(polynomial: &str) -> CurveBuilder<'static> {
        Self::builder(Size::Weil(polynomial.into()))
    }

    /// Starts a request for a curve whose Frobenius polynomial has these five coefficients, from the constant term. The
    /// polynomial also determines the CM field and the size of the base field.
    pub fn with_weil_coefficients(coefficients: &[Int]) -> CurveBuilder<'static> {
        Self::builder(Size::Frobenius(coefficients.to_vec()))
    }
}

impl CurveBuilder<'_> {
    /// Sets the CM field.
    pub fn field(self, field: &CmField) -> Self {
        Self { field: Some(field.clone()), is_zeta8: false, ..self }
    }

    /// Sets the CM field from any of the texts that a [`CmField`] is read from. It may also be Q(ζ8), as in `zeta8` or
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

    /// Sets the modulus of the base field, for a given prime or Frobenius polynomial: a polynomial such as `t^2+1`.
    /// Without it, an extension field gets the modulus that [`BaseField::new`] chooses.
    pub fn modulus(self, modulus: &str) -> Self {
        Self { modulus: Some(modulus.into()), ..self }
    }

    /// Sets the class polynomials whose roots give the curve, so that none are computed. They also determine the CM
    /// field.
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

    /// Asks, in place of a given CM field, for one whose class polynomials have at least this degree. The field that is
    /// found is cheap, and allows the other options with the least possible cofactor. The degree divides its class
    /// number.
    pub fn min_degree(self, degree: usize) -> Self {
        Self { least_degree: Some(degree), ..self }
    }

    /// Sets the invariants whose roots give the curve. The default is Streng's, or theta class invariants with
    /// [`Self::min_degree`]. Each set of invariants has its own curve for a seed.
    pub fn invariants(self, invariants: Invariants) -> Self {
        Self { invariants: Some(invariants), ..self }
    }

    /// Sets the engine that computes the class polynomials, if none are given.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Asks for this order of the Jacobian, which must be one of those that the CM field has over the given base field.
    pub fn order(mut self, order: Int) -> Self {
        self.conditions.order = Some(order);
        self
    }

    /// Asks for this prime as the order of the subgroup. It needs a given base field or an embedding degree.
    pub fn subgroup_order(mut self, order: Int) -> Self {
        self.conditions.subgroup_order = Some(order);
        self
    }

    /// Asks for a nearly prime order of the quadratic twist as well.
    pub fn twist_secure(mut self) -> Self {
        self.conditions.goal.with_twist = true;
        self
    }

    /// Accepts any cofactor up to this one, and not only the least that the CM field allows.
    pub fn max_cofactor(mut self, cofactor: u64) -> Self {
        self.conditions.max_cofactor = Some(cofactor);
        self
    }

    /// Asks for a pairing-friendly curve with this embedding degree. Over a random prime p, its subgroup order has
    /// about a quarter of the bits of p, or about half of them for Q(ζ8).
    pub fn embedding_degree(mut self, degree: usize) -> Self {
        self.conditions.embedding_degree = Some(degree);
        self
    }

    /// Sets the form of the equation.
    pub fn model(mut self, model: Model) -> Self {
        self.conditions.goal.two_torsion = match model {
            Model::Any | Model::Sextic => TwoTorsion::Any,
            Model::Quintic => TwoTorsion::MayFixAPoint,
            Model::Rosenhain => TwoTorsion::Rational,
        };
        Self { model, ..self }
    }

    /// Constructs one curve, and verifies it.
    pub fn construct(&self, context: &Context) -> Result<Curve> {
        Ok(self.construct_many(1, context)?.remove(0))
    }

    /// Constructs `count` curves, and verifies them. With a size in bits, a prime is searched for each. If the base
    /// field is given, they have one order and are not isomorphic, and there are fewer if the CM points run out; so
    /// `usize::MAX` asks for all of them.
    pub fn construct_many(&self, count: usize, context: &Context) -> Result<Vec<Curve>> {
        self.check_options(count)?;
        let specification = Specification { conditions: &self.conditions, model: self.model, count };
        let mut curves = match &self.size {
            Size::Bits(bits) => self.over_random_primes(*bits, specification, context)?,
            Size::Prime(q) => self.over_given_field(&self.base_of_size(q)?, specification, context)?,
            Size::Field(base) => self.over_given_field(&base.describe().try_into()?, specification, context)?,
            Size::Weil(text) => self.with_frobenius(weil_polynomial(text)?, specification, context)?,
            Size::Frobenius(coefficients) => {
                self.with_frobenius(weil_coefficients(coefficients)?, specification, context)?
            }
        };
        certify(&mut curves, context)?;
        Ok(curves)
    }

    /// Returns the curves over random primes of `bits` bits, not yet verified.
    fn over_random_primes(&self, bits: usize, specification: Specification, context: &Context) -> Result<Vec<Curve>> {
        let field = match self.least_degree {
            _ if self.is_zeta8 => return zeta8::over_random_primes(bits, specification, context),
            Some(degree) => specification.field_of_degree(degree, context)?,
            None => self.given_field()?,
        };
        specification.over_random_primes(&field, bits, self, context)
    }

    /// Returns the curves of the best order over a given finite field, not yet verified.
    fn over_given_field(
        &self,
        base: &FieldOfDefinition,
        specification: Specification,
        context: &Context,
    ) -> Result<Vec<Curve>> {
        if self.is_zeta8 {
            return zeta8::over_prime(&base.size(), specification, context);
        }
        OverGivenField { specification, field: &self.given_field()?, base, planner: self }.with_best_order(context)
    }

    /// Returns the curves with the Frobenius polynomial χ, not yet verified. If no CM field is given, χ defines it.
    fn with_frobenius(&self, chi: Frobenius, specification: Specification, context: &Context) -> Result<Vec<Curve>> {
        let base = &self.base_of_size(&chi.q)?;
        let degree = base.degree();
        ensure!(
            base.size() == chi.q,
            Input,
            "the modulus has degree {degree}, but the Weil polynomial is over a prime field"
        );
        let is_named = self.field.is_some() || self.polynomials.is_some();
        if self.is_zeta8 || (!is_named && FieldDefinition::Frobenius(chi.clone()).is_zeta8()?) {
            self.check_options_for_zeta8()?;
            return zeta8::with_frobenius(&chi, specification, context);
        }
        let field = &if is_named { self.given_field()? } else { chi.field()? };
        OverGivenField { specification, field, base, planner: self }.with_frobenius(chi, context)
    }

    /// Returns the finite field of this size, or of this characteristic, with the modulus that is given or chosen.
    fn base_of_size(&self, size: &Int) -> Result<FieldOfDefinition> {
        BaseField::new(Some(size), self.modulus.as_deref())?.describe().try_into()
    }
}

impl Planner for CurveBuilder<'_> {
    fn plan(&self, demand: Demand) -> Result<PlannedSource<'_>> {
        if let Some(polynomials) = self.polynomials {
            return Ok(Box::new(|_| Ok(Box::new(Cow::Borrowed(polynomials)))));
        }
        let default = if self.least_degree.is_some() { Invariants::Theta } else { Invariants::Streng };
        let job = demand.job(self.invariants.unwrap_or(default))?;
        let direct = Plan::new(job.clone(), self.method, Resources::default());
        if let Some(stand_in) = faster_stand_in(job, self.method, demand, direct.as_ref().ok())? {
            return Ok(stand_in);
        }
        let plan = direct?;
        Ok(Box::new(|context| Ok(Box::new(Cow::<ClassPolynomials>::Owned(plan.run(context)?.0)))))
    }

    fn names_polynomials(&self) -> bool {
        self.polynomials.is_some() || self.invariants.is_some() || self.method != Method::Auto
    }
}
