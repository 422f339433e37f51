//! Curves of known order.

use g2cm::front_end::Builder;
use g2cm::{Curve, CurveBuilder, Format, Generator, Int};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::errors::exception;
use crate::field::NativeField;
use crate::given::{Base, over};
use crate::job::Job;
use crate::options::Options;
use crate::polynomials::NativePolynomials;
use crate::values::{Object, Target, ToPython, record};

/// The curve of the library that a `g2cm.Curve` keeps beside its values, so that it can be checked and saved.
#[pyclass(frozen, name = "Curve", module = "g2cm._native")]
#[derive(Clone)]
pub struct NativeCurve(pub Curve);

#[pymethods]
impl NativeCurve {
    /// Checks or proves the curve, and returns a `g2cm.Verification`.
    fn verify<'py>(&self, py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> Object<'py> {
        let curve = self.0.clone();
        let options = Options(options).for_verify()?;
        job.run(py, move |context| options.verify_curve(&curve, context))?.to_python(py)
    }

    /// Returns the curve in the JSON format.
    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let mut bytes = Vec::new();
        self.0.report().write(Format::JsonLines, &mut bytes).map_err(exception)?;
        Ok(PyBytes::new(py, &bytes))
    }
}

/// Returns the request for curves with all options apart from a field as text, polynomials and the count.
fn request(job: &Job, options: &Options) -> PyResult<CurveBuilder<'static>> {
    let request = match (options.text("weil_text")?, options.integers("weil")?) {
        (Some(text), _) => Some(Curve::with_weil_polynomial(&text)),
        (None, Some(coefficients)) => Some(Curve::with_weil_coefficients(&coefficients)),
        (None, None) => options.count("bits")?.map(Curve::with_bits),
    };
    let request = if let Some(request) = request {
        request.with(options.text("modulus_text")?.as_deref(), CurveBuilder::modulus)
    } else {
        let base = Base::read(options)?;
        job.run(options.0.py(), move |_| Ok(Curve::with_base_field(&base.field(None)?)))?
    };
    Ok(request
        .with(options.native::<NativeField>("field")?, |request, field| request.field(&field.0))
        .with(options.count("min_degree")?, CurveBuilder::min_degree)
        .with(options.choice("invariants")?, CurveBuilder::invariants)
        .with(options.choice("method")?, CurveBuilder::method)
        .with(options.choice("model")?, CurveBuilder::model)
        .with(options.integer("order")?, CurveBuilder::order)
        .with(options.integer("subgroup_order")?, CurveBuilder::subgroup_order)
        .with(options.count("max_cofactor")?, CurveBuilder::max_cofactor)
        .with(options.count("embedding_degree")?, CurveBuilder::embedding_degree)
        .when(options.flag("twist_secure")?, CurveBuilder::twist_secure))
}

/// Returns a tuple of `count` curves, or of all curves if the options have no count.
#[pyfunction]
pub fn curves<'py>(py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> Object<'py> {
    let options = Options(options);
    let request = request(job, &options)?;
    let polynomials = options.native::<NativePolynomials>("polynomials")?;
    let count = options.count("count")?.unwrap_or(usize::MAX);
    let field_text = options.text("field_text")?;
    let curves = job.run(py, move |context| {
        let request = match field_text {
            Some(text) => request.named_field(&text)?,
            None => request,
        };
        let request = request.with(polynomials.as_ref(), |request, given| request.polynomials(&given.0));
        request.construct_many(count, context)
    })?;
    curves.to_python(py)
}

impl ToPython for Curve {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        let base_field = self.base_field();
        let target = over(&base_field, target);
        let [f, h] = self.equation();
        let elements = |numbers: &[Int]| numbers.iter().map(|number| self.element(number)).collect::<Vec<_>>();
        let divisor = |point: &Generator| {
            record!(target, "Divisor", point; u = elements(&point.u), v = elements(&point.v), weight).map(Bound::unbind)
        };
        record!(target, "Curve", self;
            field = self.field(), base_field = base_field, p = self.p(), q = self.q(), f = f, h = h,
            order = self.order(), subgroup_order = self.subgroup_order(), cofactor = self.cofactor(),
            twist_order = self.twist_order(), twist_subgroup_order = self.twist_subgroup_order(),
            frobenius = self.frobenius(), generator = self.generator().map(divisor).transpose()?,
            embedding_degree = self.embedding_degree(), orders = self.orders(), seed = self.seed(),
            checks = self.checks(), left_out = self.left_out(),
            _native = NativeCurve(self.clone()).into_py_any(target.py)?,
        )
    }
}
