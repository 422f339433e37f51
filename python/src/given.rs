//! Curves that the user gives, by an equation or by invariants.

use g2cm::front_end::Builder;
use g2cm::{
    BaseField, BaseFieldData, CanonicalLift, CurveData, Element, EndomorphismRing, GivenCurve, Int, LiftBuilder,
    NormalForm, Reconstruction, SplittingField, Twist,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::job::Job;
use crate::options::{Options, required};
use crate::values::{Object, Target, ToPython, record};

/// The options that name a base field. Building the field may take long, so that is left to the job.
pub struct Base {
    prime: Option<Int>,
    prime_text: Option<String>,
    modulus_text: Option<String>,
    modulus: Option<Vec<Int>>,
}

impl Base {
    pub fn read(options: &Options) -> PyResult<Self> {
        Ok(Self {
            prime: options.integer("prime")?,
            prime_text: options.text("prime_text")?,
            modulus_text: options.text("modulus_text")?,
            modulus: options.integers("modulus")?,
        })
    }

    /// Returns the base field that these options and the text of a curve, if there is one, name together.
    pub fn field(&self, curve: Option<&str>) -> g2cm::Result<BaseField> {
        let modulus_text = self.modulus_text.as_deref();
        match (&self.prime, &self.modulus, curve) {
            (Some(p), Some(modulus), _) => BaseField::from_coefficients(p, modulus),
            (Some(size), None, _) => BaseField::new(Some(size), modulus_text),
            (None, _, Some(curve)) => BaseField::of_input(curve, self.prime_text.as_deref(), modulus_text),
            (None, _, None) => BaseField::named(self.prime_text.as_deref(), modulus_text),
        }
    }
}

/// The options that give a curve y² + h·y = f: its base field, and its text or else the coefficients of f and h.
pub struct Equation {
    base: Base,
    text: Option<String>,
    f: Vec<Element>,
    h: Vec<Element>,
}

impl Equation {
    pub fn read(options: &Options) -> PyResult<Self> {
        Ok(Self {
            base: Base::read(options)?,
            text: options.text("text")?,
            f: options.elements("f")?,
            h: options.elements("h")?,
        })
    }

    /// Returns the curve that these options give. It fails unless that is a smooth curve of genus 2.
    pub fn curve(&self) -> g2cm::Result<GivenCurve> {
        let field = self.base.field(self.text.as_deref())?;
        match &self.text {
            Some(text) => field.curve(text),
            None => field.curve_from_coefficients(&self.f, &self.h),
        }
    }
}

/// Returns the `g2cm.BaseField` that the options name.
#[pyfunction]
pub fn base_field<'py>(py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> Object<'py> {
    let base = Base::read(&Options(options))?;
    job.run(py, move |_| Ok(base.field(None)?.describe()))?.to_python(py)
}

#[pyfunction]
pub fn invariants<'py>(py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> Object<'py> {
    let options = Options(options);
    let equation = Equation::read(&options)?;
    let order = options.integer("order")?;
    let data = job.run(py, move |context| match order {
        Some(order) => equation.curve()?.check_order(&order, context),
        None => equation.curve()?.describe(context),
    })?;
    data.to_python(py)
}

#[pyfunction]
pub fn endomorphism_ring<'py>(py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> Object<'py> {
    let equation = Equation::read(&Options(options))?;
    job.run(py, move |context| equation.curve()?.endomorphism_ring(context))?.to_python(py)
}

#[pyfunction]
pub fn lift<'py>(py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> Object<'py> {
    let options = Options(options);
    let equation = Equation::read(&options)?;
    let precision = required(options.count("precision")?, "precision")?;
    let method = options.choice("method")?;
    let invariants = options.choice("invariants")?;
    let lift = job.run(py, move |context| {
        let curve = equation.curve()?;
        let request = curve.lift(precision).with(method, LiftBuilder::method).with(invariants, LiftBuilder::invariants);
        request.canonical_lift(context)
    })?;
    lift.to_python(py)
}

#[pyfunction]
pub fn reconstruct<'py>(py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> Object<'py> {
    let options = Options(options);
    let base = Base::read(&options)?;
    let coordinates = required(options.choice("coordinates")?, "coordinates")?;
    let values = options.elements("values")?;
    job.run(py, move |context| base.field(None)?.reconstruction(coordinates, &values, context))?.to_python(py)
}

/// Returns `target` set for elements of `field`, which are tuples if the field has a modulus, and numbers if not.
pub fn over<'py>(field: &BaseFieldData, target: Target<'py>) -> Target<'py> {
    Target { has_generator: field.modulus.is_some(), ..target }
}

impl ToPython for BaseFieldData {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(target, "BaseField", self; characteristic, modulus, modulus_choice)
    }
}

impl ToPython for NormalForm {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(target, "NormalForm", self; moduli, coefficients)
    }
}

impl ToPython for CurveData {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(over(&self.base_field, target), "CurveData", self;
            base_field, igusa, igusa_clebsch, absolute_igusa, absolute_streng, normal_form, frobenius, order, p_rank,
            proved, checks, left_out, g2, clebsch, absolute_kohel, absolute_wamelen,
        )
    }
}

impl ToPython for Reconstruction {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        let has_generator = self.base_field.modulus.is_some() || !self.obstruction.is_empty();
        record!(Target { has_generator, ..target }, "Reconstruction", self;
            base_field, f, h, twists = self.other_twists, automorphisms, geometric_automorphisms, igusa, normal_form,
            model, obstruction, read_as, left_out,
        )
    }
}

impl ToPython for Twist {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(target, "Twist", self; f, h, automorphisms)
    }
}

impl ToPython for EndomorphismRing {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(target, "EndomorphismRing", self;
            base_field, frobenius, field, index, maximal, not_maximal_at, undecided_at, certainty, checks, left_out,
        )
    }
}

impl ToPython for CanonicalLift {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(Target { has_generator: true, ..target }, "CanonicalLift", self;
            base_field, bits, modulus, invariants, absolute, splitting_field, rosenhain,
        )
    }
}

impl ToPython for SplittingField {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(target, "SplittingField", self; modulus, t_modulo_2)
    }
}
